using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>An opening tag such as <c>&lt;x-alert :text="$text"&gt;</c>.</summary>
internal sealed class ComponentTag
{
    /// <param name="start">Just past <c>&lt;x-</c>.</param>
    public ComponentTag(BladeScanner scanner, int start)
    {
        int at = scanner.Skip(start, IsNamePart);
        Name = new Span(start, at);
        while ((at = scanner.Skip(at, char.IsWhiteSpace)) < scanner.Text.Length && scanner.At(at) is not ('>' or '<'))
        {
            int nameEnd = scanner.Skip(at, IsNamePart);
            string name = scanner.Text[at..nameEnd];
            (Span value, int next) = ValueAfter(scanner, nameEnd);
            if (name is [':', '$', _, ..])
                Bound.Add((Illuminate.Camel(name[2..]), new Span(at + 1, nameEnd)));
            else if (name is [':', not ':', ..] && value.Length > 0)
                Bound.Add((Illuminate.Camel(name[1..]), value));
            else if (name is "@class" or "@style" && scanner.Arguments(nameEnd) is { } arguments)
                next = arguments.End + 1;
            at = scanner.Sees(at, "{{") ? scanner.After("}}", at + 2) : Math.Max(next, at + 1);
        }
        End = at;
    }

    public Span Name { get; }
    public int End { get; }

    /// <summary>The attributes that hold PHP. The others are text, in which Blade escapes what is echoed.</summary>
    public List<(string Name, Span Code)> Bound { get; } = [];

    private static bool IsNamePart(char character) => BladeScanner.IsWord(character) || character is '-' or '.' or ':' or '$' or '@' or '%';

    private static (Span Value, int Next) ValueAfter(BladeScanner scanner, int nameEnd)
    {
        int start = nameEnd + 1;
        if (scanner.At(nameEnd) != '=' || scanner.Sees(start, "{{"))
            return (default, nameEnd);
        if (scanner.At(start) is '"' or '\'')
            return scanner.Find(scanner.Text[start..(start + 1)], start + 1) is >= 0 and int quote
                ? (new(start + 1, quote), quote + 1)
                : (default, start);
        int end = scanner.Skip(start, character => !char.IsWhiteSpace(character) && character is not ('>' or '<'));
        return (new Span(start, end > start && scanner.Sees(end - 1, "/>") ? end - 1 : end), end);
    }
}
