using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>An attribute, or a docblock annotation such as <c>@Route("/")</c>, which is how libraries spelt one before PHP 8.</summary>
/// <param name="Text">An annotation's arguments as they are written; null for an attribute.</param>
internal sealed partial record Annotation(Name Class, Argument[] Arguments, string? Text = null)
{
    public static IEnumerable<Annotation> On(Symbol symbol) => Of(symbol.Attributes).Concat(In(symbol.Doc));

    public static IEnumerable<Annotation> Of(AttributeSyntax[] attributes) =>
        attributes.Select(each => new Annotation(each.Name.Resolved, each.Arguments));

    public bool IsIn(string space) => Class.Text.StartsWith(space + '\\', StringComparison.Ordinal);

    /// <summary>The first argument, which may also be given by this name, if it is a string.</summary>
    public string? First(string name) =>
        Text is null ? Arguments.At(0, name).Text()
        : Leading().Match(Text) is { Success: true } leading ? leading.Groups[1].Value
        : Written(Text, name);

    public string? Named(string name) => Text is null ? Arguments.At(-1, name).Text() : Written(Text, name);

    /// <summary>Whether an argument that is a map has a key, and its value there if that is a string.</summary>
    public (bool IsGiven, string? Value) Entry(string argument, string key)
    {
        if (Text is null)
            return Arguments.At(-1, argument).Entry(key) is { } entry ? (true, entry.Text()) : default;
        int start = Text.IndexOf(argument, StringComparison.Ordinal);
        return start >= 0 && Written(Text[start..], key) is { } value ? (true, value) : default;
    }

    private static string? Written(string text, string key) =>
        Pair().Matches(text).FirstOrDefault(each => each.Groups[1].Value == key)?.Groups[2].Value;

    private static IEnumerable<Annotation> In(DocBlock doc) =>
        from tag in doc.Tags
        let written = Tag().Match(doc.Text(new Span(tag.Span.Start, Math.Max(tag.Span.End, tag.Body.End))))
        where written.Success && doc.Scope.ImportsClass(written.Groups[1].Value.Split('\\')[0])
        select new Annotation(doc.Scope.ResolveClass(written.Groups[1].Value), [], written.Groups[2].Value);

    [GeneratedRegex(@"^@?([A-Z][\w\\]*)(.*)", RegexOptions.Singleline)]
    private static partial Regex Tag();

    [GeneratedRegex("""^\([\s*]*"([^"]*)""")]
    private static partial Regex Leading();

    [GeneratedRegex("""\b(\w+)"?\s*[=:]\s*"([^"]*)""")]
    private static partial Regex Pair();
}
