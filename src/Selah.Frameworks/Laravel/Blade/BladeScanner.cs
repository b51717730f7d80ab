using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>Finds the extent of the pieces of a template. Offsets into the text are byte offsets.</summary>
internal sealed class BladeScanner(SourceFile file)
{
    private readonly Dictionary<string, int> _absentFrom = [];
    private bool _hasOpenParenthesis;

    public string Text { get; } = ByteString.From(file.Bytes);

    public char At(int offset) => offset >= 0 && offset < Text.Length ? Text[offset] : '\0';

    public bool Sees(int offset, string expected) => Text.AsSpan(offset).StartsWith(expected, StringComparison.OrdinalIgnoreCase);

    /// <summary>-1 if there is none. That is remembered, so that many unclosed pieces do not each search to the end.</summary>
    public int Find(string marker, int from)
    {
        if (from >= _absentFrom.GetValueOrDefault(marker, Text.Length))
            return -1;
        int found = Text.IndexOf(marker, from, StringComparison.Ordinal);
        if (found < 0)
            _absentFrom[marker] = from;
        return found;
    }

    public int Skip(int offset, Func<char, bool> matches)
    {
        while (offset < Text.Length && matches(Text[offset]))
            offset++;
        return offset;
    }

    /// <summary>What lies between the parentheses that follow a directive's name.</summary>
    public Span? Arguments(int afterName)
    {
        int open = Skip(afterName, character => character is ' ' or '\t');
        if (At(open) != '(' || _hasOpenParenthesis)
            return null;
        for (int i = open, depth = 0; i < Text.Length; i++)
        {
            if (Text[i] is '\'' or '"')
                i = EndOfString(i);
            else if (Text[i] == '#' || Sees(i, "//"))
                i = Skip(i, character => character is not ('\n' or '\r'));
            else if (Text[i] == '(')
                depth++;
            else if (Text[i] == ')' && --depth == 0)
                return new Span(open + 1, i);
        }
        _hasOpenParenthesis = true;
        return null;
    }

    public static bool IsWord(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';

    private int EndOfString(int open)
    {
        int i = open + 1;
        while (i < Text.Length && Text[i] != Text[open])
            i += Text[i] == '\\' ? 2 : 1;
        return i;
    }
}
