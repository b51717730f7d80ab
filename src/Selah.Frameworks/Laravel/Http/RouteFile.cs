using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>What a route runs: a closure, or a method of a class as it is written there.</summary>
internal sealed record RouteAction(FunctionSyntax? Closure = null, string Owner = "", string Method = "");

/// <param name="Constrained">The parameters that are limited to harmless text.</param>
/// <param name="Spanning">Those that have a pattern, which may let them span several segments.</param>
internal sealed record Route(RouteAction Action, string Uri, string[] Constrained, string[] Spanning);

/// <summary>The routes that one file defines, read from its syntax alone.</summary>
internal sealed class RouteFile : SyntaxWalker
{
    private CallExpr[] _groups = [];

    public RouteFile(FileDeclarations file) => VisitAll(file.Tree.Statements);

    public List<Route> Routes { get; } = [];

    /// <summary>Each stands for a call that gives parameters a pattern in all routes.</summary>
    public List<Route> GlobalPatterns { get; } = [];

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
                GlobalPatterns.Add(new Route(new RouteAction(), "", [.. Constrained(call)], [.. Spanning(call)]));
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

    private void Add(string? uri, RouteAction? action)
    {
        IEnumerable<string?> prefixes = _groups
            .Reverse()
            .Select(each =>
                each.CalledName() is "prefix" or "domain" ? each.At(0).Text()
                : each.CalledName() == "group" ? each.At(0).Entry("prefix").Text()
                : null
            );
        if (action is not null)
            Routes.Add(new Route(action, string.Concat(prefixes) + uri, [.. _groups.SelectMany(Constrained)], [.. _groups.SelectMany(Spanning)]));
    }

    private RouteAction? Action(Expr? action)
    {
        Recursion.Guard();
        return action switch
        {
            Closure closure => new RouteAction(closure.Function),
            ArrayLiteral { Items: [{ Key: null } owner, { Value: StringLiteral method }] } => Method(owner.Value, method.Value),
            ArrayLiteral => Action(action.Entry("uses")),
            StringLiteral text when text.Value.Split('@') is [var owner, var method] => new RouteAction(null, owner, method),
            StringLiteral text when Array.Find(_groups, each => each.CalledName() == "controller") is { } group => Method(group.At(0), text.Value),
            _ => Method(action, "__invoke"),
        };
    }

    private static RouteAction? Method(Expr? owner, string method) =>
        (owner.ClassName()?.Text ?? owner.Text()) is { } name ? new RouteAction(null, name, method) : null;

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
}
