using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>The request's input within one body, as far as validation has left it tainted on the current path.</summary>
internal sealed class RequestFlows(BodyFlows body)
{
    private const string EntryType = "request_input";

    private readonly Dictionary<Key, ValidationRules> _validations = [];

    private GraphBuilder Graph => body.Graph;

    public static RequestFlows In(BodyFlows body) =>
        (RequestFlows)(body.PackState.GetValueOrDefault(typeof(RequestFlows)) ?? (body.PackState[typeof(RequestFlows)] = new RequestFlows(body)));

    public bool Call(CallValues call, out FlowNode? result)
    {
        result = null;
        if (call.Target?.File.Origin == SymbolOrigin.Project)
            return false;
        string name = call.Name?.Folded.Text ?? "";
        Expr? first = call.Arguments.FirstOrDefault()?.Value;
        bool onRequest = call.Class is { } owner
            ? owner.IsA(Illuminate.Request) || owner.IsA(Illuminate.RequestFacade)
            : call.Node is FunctionCall && name == "request" && first is not null;
        if (name is "validate" or "validatewithbag" && RulesArgument(call, onRequest) is { } rules)
            result = Validated(call.Node, Pass(rules), "");
        else if (name is "validate" or "validated" or "safe" && Validator(call.Receiver) is { } made)
            result = ValidatedByValidator(call, made);
        else if (name is "input" or "string" or "str" or "array" or "collect" or "offsetget" && call.Class?.IsA(Illuminate.ValidatedInput) == true)
            result = Path(call.This, first);
        else if (!onRequest)
            return false;
        else if (name is "validated" or "safe")
            result = Validated(call.Node, ValidationRules.Of(call.Class!, body.Analysis), name == "safe" ? "" : KeyOf(first) ?? "");
        else if (name is "only" || (name is "all" or "request" && first is ArrayLiteral))
            result = Fields(call);
        else if (
            name
            is "input"
                or "get"
                or "query"
                or "post"
                or "json"
                or "string"
                or "str"
                or "array"
                or "collect"
                or "fluent"
                or "offsetget"
                or "request"
        )
            result = Field(call.Node, call.Class, KeyOf(first));
        else
            return false;
        if (name is not ("validate" or "validatewithbag" or "only"))
            result = result.Or(call.Values.ElementAtOrDefault(1));
        return true;
    }

    /// <summary>The input that a property stands for, if the request declares no such property.</summary>
    public FlowNode? Property(PropertyFetch fetch, ClassSymbol request) =>
        fetch.Name is Identifier name && request.FindProperty(name.Name) is not null
            ? null
            : Field(fetch, request, (fetch.Name as Identifier)?.Name.Text);

    /// <summary>What <c>fails()</c> and <c>passes()</c> show about the request.</summary>
    public (Key Happening, bool WhenTrue)? ShownBy(Expr condition) =>
        condition is MethodCall call && call.CalledName() is "fails" or "passes" && Validator(call.Object) is { } made && ChecksRequest(made)
            ? (Register(made.At(1)!), call.CalledName() == "passes")
            : null;

    private string? KeyOf(Expr? key) => key is null ? null : body.TypeOf(key)?.StringValue;

    private bool IsRequest(Expr? expr) => expr is not null && body.Values.ClassesOf(body.TypeOf(expr)).Any(each => each.IsA(Illuminate.Request));

    /// <summary>The rules are the last array of <c>$request->validate(…)</c>'s leading arguments, or follow the request in a controller's.</summary>
    private Expr? RulesArgument(CallValues call, bool onRequest)
    {
        int position = (call.Name!.Folded.Text == "validate" ? 0 : 1) + (onRequest ? 0 : 1);
        return position < call.Arguments.Length && (onRequest || IsRequest(call.Arguments[position - 1].Value))
            ? call.Arguments[position].Value
            : null;
    }

    private CallExpr? Validator(Expr? receiver) =>
        receiver is null
            ? null
            : body
                .Locals.Definition(receiver)
                .Chain()
                .FirstOrDefault(each =>
                    each.Arguments.Length > 1
                    && (
                        each.CalledName() == "validator"
                        || (each.CalledName() == "make" && body.TypeOf(each)?.ToString().EndsWith(@"\Validator", StringComparison.Ordinal) == true)
                    )
                );

    private bool ChecksRequest(CallExpr validator) =>
        body.Locals.Definition(validator.At(0)!) is MethodCall data
        && data.CalledName() is "all" or "input"
        && data.Arguments is []
        && IsRequest(data.Object);

    private FlowNode? ValidatedByValidator(CallValues call, CallExpr made) =>
        ChecksRequest(made)
            ? Validated(call.Node, Pass(made.At(1)!), "")
            : Shaped(body.Values.Of(made.At(0)!), ValidationRules.At(body, made.At(1)!), "");

    private Key Register(Expr rules)
    {
        Key fact = Key.Of("validated").And(rules.Start);
        _validations.TryAdd(fact, ValidationRules.At(body, rules));
        return fact;
    }

    private ValidationRules Pass(Expr rules)
    {
        Key fact = Register(rules);
        body.Assume(fact);
        return _validations[fact];
    }

    private FlowNode? Validated(Expr at, ValidationRules rules, string path) => Shaped(Graph.Source(at, TaintKinds.Input, EntryType), rules, path);

    /// <summary>Only the validated fields, each with the taint that its rules leave.</summary>
    private static FlowNode? Shaped(FlowNode? input, ValidationRules rules, string path)
    {
        Recursion.Guard();
        string[] children = rules.IsComplete ? [.. rules.Children(path)] : [];
        if (children.Length == 0)
            return input.Keep(rules.KindsOf(path) ?? TaintKinds.All);
        FlowNode? whole = null;
        foreach (string child in children)
        {
            string below = path == "" ? child : $"{path}.{child}";
            Key key = child == "*" ? PathKeys.AnyElement : PathKeys.Element(child);
            FlowNode? part = Shaped(input.At(key), rules, below);
            whole = whole.Or(part.Under(key));
        }
        return whole;
    }

    private FlowNode? Field(Expr at, ClassSymbol? request, string? path)
    {
        FlowNode source = Graph.Source(at, TaintKinds.Input, EntryType);
        if (path is null)
            return source;
        IEnumerable<ValidationRules> passed = _validations.Where(each => body.Holds(each.Key)).Select(each => each.Value);
        if (request?.IsA(Illuminate.FormRequest) == true && !RunsBeforeValidation())
            passed = passed.Append(ValidationRules.Of(request, body.Analysis));
        return source.Keep(
            passed.Aggregate(TaintKinds.All, (kinds, rules) =>
                kinds & (rules.KindsOf(path + ".*") ?? TaintKinds.All) & (rules.KindsOf(path) ?? TaintKinds.All)
            )
        );
    }

    private bool RunsBeforeValidation() =>
        body.Body.Self?.IsA(Illuminate.FormRequest) == true
        && body.Body.Function?.Name.Folded.Text
            is "authorize"
                or "rules"
                or "prepareforvalidation"
                or "withvalidator"
                or "after"
                or "messages"
                or "validationdata"
                or "failedvalidation";

    private FlowNode? Fields(CallValues call)
    {
        string?[] keys = [.. call.Arguments.SelectMany(each => each.Value.Items()).Select(KeyOf)];
        if (Array.Exists(keys, key => key is null || key.Contains('.', StringComparison.Ordinal)))
            return Field(call.Node, call.Class, null);
        return keys.Select(key => Field(call.Node, call.Class, key).Under(PathKeys.Element(key!))).Union();
    }

    private FlowNode? Path(FlowNode? value, Expr? key) =>
        (KeyOf(key)?.Split('.') ?? []).Aggregate(value, (part, step) => part.At(PathKeys.Element(step)));
}
