namespace Selah.Syntax;

/// <summary>The top level of a file: namespaces, imports, and what has to come first.</summary>
internal static class FileRules
{
    public static void Check(Validator v, Statement[] file)
    {
        Statement[] statements = [.. file.Where(each => !IsBlank(v, each))];
        foreach (DeclareStatement late in statements.SkipWhile(each => each is DeclareStatement).OfType<DeclareStatement>())
            v.RefuseIf(DeclaresStrictTypes(late), late, "strict_types must be declared before anything else");
        NamespaceStatement[] spaces = [.. statements.OfType<NamespaceStatement>()];
        if (spaces is [])
        {
            CheckNames(v, statements, "");
            return;
        }
        foreach (Statement stray in statements.Where(each => each is not (NamespaceStatement or DeclareStatement or HaltCompilerStatement)).Take(1))
            v.Refuse(stray, "In a file with a namespace, all code must be inside one");
        foreach (NamespaceStatement space in spaces)
        {
            v.RefuseIf(HasBraces(v, space) != HasBraces(v, spaces[0]), Keyword(space), "Namespaces with and without braces cannot be mixed");
            foreach (Statement inner in space.Body)
            {
                v.RefuseIf(inner is NamespaceStatement, Keyword(inner), "Namespaces cannot be nested");
                v.RefuseIf(inner is DeclareStatement late && DeclaresStrictTypes(late), inner, "strict_types must be declared before anything else");
            }
            CheckNames(v, space.Body, space.Name is null ? "" : space.Name.Text + "\\");
        }
    }

    private static Span Keyword(Statement space) => new(space.Start, Math.Min(space.End, space.Start + "namespace".Length));

    private static bool IsBlank(Validator v, Statement statement) =>
        statement is NopStatement
        || (statement is InlineHtml && v.Source(statement) is var text && (text.StartsWith("#!"u8) || text.Trim(" \t\r\n"u8).IsEmpty));

    private static bool DeclaresStrictTypes(DeclareStatement statement) =>
        Array.Exists(statement.Directives, each => each.Name.Name.Folded.Text == "strict_types");

    private static bool HasBraces(Validator v, NamespaceStatement space) =>
        v.Source(space) is var text && text.IndexOfAny(";{"u8) is >= 0 and var end && text[end] == '{';

    /// <summary>An import must not take a short name that another import, or a declaration, has for something else.</summary>
    private static void CheckNames(Validator v, Statement[] statements, string prefix)
    {
        Dictionary<(ImportKind, Name), (Name Target, bool IsImport)> taken = [];
        foreach (Statement statement in statements)
        {
            foreach (UseItem item in (statement as UseStatement)?.Items ?? [])
                Take(item.Imports, item.Alias, item.Target, item, isImport: true);
            if (statement is ClassStatement { Class.Name: { } className })
                Take(ImportKind.Class, Short(className), className.Name, className, isImport: false);
            if (statement is FunctionStatement { Function.Name: { } function })
                Take(ImportKind.Function, Short(function), function.Name, function, isImport: false);
        }

        Name Short(Identifier qualified) => Name.Of(qualified.Name.Text.AsSpan(Math.Min(prefix.Length, qualified.Name.Text.Length)));

        void Take(ImportKind kind, Name alias, Name target, Span span, bool isImport)
        {
            (ImportKind, Name) key = (kind, kind == ImportKind.Constant ? alias : alias.Folded);
            if (!taken.TryAdd(key, (target.Folded, isImport)) && (taken[key].Target != target.Folded || (isImport && taken[key].IsImport)))
                v.Refuse(span, $"The name {alias} is already in use here");
        }
    }
}
