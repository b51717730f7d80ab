using System.Globalization;
using System.Text;

namespace Selah.Syntax;

/// <summary>Gives the value of a string's text. Everything here is a <see cref="ByteString"/>.</summary>
internal static class StringEscapes
{
    public static string DecodeSingleQuoted(string text)
    {
        if (!text.Contains('\\'))
            return text;
        var value = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\\' && i + 1 < text.Length && text[i + 1] is '\\' or '\'')
                i++;
            value.Append(text[i]);
        }
        return value.ToString();
    }

    /// <summary>The quote is the delimiter that a backslash can escape; a heredoc has none.</summary>
    public static string Decode(string text, char? quote)
    {
        if (!text.Contains('\\'))
            return text;
        var value = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\\' && i + 1 < text.Length)
                i += AppendEscape(value, text.AsSpan(i + 1), quote);
            else
                value.Append(text[i]);
        }
        return value.ToString();
    }

    /// <summary>Takes the closing label's indentation off each line of a heredoc.</summary>
    public static string Unindent(string text, int indentation, bool startsLine)
    {
        if (indentation == 0)
            return text;
        var value = new StringBuilder(text.Length);
        var toSkip = startsLine ? indentation : 0;
        foreach (var character in text)
        {
            if (toSkip-- > 0 && character is ' ' or '\t')
                continue;
            toSkip = character is '\n' or '\r' ? indentation : 0;
            value.Append(character);
        }
        return value.ToString();
    }

    /// <returns>How many characters after the backslash belong to the escape.</returns>
    private static int AppendEscape(StringBuilder value, ReadOnlySpan<char> rest, char? quote)
    {
        var simple = "nrtvef\\$".IndexOf(rest[0]);
        if (simple >= 0 || rest[0] == quote)
        {
            value.Append(simple >= 0 ? "\n\r\t\v\e\f\\$"[simple] : rest[0]);
            return 1;
        }
        int length = 0,
            code = 0;
        while (length < 3 && length < rest.Length && rest[length] is >= '0' and <= '7')
            code = (code * 8) + rest[length++] - '0';
        if (rest is ['x', var digit, ..] && char.IsAsciiHexDigit(digit))
        {
            length = rest.Length > 2 && char.IsAsciiHexDigit(rest[2]) ? 3 : 2;
            code = int.Parse(rest[1..length], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        }
        else if (
            rest is ['u', '{', ..]
            && rest.IndexOf('}') is > 2 and var close
            && int.TryParse(rest[2..close], NumberStyles.AllowHexSpecifier, null, out code)
        )
        {
            value.Append(ByteString.FromText((Rune.IsValid(code) ? new Rune(code) : Rune.ReplacementChar).ToString()));
            return close + 1;
        }
        value.Append(length == 0 ? '\\' : (char)(code & 0xFF));
        return length;
    }
}
