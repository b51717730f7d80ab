using System.Buffers;
using System.Text;

namespace Selah.Reports;

public static class Terminal
{
    private static readonly SearchValues<char> Active = SearchValues.Create([
        .. Enumerable.Range(0, 0x2070).Select(code => (char)code).Where(IsActive),
    ]);

    /// <summary>Keeps the user's text on one line, and from acting as an escape sequence or reordering the display.</summary>
    public static string Safe(string text) =>
        text.AsSpan().ContainsAny(Active)
            ? string.Concat(text.Select(character => IsActive(character) ? Escape(character) : character.ToString()))
            : text;

    internal static string Paint(this ReportOptions options, string code, string text) => options.UseColour ? $"\e[{code}m{text}\e[0m" : text;

    internal static string Lines(IEnumerable<string> lines)
    {
        var text = new StringBuilder();
        foreach (var line in lines)
            text.Append(Safe(line)).Append('\n');
        return text.ToString();
    }

    private static bool IsActive(char character) =>
        (char.IsControl(character) && character != '\t') || character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    private static string Escape(char character) =>
        character switch
        {
            '\n' => "\\n",
            '\r' => "\\r",
            _ => $"\\u{{{(int)character:x}}}",
        };
}
