using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>The filters and functions that Twig's compiler treats specially, or that are PHP's under another name.</summary>
internal static class TwigBuiltins
{
    public static TwigCode Filter(TwigScanner scanner, Span name, TwigCode input, List<(string? Name, TwigCode Value)> arguments)
    {
        TwigCode[] values = [input, .. arguments.Select(each => each.Value)];
        return scanner.Of(name) switch
        {
            "raw" => new(input) { Unescaped = TwigCode.Call("raw", input) },
            "default" => new(TwigCode.Choice(null, input, values.ElementAtOrDefault(1) ?? new("''"))),
            "json_encode" => new(@"\json_encode(", TwigCode.List(values), ")"),
            "striptags" => new(@"\strip_tags(", TwigCode.List(values), ")"),

            // Their input is escaped just as if it were printed.
            "nl2br" or "spaceless" => Applied("filter", "printFilter", name, values) with { Unescaped = input.Printed },
            _ => Applied("filter", "printFilter", name, values),
        };
    }

    public static TwigCode Function(TwigScanner scanner, Span name, List<(string? Name, TwigCode Value)> arguments)
    {
        TwigCode? Given(int position, string named) =>
            arguments.Where((each, i) => each.Name is null ? i == position : each.Name == named).FirstOrDefault().Value;
        TwigCode[] values = [.. arguments.Select(each => each.Value)];
        return scanner.Of(name) switch
        {
            "include" when Given(0, "template") is { } template =>
                Include(template, Given(1, "variables"), Given(2, "with_context")?.Word == "false"),
            "block" when Given(1, "template") is { } template => Include(template, null, isIsolated: false),
            "constant" when values is [var constant] => new(@"\constant(", constant, ")"),
            _ => Applied("call", "printCall", name, values),
        };
    }

    public static TwigCode Include(TwigCode template, TwigCode? variables, bool isIsolated) =>
        TwigCode.Call(isIsolated ? "render" : "inherit", variables is null ? [template] : [template, variables]);

    private static TwigCode Applied(string marker, string printing, Span name, TwigCode[] values) =>
        TwigCode.Call(marker, [TwigCode.Quoted(name), .. values]) with
        {
            Unescaped = TwigCode.Call(printing, [TwigCode.Quoted(name), .. values]),
        };
}
