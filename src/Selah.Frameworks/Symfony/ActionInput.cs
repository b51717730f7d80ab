using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>What Symfony passes for the parameters of an action: segments of the route, and what it maps from the request.</summary>
internal static class ActionInput
{
    private const int DeepestObject = 2;

    public static FlowNode? Of(BodyFlows body, FunctionSymbol action, ParameterSyntax parameter, ServiceConfig config)
    {
        FlowNode Source(string entry = "request_input") => body.Graph.Source(parameter.Variable, TaintKinds.Input, entry);
        string name = parameter.Variable.Name.Text;
        Annotation? mapping = Annotation.Of(parameter.Attributes).FirstOrDefault(each => each.IsIn(@"Symfony\Component\HttpKernel\Attribute"));
        if (mapping?.Class.ShortText is "MapRequestPayload" or "MapQueryString")
            return Mapped(body, Source(), action.Signature.Find(parameter.Variable.Name)?.Type, depth: 0);
        if (parameter.Type is { Form: TypeHintKind.Class })
            return null;
        if (mapping?.Class.ShortText == "MapQueryParameter")
            return Source().Keep(Pattern.Parse(mapping.Arguments.At(3, "options").Entry("regexp").Text())?.KindsLeftByMatch ?? TaintKinds.All);
        return LeftOpen(action, name, config) is { } doubt ? Source("route_parameter").Doubted(doubt) : null;
    }

    /// <summary>Null if no route to the action has such a parameter, or all limit it to harmless text.</summary>
    public static Doubt? LeftOpen(FunctionSymbol action, string name, ServiceConfig config)
    {
        if (action is { Attributes: [], Doc.Tags: [] } && action.Name.Folded != Known.Invoke && !config.RoutesTo(action).Any())
            return null;
        IEnumerable<Annotation> own = Annotation.On(action).Where(IsRoute);
        if (action.Owner is { } controller && (own.Any() || action.Name.Folded.Text == "__invoke"))
            own = own.Concat(Annotation.On(controller).Where(IsRoute));
        return own.Select(route => LeftOpen(route.First("path"), name, route.Entry("requirements", name)))
            .Concat(
                config.RoutesTo(action).Select(
                    route => LeftOpen(route.Path, name, (route.Requirements.TryGetValue(name, out string? pattern), pattern))
                )
            )
            .Min();
    }

    private static bool IsRoute(Annotation annotation) =>
        annotation.Class.ShortText == "Route"
        || (annotation.IsIn(@"FOS\RestBundle") && annotation.Class.ShortText is "Get" or "Post" or "Put" or "Patch" or "Delete");

    private static Doubt? LeftOpen(string? path, string name, (bool IsGiven, string? Value) requirement)
    {
        if (path?.Split('{').Skip(1).FirstOrDefault(part => part.Split('}', '<', '?')[0] == name) is not { } segment)
            return null;
        string? pattern = segment.Split('<', '>') is [_, var inline, ..] ? inline : requirement.Value;
        return pattern is null ? requirement.IsGiven ? null : Doubt.Segment
            : Pattern.AllowsOnlyPlainSegments(pattern) ? null
            : Doubt.None;
    }

    /// <summary>An object that the serializer has filled and the validator has passed.</summary>
    private static FlowNode? Mapped(BodyFlows body, FlowNode? input, PhpType? type, int depth)
    {
        Recursion.Guard();
        if (type?.Has(Kinds.Instance) != true)
            return input.Keep(ValueFlows.KindsAllowedBy(type));
        return (
            from symbol in depth < DeepestObject ? body.Values.ClassesOf(type) : []
            where symbol is { File.Origin: SymbolOrigin.Project, Form: ClassKind.Class }
            from property in symbol.Lineage.LookupOrder.SelectMany(each => each.Members.Properties.Values)
            select Mapped(body, input.Keep(Constraints.LeftOn(property)), property.NativeType, depth + 1).Under(PathKeys.Property(property.Name))
        ).Union();
    }
}
