using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;
using Selah.Types;

namespace Selah.Frameworks;

/// <summary>
/// What Laravel and Livewire hand to the code that they call: an event, a rule's value, a client's arguments and properties, a builder.
/// </summary>
internal sealed class CallbackFlows(Codebase codebase, Lazy<Registrations> registrations) : ITaintPack
{
    private static readonly Name[] Rules =
    [
        Illuminate.Of(@"Contracts\Validation\ValidationRule"),
        Illuminate.Of(@"Contracts\Validation\InvokableRule"),
        Illuminate.Of(@"Contracts\Validation\Rule"),
    ];

    private static readonly string[] UploadMethods = ["guessextension", "hashname", "getclientoriginalname", "getclientoriginalextension"];
    private static readonly string[] Lifecycle = ["mount", "boot", "hydrate", "dehydrate", "render", "exception", "__"];

    /// <summary>The browser can set any public property of a Livewire component that is not locked and holds plain data.</summary>
    public static FlowNode? SetByClient(BodyFlows body, Expr at, PropertySymbol property) =>
        property is { File.Origin: SymbolOrigin.Project, IsStatic: false }
        && property.IsPublic()
        && property.Owner.IsA(Illuminate.Livewire)
        && property.Type?.Has(Kinds.String | Kinds.Array | Kinds.Mixed) != false
        && !Annotation.Of(property.Attributes).Any(each => each.Class.ShortText == "Locked")
            ? body.Graph.Source(at, TaintKinds.Input, "request_input").Doubted(Doubt.OwnClient)
            : null;

    public void AddModels(ModelTable table) { }

    public FlowNode? Parameter(BodyFlows body, ParameterSyntax parameter)
    {
        if (
            body.Body.Function is not { Owner: { } owner, Syntax: { } syntax } method
            || !method.IsPublic()
            || parameter.Type is { Form: TypeHintKind.Class }
        )
            return null;
        int position = Array.IndexOf(syntax.Parameters, parameter);
        if (
            position == 0
            && parameter.Type is null
            && registrations.Value.EventsOf(method).Select(each => PhpType.Of(each)).ToArray() is [_, ..] events
        )
            return body.Values.WithAnyInstance(null, PhpType.Union(events));
        if (position == 1 && method.Name.Text is "validate" or "passes" or "__invoke" && Array.Exists(Rules, owner.IsA))
            return body.Graph.Source(parameter.Variable, TaintKinds.Input, "request_input");
        return position >= 0
            && owner.IsA(Illuminate.Livewire)
            && !Array.Exists(Lifecycle, hook => method.Name.Text.StartsWith(hook, StringComparison.Ordinal))
            ? body.Graph.Source(parameter.Variable, TaintKinds.Input, "request_input").Doubted(Doubt.OwnClient)
            : null;
    }

    public FlowNode? ReadProperty(BodyFlows body, PropertyFetch fetch, FlowNode? value) =>
        body.Body.Model.TargetsOf(fetch) is [PropertySymbol property] ? value.Or(SetByClient(body, fetch, property)) : value;

    public bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        if (call is { Class: null, Name: { } name, Receiver: Variable receiver } && UploadIn(body, receiver) is { } upload)
        {
            result = body.Calls.Invoke(call with { Class = upload, Target = upload.FindMethod(name) });
            return true;
        }
        bool isUnseen = call is { Node: StaticCall, Target: null, Class: { } facade } && IsForeignFacade(facade);
        result = isUnseen ? body.Calls.Default(call).Doubted(Doubt.Unseen) : null;
        return isUnseen || RunsOnGivenBuilder(body, call);
    }

    /// <summary>A field of the request has no type. One on which the body calls a method that only uploads have is an upload.</summary>
    private ClassSymbol? UploadIn(BodyFlows body, Variable variable)
    {
        if (!body.PackState.TryGetValue(UploadMethods, out object? uploads))
        {
            body.PackState[UploadMethods] = uploads = body
                .Body.Statements.Calls()
                .Where(call => UploadMethods.Contains(call.CalledName()))
                .Select(call => ((call as MethodCall)?.Object as Variable)?.Name)
                .ToHashSet();
        }
        return ((HashSet<Name?>)uploads).Contains(variable.Name) ? codebase.FindClass(Name.Of(@"Illuminate\Http\UploadedFile")) : null;
    }

    /// <summary>What such a facade does not declare is a macro, or belongs to a service that is not known.</summary>
    private static bool IsForeignFacade(ClassSymbol symbol) =>
        symbol.IsA(Illuminate.Facade) && !symbol.Name.Text.StartsWith(@"Illuminate\", StringComparison.Ordinal);

    /// <summary>A builder that a scope or a closure is given often has no type, or one that names no model.</summary>
    private bool RunsOnGivenBuilder(BodyFlows body, CallValues call)
    {
        if (
            call is not { Node: MethodCall written, Name: { } name, Target: null }
            || call.Class?.IsQuery() == false
            || !IsOnGivenBuilder(body, written)
        )
            return false;
        FunctionSymbol[] scopes = ScopesNamed(body, name);
        foreach (FunctionSymbol scope in scopes)
            body.Calls.Default(
                new CallValues(
                    written, scope.Name, scope.Owner, scope, null, null, [Argument.Implied(written), .. call.Arguments], [null, .. call.Values]
                )
            );
        if (scopes is not [] || call.Class is not null)
            return scopes is not [];
        foreach (string builder in (string[])[@"Illuminate\Database\Eloquent\Builder", @"Illuminate\Database\Query\Builder"])
        {
            if (codebase.FindClass(Name.Of(builder)) is not { } symbol || symbol.FindMethod(name) is not { } target)
                continue;
            body.Calls.Invoke(call with { Class = symbol, Target = target });
            return true;
        }
        return false;
    }

    /// <summary>Those of the model that the code stands in, or else of any.</summary>
    private FunctionSymbol[] ScopesNamed(BodyFlows body, Name name) =>
        body.Body.Self is { } self && self.IsA(Illuminate.Model) && Models.Scope(self, name) is { } own ? [own]
        : codebase.FindClass(Name.Of(@"Illuminate\Database\Eloquent\Model")) is { } root
            ? [.. codebase.Descendants(root).Select(model => Models.Scope(model, name)).OfType<FunctionSymbol>().Distinct()]
        : [];

    /// <summary>The chain starts at the first parameter of a scope, or of a closure that is an argument of a call on a builder.</summary>
    private static bool IsOnGivenBuilder(BodyFlows body, MethodCall call)
    {
        if (call.Chain().Last() is not MethodCall { Object: Variable root })
            return false;
        if (!body.PackState.TryGetValue(typeof(CallbackFlows), out object? known))
            body.PackState[typeof(CallbackFlows)] = known = GivenBuilders(body);
        return ((List<FunctionSyntax>)known).Exists(each => Takes(each, root));
    }

    private static bool Takes(FunctionSyntax function, Variable variable) =>
        function.Parameters is [var first, ..] && first.Variable.Name == variable.Name && function.Span.Contains(variable.Start);

    private static List<FunctionSyntax> GivenBuilders(BodyFlows body)
    {
        List<FunctionSyntax> given =
            body.Body.Function is { Syntax: { } syntax } method
            && (method.Name.Text is ['s', 'c', 'o', 'p', 'e', _, ..] || Models.HasScopeAttribute(method))
                ? [syntax]
                : [];

        // Outer calls come first, so a closure in a closure finds its receiver among these.
        foreach (CallExpr call in body.Body.Statements.Calls())
        {
            Closure[] closures = [.. call.Arguments.SelectMany(each => each.Value.Items()).OfType<Closure>()];
            if (closures is [] || call.CalledName() is "chunk" or "chunkbyid" or "each" or "eachbyid")
                continue;
            bool isOnBuilder =
                body.Body.Model.TargetsOf(call)
                    .OfType<FunctionSymbol>()
                    .Any(each => each.Owner?.IsQuery() == true || (each.Name.Text == "with" && each.Owner?.IsA(Illuminate.Model) == true))
                || (
                    call.Chain().Last() is MethodCall { Object: Variable root }
                    && body.TypeOf(root)?.HasMixed != false
                    && given.Exists(each => Takes(each, root))
                );
            if (isOnBuilder)
                given.AddRange(closures.Select(each => each.Function));
        }
        return given;
    }
}
