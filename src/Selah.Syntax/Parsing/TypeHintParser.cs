namespace Selah.Syntax;

internal sealed class TypeHintParser(TokenCursor cursor, NameParser names)
{
    public TypeHint? ParseOptional() =>
        cursor.AtName || cursor.Kind is TokenKind.Question or TokenKind.OpenParen or TokenKind.Array or TokenKind.Static ? Parse() : null;

    public TypeHint Parse()
    {
        var start = cursor.Index;
        if (cursor.Accept(TokenKind.Question))
            return cursor.Finish(new TypeHint(TypeHintKind.Nullable, null, [ParseNamed()]), start);
        var first = ParseIntersection();
        if (cursor.Kind != TokenKind.Bar)
            return first;
        List<TypeHint> parts = [first];
        while (cursor.Accept(TokenKind.Bar))
            parts.Add(ParseIntersection());
        return cursor.Finish(new TypeHint(TypeHintKind.Union, null, [.. parts]), start);
    }

    private bool AtIntersection() => cursor.Kind == TokenKind.Ampersand && cursor.Peek() is not (TokenKind.Variable or TokenKind.Ellipsis);

    private TypeHint ParseIntersection()
    {
        var parenthesised = cursor.Accept(TokenKind.OpenParen);
        var start = cursor.Index;
        var type = ParseNamed();
        if (AtIntersection())
        {
            List<TypeHint> parts = [type];
            while (AtIntersection())
            {
                cursor.Advance();
                parts.Add(ParseNamed());
            }
            type = cursor.Finish(new TypeHint(TypeHintKind.Intersection, null, [.. parts]), start);
        }
        if (parenthesised)
            cursor.Expect(TokenKind.CloseParen, "')'");
        return type;
    }

    private TypeHint ParseNamed()
    {
        var start = cursor.Index;
        if (cursor.AtWord && Name.Of(cursor.Text).Folded is var word && IsKeyword(word.Text))
            return cursor.Finish(new TypeHint(TypeHintKind.Keyword, word, []), cursor.Advance());
        return cursor.Finish(new TypeHint(TypeHintKind.Class, names.ParseClassName().Resolved, []), start);
    }

    private static bool IsKeyword(string word) =>
        word
            is "int"
                or "float"
                or "string"
                or "bool"
                or "array"
                or "callable"
                or "iterable"
                or "object"
                or "mixed"
                or "void"
                or "never"
                or "null"
                or "false"
                or "true"
                or "self"
                or "static"
                or "parent";
}
