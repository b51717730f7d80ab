namespace Selah.Syntax;

/// <summary>The expressions that hold no operator and start a chain of accesses.</summary>
internal sealed class PrimaryParser(TokenCursor cursor, Parser parser)
{
    /// <returns>An expression, or the <see cref="NameRef"/> before <c>(</c> or <c>::</c>.</returns>
    public Node Parse()
    {
        var start = cursor.Index;
        return cursor.Kind switch
        {
            TokenKind.Variable or TokenKind.Dollar => ParseVariable(),
            TokenKind.Identifier or TokenKind.QualifiedName or TokenKind.Readonly => ParseNamed(),
            TokenKind.Static when cursor.Peek() == TokenKind.DoubleColon => parser.Names.ParseClassName(),
            TokenKind.SingleQuoted or TokenKind.DoubleQuoted => parser.Literals.ParseQuoted(),
            TokenKind.Integer => parser.Literals.ParseInteger(),
            TokenKind.Float => parser.Literals.ParseFloat(),
            >= TokenKind.QuoteStart and <= TokenKind.NowdocStart => parser.Literals.ParseInterpolated(),
            TokenKind.OpenParen => parser.Expressions.ParseParenthesised(),
            TokenKind.Clone => cursor.Finish(new NameRef(Name.Of("clone"), null), cursor.Advance()),
            TokenKind.Function or TokenKind.Fn or TokenKind.Static or TokenKind.AttributeStart => parser.Functions.ParseClosure(),
            _ => cursor.FinishExpr(ParseConstruct(), start),
        };
    }

    public Expr ParseVariable()
    {
        Recursion.Guard();
        if (cursor.Kind != TokenKind.Dollar)
            return parser.Names.ParseVariable();
        cursor.Descend();
        var start = cursor.Advance();
        var name = cursor.Kind == TokenKind.OpenBrace ? parser.Access.ParseBraced() : ParseVariable();
        cursor.Ascend();
        return cursor.FinishExpr(new DynamicVariable(name), start);
    }

    private Node ParseNamed()
    {
        var start = cursor.Index;
        return cursor.Peek() switch
        {
            TokenKind.OpenParen => parser.Names.ParseName(ImportKind.Function),
            TokenKind.DoubleColon => parser.Names.ParseName(ImportKind.Class),
            _ => cursor.FinishExpr(new ConstantFetch(parser.Names.ParseName(ImportKind.Constant)), start),
        };
    }

    private Expr ParseConstruct()
    {
        var token = cursor.Current;
        if (
            token.Kind
            is not (
                TokenKind.OpenBracket
                or TokenKind.Array
                or TokenKind.List
                or TokenKind.MagicConstant
                or TokenKind.New
                or TokenKind.Isset
                or TokenKind.Empty
                or TokenKind.Eval
                or TokenKind.Exit
                or TokenKind.Match
            )
        )
        {
            cursor.Expected("an expression");
            return new MissingExpr();
        }
        var start = cursor.Advance();
        return token.Kind switch
        {
            TokenKind.OpenBracket => ParseArrayItems(TokenKind.CloseBracket, "']'"),
            TokenKind.MagicConstant => new MagicConstant((MagicKind)token.Detail, cursor.Scope),
            TokenKind.New => ParseNew(start),
            TokenKind.Isset => new Isset(parser.Expressions.ParseParenthesisedList()),
            TokenKind.Empty => new Empty(parser.Expressions.ParseParenthesised()),
            TokenKind.Eval => new Eval(parser.Expressions.ParseParenthesised()),
            TokenKind.Exit => new Exit(parser.Access.ParseOptionalArguments(out _) is [var status, ..] ? status.Value : null),
            TokenKind.Match => ParseMatch(),
            _ => cursor.Expect(TokenKind.OpenParen, "'('") ? ParseArrayItems(TokenKind.CloseParen, "')'") : new MissingExpr(),
        };
    }

    private ArrayLiteral ParseArrayItems(TokenKind closer, string description)
    {
        var mark = cursor.Pending.Mark;
        while (cursor.Kind != closer)
        {
            cursor.Pending.Push(cursor.Kind == TokenKind.Comma ? null : ParseArrayItem());
            if (!cursor.Accept(TokenKind.Comma))
                break;
        }
        cursor.Expect(closer, description);
        return new ArrayLiteral(cursor.Pending.PopFrom<ArrayItem?>(mark));
    }

    private ArrayItem ParseArrayItem()
    {
        var start = cursor.Index;
        var unpack = cursor.Accept(TokenKind.Ellipsis);
        var byReference = cursor.Accept(TokenKind.Ampersand);
        Expr? key = null;
        var value = parser.Expressions.Parse();
        if (!unpack && !byReference && cursor.Accept(TokenKind.DoubleArrow))
        {
            key = value;
            byReference = cursor.Accept(TokenKind.Ampersand);
            cursor.CarryDocFrom(start);
            value = parser.Expressions.Parse();
        }
        return cursor.Finish(new ArrayItem(key, value, byReference, unpack), start);
    }

    private NewExpr ParseNew(int start)
    {
        if (cursor.Kind is TokenKind.Class or TokenKind.AttributeStart || (cursor.Kind == TokenKind.Readonly && cursor.Peek() == TokenKind.Class))
            return parser.Classes.ParseAnonymous(cursor.DocFor(start));
        var classRef = parser.Access.ParseClassReference();
        return new NewExpr(classRef, parser.Access.ParseOptionalArguments(out var isCallable), isCallable);
    }

    private Match ParseMatch()
    {
        var subject = parser.Expressions.ParseParenthesised();
        cursor.Expect(TokenKind.OpenBrace, "'{'");
        var mark = cursor.Pending.Mark;
        while (cursor.Kind != TokenKind.CloseBrace)
        {
            var start = cursor.Index;
            var conditions = cursor.Accept(TokenKind.Default) ? [] : parser.Expressions.ParseList(TokenKind.DoubleArrow);
            cursor.Accept(TokenKind.Comma);
            cursor.Expect(TokenKind.DoubleArrow, "'=>'");
            cursor.Pending.Push(cursor.Finish(new MatchArm(conditions, parser.Expressions.Parse()), start));
            if (!cursor.Accept(TokenKind.Comma))
                break;
        }
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return new Match(subject, cursor.Pending.PopFrom<MatchArm>(mark));
    }
}
