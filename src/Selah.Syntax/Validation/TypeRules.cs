namespace Selah.Syntax;

internal enum TypePosition
{
    Parameter,
    Result,
    Property,
}

/// <summary>Which native types can be combined, and where each may stand.</summary>
internal static class TypeRules
{
    public static void Check(Validator v, TypeHint? type, TypePosition position)
    {
        if (type is null)
            return;
        TypeHint[] members = type.Form is TypeHintKind.Union or TypeHintKind.Nullable ? type.Parts : [type];
        string[] words = [.. members.Where(each => each.Form == TypeHintKind.Keyword).Select(each => each.Name!.Text)];
        foreach (string word in words)
        {
            if (!MayStand(word, position))
                v.Refuse(type, $"{word} cannot be the type of a {(position == TypePosition.Parameter ? "parameter" : "property")}");
            else if (type != members[0] && (word is "void" or "never" or "mixed" || (word == "null" && type.Form == TypeHintKind.Nullable)))
                v.Refuse(type, $"{word} can only stand alone");
        }
        if (members.Length > 1 && WhatRepeats(members, words) is { } repeated)
            v.Refuse(type, $"The type includes {repeated} twice");
        CheckVersion(v, type, members, words);
    }

    private static bool MayStand(string word, TypePosition position) =>
        word switch
        {
            "void" or "static" => position == TypePosition.Result,
            "never" or "callable" => position != TypePosition.Property,
            _ => true,
        };

    private static string? WhatRepeats(TypeHint[] members, string[] words) =>
        members.Select(each => each.Name?.Folded).OfType<Name>().GroupBy(name => name).FirstOrDefault(same => same.Count() > 1)?.Key.Text
        ?? (
            words.Count(word => word is "bool" or "true" or "false") > 1 ? "a bool"
            : words.Contains("iterable") && words.Contains("array") ? "array"
            : words.Contains("object") && members.Any(each => each.Form == TypeHintKind.Class) ? "a class"
            : null
        );

    private static void CheckVersion(Validator v, TypeHint type, TypeHint[] members, string[] words)
    {
        if (type.Form == TypeHintKind.Nullable)
            v.Needs(7, 1, type, "A nullable type");
        if (words.Contains("static"))
            v.Needs(8, 0, type, "The return type static");
        if (words.Contains("true") || (words.Length == members.Length && Array.TrueForAll(words, word => word is "null" or "false")))
            v.Needs(8, 2, type, "The type true, or null or false by itself,");
        foreach (TypeHint both in members.Where(each => members.Length > 1 && each.Form == TypeHintKind.Intersection))
        {
            ReadOnlySpan<byte> before = v.Source(new Span(0, both.Start)).TrimEnd(" \t\r\n"u8);
            if (before.EndsWith("("u8))
                v.Needs(8, 2, type, "An intersection inside a union");
            else
                v.Refuse(type, "An intersection inside a union needs parentheses");
        }
    }
}
