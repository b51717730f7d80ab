namespace Selah.Syntax;

/// <summary>Classes, interfaces, traits and enums, their members, and the attributes and modifiers of any declaration.</summary>
internal sealed class ClassParser(TokenCursor cursor, Parser parser)
{
    private const Modifiers Visibility = Modifiers.Public | Modifiers.Protected | Modifiers.Private;

    public bool AtEnum => cursor.Kind == TokenKind.Identifier && cursor.Peek() == TokenKind.Identifier && cursor.IsWord(0, "enum"u8);

    public DeclarationHead ParseHead()
    {
        var start = cursor.Index;
        return new DeclarationHead(start, ParseAttributes(), ParseModifiers(), cursor.DocSince(start));
    }

    public ClassDeclaration ParseNamed(DeclarationHead head)
    {
        var form = cursor.Kind switch
        {
            TokenKind.Class => ClassKind.Class,
            TokenKind.Interface => ClassKind.Interface,
            TokenKind.Trait => ClassKind.Trait,
            _ => ClassKind.Enum,
        };
        cursor.Advance();
        if (cursor.Kind > TokenKind.Identifier && cursor.Kind != TokenKind.Readonly || cursor.IsWord(0, "self"u8) || cursor.IsWord(0, "parent"u8))
            cursor.Report(cursor.Current.Span, $"'{ByteString.From(cursor.Text)}' is reserved and cannot name a class");
        return ParseRest(head, form, parser.Names.ParseDeclaredName());
    }

    public NewExpr ParseAnonymous(DocComment? outerDoc)
    {
        var head = ParseHead();
        cursor.Expect(TokenKind.Class, "'class'");
        var arguments = parser.Access.ParseOptionalArguments(out var isCallable);
        return new NewExpr(ParseRest(head with { Doc = head.Doc ?? outerDoc }, ClassKind.Class, null), arguments, isCallable);
    }

    public ConstantDeclaration[] ParseConstants(bool qualify)
    {
        var mark = cursor.Pending.Mark;
        do
        {
            var start = cursor.Index;
            var name = qualify ? parser.Names.ParseDeclaredName() : parser.Names.ParseIdentifier();
            cursor.Expect(TokenKind.Assign, "'='");
            cursor.Pending.Push(cursor.Finish(new ConstantDeclaration(name, parser.Expressions.Parse()), start));
        } while (cursor.Accept(TokenKind.Comma));
        return cursor.Pending.PopFrom<ConstantDeclaration>(mark);
    }

    private AttributeSyntax[] ParseAttributes()
    {
        var mark = cursor.Pending.Mark;
        while (cursor.Accept(TokenKind.AttributeStart))
        {
            do
            {
                var start = cursor.Index;
                cursor.Pending.Push(
                    cursor.Finish(new AttributeSyntax(parser.Names.ParseClassName(), parser.Access.ParseOptionalArguments(out _)), start)
                );
            } while (cursor.Accept(TokenKind.Comma) && cursor.Kind != TokenKind.CloseBracket);
            cursor.Expect(TokenKind.CloseBracket, "']'");
        }
        return cursor.Pending.PopFrom<AttributeSyntax>(mark);
    }

    private Modifiers ParseModifiers()
    {
        var all = Modifiers.None;
        while (ModifierHere() is not Modifiers.None and var modifier)
        {
            var span = cursor.Current.Span;
            cursor.Advance();
            if (
                (modifier & Visibility) != 0
                && cursor.Kind == TokenKind.OpenParen
                && cursor.IsWord(1, "set"u8)
                && cursor.Peek(2) == TokenKind.CloseParen
            )
            {
                modifier = modifier switch
                {
                    Modifiers.Public => Modifiers.PublicSet,
                    Modifiers.Protected => Modifiers.ProtectedSet,
                    _ => Modifiers.PrivateSet,
                };
                cursor.Skip(3);
            }
            if ((all & ((modifier & Visibility) != 0 ? Visibility : modifier)) != 0)
                cursor.Report(span, "A modifier of this kind was already given");
            else if ((all | modifier).HasFlag(Modifiers.Abstract | Modifiers.Final))
                cursor.Report(span, "Nothing can be both abstract and final");
            all |= modifier;
        }
        return all;
    }

    private Modifiers ModifierHere() =>
        cursor.Kind switch
        {
            TokenKind.Public or TokenKind.Var => Modifiers.Public,
            TokenKind.Protected => Modifiers.Protected,
            TokenKind.Private => Modifiers.Private,
            TokenKind.Static => Modifiers.Static,
            TokenKind.Abstract => Modifiers.Abstract,
            TokenKind.Final => Modifiers.Final,
            TokenKind.Readonly => Modifiers.Readonly,
            _ => Modifiers.None,
        };

    private ClassDeclaration ParseRest(DeclarationHead head, ClassKind form, Identifier? name)
    {
        var declaration = new ClassDeclaration
        {
            Form = form,
            Name = name,
            Modifiers = head.Modifiers,
            Attributes = head.Attributes,
            Doc = head.Doc,
            BackingType = form == ClassKind.Enum && cursor.Accept(TokenKind.Colon) ? parser.Types.Parse() : null,
            Parent = form == ClassKind.Class && cursor.Accept(TokenKind.Extends) ? parser.Names.ParseClassName() : null,
            Interfaces =
                form != ClassKind.Trait && cursor.Accept(form == ClassKind.Interface ? TokenKind.Extends : TokenKind.Implements)
                    ? parser.Names.ParseClassNames()
                    : [],
            Members = ParseMembers(),
        };
        cursor.Outline.Classes.Add(declaration);
        if (head.Doc is { } doc)
            doc.Owner ??= declaration;
        return cursor.Finish(declaration, head.Start);
    }

    private Node[] ParseMembers()
    {
        if (!cursor.Expect(TokenKind.OpenBrace, "'{'"))
            return [];
        var mark = cursor.Pending.Mark;
        while (cursor.Kind is not (TokenKind.CloseBrace or TokenKind.EndOfFile))
        {
            var head = ParseHead();
            if (ParseMember(head) is { } member)
            {
                cursor.Pending.Push(cursor.Finish(member, head.Start));
                head.Doc?.Owner = member;
            }
            cursor.Recover(head.Start);
        }
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return cursor.Pending.PopFrom<Node>(mark);
    }

    private Node? ParseMember(DeclarationHead head)
    {
        if (cursor.Kind == TokenKind.Function)
            return new MethodDeclaration(head.Modifiers, parser.Functions.ParseFunction(head, isMethod: true));
        if (cursor.Accept(TokenKind.Use))
            return new TraitUse(parser.Names.ParseClassNames(), ParseAdaptations(), head.Doc);
        if (cursor.Accept(TokenKind.Case))
            return Terminated(
                new EnumCaseDeclaration(parser.Names.ParseIdentifier(), parser.Functions.ParseOptionalDefault(), head.Attributes, head.Doc)
            );
        if (cursor.Accept(TokenKind.Const))
        {
            var type = cursor.Peek() == TokenKind.Assign ? null : parser.Types.ParseOptional();
            return Terminated(new ClassConstantGroup(head.Modifiers, type, ParseConstants(qualify: false), head.Attributes, head.Doc));
        }
        if (head.Modifiers != Modifiers.None)
            return ParseProperties(head);
        cursor.Expected("a method, property or constant");
        return null;
    }

    private Node Terminated(Node member)
    {
        cursor.Expect(TokenKind.Semicolon, "';'");
        return member;
    }

    private Node ParseProperties(DeclarationHead head)
    {
        var type = parser.Types.ParseOptional();
        var mark = cursor.Pending.Mark;
        do
        {
            var start = cursor.Index;
            var name = parser.Names.ParsePropertyName();
            var property = new PropertyDeclaration(name, parser.Functions.ParseOptionalDefault(), parser.Functions.ParseOptionalHooks());
            cursor.Pending.Push(cursor.Finish(property, start));
        } while (cursor.Accept(TokenKind.Comma));
        var group = new PropertyGroup(head.Modifiers, type, cursor.Pending.PopFrom<PropertyDeclaration>(mark), head.Attributes, head.Doc);
        return group.Properties[^1].Hooks.Length > 0 ? group : Terminated(group);
    }

    private TraitAdaptation[] ParseAdaptations()
    {
        if (cursor.Accept(TokenKind.Semicolon) || !cursor.Expect(TokenKind.OpenBrace, "';' or '{'"))
            return [];
        var mark = cursor.Pending.Mark;
        while (cursor.AtWord || cursor.AtName)
        {
            var start = cursor.Index;
            var trait = cursor.Peek() == TokenKind.DoubleColon ? parser.Names.ParseClassName() : null;
            cursor.Accept(TokenKind.DoubleColon);
            var method = parser.Names.ParseIdentifier();
            var insteadOf = cursor.Accept(TokenKind.InsteadOf) ? parser.Names.ParseClassNames() : [];
            var renames = insteadOf.Length == 0 && cursor.Expect(TokenKind.As, "'as' or 'insteadof'");
            var modifiers = ParseModifiers();
            var alias = renames && cursor.AtWord ? parser.Names.ParseIdentifier() : null;
            var closed = cursor.Expect(TokenKind.Semicolon, "';'");
            cursor.Pending.Push(cursor.Finish(new TraitAdaptation(trait, method, insteadOf, modifiers, alias), start));
            if (!closed)
                break;
        }
        cursor.Expect(TokenKind.CloseBrace, "'}'");
        return cursor.Pending.PopFrom<TraitAdaptation>(mark);
    }
}
