using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>
/// Finds the extent of the pieces of a template. Blade sets aside verbatim and PHP blocks, and then removes comments, before it reads
/// anything else; here they are blanked in <see cref="Text"/>, so that its offsets stay the template's byte offsets.
/// </summary>
internal sealed class BladeScanner
{
    /// <summary>Each costs a search to the end of the text.</summary>
    private const int MaxUnclosedParentheses = 16;

    private readonly Dictionary<string, int> _absentFrom = [];
    private readonly Dictionary<int, Span> _phpBlocks = [];
    private readonly List<Span> _comments = [];
    private int _unclosedParentheses;

    public BladeScanner(SourceFile file)
    {
        Text = ByteString.From(file.Bytes);
        Blank(Blocks("@verbatim", "@endverbatim"));
        Span[] php = [.. Blocks("@php", "@endphp")];
        Blank(php);
        _comments.AddRange(Blocks("{{--", "--}}"));
        Blank(_comments);
        foreach (Span block in php.Where(each => !CommentsIn(each).Any()))
            _phpBlocks[block.Start] = new Span(block.Start + "@php".Length, block.End - "@endphp".Length);
    }

    public string Text { get; private set; }

    public char At(int offset) => offset >= 0 && offset < Text.Length ? Text[offset] : '\0';

    public bool Sees(int offset, string expected) => Text.AsSpan(offset).StartsWith(expected, StringComparison.OrdinalIgnoreCase);

    /// <summary>The code of the <c>@php</c> block that starts here.</summary>
    public Span? PhpBlockAt(int offset) => _phpBlocks.TryGetValue(offset, out Span code) ? code : null;

    /// <summary>The comments that overlap the span, in their order.</summary>
    public IEnumerable<Span> CommentsIn(Span span)
    {
        int index = _comments.BinarySearch(span, Comparer<Span>.Create((comment, _) => comment.End <= span.Start ? -1 : 1));
        for (index = ~index; index < _comments.Count && _comments[index].Start < span.End; index++)
            yield return _comments[index];
    }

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

    public int After(string closer, int from) => Find(closer, from) is >= 0 and int end ? end + closer.Length : from;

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
        if (At(open) != '(' || _unclosedParentheses == MaxUnclosedParentheses)
            return null;
        for (int i = open, depth = 0; i < Text.Length; i = AfterToken(i))
        {
            if (Text[i] == '(')
                depth++;
            else if (Text[i] == ')' && --depth == 0)
                return new Span(open + 1, i);
        }
        _unclosedParentheses++;
        return null;
    }

    /// <summary>The parts of PHP code between the separators that stand outside all brackets, without white space around them.</summary>
    public List<Span> Split(Span code, string separator)
    {
        List<Span> parts = [];
        int start = code.Start;
        for (int i = start, depth = 0; i < code.End; i = Math.Max(start, AfterToken(i)))
        {
            depth += Text[i] is '(' or '[' or '{' ? 1 : 0;
            depth -= Text[i] is ')' or ']' or '}' ? 1 : 0;
            if (depth == 0 && Sees(i, separator))
            {
                parts.Add(Trimmed(new Span(start, i)));
                start = i + separator.Length;
            }
        }
        parts.Add(Trimmed(new Span(Math.Min(start, code.End), code.End)));
        return parts;
    }

    /// <summary>Whether it holds more than white space and PHP comments.</summary>
    public bool HasCode(Span code)
    {
        int i = code.Start;
        while (i < code.End && (char.IsWhiteSpace(Text[i]) || Text[i] is '#' or '/'))
            i = AfterToken(i);
        return i < code.End;
    }

    /// <summary>Just past the closing tag, which does not count inside a string or a block comment.</summary>
    public int EndOfPhp(int start)
    {
        int i = start;
        while (i < Text.Length && !Sees(i, "?>"))
            i = AfterToken(i);
        return Math.Min(i + 2, Text.Length);
    }

    public static bool IsWord(char character) => char.IsAsciiLetterOrDigit(character) || character == '_';

    private Span Trimmed(Span span)
    {
        int end = span.Start + Text.AsSpan(span.Start, span.Length).TrimEnd().Length;
        return new Span(Math.Min(Skip(span.Start, char.IsWhiteSpace), end), end);
    }

    private IEnumerable<Span> Blocks(string opener, string closer)
    {
        for (int at = 0; Find(opener, at) is >= 0 and int start && Find(closer, at = start + opener.Length) is >= 0 and int end;)
        {
            if (opener[0] != '@' || (At(start - 1) != '@' && (opener != "@php" || char.IsWhiteSpace(At(at)) || At(at) is '(' or '$')))
                yield return new Span(start, at = end + closer.Length);
        }
    }

    private void Blank(IEnumerable<Span> spans)
    {
        char[] text = Text.ToCharArray();
        foreach (Span span in spans)
            text.AsSpan(span.Start, span.Length).Fill(' ');
        Text = new string(text);
    }

    /// <summary>Past the PHP string or comment that starts here, or else past one character.</summary>
    private int AfterToken(int at) =>
        Text[at] switch
        {
            '\'' or '"' or '`' => AfterString(at),
            '#' when At(at + 1) != '[' => AfterLineComment(at),
            '/' when At(at + 1) == '/' => AfterLineComment(at),
            '/' when At(at + 1) == '*' => After("*/", at + 2),
            '<' when Sees(at, "<<<") => AfterHeredoc(at + 3),
            _ => at + 1,
        };

    private int AfterString(int open)
    {
        int i = open + 1;
        while (i < Text.Length && Text[i] != Text[open])
            i += Text[i] == '\\' ? 2 : 1;
        return i + 1;
    }

    private int AfterLineComment(int i)
    {
        while (i < Text.Length && Text[i] is not ('\n' or '\r') && !Sees(i, "?>"))
            i++;
        return i;
    }

    private int AfterHeredoc(int afterArrows)
    {
        int start = Skip(afterArrows, character => character is ' ' or '\'' or '"');
        string label = Text[start..Skip(start, IsWord)];
        for (int line = Find("\n", start); line >= 0 && label != ""; line = Find("\n", line + 1))
        {
            int first = Skip(line + 1, character => character is ' ' or '\t');
            if (Text.AsSpan(first).StartsWith(label) && !IsWord(At(first + label.Length)))
                return first + label.Length;
        }
        return afterArrows;
    }
}
