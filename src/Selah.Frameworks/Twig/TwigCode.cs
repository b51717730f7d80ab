using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>
/// The PHP for a Twig expression. A part is glue, a <see cref="Span"/> of the template, or more code; <c>T::</c> is the marker class.
/// </summary>
internal sealed record TwigCode(params object[] Parts)
{
    /// <summary>The PHP for printing it, if Twig may leave it unescaped. Twig decides that by the outermost operation alone.</summary>
    public TwigCode? Unescaped { get; init; }

    /// <summary>For a lone name, that name.</summary>
    public string? Word { get; init; }

    /// <summary>For a map, the entries whose keys could name a variable.</summary>
    public (string Key, TwigCode Value)[] Entries { get; init; } = [];

    /// <summary>Where the first text of the template in it starts.</summary>
    private int? Start { get; } =
        Parts.Select(part => part is Span text ? text.Start : (part as TwigCode)?.Start).FirstOrDefault(each => each is not null);

    public TwigCode Printed => Unescaped ?? Call("holds", this);

    public static TwigCode Call(string marker, params IEnumerable<TwigCode> arguments) => new($"T::{marker}(", List(arguments), ")");

    public static TwigCode List(IEnumerable<TwigCode> items) => new([.. items.SelectMany(item => (object[])[", ", item]).Skip(1)]);

    public static TwigCode Quoted(Span word) => new("'", word, "'");

    /// <summary>Either branch may be taken, whatever the condition's type.</summary>
    public static TwigCode Choice(TwigCode? condition, TwigCode first, TwigCode second)
    {
        TwigCode test = Call("holds", condition is null ? [] : [condition]);
        return new TwigCode("(", test, " ? ", first, " : ", second, ")")
        {
            Unescaped = new("(", test, " ? ", first.Printed, " : ", second.Printed, ")")
        };
    }

    /// <summary>What goes before a variable's name, so that it is not one of PHP's own.</summary>
    public static string Sigil(string name) => name is "this" or "GLOBALS" or ['_', >= 'A' and <= 'Z', ..] ? "$twig" : "$";

    public void WriteTo(Translation php)
    {
        for (var pending = new Stack<object>([this]); pending.TryPop(out object? part);)
        {
            if (part is Span copied)
                php.Copy(copied);
            else if (part is string glue)
                php.Write(glue.Replace("T::", $@"\{TwigTranslator.Marker}::", StringComparison.Ordinal));
            else if (part is TwigCode code)
            {
                // Glue lies at the end of the text before it, so an empty piece of text leads the way.
                if (code is { Start: { } start, Parts: [string, ..] })
                    php.Copy(new Span(start, start));
                for (int i = code.Parts.Length - 1; i >= 0; i--)
                    pending.Push(code.Parts[i]);
            }
        }
    }
}
