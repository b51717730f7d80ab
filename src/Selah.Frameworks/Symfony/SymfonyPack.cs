using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Symfony's sources and sinks, and the code that its container and router call.</summary>
internal sealed class SymfonyPack : IAnalysisPack, ITaintPack
{
    private static readonly Name[] Autoconfigured =
    [
        .. (
            (string[])
                [
                    @"Bundle\FrameworkBundle\Controller\AbstractController",
                    @"Component\Console\Command\Command",
                    @"Component\EventDispatcher\EventSubscriberInterface",
                    @"Component\Form\FormTypeInterface",
                    @"Component\Security\Core\Authorization\Voter\VoterInterface",
                    @"Component\Validator\ConstraintValidatorInterface",
                    @"Component\HttpKernel\KernelInterface",
                    @"Component\HttpKernel\Bundle\BundleInterface",
                ]
        ).Select(name => Name.Of(@"Symfony\" + name).Folded),
    ];

    public bool IsUsed(Symbol symbol) =>
        symbol switch
        {
            ClassSymbol service => IsEntryPoint(service),

            // The container calls the constructor of whatever is asked for by type.
            FunctionSymbol { Owner: { } owner } method => method.Modifiers.HasFlag(Modifiers.Public) && (method.IsConstructor || IsEntryPoint(owner)),
            _ => false,
        };

    public void AddModels(ModelTable table)
    {
        table.Load(Framework.Resource("http-foundation.models"));
        table.Load(Framework.Resource("symfony.models"));
    }

    /// <summary>A string parameter that a <c>#[Route]</c> names without a requirement, or that is mapped from the query.</summary>
    public FlowNode? Parameter(BodyFlows body, ParameterSyntax parameter)
    {
        if (
            body.Body.Function is not { Syntax: { } syntax } action
            || !syntax.Parameters.Contains(parameter)
            || parameter.Type is { Form: TypeHintKind.Class }
        )
            return null;
        if (Array.Exists(parameter.Attributes, each => IsSymfony(each, "MapQueryParameter")))
            return body.Graph.Source(parameter.Variable, TaintKinds.Input, "request_input");
        string name = parameter.Variable.Name.Text;
        Doubt[] open = [.. action.Attributes.Concat(action.Owner?.Attributes ?? []).Where(each => IsSymfony(each, "Route")).SelectMany(each => LeftOpen(each, name))];
        return open is [] ? null : body.Graph.Source(parameter.Variable, TaintKinds.Input, "route_parameter").Doubted(open.Min());
    }

    /// <summary>Nothing if the route has no such parameter, or limits it to harmless text.</summary>
    private static Doubt[] LeftOpen(AttributeSyntax route, string name)
    {
        string? path = route.Arguments.FirstOrDefault(each => each.Name?.Name.Text is null or "path")?.Value.Text();
        if (path?.Split('{').Skip(1).FirstOrDefault(part => part.Split('}', '<', '?')[0] == name) is not { } segment)
            return [];
        Expr? required = route.Arguments.FirstOrDefault(each => each.Name?.Name.Text == "requirements")?.Value.Entry(name);
        string? pattern = segment.Split('<', '>') is [_, var inline, ..] ? inline : required.Text();
        return pattern is null ? required is null ? [Doubt.Segment] : []
            : Pattern.AllowsOnlyPlainSegments(pattern) ? []
            : [Doubt.None];
    }

    private static bool IsSymfony(AttributeSyntax attribute, string name) =>
        attribute.Name.Resolved.Text.StartsWith(@"Symfony\", StringComparison.Ordinal) && attribute.Name.Resolved.Text.Split('\\')[^1] == name;

    /// <summary>Attributes such as <c>#[AsCommand]</c> register a service.</summary>
    private static bool IsEntryPoint(ClassSymbol symbol) =>
        Array.Exists(Autoconfigured, symbol.IsA)
        || symbol
            .Attributes.Concat(symbol.Members.Methods.Values.SelectMany(method => method.Attributes))
            .Any(each => each.Name.Resolved.Text.Split('\\') is ["Symfony", .., "Route" or ['A', 's', >= 'A' and <= 'Z', ..]]);
}
