using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>The flows of Symfony that <c>symfony.models</c> cannot state.</summary>
internal sealed class SymfonyTaint(Lazy<ServiceConfig> config) : ITaintPack
{
    private static readonly Name Request = Symfony.Of(@"Component\HttpFoundation\Request"),
        UserProvider = Symfony.Of(@"Component\Security\Core\User\UserProviderInterface"),
        SuccessHandler = Symfony.Of(@"Component\Security\Http\Authentication\DefaultAuthenticationSuccessHandler"),
        Response = Symfony.Of(@"Component\HttpFoundation\Response"),
        Headers = Symfony.Of(@"Component\HttpFoundation\ResponseHeaderBag"),
        Transformer = Symfony.Of(@"Component\Form\DataTransformerInterface"),
        ParamFetcher = Name.Of(@"FOS\RestBundle\Request\ParamFetcherInterface").Folded;

    public void AddModels(ModelTable table)
    {
        table.Load(Framework.Resource("http-foundation.models"));
        table.Load(Framework.Resource("symfony.models"));
    }

    public void Enter(BodyFlows body) => Hydration.Enter(body);

    public FlowNode? Parameter(BodyFlows body, ParameterSyntax parameter)
    {
        if (body.Body.Function is not { Syntax: { } syntax, Owner: { } owner } method || !method.IsPublic() || !syntax.Parameters.Contains(parameter))
            return null;

        bool takesInput = method.Name.Text switch
        {
            "loadUserByIdentifier" or "loadUserByUsername" => IsUserLoader(owner),
            "reverseTransform" => owner.IsA(Transformer),
            _ => false,
        };
        return takesInput && syntax.Parameters[0] == parameter
            ? body.Graph.Source(parameter.Variable, TaintKinds.Input, "request_input")
            : ActionInput.Of(body, method, parameter, config.Value) ?? Hydration.GivenToResource(body, method, parameter);
    }

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        CheckLocation(body, call);
        Hydration.Observe(body, call);
        if (call.Class?.IsA(ParamFetcher) == true)
            result = Fetched(body, call);
        else if (call is { Name.Text: "get", Arguments: [{ Value: StringLiteral key }, ..] } && IsAttributeBag(body, call.Receiver))
            result = body.Body.Function is { } action && ActionInput.LeftOpen(action, key.Value, config.Value) is { } doubt
                ? body.Graph.Source(call.Node, TaintKinds.Input, "route_parameter").Doubted(doubt)
                : null;
        else
            return FormFlows.Call(body, call, out result);
        return true;
    }

    public void Return(BodyFlows body, Expr returned, FlowNode value)
    {
        if (body is { Closure: null, Body.Function: { Name.Text: "determineTargetUrl", Owner: { } handler } } && handler.IsA(SuccessHandler))
            body.Graph.Sink(returned, value, TaintKinds.Redirect, "return");
    }

    /// <summary>A response with a <c>Location</c> header is a redirect.</summary>
    private static void CheckLocation(BodyFlows body, CallValues call)
    {
        if (call is { Name.Text: "set", Arguments: [{ Value: StringLiteral name }, var value, ..] } && call.Class?.IsA(Headers) == true)
        {
            if (name.Value is "Location" or "location")
                body.Graph.Sink(value.Value, call.Values[1], TaintKinds.Redirect, SinkLabels.Of(call));
        }
        else if (call.Node is NewExpr && call.Class?.IsA(Response) == true && call.Arguments.At(2, "headers") is ArrayLiteral headers)
        {
            FlowNode? all = call.Values[Array.FindIndex(call.Arguments, each => each.Value == headers)];
            foreach ((string key, Expr target) in headers.Entries().Where(each => each.Key is "Location" or "location"))
                body.Graph.Sink(target, body.Values.ElementOf(headers, all, key), TaintKinds.Redirect, SinkLabels.Of(call));
        }
    }

    private static bool IsUserLoader(ClassSymbol symbol) =>
        symbol.IsA(UserProvider) || symbol.IsA(Symfony.Of(@"Bridge\Doctrine\Security\User\UserLoaderInterface"));

    private static bool IsAttributeBag(BodyFlows body, Expr? receiver) =>
        receiver is PropertyFetch { Name: Identifier { Name.Text: "attributes" } } bag
        && body.Values.ClassesOf(body.TypeOf(bag.Object)).Any(each => each.IsA(Request));

    /// <summary>The action declares what can be fetched, and a parameter that fails its requirement is refused or gets its default.</summary>
    private static FlowNode? Fetched(BodyFlows body, CallValues call)
    {
        Annotation[] declared =
            body.Body.Function is { } action ? [.. Annotation.On(action).Where(each => each.Class.ShortText is "QueryParam" or "RequestParam")] : [];
        FlowNode input = body.Graph.Source(call.Node, TaintKinds.Input, "request_input");
        FlowNode? all = declared is []
            ? input.Doubted(Doubt.Unseen)
            : declared.Where(IsOpen).Select(each => input.Under(PathKeys.Element(each.First("name") ?? ""))).Union();
        return call switch
        {
            { Name.Text: "all" } => all,
            { Name.Text: "get", Arguments: [var name, ..] } => all.At(PathKeys.Element(body.TypeOf(name.Value))),
            _ => null,
        };
    }

    private static bool IsOpen(Annotation parameter) =>
        parameter.Named("requirements") is { } pattern
            ? !Pattern.AllowsOnlyPlainSegments(pattern)
            : parameter.Arguments.At(-1, "requirements") is null;
}
