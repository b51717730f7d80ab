using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary><c>@internal</c> keeps a symbol to its top-level namespace, and <c>@psalm-internal</c> to the ones that it names.</summary>
internal static class Internals
{
    public static void Check(Checker c, IssueKind issue, Symbol symbol, ClassSymbol? owner, Span span, bool finer = false)
    {
        if (!symbol.Doc.Has("internal") && owner?.Doc.Has("internal") != true)
            return;
        CheckScope(c, issue, symbol, owner, span, finer);
    }

    private static void CheckScope(Checker c, IssueKind issue, Symbol symbol, ClassSymbol? owner, Span span, bool finer)
    {
        Name home = (owner ?? symbol).Name;
        string[] allowed = Scopes(symbol.Doc, home) is { Length: > 0 } own ? own : Scopes(owner?.Doc ?? DocBlock.Empty, home);
        string here = (c.Body.Self is { IsAnonymous: true } ? null : c.Body.Enclosing?.ToString() ?? c.Body.Self?.Name.Text)
            ?? NamespaceAt(c.File.Tree, span.Start);
        if (!Array.Exists(allowed, scope => IsWithin(here, scope)))
            c.Report(issue, span, $"{symbol} is internal to {string.Join(" and ", allowed)}", symbol, finer || here == "");
    }

    /// <summary>Whether a library hands on an internal class's method through a class of its own that is not internal.</summary>
    public static bool IsPublished(Checker c, FunctionSymbol method, Name? through) =>
        through is not null && method.Owner is { } owner && owner.Doc.Has("internal") && !method.Doc.Has("internal") && HandsOn(c, through, owner);

    private static bool HandsOn(Checker c, Name through, ClassSymbol owner) =>
        c.Symbols.Class(through)
            ?.Lineage.LookupOrder.Any(each => each.File.Origin == SymbolOrigin.Library && each.IsA(owner) && !each.Doc.Has("internal")) == true;

    private static string[] Scopes(DocBlock doc, Name home)
    {
        string[] named = [.. doc.All("internal").Where(tag => tag.Prefix == TagPrefix.Psalm).Select(tag => doc.Read(tag).Token().TrimStart('\\'))];
        return named.Length > 0 || !doc.Has("internal") ? named : [home.Text[..Math.Max(home.Text.IndexOf('\\', StringComparison.Ordinal), 0)]];
    }

    private static bool IsWithin(string here, string scope) =>
        scope == ""
        || (here.StartsWith(scope, StringComparison.OrdinalIgnoreCase) && (here.Length == scope.Length || here[scope.Length] is '\\' or ':'));

    private static string NamespaceAt(SyntaxTree tree, int offset) =>
        tree.Statements.OfType<NamespaceStatement>().LastOrDefault(each => each.Start <= offset)?.Name?.Text ?? "";
}
