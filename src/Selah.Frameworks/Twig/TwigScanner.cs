using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>Reads the symbols and words inside Twig's tags. The first error ends the tag: nothing more is seen until it is taken.</summary>
internal sealed class TwigScanner(string text)
{
    private (int Offset, string Message)? _error;

    public string Text => text;
    public int Position { get; set; }
    public bool HasFailed => _error is not null;

    /// <summary>The next character that is not white space or part of a comment.</summary>
    public char Next
    {
        get
        {
            while (!HasFailed && At(Position) is ' ' or '\t' or '\r' or '\n' or '\f' or '\v' or '#')
                Position = At(Position) == '#' ? Find("\n", Position) : Position + 1;
            return HasFailed ? '\0' : At(Position);
        }
    }

    public bool AtTagEnd => Next is var next && Position + (next is '-' or '~' ? 1 : 0) is var at && At(at) is '%' or '}' && At(at + 1) == '}';

    public static bool IsWordStart(char each) => char.IsAsciiLetter(each) || each is '_' or >= '\x7f';

    public static bool IsWordPart(char each) => IsWordStart(each) || char.IsAsciiDigit(each);

    public char At(int offset) => offset < text.Length ? text[offset] : '\0';

    public string Of(Span span) => text[span.Start..span.End];

    /// <summary>The end of the text if it is not there.</summary>
    public int Find(string wanted, int from) =>
        text.IndexOf(wanted, Math.Min(from, text.Length), StringComparison.Ordinal) is >= 0 and int found ? found : text.Length;

    public bool Sees(string symbol) =>
        Next == symbol[0]
        && text.AsSpan(Position).StartsWith(symbol, StringComparison.Ordinal)
        && !(IsWordPart(symbol[^1]) && IsWordPart(At(Position + symbol.Length)));

    public bool Take(string symbol)
    {
        bool isThere = Sees(symbol);
        Position += isThere ? symbol.Length : 0;
        return isThere;
    }

    /// <summary>Takes all the symbols in turn, or none.</summary>
    public bool TakeAll(params ReadOnlySpan<string> symbols)
    {
        int start = Position;
        foreach (string symbol in symbols)
        {
            if (Take(symbol))
                continue;
            Position = start;
            return false;
        }
        return true;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
            FailFor($"'{symbol}'");
    }

    public Span Word()
    {
        if (!IsWordStart(Next))
            FailFor("a name");
        return TakeWhile(IsWordPart);
    }

    public Span TakeWhile(Predicate<char> belongs)
    {
        int start = Position;
        while (!HasFailed && belongs(At(Position)))
            Position++;
        return new Span(start, Position);
    }

    public void FailFor(string expected) =>
        Fail(Position, $"Expected {expected} but found {(Position < text.Length ? $"'{text[Position]}'" : "the end of the template")}");

    public void Fail(int offset, string message) => _error ??= (Math.Min(offset, text.Length), message);

    public (int Offset, string Message)? TakeError()
    {
        ((int, string)? error, _error) = (_error, null);
        return error;
    }
}
