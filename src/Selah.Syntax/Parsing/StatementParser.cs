namespace Selah.Syntax;

/// <summary>Lists of statements, and the statements that do not branch.</summary>
internal sealed class StatementParser(TokenCursor cursor, Parser parser)
{
    private bool AtEndOfList =>
        cursor.Kind
            is TokenKind.CloseBrace
                or TokenKind.EndOfFile
                or TokenKind.Case
                or TokenKind.Default
                or TokenKind.Else
                or TokenKind.ElseIf
                or (>= TokenKind.EndDeclare and <= TokenKind.EndWhile);

    public Statement[] ParseFile()
    {
        var mark = cursor.Pending.Mark;
        PushTopLevel(untilNamespace: false);
        return cursor.Pending.PopFrom<Statement>(mark);
    }

    public Statement[] ParseBlock()
    {
        if (!cursor.Expect(TokenKind.OpenBrace, "'{'"))
            return [];
        var mark = cursor.Pending.Mark;
        while (cursor.Kind is not (TokenKind.CloseBrace or TokenKind.EndOfFile))
            PushStatement();
        PushTrailingDocs();
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return cursor.Pending.PopFrom<Statement>(mark);
    }

    /// <summary>The statements of a case or of the colon syntax, up to whatever may end them.</summary>
    public Statement[] ParseList()
    {
        var mark = cursor.Pending.Mark;
        while (!AtEndOfList)
            PushStatement();
        if (cursor.Kind is not (TokenKind.Case or TokenKind.Default or TokenKind.Else or TokenKind.ElseIf))
            PushTrailingDocs();
        return cursor.Pending.PopFrom<Statement>(mark);
    }

    public Statement Parse()
    {
        Recursion.Guard();
        cursor.Descend();
        var start = cursor.Index;
        var docs = cursor.DocsHere();
        var statement = ParseUnfinished();
        statement.Docs = docs;
        cursor.Ascend();
        return cursor.Finish(statement, start);
    }

    public Statement Terminated(Statement statement)
    {
        cursor.Expect(TokenKind.Semicolon, "';'");
        return statement;
    }

    private void PushTopLevel(bool untilNamespace)
    {
        while (cursor.Kind != TokenKind.EndOfFile)
        {
            if (untilNamespace && cursor.Kind == TokenKind.Namespace)
                return;
            PushStatement();
        }
        PushTrailingDocs();
    }

    private void PushStatement()
    {
        var start = cursor.Index;
        var statement = Parse();
        if (statement is not ExpressionStatement { Expression: MissingExpr })
            cursor.Pending.Push(statement);
        cursor.Recover(start);
    }

    private void PushTrailingDocs()
    {
        if (cursor.DocsHere() is not [.., { Owner: null } last] docs)
            return;
        var nop = new NopStatement
        {
            Docs = docs,
            Start = last.Span.End,
            End = last.Span.End,
        };
        foreach (var doc in docs)
            doc.Owner = nop;
        cursor.Pending.Push(nop);
    }

    private Statement ParseUnfinished()
    {
        var start = cursor.Index;
        if (cursor.Accept(TokenKind.Semicolon))
            return new NopStatement();
        if (cursor.Accept(TokenKind.InlineHtml))
            return new InlineHtml();
        if (AtDeclaration())
            return ParseDeclaration();
        switch (cursor.Kind)
        {
            case TokenKind.OpenBrace:
                return new BlockStatement(ParseBlock());
            case TokenKind.Use:
                return Terminated(parser.Names.ParseUse());
            case TokenKind.Identifier when cursor.Peek() == TokenKind.Colon:
                var label = parser.Names.ParseIdentifier();
                cursor.Advance();
                return new LabelStatement(label);
            case TokenKind.Static when cursor.Peek() == TokenKind.Variable:
            case TokenKind.Return
            or TokenKind.Echo
            or TokenKind.Break
            or TokenKind.Continue
            or TokenKind.Global
            or TokenKind.Unset
            or TokenKind.Goto
            or TokenKind.HaltCompiler:
                return Terminated(ParseSimple(cursor.Kind, start));
            case TokenKind.Namespace:
                return ParseNamespace();
            default:
                return parser.ControlFlow.TryParse() ?? Terminated(new ExpressionStatement(parser.Expressions.Parse()));
        }
    }

    private Statement ParseSimple(TokenKind keyword, int start)
    {
        cursor.Advance();
        switch (keyword)
        {
            case TokenKind.Return:
                cursor.CarryDocFrom(start);
                return new ReturnStatement(cursor.Kind == TokenKind.Semicolon ? null : parser.Expressions.Parse());
            case TokenKind.Echo:
                return new EchoStatement(parser.Expressions.ParseList(TokenKind.EndOfFile));
            case TokenKind.Break:
                return new BreakStatement(ParseLevels());
            case TokenKind.Continue:
                return new ContinueStatement(ParseLevels());
            case TokenKind.Global:
                return new GlobalStatement(parser.Expressions.ParseList(TokenKind.EndOfFile));
            case TokenKind.Unset:
                return new UnsetStatement(parser.Expressions.ParseParenthesisedList());
            case TokenKind.Goto:
                return new GotoStatement(parser.Names.ParseIdentifier());
            case TokenKind.Static:
                return ParseStaticVariables();
            default:
                parser.Access.ParseOptionalArguments(out _);
                return new HaltCompilerStatement();
        }
    }

    private int ParseLevels() =>
        cursor.Kind != TokenKind.Semicolon && parser.Expressions.Parse() is IntLiteral levels ? (int)Math.Clamp(levels.Value, 0, int.MaxValue) : 1;

    private StaticStatement ParseStaticVariables()
    {
        var mark = cursor.Pending.Mark;
        do
        {
            var start = cursor.Index;
            cursor.Pending.Push(cursor.Finish(new StaticVariable(parser.Names.ParseVariable(), parser.Functions.ParseOptionalDefault()), start));
        } while (cursor.Accept(TokenKind.Comma));
        return new StaticStatement(cursor.Pending.PopFrom<StaticVariable>(mark));
    }

    private bool AtDeclaration()
    {
        var distance = 0;
        while (cursor.Peek(distance) == TokenKind.AttributeStart)
            distance = AfterAttribute(distance);
        return cursor.Peek(distance) switch
        {
            TokenKind.Class or TokenKind.Interface or TokenKind.Trait or TokenKind.Abstract or TokenKind.Final or TokenKind.Const => true,
            TokenKind.Readonly => cursor.Peek(distance + 1) != TokenKind.OpenParen,
            TokenKind.Function => cursor.Peek(cursor.Peek(distance + 1) == TokenKind.Ampersand ? distance + 2 : distance + 1) != TokenKind.OpenParen,
            TokenKind.Identifier => distance > 0 || parser.Classes.AtEnum,
            _ => false,
        };
    }

    private int AfterAttribute(int distance)
    {
        var open = 0;
        do
        {
            open += cursor.Peek(distance++) switch
            {
                TokenKind.AttributeStart or TokenKind.OpenBracket => 1,
                TokenKind.CloseBracket or TokenKind.EndOfFile => -1,
                _ => 0,
            };
        } while (open > 0);
        return distance;
    }

    private Statement ParseDeclaration()
    {
        var head = parser.Classes.ParseHead();
        if (cursor.Kind is TokenKind.Class or TokenKind.Interface or TokenKind.Trait || parser.Classes.AtEnum)
            return new ClassStatement(parser.Classes.ParseNamed(head));
        if (head.Modifiers == Modifiers.None && cursor.Kind == TokenKind.Function)
        {
            var function = parser.Functions.ParseFunction(head, isMethod: false);
            cursor.Outline.Functions.Add(function);
            return new FunctionStatement(function);
        }
        if (head.Modifiers == Modifiers.None && cursor.Accept(TokenKind.Const))
        {
            var constants = new ConstStatement(parser.Classes.ParseConstants(qualify: true), head.Attributes);
            cursor.Outline.Constants.Add(constants);
            return Terminated(constants);
        }
        cursor.Expected("a declaration");
        return new NopStatement();
    }

    private NamespaceStatement ParseNamespace()
    {
        cursor.Advance();
        var name = cursor.AtWord || cursor.AtName ? Name.Of(cursor.TextAt(cursor.Advance())) : null;
        cursor.Scope = NameScope.InNamespace(name?.Text ?? "");
        if (name is null || cursor.Kind == TokenKind.OpenBrace)
            return new NamespaceStatement(name, ParseBlock());
        cursor.Expect(TokenKind.Semicolon, "';'");
        var mark = cursor.Pending.Mark;
        PushTopLevel(untilNamespace: true);
        return new NamespaceStatement(name, cursor.Pending.PopFrom<Statement>(mark));
    }
}
