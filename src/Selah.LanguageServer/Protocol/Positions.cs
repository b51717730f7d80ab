using System.Text;
using System.Text.Json.Nodes;
using Selah.Syntax;

namespace Selah.LanguageServer;

/// <summary>Converts between byte offsets and the protocol's lines and UTF-16 columns, both from zero.</summary>
internal static class Positions
{
    /// <summary>A position past the end of its line, or of the file, means that end.</summary>
    public static int OffsetOf(this SourceFile file, JsonNode position)
    {
        var number = (int)position["line"]! + 1L;
        if (number > file.LineOf(file.Bytes.Length))
            return file.Bytes.Length;
        var line = file.SpanOfLine((int)number);
        var text = ByteString.ToText(file.Text(line));
        return Math.Min(line.End, line.Start + Encoding.UTF8.GetByteCount(text.AsSpan(0, Math.Min((int)position["character"]!, text.Length))));
    }

    public static JsonObject RangeOf(this SourceFile file, Span span) =>
        new() { ["start"] = file.PositionOf(span.Start), ["end"] = file.PositionOf(span.End) };

    /// <param name="text">A <see cref="ByteString"/>.</param>
    public static JsonObject EditOf(this SourceFile file, Span span, string text) =>
        new() { ["range"] = file.RangeOf(span), ["newText"] = ByteString.ToText(text) };

    /// <summary>The name that holds or touches the position; empty if there is none.</summary>
    public static Span WordAt(this SourceFile file, int offset)
    {
        var (start, end) = (offset, offset);
        while (start > 0 && IsInName(file.Bytes[start - 1]))
            start--;
        while (end < file.Bytes.Length && IsInName(file.Bytes[end]))
            end++;
        return new Span(start, end);
    }

    public static JsonArray ToJsonArray(this IEnumerable<JsonNode?> items) => new([.. items]);

    private static bool IsInName(byte character) => char.IsAsciiLetterOrDigit((char)character) || character is (byte)'_' or >= 0x80;

    private static JsonObject PositionOf(this SourceFile file, int offset) =>
        new()
        {
            ["line"] = file.LineOf(offset) - 1,
            ["character"] = ByteString.ToText(file.Text(new Span(offset - file.ColumnOf(offset) + 1, offset))).Length,
        };
}
