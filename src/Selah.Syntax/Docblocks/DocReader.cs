namespace Selah.Syntax;

/// <summary>A cursor over the body of one tag. Positions are offsets in the file.</summary>
public sealed class DocReader(string text, int offset, Span body)
{
    public int Position { get; set; } = body.Start;
    public bool AtEnd => Position >= body.End;
    public char Current => Peek(0);

    /// <summary>Reads free-standing text, such as a type in the configuration.</summary>
    public static DocReader Of(string text) => new(text, 0, new Span(0, text.Length));

    public static bool IsWordPart(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '\\' or >= '\x80';

    public char Peek(int ahead) => Position + ahead < body.End ? text[Position + ahead - offset] : '\0';

    public string Since(int start) => text.Substring(start - offset, Position - start);

    public void SkipSpace()
    {
        while (Current is ' ' or '\t' or '\n' or '\r')
            Position++;
    }

    /// <summary>Takes the symbol if it comes next, after any white space; otherwise does not move.</summary>
    public bool Take(string symbol)
    {
        int start = Position;
        SkipSpace();
        bool found =
            Position + symbol.Length <= body.End
            && text.AsSpan(Position - offset).StartsWith(symbol, StringComparison.Ordinal)
            && !(IsWordPart(symbol[^1]) && IsWordPart(Peek(symbol.Length)));
        Position = found ? Position + symbol.Length : start;
        return found;
    }

    /// <summary>A name, with any backslashes and inner hyphens; empty if there is none.</summary>
    public string Word()
    {
        SkipSpace();
        int start = Position;
        while (IsWordPart(Current) || (Current == '-' && Position > start && char.IsAsciiLetter(Peek(1))))
            Position++;
        return Name.Of(text.AsSpan(start - offset, Position - start)).Text;
    }

    /// <summary>Everything up to the next white space.</summary>
    public string Token()
    {
        SkipSpace();
        int start = Position;
        while (!AtEnd && !char.IsWhiteSpace(Current))
            Position++;
        return Since(start);
    }

    /// <summary>The name of a variable that comes next, without its <c>$</c> and any <c>&amp;</c> or <c>...</c> before it.</summary>
    public string? Variable()
    {
        int start = Position;
        while (Take("&") || Take("..."))
            continue;
        if (Take("$") && IsWordPart(Current))
            return Word();
        Position = start;
        return null;
    }
}
