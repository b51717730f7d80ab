using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>Reads the route definitions, to find the parameters of actions that the client fills in freely.</summary>
internal sealed class Routes : SyntaxWalker
{
    private readonly Codebase _codebase;
    private readonly HashSet<string> _constrainedEverywhere = [];
    private readonly List<(FunctionSyntax Action, CallExpr[] Calls, string Uri)> _routes = [];
    // Whether each is a single segment, which it is unless a pattern lets it span several.
    private readonly Dictionary<ParameterSyntax, bool> _open = [];
    private readonly HashSet<string> _spanningEverywhere = [];
    private CallExpr[] _groups = [];

    public Routes(Codebase codebase)
    {
        _codebase = codebase;
        foreach (FileDeclarations file in codebase.Files)
            if (AreDefinedIn(file.Source))
                VisitAll(file.Tree.Statements);
        foreach ((FunctionSyntax action, CallExpr[] calls, string uri) in _routes)
            BindParameters(
                action, uri, [.. _constrainedEverywhere, .. calls.SelectMany(Constrained)], [.. _spanningEverywhere, .. calls.SelectMany(Spanning)]
            );
    }

    public static bool AreDefinedIn(SourceFile file) => !BladeTranslator.IsTemplate(file.Path) && file.Mentions("Route::"u8);

    public bool IsAction(FunctionSyntax function) => _routes.Exists(route => route.Action == function);

    public bool IsOpen(ParameterSyntax parameter, out bool isOneSegment) => _open.TryGetValue(parameter, out isOneSegment);

    public override void Visit(Node node)
    {
        CallExpr[] chain = node is MethodCall or StaticCall ? [.. ((Expr)node).Chain()] : [];
        if (chain is not [.., StaticCall { Class: NameRef { Resolved.Text: "Route" or @"Illuminate\Support\Facades\Route" } }])
        {
            if (chain is [.., var first])
                VisitAll([.. chain.SelectMany(call => call.Arguments), .. first is MethodCall method ? [method.Object] : Array.Empty<Node>()]);
            else
                VisitChildren(node);
            return;
        }
        CallExpr[] around = _groups;
        _groups = [.. chain, .. around];
        foreach (CallExpr call in chain)
            Read(call);
        _groups = around;
    }

    private void Read(CallExpr call)
    {
        switch (call.CalledName())
        {
            case "group":
                VisitAll(call.Arguments);
                break;
            case "pattern" or "patterns":
                _constrainedEverywhere.UnionWith(Constrained(call));
                _spanningEverywhere.UnionWith(Spanning(call));
                break;
            case "get" or "post" or "put" or "patch" or "delete" or "options" or "any":
                Add(call.At(0).Text(), Action(call.At(1)));
                break;
            case "match":
                Add(call.At(1).Text(), Action(call.At(2)));
                break;
            case "resource" or "apiresource" when call.At(0).Text() is { } name:
                string uri = string.Concat(name.Split('.').Select(part => $"/{{{part.Split('/')[^1].TrimEnd('s')}}}"));
                foreach (string method in (string[])["show", "edit", "update", "destroy"])
                    Add(uri, Method(call.At(1), method));
                break;
        }
    }

    private void Add(string? uri, FunctionSyntax? action)
    {
        IEnumerable<string?> prefixes = _groups
            .Reverse()
            .Select(each =>
                each.CalledName() is "prefix" or "domain" ? each.At(0).Text()
                : each.CalledName() == "group" ? each.At(0).Entry("prefix").Text()
                : null
            );
        if (action is not null)
            _routes.Add((action, _groups, string.Concat(prefixes) + uri));
    }

    private FunctionSyntax? Action(Expr? action)
    {
        Recursion.Guard();
        return action switch
        {
            Closure closure => closure.Function,
            ArrayLiteral { Items: [{ Key: null } owner, { Value: StringLiteral method }] } => Method(owner.Value, method.Value),
            ArrayLiteral => Action(action.Entry("uses")),
            StringLiteral text when text.Value.Split('@') is [var owner, var method] => Method(owner, method),
            StringLiteral text when Array.Find(_groups, each => each.CalledName() == "controller") is { } group => Method(group.At(0), text.Value),
            _ => Method(action, "__invoke"),
        };
    }

    private FunctionSyntax? Method(Expr? owner, string method) => (owner.ClassName()?.Text ?? owner.Text()) is { } name ? Method(name, method) : null;

    private FunctionSyntax? Method(string owner, string method) =>
        (_codebase.FindClass(Name.Of(owner.TrimStart('\\'))) ?? _codebase.FindClass(Name.Of(@"App\Http\Controllers\" + owner)))
            ?.FindMethod(Name.Of(method))
            ?.Syntax;

    /// <summary>The parameters that a call limits to harmless text.</summary>
    private static IEnumerable<string> Constrained(CallExpr call) =>
        call.CalledName() switch
        {
            "wherenumber" or "wherealpha" or "wherealphanumeric" or "whereuuid" or "whereulid" or "wherein" => call.At(0)
                .Items()
                .Select(each => each.Text())
                .OfType<string>(),
            _ => Patterns(call).Where(entry => entry.Value.Text() is { } regex && Pattern.AllowsOnlyPlainSegments(regex)).Select(entry => entry.Key),
        };

    private static IEnumerable<string> Spanning(CallExpr call) => Patterns(call).Select(entry => entry.Key);

    private static IEnumerable<(string Key, Expr Value)> Patterns(CallExpr call) =>
        call.CalledName() is not ("where" or "pattern" or "patterns" or "group") ? []
        : call.At(0).Text() is { } name && call.At(1) is { } pattern ? [(name, pattern)]
        : (call.At(0).Entry("where") ?? call.At(0)).Entries();

    /// <summary>A parameter of a class type takes the segment of its name, if there is one; the others take the rest in order.</summary>
    private void BindParameters(FunctionSyntax action, string uri, HashSet<string> constrained, HashSet<string> spanning)
    {
        static bool IsObject(ParameterSyntax parameter) =>
            parameter.Type is { Form: TypeHintKind.Class } or { Parts: [{ Form: TypeHintKind.Class }, ..] };
        IEnumerable<string> segments = uri.Split('{')
            .Skip(1)
            .Select(part => part.Split('}', '?', ':')[0])
            .Where(name => !action.Parameters.Any(each => IsObject(each) && each.Variable.Name.Text == Illuminate.Camel(name)));
        foreach ((ParameterSyntax parameter, string segment) in action.Parameters.Where(each => !IsObject(each)).Zip(segments))
        {
            if (!constrained.Contains(segment))
                _open[parameter] = _open.GetValueOrDefault(parameter, true) && !spanning.Contains(segment);
        }
    }
}
