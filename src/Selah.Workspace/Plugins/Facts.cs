using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Describes calls and classes to a plugin.</summary>
internal static class Facts
{
    public static CallFacts Of(FunctionSymbol target, ClassSymbol? receiver, Argument[] arguments, SemanticModel model) =>
        new(TextOf(target)!, TextOf(receiver), [.. arguments.Select(argument => Of(argument, model.TypeOf(argument.Value) ?? PhpType.Mixed))]);

    public static ClassFacts Of(ClassSymbol symbol, IEnumerable<FunctionSymbol> methods) =>
        new(
            TextOf(symbol)!,
            symbol.Form.ToString().ToLowerInvariant(),
            symbol.IsAbstract,
            symbol.IsFinal,
            [.. symbol.Lineage.Ancestors.Select(ancestor => TextOf(ancestor)!)],
            AttributesOf(symbol),
            [
                .. methods.Select(method => new MethodFacts(
                    TextOf(method.Name)!,
                    VisibilityOf(method),
                    method.IsStatic,
                    TextOf(method.Signature.Return),
                    AttributesOf(method)
                )),
            ]
        );

    public static string? TextOf(object? value) => value?.ToString() is { } bytes ? ByteString.ToText(bytes) : null;

    private static ArgumentFacts Of(Argument argument, PhpType type) =>
        new(TextOf(argument.Name?.Name), TextOf(type)!, argument.Unpack, TextOf(type.StringValue), type.IntValue);

    private static string[] AttributesOf(Symbol symbol) => [.. symbol.Attributes.Select(attribute => TextOf(attribute.Name.Resolved)!)];

    private static string VisibilityOf(FunctionSymbol method) =>
        method.Modifiers.HasFlag(Modifiers.Private) ? "private"
        : method.Modifiers.HasFlag(Modifiers.Protected) ? "protected"
        : "public";
}
