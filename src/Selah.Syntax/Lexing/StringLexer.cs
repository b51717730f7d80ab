using System.Buffers;
using static Selah.Syntax.SourceReader;

namespace Selah.Syntax;

/// <summary>
/// A quoted string without interpolation is one token. Any other is a start token, then text and the tokens of what is
/// interpolated, then <see cref="TokenKind.StringEnd"/>.
/// </summary>
internal sealed class StringLexer(SourceReader source, TokenList tokens, Lexer code, List<SyntaxError> errors)
{
    private static readonly SearchValues<byte> QuotedStops = SearchValues.Create("\"`\\${"u8);
    private static readonly SearchValues<byte> HeredocStops = SearchValues.Create("\r\n\\${"u8);
    private static readonly SearchValues<byte> NowdocStops = SearchValues.Create("\r\n"u8);

    private bool AtInterpolation =>
        source.Peek() == '$' ? IsWordStart(source.Peek(1)) || source.Peek(1) == '{' : source.Peek() == '{' && source.Peek(1) == '$';

    /// <summary>The reader is on the quote; the string starts earlier if it has the <c>b</c> prefix.</summary>
    public void LexQuoted(int start)
    {
        var quote = source.Peek();
        var textStart = ++source.Position;
        SkipQuotedText(quote);
        if (quote != '`' && source.Peek() == quote)
        {
            tokens.Add(quote == '"' ? TokenKind.DoubleQuoted : TokenKind.SingleQuoted, start, ++source.Position);
            return;
        }
        tokens.Add(quote == '`' ? TokenKind.BacktickStart : TokenKind.QuoteStart, start, textStart);
        AddText(textStart, source.Position);
        while (!source.AtEnd && source.Peek() != quote)
        {
            LexInterpolation();
            textStart = source.Position;
            SkipQuotedText(quote);
            AddText(textStart, source.Position);
        }
        if (source.AtEnd)
            EndUnclosed(start);
        else
            Emit(TokenKind.StringEnd, 1);
    }

    public bool TryLexHeredoc()
    {
        var start = source.Position;
        var arrows = source.Peek() == '<' ? start : start + 1;
        if (!source.Bytes.AsSpan(arrows).StartsWith("<<<"u8))
            return false;
        var opening = source.AfterBlanks(arrows + 3);
        var quote = source.At(opening);
        var quoteLength = quote is (byte)'\'' or (byte)'"' ? 1 : 0;
        var labelStart = opening + quoteLength;
        if (!IsWordStart(source.At(labelStart)))
            return false;
        var labelEnd = source.EndOfWord(labelStart);
        var bodyStart = source.AfterLineEnding(labelEnd + quoteLength);
        if ((quoteLength == 1 && source.At(labelEnd) != quote) || bodyStart == labelEnd + quoteLength)
            return false;

        Emit(quote == '\'' ? TokenKind.NowdocStart : TokenKind.HeredocStart, bodyStart - start);
        LexHeredocBody(source.Bytes.AsSpan(labelStart..labelEnd), quote == '\'' ? NowdocStops : HeredocStops);
        return true;
    }

    private void LexHeredocBody(ReadOnlySpan<byte> label, SearchValues<byte> stops)
    {
        var opener = tokens.Count - 1;
        var textStart = source.Position;
        if (TryCloseHeredoc(label, opener, textStart, textStart))
            return;
        while (source.MoveToMatch(source.Rest.IndexOfAny(stops)))
        {
            var stop = source.Position;
            if (source.Peek() is (byte)'\r' or (byte)'\n')
            {
                source.Position = source.AfterLineEnding(stop);
                if (TryCloseHeredoc(label, opener, textStart, stop))
                    return;
            }
            else if (AtInterpolation)
            {
                AddText(textStart, stop);
                LexInterpolation();
                textStart = source.Position;
            }
            else
                source.Position += source.Peek() == '\\' && (char)source.Peek(1) is '\\' or '$' or '{' ? 2 : 1;
        }
        EndUnclosed(tokens.Items[opener].Start);
    }

    private bool TryCloseHeredoc(ReadOnlySpan<byte> label, int opener, int textStart, int textEnd)
    {
        var labelStart = source.AfterBlanks(source.Position);
        if (!source.Bytes.AsSpan(labelStart).StartsWith(label) || IsWordPart(source.At(labelStart + label.Length)))
            return false;
        tokens.Items[opener].Detail = (ushort)Math.Min(labelStart - source.Position, ushort.MaxValue);
        AddText(textStart, textEnd);
        Emit(TokenKind.StringEnd, labelStart + label.Length - source.Position);
        return true;
    }

    private void SkipQuotedText(byte quote)
    {
        while (source.MoveToMatch(quote == '\'' ? source.Rest.IndexOfAny(quote, (byte)'\\') : source.Rest.IndexOfAny(QuotedStops)))
        {
            if (source.Peek() == quote || AtInterpolation)
                return;
            source.Position = Math.Min(source.Position + (source.Peek() == '\\' ? 2 : 1), source.Bytes.Length);
        }
    }

    private void LexInterpolation()
    {
        if (source.Peek() == '{' || source.Peek(1) == '{')
        {
            if (source.Peek() == '{')
                Emit(TokenKind.OpenBrace, 1);
            else
                Emit(TokenKind.DollarBrace, 2);
            code.LexInterpolatedCode();
            return;
        }
        EmitWord(TokenKind.Variable, prefixLength: 1);
        var nullsafe = source.Rest.StartsWith("?->"u8);
        var arrowLength = nullsafe ? 3 : 2;
        if ((nullsafe || source.Rest.StartsWith("->"u8)) && IsWordStart(source.Peek(arrowLength)))
        {
            Emit(nullsafe ? TokenKind.NullsafeArrow : TokenKind.Arrow, arrowLength);
            EmitWord(TokenKind.Identifier, prefixLength: 0);
        }
        else if (source.Peek() == '[')
        {
            Emit(TokenKind.OpenBracket, 1);
            if (source.Peek() == '$' && IsWordStart(source.Peek(1)))
                EmitWord(TokenKind.Variable, prefixLength: 1);
            else if (source.Peek() == '-' || IsWordPart(source.Peek()))
                EmitWord(TokenKind.StringOffset, prefixLength: 1);
            if (source.Peek() == ']')
                Emit(TokenKind.CloseBracket, 1);
        }
    }

    private void EndUnclosed(int start)
    {
        errors.Add(new SyntaxError(new Span(start, start + 1), "This string is never closed"));
        Emit(TokenKind.StringEnd, 0);
    }

    private void AddText(int start, int end)
    {
        if (end > start)
            tokens.Add(TokenKind.StringText, start, end);
    }

    private void EmitWord(TokenKind kind, int prefixLength) => Emit(kind, source.EndOfWord(source.Position + prefixLength) - source.Position);

    private void Emit(TokenKind kind, int length) => tokens.Add(kind, source.Position, source.Position += length);
}
