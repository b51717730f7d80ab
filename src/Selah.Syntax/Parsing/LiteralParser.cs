using System.Globalization;

namespace Selah.Syntax;

/// <summary>Numbers, and strings with what is interpolated in them.</summary>
internal sealed class LiteralParser(TokenCursor cursor, Parser parser)
{
    public Expr ParseFloat() => cursor.FinishExpr(new FloatLiteral(ToDouble(cursor.Text)), cursor.Advance());

    public Expr ParseInteger()
    {
        var text = cursor.Text;
        var (radix, prefix) = text is [(byte)'0', var second, ..]
            ? (char)(second | 0x20) switch
            {
                'x' => (16, 2),
                'b' => (2, 2),
                'o' => (8, 2),
                _ => (8, 1),
            }
            : (10, 0);
        long value = 0;
        double approximate = 0;
        bool overflowed = false,
            valid = true;
        foreach (var character in text[prefix..])
        {
            if (character == '_')
                continue;
            var digit = character <= '9' ? character - '0' : (character | 0x20) - 'a' + 10;
            valid &= digit < radix;
            overflowed |= approximate > 1e17 && value > (long.MaxValue - digit) / radix;
            value = (value * radix) + digit;
            approximate = (approximate * radix) + digit;
        }
        if (!valid)
            cursor.Report(cursor.Current.Span, $"This number has a digit that base {radix} does not have");
        Expr literal = overflowed ? new FloatLiteral(radix == 10 ? ToDouble(text) : approximate) : new IntLiteral(value);
        return cursor.FinishExpr(literal, cursor.Advance());
    }

    public Expr ParseQuoted()
    {
        var text = cursor.Text;
        var inner = ByteString.From(text[(text[0] == text[^1] ? 1 : 2)..^1]);
        var value = cursor.Kind == TokenKind.SingleQuoted ? StringEscapes.DecodeSingleQuoted(inner) : StringEscapes.Decode(inner, '"');
        return cursor.FinishExpr(new StringLiteral(value), cursor.Advance());
    }

    public Expr ParseInterpolated()
    {
        var opener = cursor.Current;
        var start = cursor.Advance();
        var mark = cursor.Pending.Mark;
        while (ParsePart(opener, isFirst: cursor.Index == start + 1) is { } part)
            cursor.Pending.Push(part);
        cursor.Expect(TokenKind.StringEnd, "the end of the string");
        var parts = cursor.Pending.PopFrom<Expr>(mark);
        return cursor.FinishExpr(
            parts switch
            {
                _ when opener.Kind == TokenKind.BacktickStart => new ShellExec(parts),
                [] => new StringLiteral(""),
                [StringLiteral text] => text,
                _ => new Interpolation(parts),
            },
            start
        );
    }

    private static double ToDouble(ReadOnlySpan<byte> text) =>
        double.Parse(ByteString.From(text).Replace("_", "", StringComparison.Ordinal), NumberStyles.Float, CultureInfo.InvariantCulture);

    private Expr? ParsePart(Token opener, bool isFirst)
    {
        switch (cursor.Kind)
        {
            case TokenKind.StringText:
                var text = StringEscapes.Unindent(ByteString.From(cursor.Text), opener.Detail, isFirst);
                char? quote = opener.Kind switch
                {
                    TokenKind.QuoteStart => '"',
                    TokenKind.BacktickStart => '`',
                    _ => null,
                };
                var value = opener.Kind == TokenKind.NowdocStart ? text : StringEscapes.Decode(text, quote);
                return cursor.FinishExpr(new StringLiteral(value), cursor.Advance());
            case TokenKind.Variable:
                return ParseSimpleInterpolation();
            case TokenKind.OpenBrace:
                return parser.Access.ParseBraced();
            case TokenKind.DollarBrace:
                return ParseDollarBrace();
            default:
                return null;
        }
    }

    private Expr ParseSimpleInterpolation()
    {
        var start = cursor.Index;
        var variable = parser.Names.ParseVariable();
        var nullsafe = cursor.Accept(TokenKind.NullsafeArrow);
        if (nullsafe || cursor.Accept(TokenKind.Arrow))
            return cursor.FinishExpr(new PropertyFetch(variable, parser.Names.ParseIdentifier(), nullsafe), start);
        if (!cursor.Accept(TokenKind.OpenBracket))
            return variable;
        var offset = cursor.Kind == TokenKind.StringOffset ? ParseBareOffset() : parser.Names.ParseVariable();
        cursor.Expect(TokenKind.CloseBracket, "']'");
        return cursor.FinishExpr(new ArrayFetch(variable, offset), start);
    }

    private Expr ParseBareOffset()
    {
        var text = ByteString.From(cursor.Text);
        var isInteger = long.TryParse(text, CultureInfo.InvariantCulture, out var number) && number.ToString(CultureInfo.InvariantCulture) == text;
        return cursor.FinishExpr(isInteger ? new IntLiteral(number) : new StringLiteral(text), cursor.Advance());
    }

    private Expr ParseDollarBrace()
    {
        var start = cursor.Advance();
        Expr value;
        if (cursor.AtWord && cursor.Peek() is TokenKind.CloseBrace or TokenKind.OpenBracket)
        {
            value = new Variable(Name.Of(cursor.TextAt(cursor.Advance())));
            if (cursor.Kind == TokenKind.OpenBracket)
                value = new ArrayFetch(cursor.FinishExpr(value, start + 1), parser.Access.ParseOffset());
        }
        else
            value = new DynamicVariable(parser.Expressions.Parse());
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return cursor.FinishExpr(value, start);
    }
}
