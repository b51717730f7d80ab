using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>The flows of Laravel that <c>laravel.models</c> cannot state.</summary>
internal sealed class LaravelTaint(Codebase codebase, Lazy<Schema> schema, Views views, Routes routes) : ITaintPack
{
    private readonly ViewFlows _views = new(codebase, views);

    public ModelCatalog Models { get; } = new(codebase, schema);

    public void AddModels(ModelTable table)
    {
        table.Load(Framework.Resource("http-foundation.models"));
        table.Load(Framework.Resource("laravel.models"));
    }

    public void Enter(BodyFlows body) => _views.Enter(body);

    public FlowNode? Parameter(BodyFlows body, ParameterSyntax parameter) =>
        routes.IsOpen(body, parameter, out bool isOneSegment)
            ? body.Graph.Source(parameter.Variable, TaintKinds.Input, "route_parameter").Doubted(isOneSegment ? Doubt.Segment : Doubt.None)
            : AttributeFlows.GivenToMutator(body, parameter);

    public (Key Happening, bool WhenTrue)? ShownBy(BodyFlows body, Expr condition) => RequestFlows.In(body).ShownBy(condition);

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        if (_views.RunsDirective(body, call) || AttributeFlows.Defines(body, call) || HelperFlows.Call(body, call, out result))
            return true;
        if (call is { Class: null, Name: { } method } && UntypedRequest(body, call.Receiver) is { } request)
        {
            result = body.Calls.Invoke(call with { Class = request, Target = request.FindMethod(method) });
            return true;
        }
        _views.Observe(body, call);
        if ((QueryFlows.Plucked(body, call) ?? OfAnyModel(body, call)) is { } column)
        {
            result = body.Calls.Default(call).Or(column);
            return true;
        }
        return RequestFlows.In(body).Call(call, out result)
            || QueryFlows.Call(body, call, out result)
            || SessionFlows.Call(body, call)
            || Dispatches(body, call)
            || AddsRenderedLine(body, call)
            || ReadsNoKey(call);
    }

    /// <summary>Text that an action returns is sent as HTML.</summary>
    public void Return(BodyFlows body, Expr returned, FlowNode value)
    {
        if (body.TypeOf(returned)?.IsOnly(Kinds.AnyString) != true || (body.Closure?.Function ?? body.Body.Function?.Syntax) is not { } function)
            return;
        if (routes.IsAction(body, function))
            body.Graph.Sink(returned, value, TaintKinds.Html, "return");
    }

    public FlowNode? ReadProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value)
    {
        ClassSymbol[] owners = body.Values.ClassesOf(body.TypeOf(fetch.Object));

        // An attribute holds what was stored in it, and nothing of how its model was found or passed around.
        if (
            fetch.Name is Identifier written
            && owners is [_, ..]
            && Array.TrueForAll(owners, each => each.IsA(Illuminate.Model) && each.FindProperty(written.Name) is null)
        )
            value = null;
        if (owners is [] && UntypedRequest(body, fetch.Object) is { } request)
            owners = [request];
        else if (fetch.Name is Identifier attribute && AttributeFlows.MayBeAnyModel(body.TypeOf(fetch.Object)))
            value = value.Or(AttributeFlows.ReadOfAny(body, fetch, attribute.Name));
        foreach (ClassSymbol owner in owners)
        {
            if (owner.IsA(Illuminate.Request))
                value = value.Or(RequestFlows.In(body).Property(fetch, owner));
            else if (fetch.Name is not Identifier { Name: var name })
                continue;
            else if (owner.IsA(Illuminate.Model))
                value = value.Or(
                    name.Text == "attributes" ? StoredAttributes.ReadAll(body, fetch, owner) : AttributeFlows.Read(body, fetch, owner, name)
                );
        }
        return value;
    }

    public FlowNode? WriteProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value)
    {
        PhpType? type = body.TypeOf(fetch.Object);
        ClassSymbol[] models = Array.FindAll(body.Values.ClassesOf(type), each => each.IsA(Illuminate.Model));
        foreach (ClassSymbol model in models)
            AttributeFlows.Write(body, fetch, model.Name.Folded == Illuminate.Model ? null : model, fetch.Name, value);
        if (type?.IsMixed == true && fetch.Name is Identifier)
            AttributeFlows.Write(body, fetch, null, fetch.Name, value);
        return fetch.Name is Identifier || models is [] ? value : null;
    }

    /// <summary>The markup that a getter gives, which a template calls on a value without a type.</summary>
    private FlowNode? OfAnyModel(BodyFlows body, CallValues call) =>
        call is { Class: null, Name: { } name, Node: MethodCall, Arguments: [] } && BladeTranslator.IsTemplate(body.Body.File.Source.Path)
            ? Models
                .ModelsWithMethod(name)
                .Select(model => body.Calls.Default(call with { Class = model, Target = model.FindMethod(name), Receiver = null, This = null }))
                .Union()
                .Keep(StoredAttributes.Markup)
            : null;

    /// <summary>Middleware and route closures often leave out the type.</summary>
    private ClassSymbol? UntypedRequest(BodyFlows body, Expr? expr) =>
        expr is Variable { Name.Text: "request" } && body.TypeOf(expr)?.IsMixed == true
            ? codebase.FindClass(Name.Of(@"Illuminate\Http\Request"))
            : null;

    /// <summary><c>Job::dispatch(…)</c> hands its arguments to the constructor.</summary>
    private static bool Dispatches(BodyFlows body, CallValues call)
    {
        if (
            call
                is not
                {
                    Node: StaticCall,
                    Class: { } job,
                    Target.Declarer.Name.Text: @"Illuminate\Foundation\Bus\Dispatchable" or @"Illuminate\Foundation\Events\Dispatchable"
                }
            || job.FindMethod(Name.Of("__construct")) is not { } constructor
        )
            return false;
        int skipped = Math.Min(call.Arguments.Length, call.Name!.Folded.Text is "dispatchif" or "dispatchunless" ? 1 : 0);
        body.Calls.Default(
            new CallValues(call.Node, constructor.Name, job, constructor, null, null, call.Arguments[skipped..], call.Values[skipped..])
        );
        return true;
    }

    /// <summary>A mail shows an <c>Htmlable</c> through <c>toHtml()</c>, and not as a string.</summary>
    private static bool AddsRenderedLine(BodyFlows body, CallValues call)
    {
        if (
            call is not { Name.Text: "line", Arguments: [{ Value: var line }] }
            || call.Class?.IsA(Illuminate.SimpleMessage) != true
            || !body.Calls.Implied(line, line, call.Values[0], "toHtml", [], out FlowNode? html)
        )
            return false;
        body.Graph.Sink(line, html, TaintKinds.Html, SinkLabels.Of(call));
        return true;
    }

    /// <summary>These give an object when they get no key.</summary>
    private static bool ReadsNoKey(CallValues call) =>
        call is { Arguments: [], Name.Folded.Text: var name }
        && (call.Node is FunctionCall ? name == "request" : name == "route" && call.Class?.IsA(Illuminate.Request) == true);
}
