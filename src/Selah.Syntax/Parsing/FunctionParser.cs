namespace Selah.Syntax;

/// <summary>What comes before a declaration's keyword. The start is a token index.</summary>
internal readonly record struct DeclarationHead(int Start, AttributeSyntax[] Attributes, Modifiers Modifiers, DocComment? Doc);

/// <summary>Functions, methods, closures and property hooks.</summary>
internal sealed class FunctionParser(TokenCursor cursor, Parser parser, bool skipBodies)
{
    private BodyFacts facts;

    public void NoteYield() => facts |= BodyFacts.Yields;

    public void NoteArgumentsRead() => facts |= BodyFacts.ReadsArguments;

    public FunctionSyntax ParseFunction(DeclarationHead head, bool isMethod)
    {
        cursor.Advance();
        var byReference = cursor.Accept(TokenKind.Ampersand);
        var name = isMethod ? parser.Names.ParseIdentifier() : parser.Names.ParseDeclaredName();
        var signature = new Signature(name, byReference, ParseParameters(), ParseReturnType());
        return ParseBody(head, signature, isMethod && cursor.Accept(TokenKind.Semicolon) ? BodyForm.None : BodyForm.Block);
    }

    public Expr ParseClosure()
    {
        var head = parser.Classes.ParseHead();
        var isArrow = cursor.Accept(TokenKind.Fn);
        if (!isArrow && !cursor.Expect(TokenKind.Function, "'function' or 'fn'"))
            return cursor.FinishExpr(new MissingExpr(), head.Start);
        var byReference = cursor.Accept(TokenKind.Ampersand);
        var parameters = ParseParameters();
        var uses = !isArrow && cursor.Accept(TokenKind.Use) ? ParseUses() : [];
        var signature = new Signature(null, byReference, parameters, ParseReturnType());
        var function = ParseBody(head, signature, isArrow ? BodyForm.ReturnedExpression : BodyForm.Block);
        return cursor.FinishExpr(new Closure(function, uses, head.Modifiers.HasFlag(Modifiers.Static), isArrow), head.Start);
    }

    public PropertyHook[] ParseOptionalHooks()
    {
        Recursion.Guard();
        if (!cursor.Accept(TokenKind.OpenBrace))
            return [];
        cursor.Descend();
        var mark = cursor.Pending.Mark;
        while (cursor.AtWord || cursor.Kind is TokenKind.AttributeStart or TokenKind.Ampersand)
            cursor.Pending.Push(ParseHook());
        cursor.Expect(TokenKind.CloseBrace, "a 'get' or 'set' hook");
        cursor.Ascend();
        return cursor.Pending.PopFrom<PropertyHook>(mark);
    }

    public Expr? ParseOptionalDefault()
    {
        if (!cursor.Accept(TokenKind.Assign))
            return null;
        parser.Access.InMemberDefault = true;
        var value = parser.Expressions.Parse();
        parser.Access.InMemberDefault = false;
        return value;
    }

    private PropertyHook ParseHook()
    {
        var head = parser.Classes.ParseHead();
        var byReference = cursor.Accept(TokenKind.Ampersand);
        var name = parser.Names.ParseIdentifier();
        var hook = name.Name.Folded.Text;
        if (hook is not ("get" or "set"))
            cursor.Report(name, "A property hook must be 'get' or 'set'");
        var signature = new Signature(name, byReference, cursor.Kind == TokenKind.OpenParen ? ParseParameters() : [], null);
        var isShort = cursor.Kind == TokenKind.DoubleArrow;
        var form = isShort
            ? hook == "get"
                ? BodyForm.ReturnedExpression
                : BodyForm.Expression
            : cursor.Accept(TokenKind.Semicolon)
                ? BodyForm.None
                : BodyForm.Block;
        var function = ParseBody(head, signature, form);
        if (isShort)
            cursor.Expect(TokenKind.Semicolon, "';'");
        return cursor.Finish(new PropertyHook(head.Modifiers, function, isShort), head.Start);
    }

    private FunctionSyntax ParseBody(DeclarationHead head, Signature signature, BodyForm form)
    {
        var outerFacts = facts;
        facts = BodyFacts.None;
        var body = form switch
        {
            BodyForm.None => null,
            BodyForm.Block when skipBodies && cursor.Kind == TokenKind.OpenBrace && !AtPlainAccessor() => SkipBlock(),
            BodyForm.Block => parser.Statements.ParseBlock(),
            _ => ParseExpressionBody(form),
        };
        var function = new FunctionSyntax
        {
            Name = signature.Name,
            Parameters = signature.Parameters,
            ReturnType = signature.ReturnType,
            ReturnsReference = signature.ByReference,
            Body = body,
            IsGenerator = facts.HasFlag(BodyFacts.Yields),
            ReadsArguments = facts.HasFlag(BodyFacts.ReadsArguments),
            Attributes = head.Attributes,
            Doc = head.Doc,
        };
        facts = outerFacts;
        if (head.Doc is { } doc)
            doc.Owner ??= function;
        return cursor.Finish(function, head.Start);
    }

    private Statement[] ParseExpressionBody(BodyForm form)
    {
        cursor.Expect(TokenKind.DoubleArrow, "'=>'");
        var docs = cursor.DocsHere();
        var value = parser.Expressions.Parse();
        Statement statement = form == BodyForm.Expression ? new ExpressionStatement(value) : new ReturnStatement(value);
        (statement.Start, statement.End) = value.Span;
        statement.Docs = value is Closure ? [] : docs;
        return [statement];
    }

    /// <summary>A body that only returns or stores properties tells callers something, so it is kept.</summary>
    private bool AtPlainAccessor()
    {
        var ahead = 1;
        while (
            cursor.Peek(ahead)
                is TokenKind.Return
                    or TokenKind.Variable
                    or TokenKind.Arrow
                    or TokenKind.Identifier
                    or TokenKind.Assign
                    or TokenKind.Semicolon
        )
            ahead++;
        return cursor.Peek(ahead) == TokenKind.CloseBrace;
    }

    private Statement[] SkipBlock()
    {
        cursor.Skip(BodyScanner.Measure(cursor, out facts));
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return [];
    }

    private TypeHint? ParseReturnType() => cursor.Accept(TokenKind.Colon) ? parser.Types.Parse() : null;

    private ParameterSyntax[] ParseParameters()
    {
        if (!cursor.Expect(TokenKind.OpenParen, "'('"))
            return [];
        var mark = cursor.Pending.Mark;
        while (cursor.Kind != TokenKind.CloseParen)
        {
            cursor.Pending.Push(ParseParameter());
            if (!cursor.Accept(TokenKind.Comma))
                break;
        }
        cursor.Expect(TokenKind.CloseParen, "')'");
        return cursor.Pending.PopFrom<ParameterSyntax>(mark);
    }

    private ParameterSyntax ParseParameter()
    {
        var head = parser.Classes.ParseHead();
        var parameter = new ParameterSyntax
        {
            Attributes = head.Attributes,
            Modifiers = head.Modifiers,
            Doc = head.Doc,
            Type = parser.Types.ParseOptional(),
            ByReference = cursor.Accept(TokenKind.Ampersand),
            IsVariadic = cursor.Accept(TokenKind.Ellipsis),
            Variable = parser.Names.ParseVariable(),
            Default = ParseOptionalDefault(),
            Hooks = head.Modifiers == Modifiers.None ? [] : ParseOptionalHooks(),
        };
        if (parameter is { IsVariadic: true, Default: { } value })
            cursor.Report(value, "A variadic parameter cannot have a default");
        return cursor.Finish(parameter, head.Start);
    }

    private ClosureUse[] ParseUses()
    {
        cursor.Expect(TokenKind.OpenParen, "'('");
        var mark = cursor.Pending.Mark;
        do
        {
            var start = cursor.Index;
            var byReference = cursor.Accept(TokenKind.Ampersand);
            cursor.Pending.Push(cursor.Finish(new ClosureUse(parser.Names.ParseVariable(), byReference), start));
        } while (cursor.Accept(TokenKind.Comma) && cursor.Kind != TokenKind.CloseParen);
        cursor.Expect(TokenKind.CloseParen, "')'");
        return cursor.Pending.PopFrom<ClosureUse>(mark);
    }

    private enum BodyForm : byte
    {
        None,
        Block,
        ReturnedExpression,
        Expression,
    }

    private readonly record struct Signature(Identifier? Name, bool ByReference, ParameterSyntax[] Parameters, TypeHint? ReturnType);
}
