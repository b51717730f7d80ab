using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.LanguageServer;

/// <summary>What is at a position: a type or a signature, and the prose of its docblock.</summary>
internal static class Hover
{
    public static JsonNode? At(Document document, int offset)
    {
        if (TextAt(document, offset) is not { } text)
            return null;
        var prose = document.At(offset).FirstOrDefault() is Variable ? "" : ProseOf(document.SymbolAt(offset));
        var markdown = $"````php\n{text}\n````\n\n{prose}".TrimEnd();
        return new JsonObject { ["contents"] = new JsonObject { ["kind"] = "markdown", ["value"] = markdown } };
    }

    public static string? TextAt(Document document, int offset)
    {
        var inner = document.At(offset).FirstOrDefault(node => node is Expr);
        var type = inner is Expr expr ? document.Top.Model.TypeOf(expr) : null;
        var text = inner is Variable variable
            ? ((type ?? ParameterType(document, variable)) is { } known ? $"{known} ${variable.Name}" : null)
            : document.SymbolAt(offset) switch
            {
                FunctionSymbol called => Navigation.Describe(called),
                PropertySymbol property => $"{type ?? property.Type ?? PhpType.Mixed} {property}",
                ConstantSymbol constant => $"const {constant}: {constant.ValueType}",
                ClassSymbol named => $"{named.Form.ToString().ToLowerInvariant()} {named}",
                _ => inner is Closure ? null : type?.ToString(),
            };
        return text is null ? null : ByteString.ToText(text);
    }

    private static PhpType? ParameterType(Document document, Variable variable) =>
        document.At(variable.Start).OfType<FunctionSyntax>().FirstOrDefault() is { } function
            ? document.Bodies.FirstOrDefault(body => body.Function?.Syntax == function)?.Function!.Signature.Find(variable.Name)?.Type
            : null;

    /// <summary>A method without prose of its own has that of the method it overrides.</summary>
    private static string ProseOf(Symbol? symbol) =>
        (symbol is FunctionSymbol method ? method.Overridden().Prepend(method) : (IEnumerable<Symbol?>)[symbol])
            .Select(OwnProse)
            .FirstOrDefault(prose => prose != "" && !prose.StartsWith("{@inheritdoc", StringComparison.OrdinalIgnoreCase))
        ?? "";

    private static string OwnProse(Symbol? symbol)
    {
        var comment = symbol switch
        {
            null or { IsBuiltin: true } => null,
            FunctionSymbol function => function.Syntax?.Doc,
            ClassSymbol named => named.Syntax.Doc,
            _ => symbol.File.Tree.DocComments.LastOrDefault(each => each.Owner?.Span.Contains(symbol.NameSpan.Start) == true
                && each.Owner is PropertyGroup or ClassConstantGroup or EnumCaseDeclaration or ConstStatement or ParameterSyntax),
        };
        if (comment is null)
            return "";
        var lines = ByteString.ToText(symbol!.File.Source.Text(comment.Span))[3..].TrimEnd('/').TrimEnd('*').Split('\n');
        return string.Join('\n', lines.Select(line => line.Trim().TrimStart('*').Trim()).TakeWhile(line => !line.StartsWith('@'))).Trim();
    }
}
