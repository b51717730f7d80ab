namespace Selah.Syntax;

/// <summary>Parses names and resolves them, and the use statements that decide how.</summary>
internal sealed class NameParser(TokenCursor cursor)
{
    private readonly Dictionary<(Name Written, ImportKind Kind), (Name Resolved, Name? Fallback)> resolutions = [];
    private NameScope? resolvedIn;

    public Identifier ParseIdentifier() => cursor.Finish(new Identifier(TakeWord(out var start)), start);

    /// <summary>The name of a class, function or constant being declared, qualified with the namespace.</summary>
    public Identifier ParseDeclaredName() => cursor.Finish(new Identifier(cursor.Scope.Qualify(TakeWord(out var start).Text)), start);

    public Variable ParseVariable() => (Variable)cursor.FinishExpr(new Variable(TakeVariableName(out var start)), start);

    public Identifier ParsePropertyName() => cursor.Finish(new Identifier(TakeVariableName(out var start)), start);

    public NameRef ParseClassName()
    {
        if (cursor.AtName || cursor.Kind is TokenKind.Static or TokenKind.Readonly)
            return ParseName(ImportKind.Class);
        cursor.Expected("a class name");
        return cursor.Finish(new NameRef(Name.Of(""), null), cursor.Index);
    }

    public NameRef[] ParseClassNames(TokenKind separator = TokenKind.Comma)
    {
        var mark = cursor.Pending.Mark;
        do cursor.Pending.Push(ParseClassName());
        while (cursor.Accept(separator));
        return cursor.Pending.PopFrom<NameRef>(mark);
    }

    /// <summary>Takes the current token, whatever it is, as a name.</summary>
    public NameRef ParseName(ImportKind kind)
    {
        var scope = cursor.Scope;
        if (resolvedIn != scope)
            resolutions.Clear();
        resolvedIn = scope;
        var written = Name.Of(cursor.Text);
        if (!resolutions.TryGetValue((written, kind), out var name))
        {
            resolutions[(written, kind)] = name = kind switch
            {
                ImportKind.Class => (scope.ResolveClass(written.Text), null),
                ImportKind.Function => scope.ResolveFunction(written.Text),
                _ => scope.ResolveConstant(written.Text),
            };
        }
        return cursor.Finish(new NameRef(name.Resolved, name.Fallback), cursor.Advance());
    }

    public UseStatement ParseUse()
    {
        cursor.Advance();
        var kind = ParseImportKind(ImportKind.Class);
        var mark = cursor.Pending.Mark;
        if (cursor.Peek() == TokenKind.Backslash)
        {
            var prefix = TakeImportedName() + "\\";
            cursor.Advance();
            cursor.Expect(TokenKind.OpenBrace, "'{'");
            do cursor.Pending.Push(ParseUseItem(ParseImportKind(kind), prefix));
            while (cursor.Accept(TokenKind.Comma) && cursor.Kind != TokenKind.CloseBrace);
            cursor.Expect(TokenKind.CloseBrace, "'}'");
        }
        else
        {
            do cursor.Pending.Push(ParseUseItem(kind, ""));
            while (cursor.Accept(TokenKind.Comma));
        }
        var items = cursor.Pending.PopFrom<UseItem>(mark);
        cursor.Scope = cursor.Scope.Importing(items);
        return new UseStatement(items);
    }

    private ImportKind ParseImportKind(ImportKind otherwise) =>
        cursor.Accept(TokenKind.Function) ? ImportKind.Function
        : cursor.Accept(TokenKind.Const) ? ImportKind.Constant
        : otherwise;

    private UseItem ParseUseItem(ImportKind kind, string prefix)
    {
        var start = cursor.Index;
        var target = prefix + TakeImportedName();
        var alias = cursor.Accept(TokenKind.As) ? TakeWord(out _) : Name.Of(target.AsSpan(target.LastIndexOf('\\') + 1));
        return cursor.Finish(new UseItem(kind, Name.Of(target), alias), start);
    }

    private string TakeImportedName() =>
        cursor.Kind == TokenKind.QualifiedName ? ByteString.From(cursor.TextAt(cursor.Advance()).TrimStart((byte)'\\')) : TakeWord(out _).Text;

    private Name TakeWord(out int start)
    {
        start = cursor.Index;
        if (cursor.AtWord)
            return Name.Of(cursor.TextAt(cursor.Advance()));
        cursor.Expected("a name");
        return Name.Of("");
    }

    private Name TakeVariableName(out int start)
    {
        start = cursor.Index;
        return cursor.Expect(TokenKind.Variable, "a variable") ? Name.Of(cursor.TextAt(start)[1..]) : Name.Of("");
    }
}
