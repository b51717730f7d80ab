using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.LanguageServer;

internal static class Navigation
{
    /// <summary>A variable is defined where its function first mentions it. Built-ins have no place.</summary>
    public static JsonNode? Definition(Document document, int offset, EditorPaths paths) =>
        Mentions(document, offset) is [var first, ..] ? paths.LocationOf(document.Source, first)
        : document.SymbolAt(offset) is { File.Source: var file } symbol && Path.IsPathRooted(file.Path) ? paths.LocationOf(file, symbol.NameSpan)
        : null;

    /// <summary>The heirs of a class, or their own declarations of a method.</summary>
    public static JsonArray Implementations(Document document, int offset, EditorPaths paths)
    {
        var codebase = document.Top.Codebase;
        IEnumerable<Symbol> found = document.SymbolAt(offset) switch
        {
            ClassSymbol ancestor => codebase.Descendants(ancestor),
            FunctionSymbol { Owner: { } owner } method => codebase
                .Descendants(owner)
                .Select(heir => heir.FindMethod(method.Name))
                .OfType<FunctionSymbol>()
                .Where(each => each.Syntax != method.Syntax && each.Syntax?.Body is not null),
            _ => [],
        };
        return found.DistinctBy(each => (each.File, each.NameSpan)).Select(each => paths.LocationOf(each.File.Source, each.NameSpan)).ToJsonArray();
    }

    /// <summary>The uses, in its function, of the variable at the position; none if there is no variable.</summary>
    public static Node[] Mentions(Document document, int offset)
    {
        if (document.At(offset).FirstOrDefault() is not Variable variable)
            return [];
        return [.. document.ScopeAt(offset).Where(node => (node as Variable)?.Name == variable.Name).OrderBy(node => node.Start)];
    }

    public static string Describe(FunctionSymbol function) =>
        $"function {function}({string.Join(", ", function.Signature.Parameters.Select(Describe))}): {function.Signature.Return ?? PhpType.Mixed}";

    public static string Describe(Parameter parameter) =>
        $"{parameter.Type} {(parameter.ByReference ? "&" : "")}{(parameter.IsVariadic ? "..." : "")}${parameter.Name}{(parameter is { IsOptional: true, IsVariadic: false } ? " = ..." : "")}";
}
