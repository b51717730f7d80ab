namespace Selah.Syntax;

/// <summary>Operators, by precedence climbing.</summary>
internal sealed class ExpressionParser(TokenCursor cursor, Parser parser)
{
    private readonly Precedence concatPrecedence = parser.Version.AtLeast(8, 0) ? Precedence.Concat : Precedence.Additive;

    public Expr Parse(Precedence minimum = Precedence.Lowest)
    {
        Recursion.Guard();
        cursor.Descend();
        var start = cursor.Index;
        var left = ParsePrefixed() is { } prefixed ? cursor.FinishExpr(prefixed, start) : ParseOperand();
        var chainLength = 0;
        for (var precedence = InfixPrecedence(out var op); precedence >= minimum; precedence = InfixPrecedence(out op))
        {
            cursor.Advance();
            left = cursor.FinishLink(ParseInfix(left, precedence, op), start, ref chainLength);
            if (precedence is Precedence.Equality or Precedence.Comparison && InfixPrecedence(out _) == precedence)
                cursor.Report(cursor.Current.Span, "Comparisons cannot be chained without parentheses");
        }
        cursor.Ascend();
        return left;
    }

    public Expr ParseParenthesised()
    {
        cursor.Expect(TokenKind.OpenParen, "'('");
        var inner = Parse();
        cursor.Expect(TokenKind.CloseParen, "')'");
        return inner;
    }

    /// <summary>Expressions with commas between them, and perhaps one before <paramref name="closer"/>, which is not consumed.</summary>
    public Expr[] ParseList(TokenKind closer)
    {
        var mark = cursor.Pending.Mark;
        do cursor.Pending.Push(Parse());
        while (cursor.Accept(TokenKind.Comma) && cursor.Kind != closer);
        return cursor.Pending.PopFrom<Expr>(mark);
    }

    public Expr[] ParseParenthesisedList()
    {
        cursor.Expect(TokenKind.OpenParen, "'('");
        var list = ParseList(TokenKind.CloseParen);
        cursor.Expect(TokenKind.CloseParen, "')'");
        return list;
    }

    private Expr ParseInfix(Expr left, Precedence precedence, BinaryOperator op)
    {
        if (precedence == Precedence.InstanceOf)
            return new InstanceOf(left, parser.Access.ParseClassReference());
        if (precedence != Precedence.Ternary)
            return new Binary(op, left, Parse(precedence is Precedence.Coalesce or Precedence.Power ? precedence : precedence + 1));
        var then = cursor.Kind == TokenKind.Colon ? null : Parse();
        cursor.Expect(TokenKind.Colon, "':'");
        return new Ternary(left, then, Parse(Precedence.Coalesce));
    }

    private Precedence InfixPrecedence(out BinaryOperator op)
    {
        op = (BinaryOperator)cursor.Current.Detail;
        (var precedence, op) = cursor.Kind switch
        {
            >= TokenKind.Plus and <= TokenKind.Operator => (PrecedenceOf(op), op),
            TokenKind.Question => (Precedence.Ternary, op),
            TokenKind.InstanceOf => (Precedence.InstanceOf, op),
            TokenKind.LogicalAnd => (Precedence.LogicalAnd, BinaryOperator.And),
            TokenKind.LogicalOr => (Precedence.LogicalOr, BinaryOperator.Or),
            TokenKind.LogicalXor => (Precedence.LogicalXor, BinaryOperator.Xor),
            _ => (Precedence.None, op),
        };
        return precedence;
    }

    private Precedence PrecedenceOf(BinaryOperator op) =>
        op switch
        {
            BinaryOperator.Add or BinaryOperator.Subtract => Precedence.Additive,
            BinaryOperator.Multiply or BinaryOperator.Divide or BinaryOperator.Modulo => Precedence.Multiplicative,
            BinaryOperator.Power => Precedence.Power,
            BinaryOperator.Concat => concatPrecedence,
            BinaryOperator.BitwiseAnd => Precedence.BitwiseAnd,
            BinaryOperator.BitwiseOr => Precedence.BitwiseOr,
            BinaryOperator.BitwiseXor => Precedence.BitwiseXor,
            BinaryOperator.ShiftLeft or BinaryOperator.ShiftRight => Precedence.Shift,
            BinaryOperator.And => Precedence.And,
            BinaryOperator.Or => Precedence.Or,
            BinaryOperator.Coalesce => Precedence.Coalesce,
            BinaryOperator.Pipe => Precedence.Pipe,
            >= BinaryOperator.Less and <= BinaryOperator.GreaterOrEqual => Precedence.Comparison,
            _ => Precedence.Equality,
        };

    // Assignment binds to the variable on its left whatever stands before that: !$a = f() is !($a = f()).
    private Expr ParseOperand()
    {
        var start = cursor.Index;
        var operand = parser.Access.ParseChain();
        if (cursor.Kind is < TokenKind.Increment or > TokenKind.CompoundAssign)
            return operand;
        var token = cursor.Current;
        if (!operand.IsWritable && !(operand is ArrayLiteral && token.Kind == TokenKind.Assign))
            return operand;
        cursor.Advance();
        if (token.Kind is TokenKind.Increment or TokenKind.Decrement)
            return cursor.FinishExpr(new IncDec(operand, token.Kind == TokenKind.Increment, prefix: false), start);

        var byReference = token.Kind == TokenKind.Assign && cursor.Accept(TokenKind.Ampersand);
        if (cursor.Kind == TokenKind.New)
            cursor.CarryDocFrom(start);
        var value = Parse(byReference ? Precedence.Clone : Precedence.Assignment);
        return cursor.FinishExpr(
            token.Kind == TokenKind.Assign
                ? new Assignment(operand, value, byReference)
                : new CompoundAssignment((BinaryOperator)token.Detail, operand, value),
            start
        );
    }

    private Expr? ParsePrefixed() =>
        cursor.Kind switch
        {
            TokenKind.Not => new Unary(UnaryOperator.Not, OperandAfter(Precedence.InstanceOf)),
            TokenKind.Minus => new Unary(UnaryOperator.Negate, OperandAfter(Precedence.Unary)),
            TokenKind.Plus => new Unary(UnaryOperator.Plus, OperandAfter(Precedence.Unary)),
            TokenKind.Tilde => new Unary(UnaryOperator.BitwiseNot, OperandAfter(Precedence.Unary)),
            TokenKind.At => new Unary(UnaryOperator.Silence, OperandAfter(Precedence.Unary)),
            TokenKind.Increment => new IncDec(OperandAfter(Precedence.Clone), increment: true, prefix: true),
            TokenKind.Decrement => new IncDec(OperandAfter(Precedence.Clone), increment: false, prefix: true),
            TokenKind.OpenParen when CastHere() is { } cast => ParseCast(cast),
            TokenKind.Clone when !AtCloneCall() => new Clone(OperandAfter(Precedence.Clone)),
            TokenKind.Print => new Print(OperandAfter(Precedence.Assignment)),
            TokenKind.Throw => new Throw(OperandAfter(Precedence.Lowest)),
            TokenKind.Yield => ParseYield(),
            TokenKind.Include or TokenKind.IncludeOnce or TokenKind.Require or TokenKind.RequireOnce => ParseInclude(cursor.Kind),
            _ => null,
        };

    private Expr OperandAfter(Precedence minimum)
    {
        cursor.Advance();
        return Parse(minimum);
    }

    private CastKind? CastHere()
    {
        if (cursor.Peek() < TokenKind.Identifier || cursor.Peek(2) != TokenKind.CloseParen)
            return null;
        return Name.Of(cursor.TextAt(cursor.Index + 1)).Folded.Text switch
        {
            "int" or "integer" => CastKind.Int,
            "float" or "double" or "real" => CastKind.Float,
            "string" or "binary" => CastKind.String,
            "bool" or "boolean" => CastKind.Bool,
            "array" => CastKind.Array,
            "object" => CastKind.Object,
            "unset" => CastKind.Unset,
            "void" => CastKind.Void,
            _ => null,
        };
    }

    private Cast ParseCast(CastKind cast)
    {
        cursor.Advance();
        cursor.Advance();
        return new Cast(cast, OperandAfter(cast == CastKind.Void ? Precedence.Lowest : Precedence.Unary));
    }

    /// <summary>Whether the parentheses after <c>clone</c> hold an argument list rather than one expression.</summary>
    private bool AtCloneCall()
    {
        if (cursor.Peek() != TokenKind.OpenParen)
            return false;
        if (cursor.Peek(2) == TokenKind.Ellipsis || cursor.Peek(3) == TokenKind.Colon)
            return true;
        for (int distance = 2, open = 1; open > 0; distance++)
        {
            switch (cursor.Peek(distance))
            {
                case TokenKind.OpenParen or TokenKind.OpenBracket or TokenKind.OpenBrace or TokenKind.DollarBrace or TokenKind.AttributeStart:
                    open++;
                    break;
                case TokenKind.CloseParen or TokenKind.CloseBracket or TokenKind.CloseBrace or TokenKind.EndOfFile:
                    open--;
                    break;
                case TokenKind.Comma when open == 1:
                    return true;
            }
        }
        return false;
    }

    private Include ParseInclude(TokenKind keyword)
    {
        var include = new Include(
            OperandAfter(Precedence.Lowest),
            require: keyword is TokenKind.Require or TokenKind.RequireOnce,
            once: keyword is TokenKind.IncludeOnce or TokenKind.RequireOnce
        );
        cursor.Outline.Includes.Add(include);
        return include;
    }

    private Expr ParseYield()
    {
        cursor.Advance();
        parser.Functions.NoteYield();
        if (cursor.IsWord(0, "from"u8))
            return new YieldFrom(OperandAfter(Precedence.Assignment));
        if (
            cursor.Kind
            is TokenKind.Semicolon
                or TokenKind.CloseParen
                or TokenKind.CloseBracket
                or TokenKind.CloseBrace
                or TokenKind.Comma
                or TokenKind.Colon
                or TokenKind.Question
                or TokenKind.Operator
                or TokenKind.DoubleArrow
                or TokenKind.As
                or TokenKind.LogicalAnd
                or TokenKind.LogicalOr
                or TokenKind.LogicalXor
        )
            return new Yield(null, null);
        var first = Parse(Precedence.Assignment);
        return cursor.Kind == TokenKind.DoubleArrow ? new Yield(first, OperandAfter(Precedence.Assignment)) : new Yield(null, first);
    }
}
