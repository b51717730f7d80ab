namespace Selah.Syntax;

/// <summary>The statements that have a body, in both the brace and the colon syntax.</summary>
internal sealed class ControlFlowParser(TokenCursor cursor, Parser parser)
{
    public Statement? TryParse() =>
        cursor.Kind switch
        {
            TokenKind.If => ParseIf(),
            TokenKind.While => new WhileStatement(ConditionAfterKeyword(), ParseBody(TokenKind.EndWhile, "'endwhile'")),
            TokenKind.Do => ParseDoWhile(),
            TokenKind.For => ParseFor(),
            TokenKind.Foreach => ParseForeach(),
            TokenKind.Switch => ParseSwitch(),
            TokenKind.Try => ParseTry(),
            TokenKind.Declare => ParseDeclare(),
            _ => null,
        };

    private Expr ConditionAfterKeyword()
    {
        cursor.Advance();
        return parser.Expressions.ParseParenthesised();
    }

    private void OpenAfterKeyword()
    {
        cursor.Advance();
        cursor.Expect(TokenKind.OpenParen, "'('");
    }

    private Statement[] ParseBody() => cursor.Kind == TokenKind.OpenBrace ? parser.Statements.ParseBlock() : [parser.Statements.Parse()];

    private Statement[] ParseBody(TokenKind closer, string description)
    {
        if (!cursor.Accept(TokenKind.Colon))
            return ParseBody();
        var body = parser.Statements.ParseList();
        CloseColonSyntax(closer, description);
        return body;
    }

    private void CloseColonSyntax(TokenKind closer, string description)
    {
        if (cursor.Expect(closer, description))
            cursor.Expect(TokenKind.Semicolon, "';'");
    }

    private IfStatement ParseIf()
    {
        var condition = ConditionAfterKeyword();
        var usesColons = cursor.Kind == TokenKind.Colon;
        var body = ParseBranch(usesColons);
        var mark = cursor.Pending.Mark;
        while (AtClause(TokenKind.ElseIf, usesColons))
        {
            var start = cursor.Index;
            cursor.Pending.Push(cursor.Finish(new ElseIfClause(ConditionAfterKeyword(), ParseBranch(usesColons)), start));
        }
        ElseClause? otherwise = null;
        if (AtClause(TokenKind.Else, usesColons))
        {
            var start = cursor.Advance();
            otherwise = cursor.Finish(new ElseClause(ParseBranch(usesColons)), start);
        }
        if (usesColons)
            CloseColonSyntax(TokenKind.EndIf, "'endif'");
        return new IfStatement(condition, body, cursor.Pending.PopFrom<ElseIfClause>(mark), otherwise);
    }

    private bool AtClause(TokenKind keyword, bool usesColons) => cursor.Kind == keyword && (usesColons || cursor.Peek() != TokenKind.Colon);

    private Statement[] ParseBranch(bool usesColons) =>
        usesColons && cursor.Expect(TokenKind.Colon, "':'") ? parser.Statements.ParseList() : ParseBody();

    private Statement ParseDoWhile()
    {
        cursor.Advance();
        var body = ParseBody();
        cursor.Expect(TokenKind.While, "'while'");
        return parser.Statements.Terminated(new DoWhileStatement(body, parser.Expressions.ParseParenthesised()));
    }

    private ForStatement ParseFor()
    {
        OpenAfterKeyword();
        return new ForStatement(
            ParseForClause(TokenKind.Semicolon, "';'"),
            ParseForClause(TokenKind.Semicolon, "';'"),
            ParseForClause(TokenKind.CloseParen, "')'"),
            ParseBody(TokenKind.EndFor, "'endfor'")
        );
    }

    private Expr[] ParseForClause(TokenKind closer, string description)
    {
        var list = cursor.Kind == closer ? [] : parser.Expressions.ParseList(closer);
        cursor.Expect(closer, description);
        return list;
    }

    private ForeachStatement ParseForeach()
    {
        OpenAfterKeyword();
        var subject = parser.Expressions.Parse();
        cursor.Expect(TokenKind.As, "'as'");
        Expr? key = null;
        var byReference = cursor.Accept(TokenKind.Ampersand);
        var value = parser.Expressions.Parse();
        if (!byReference && cursor.Accept(TokenKind.DoubleArrow))
        {
            key = value;
            byReference = cursor.Accept(TokenKind.Ampersand);
            value = parser.Expressions.Parse();
        }
        cursor.Expect(TokenKind.CloseParen, "')'");
        return new ForeachStatement(subject, key, value, byReference, ParseBody(TokenKind.EndForeach, "'endforeach'"));
    }

    private SwitchStatement ParseSwitch()
    {
        var subject = ConditionAfterKeyword();
        var usesColons = cursor.Accept(TokenKind.Colon);
        if (!usesColons)
            cursor.Expect(TokenKind.OpenBrace, "'{'");
        cursor.Accept(TokenKind.Semicolon);
        var mark = cursor.Pending.Mark;
        while (cursor.Kind is TokenKind.Case or TokenKind.Default)
        {
            var isDefault = cursor.Kind == TokenKind.Default;
            var start = cursor.Advance();
            var value = isDefault ? null : parser.Expressions.Parse();
            if (!cursor.Accept(TokenKind.Semicolon))
                cursor.Expect(TokenKind.Colon, "':'");
            cursor.Pending.Push(cursor.Finish(new SwitchCase(value, parser.Statements.ParseList()), start));
        }
        if (usesColons)
            CloseColonSyntax(TokenKind.EndSwitch, "'endswitch'");
        else
            cursor.Expect(TokenKind.CloseBrace, "'case', 'default' or '}'");
        return new SwitchStatement(subject, cursor.Pending.PopFrom<SwitchCase>(mark));
    }

    private TryStatement ParseTry()
    {
        var keyword = cursor.Current.Span;
        cursor.Advance();
        var body = parser.Statements.ParseBlock();
        var mark = cursor.Pending.Mark;
        while (cursor.Kind == TokenKind.Catch)
        {
            var start = cursor.Index;
            OpenAfterKeyword();
            var types = parser.Names.ParseClassNames(TokenKind.Bar);
            var variable = cursor.Kind == TokenKind.Variable ? parser.Names.ParseVariable() : null;
            cursor.Expect(TokenKind.CloseParen, "')'");
            cursor.Pending.Push(cursor.Finish(new CatchClause(types, variable, parser.Statements.ParseBlock()), start));
        }
        var catches = cursor.Pending.PopFrom<CatchClause>(mark);
        var finallyBlock = cursor.Accept(TokenKind.Finally) ? parser.Statements.ParseBlock() : null;
        if (catches.Length == 0 && finallyBlock is null)
            cursor.Report(keyword, "A try needs a catch or a finally");
        return new TryStatement(body, catches, finallyBlock);
    }

    private DeclareStatement ParseDeclare()
    {
        OpenAfterKeyword();
        var directives = parser.Classes.ParseConstants(qualify: false);
        cursor.Expect(TokenKind.CloseParen, "')'");
        foreach (var directive in directives)
            if (directive.Name.Name.Folded.Text == "strict_types")
                cursor.Outline.StrictTypes = directive.Value is IntLiteral { Value: 1 };
        return new DeclareStatement(directives, cursor.Accept(TokenKind.Semicolon) ? null : ParseBody(TokenKind.EndDeclare, "'enddeclare'"));
    }
}
