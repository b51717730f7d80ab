namespace Selah.Syntax;

/// <summary>Chains of offsets, members and calls.</summary>
internal sealed class AccessParser(TokenCursor cursor, Parser parser)
{
    private readonly bool allowsBraceOffsets = !parser.Version.AtLeast(8, 0);

    /// <summary>In a property's default, a brace opens its hooks and is never an offset.</summary>
    public bool InMemberDefault { get; set; }

    public Expr ParseChain()
    {
        var start = cursor.Index;
        var node = parser.Primaries.Parse();
        var chainLength = 0;
        while (ParseLink(node, allowCalls: true) is { } link)
            node = cursor.FinishLink(link, start, ref chainLength);
        return (Expr)node;
    }

    /// <summary>What follows <c>new</c> or <c>instanceof</c>: a name, or a chain without calls.</summary>
    public Node ParseClassReference()
    {
        if (cursor.Kind == TokenKind.OpenParen)
            return parser.Expressions.ParseParenthesised();
        var start = cursor.Index;
        Node node = cursor.Kind is TokenKind.Variable or TokenKind.Dollar ? parser.Primaries.ParseVariable() : parser.Names.ParseClassName();
        if (node is NameRef && cursor.Kind != TokenKind.DoubleColon)
            return node;
        var chainLength = 0;
        while (ParseLink(node, allowCalls: false) is { } link)
            node = cursor.FinishLink(link, start, ref chainLength);
        return node;
    }

    public Expr ParseBraced()
    {
        cursor.Advance();
        var inner = parser.Expressions.Parse();
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return inner;
    }

    public Expr? ParseOffset()
    {
        cursor.Advance();
        var index = cursor.Kind == TokenKind.CloseBracket ? null : parser.Expressions.Parse();
        cursor.Expect(TokenKind.CloseBracket, "']'");
        return index;
    }

    public Argument[] ParseOptionalArguments(out bool isFirstClassCallable)
    {
        isFirstClassCallable = false;
        if (!cursor.Accept(TokenKind.OpenParen))
            return [];
        isFirstClassCallable = cursor.Peek() == TokenKind.CloseParen && cursor.Accept(TokenKind.Ellipsis);
        var mark = cursor.Pending.Mark;
        while (cursor.Kind != TokenKind.CloseParen)
        {
            cursor.Pending.Push(ParseArgument());
            if (!cursor.Accept(TokenKind.Comma))
                break;
        }
        cursor.Expect(TokenKind.CloseParen, "')'");
        return cursor.Pending.PopFrom<Argument>(mark);
    }

    private Argument ParseArgument()
    {
        var start = cursor.Index;
        Identifier? name = null;
        if (cursor.AtWord && cursor.Peek() == TokenKind.Colon)
        {
            name = parser.Names.ParseIdentifier();
            cursor.Advance();
            cursor.CarryDocFrom(start);
        }
        var unpack = cursor.Accept(TokenKind.Ellipsis);
        return cursor.Finish(new Argument(name, parser.Expressions.Parse(), unpack), start);
    }

    private Expr? ParseLink(Node target, bool allowCalls) =>
        cursor.Kind switch
        {
            TokenKind.Arrow or TokenKind.NullsafeArrow => ParseInstanceMember((Expr)target, allowCalls),
            TokenKind.OpenBracket => new ArrayFetch((Expr)target, ParseOffset()),
            TokenKind.OpenParen when allowCalls => ParseFunctionCall(target),
            TokenKind.DoubleColon => ParseStaticMember(target, allowCalls),
            TokenKind.OpenBrace
                when allowsBraceOffsets && !InMemberDefault && target is Variable or ArrayFetch or PropertyFetch or StaticPropertyFetch =>
                new ArrayFetch((Expr)target, ParseBraced()),
            _ => null,
        };

    private FunctionCall ParseFunctionCall(Node callee)
    {
        var call = new FunctionCall(callee, ParseOptionalArguments(out var isCallable), isCallable);
        if (callee is not NameRef name)
            return call;
        var global = name.Global.Folded.Text;
        if (global is "define" or "class_alias")
            cursor.Outline.DeclaringCalls.Add(call);
        else if (global is "func_get_args" or "func_get_arg" or "func_num_args")
            parser.Functions.NoteArgumentsRead();
        return call;
    }

    private Expr ParseInstanceMember(Expr target, bool allowCalls)
    {
        var nullsafe = cursor.Kind == TokenKind.NullsafeArrow;
        cursor.Advance();
        var name = ParseMemberName();
        return allowCalls && cursor.Kind == TokenKind.OpenParen
            ? new MethodCall(target, name, nullsafe, ParseOptionalArguments(out var isCallable), isCallable)
            : new PropertyFetch(target, name, nullsafe);
    }

    private Expr ParseStaticMember(Node classRef, bool allowCalls)
    {
        cursor.Advance();
        var first = cursor.Kind;
        if (first == TokenKind.Variable && !(allowCalls && cursor.Peek() == TokenKind.OpenParen))
            return new StaticPropertyFetch(classRef, parser.Names.ParsePropertyName());
        var name = ParseMemberName();
        if (allowCalls && cursor.Kind == TokenKind.OpenParen)
            return new StaticCall(classRef, name, ParseOptionalArguments(out var isCallable), isCallable);
        return first == TokenKind.Dollar
            ? new StaticPropertyFetch(classRef, ((DynamicVariable)name).NameExpr)
            : new ClassConstantFetch(classRef, name);
    }

    private Node ParseMemberName() =>
        cursor.Kind switch
        {
            TokenKind.Variable or TokenKind.Dollar => parser.Primaries.ParseVariable(),
            TokenKind.OpenBrace => ParseBraced(),
            _ => parser.Names.ParseIdentifier(),
        };
}
