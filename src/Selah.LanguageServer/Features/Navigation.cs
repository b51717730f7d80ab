using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.LanguageServer;

internal static class Navigation
{
    public static JsonNode? Hover(Document document, int offset)
    {
        var inner = document.At(offset).FirstOrDefault(node => node is Expr);
        var type = inner is Expr expr ? document.Top.Model.TypeOf(expr) : null;
        if (inner is Variable && type is null && document.At(offset).OfType<FunctionSyntax>().FirstOrDefault() is { } function)
        {
            type = document
                .Evidence.BodiesIn(document.Source)
                .FirstOrDefault(body => body.Function?.Syntax == function)
                ?.Function!.Signature.Find(((Variable)inner).Name)
                ?.Type;
        }
        var text = inner is Variable variable
            ? (type is null ? null : $"{type} ${variable.Name}")
            : document.SymbolAt(offset) switch
            {
                FunctionSymbol called => Describe(called),
                PropertySymbol property => $"{type ?? property.Type ?? PhpType.Mixed} {property}",
                ConstantSymbol constant => $"const {constant}: {constant.ValueType}",
                ClassSymbol named => $"{named.Form.ToString().ToLowerInvariant()} {named}",
                _ => inner is Closure ? null : type?.ToString(),
            };
        return text is null
            ? null
            : new JsonObject
            {
                ["contents"] = new JsonObject { ["kind"] = "markdown", ["value"] = $"````php\n{ByteString.ToText(text)}\n````" },
            };
    }

    /// <summary>A variable is defined where its function first mentions it. Built-ins have no place.</summary>
    public static JsonNode? Definition(Document document, int offset, EditorPaths paths) =>
        Mentions(document, offset) is [var first, ..] ? paths.LocationOf(document.Source, first)
        : document.SymbolAt(offset) is { File.Source: var file } symbol && Path.IsPathRooted(file.Path) ? paths.LocationOf(file, symbol.NameSpan)
        : null;

    /// <summary>The uses, in its function, of the variable at the position; none if there is no variable.</summary>
    public static Node[] Mentions(Document document, int offset)
    {
        if (document.At(offset).FirstOrDefault() is not Variable variable)
            return [];
        Node[] scope = document.At(offset).OfType<FunctionSyntax>().FirstOrDefault(each => each.Name is not null) is { } function
            ? [.. function.Parameters, .. function.Body ?? []]
            : document.Top.Statements;
        return [.. scope.Descendants(entersDeclarations: false).Where(node => (node as Variable)?.Name == variable.Name).OrderBy(node => node.Start)];
    }

    public static string Describe(FunctionSymbol function) =>
        $"function {function}({string.Join(", ", function.Signature.Parameters.Select(Describe))}): {function.Signature.Return ?? PhpType.Mixed}";

    public static string Describe(Parameter parameter) =>
        $"{parameter.Type} {(parameter.ByReference ? "&" : "")}{(parameter.IsVariadic ? "..." : "")}${parameter.Name}{(parameter is { IsOptional: true, IsVariadic: false } ? " = ..." : "")}";
}
