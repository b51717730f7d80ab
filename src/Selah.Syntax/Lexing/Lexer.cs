using System.Text;
using static Selah.Syntax.SourceReader;

namespace Selah.Syntax;

/// <summary>Turns a whole file into tokens. A closing tag becomes a semicolon, and a short echo tag an <c>echo</c>.</summary>
internal sealed class Lexer
{
    private readonly SourceReader source;
    private readonly TokenList tokens;
    private readonly PhpVersion version;
    private readonly List<SyntaxError> errors;
    private readonly StringLexer strings;
    private int interpolationDepth;

    public Lexer(byte[] bytes, PhpVersion version, TokenList tokens, List<SyntaxError> errors)
    {
        source = new SourceReader(bytes);
        this.tokens = tokens;
        this.version = version;
        this.errors = errors;
        strings = new StringLexer(source, tokens, this, errors);
    }

    public void LexFile()
    {
        if (source.Rest.StartsWith(Encoding.UTF8.Preamble))
            source.Position = 3;
        if (source.Rest.StartsWith("#!"u8))
        {
            source.MoveToMatch(source.Rest.IndexOfAny((byte)'\n', (byte)'\r'));
            source.Position = source.AfterLineEnding(source.Position);
        }
        LexHtml();
        while (SkipTrivia())
            LexToken();
        tokens.Add(TokenKind.EndOfFile, source.Bytes.Length, source.Bytes.Length);
    }

    /// <summary>Lexes code inside a string, through the brace that closes it.</summary>
    public void LexInterpolatedCode()
    {
        if (++interpolationDepth > SyntaxTree.MaxNesting)
            throw new NestingTooDeepException(source.Position);
        for (var open = 1; open > 0 && SkipTrivia();)
        {
            if (source.Peek() == '{')
                open++;
            else if (source.Peek() == '}')
                open--;
            LexToken();
        }
        interpolationDepth--;
    }

    private void LexHtml()
    {
        var start = source.Position;
        var tagLength = 0;
        while (source.MoveToMatch(source.Rest.IndexOf("<?"u8)) && (tagLength = OpenTagLength()) == 0)
            source.Position += 2;
        if (source.Position > start)
            tokens.Add(TokenKind.InlineHtml, start, source.Position);
        if (tagLength == 3)
            Emit(TokenKind.Echo, tagLength);
        else
            source.Position += tagLength;
    }

    private int OpenTagLength()
    {
        var rest = source.Rest;
        if (rest.Length >= 5 && Ascii.EqualsIgnoreCase(rest[2..5], "php"u8) && (rest.Length == 5 || IsSpace(rest[5])))
            return 5;
        return source.Peek(2) == '=' ? 3
            : IsSpace(source.Peek(2)) ? 2
            : 0;
    }

    private bool SkipTrivia()
    {
        var bytes = source.Bytes;
        while (true)
        {
            var position = source.Position;
            while (position < bytes.Length && IsSpace(bytes[position]))
                position++;
            source.Position = position;
            if (position >= bytes.Length)
                return false;
            switch (bytes[position])
            {
                case (byte)'/' when source.Peek(1) == '*':
                    SkipBlockComment();
                    break;
                case (byte)'/' when source.Peek(1) == '/':
                case (byte)'#' when source.Peek(1) != '[':
                    SkipLineComment();
                    break;
                default:
                    return true;
            }
        }
    }

    private void SkipLineComment()
    {
        while (source.MoveToMatch(source.Rest.IndexOfAny((byte)'\n', (byte)'\r', (byte)'?')) && source.Peek() == '?' && source.Peek(1) != '>')
            source.Position++;
    }

    private void SkipBlockComment()
    {
        var start = source.Position;
        source.Position += 2;
        if (!source.MoveToMatch(source.Rest.IndexOf("*/"u8)))
        {
            errors.Add(new SyntaxError(new Span(start, start + 2), "This comment is never closed"));
            return;
        }
        source.Position += 2;
        if (source.At(start + 2) == '*' && IsSpace(source.At(start + 3)))
            tokens.AddDoc(new Span(start, source.Position));
    }

    private void LexToken()
    {
        Recursion.Guard();
        var first = source.Peek();
        var second = source.Peek(1);
        switch ((char)first)
        {
            case '$' when IsWordStart(second):
                Emit(TokenKind.Variable, source.EndOfWord(source.Position + 1) - source.Position);
                return;
            case '\'' or '"' or '`':
                strings.LexQuoted(source.Position);
                return;
            case 'b' or 'B' when second is (byte)'\'' or (byte)'"':
                strings.LexQuoted(source.Position++);
                return;
            case '<' or 'b' or 'B' when second == '<' && strings.TryLexHeredoc():
                return;
            case '?' when second == '>':
                Emit(TokenKind.Semicolon, 2);
                source.Position = source.AfterLineEnding(source.Position);
                if (IsAfterHaltCompiler())
                    source.Position = source.Bytes.Length;
                LexHtml();
                return;
            case ';':
                Emit(TokenKind.Semicolon, 1);
                if (IsAfterHaltCompiler())
                    source.Position = source.Bytes.Length;
                return;
        }
        if (IsWordStart(first) || (first == '\\' && IsWordStart(second)))
            LexWord();
        else if (IsDigit(first) || (first == '.' && IsDigit(second)))
            LexNumber();
        else
        {
            var (kind, length, op) = Punctuation.Match((char)first, (char)second, (char)source.Peek(2));
            Emit(kind, length, (ushort)op);
        }
    }

    private bool IsAfterHaltCompiler() => tokens.Count >= 4 && tokens.Items[tokens.Count - 4].Kind == TokenKind.HaltCompiler;

    private void LexWord()
    {
        var start = source.Position;
        var firstEnd = source.EndOfWord(start);
        var end = firstEnd;
        while (source.At(end) == '\\' && IsWordStart(source.At(end + 1)))
            end = source.EndOfWord(end + 1);

        ushort detail = 0;
        var kind =
            end != firstEnd ? TokenKind.QualifiedName
            : tokens.LastKind is TokenKind.Arrow or TokenKind.NullsafeArrow ? TokenKind.Identifier
            : Keywords.Classify(source.Bytes.AsSpan(start, end - start), out detail);
        if ((kind == TokenKind.Match && !version.AtLeast(8, 0)) || (kind == TokenKind.Fn && !version.AtLeast(7, 4)))
            kind = TokenKind.Identifier;
        Emit(kind, end - start, detail);
    }

    private void LexNumber()
    {
        var start = source.Position;
        if (source.Peek() == '0' && (char)(source.Peek(1) | 0x20) is 'x' or 'b' or 'o' && char.IsAsciiHexDigit((char)source.Peek(2)))
        {
            var last = start + 2;
            while (char.IsAsciiHexDigit((char)source.At(last)) || source.At(last) == '_')
                last++;
            Emit(TokenKind.Integer, last - start);
            return;
        }
        var integerEnd = AfterDigits(start);
        var end = source.At(integerEnd) == '.' ? AfterDigits(integerEnd + 1) : integerEnd;
        if ((source.At(end) | 0x20) == 'e')
        {
            var exponent = source.At(end + 1) is (byte)'+' or (byte)'-' ? end + 2 : end + 1;
            if (IsDigit(source.At(exponent)))
                end = AfterDigits(exponent);
        }
        Emit(end == integerEnd ? TokenKind.Integer : TokenKind.Float, end - start);
    }

    private int AfterDigits(int offset)
    {
        while (IsDigit(source.At(offset)))
            offset += source.At(offset + 1) == '_' && IsDigit(source.At(offset + 2)) ? 2 : 1;
        return offset;
    }

    private void Emit(TokenKind kind, int length, ushort detail = 0) => tokens.Add(kind, source.Position, source.Position += length, detail);
}
