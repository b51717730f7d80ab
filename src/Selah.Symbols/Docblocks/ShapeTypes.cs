using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Docblock types with fields in braces.</summary>
internal static class ShapeTypes
{
    public static PhpType Resolve(TypeSyntax syntax, TypeResolver resolver)
    {
        var fields = new List<Field>();
        TypeSyntax? rest = null;
        int keyless = 0;
        foreach (TypeSyntax part in syntax.Parts)
        {
            if (rest is not null)
                return resolver.Fail("... must come last in a shape");
            if (part.Form == TypeForm.Error)
                return resolver.Fail(part.Text);
            if (part.Form == TypeForm.Rest)
            {
                rest = part;
                continue;
            }
            ArrayKey? key = part.Parts.Length == 1 ? new ArrayKey(keyless++) : KeyOf(part.Parts[0], resolver);
            if (key is null)
                return resolver.Fail("the key of a field is a word, a number or a quoted string");
            if (fields.Exists(field => field.Key == key))
                return resolver.Fail($"the key {key} appears twice");
            fields.Add(new Field(key.Value, resolver.Part(part.Parts[^1]), part.IsOptional));
        }
        if (keyless > 0 && keyless < fields.Count)
            return resolver.Fail("either every field of a shape has a key, or none has");
        if (syntax.Text == "object")
            return new ObjectAtom(fields.Select(field => field with { Key = new ArrayKey(0, field.Key.ToString()) }).ToArray());

        string word = syntax.Text.Replace("non-empty-", "", StringComparison.Ordinal).Replace("callable-", "", StringComparison.Ordinal);
        if (word is not ("array" or "list"))
            return resolver.Fail($"{syntax.Text} cannot have fields");
        bool isList = word == "list" || ((keyless > 0 || fields.Count == 0) && rest is null);
        if (isList && !ArrayAtom.AreListKeys(fields.ToArray()))
            return resolver.Fail("the keys of a list are 0, 1, 2 and so on, with the optional ones last");
        PhpType restValue =
            rest is null ? PhpType.Never
            : rest.Parts is [.., var value] ? resolver.Part(value)
            : PhpType.Mixed;
        PhpType restKey =
            restValue.IsNever ? restValue
            : isList ? PhpType.NonNegativeInt
            : GenericTypes.Key(rest!.Parts is [var written, _] ? resolver.Part(written) : PhpType.Mixed, resolver);
        return new ArrayAtom(
            fields.ToArray(),
            restKey,
            restValue,
            isList,
            HasEntry: syntax.Text.StartsWith("non-", StringComparison.Ordinal) && fields.TrueForAll(field => field.IsOptional)
        )
        {
            IsCallable = syntax.Text.StartsWith("callable", StringComparison.Ordinal),
        };
    }

    /// <summary>In a docblock, <c>&amp;</c> between shapes gathers the fields of both.</summary>
    public static PhpType Intersect(ArrayAtom a, ArrayAtom b, TypeResolver resolver)
    {
        if (!a.IsShape && !b.IsShape)
            return resolver.Fail("two arrays can be intersected only if one is a shape");
        ArrayAtom both = (a.IsSealed ? b : a) with { Fields = a.Fields, IsList = a.IsList && b.IsList };
        foreach (Field field in b.Fields)
        {
            Field other = a.Find(field.Key) ?? field;
            PhpType shared = other.Type.Equals(field.Type) ? field.Type : new Subtyping(resolver.Scope.Codebase).Intersect(other.Type, field.Type);
            if (shared.IsNever)
                return resolver.Fail($"the field {field.Key} cannot be both {other.Type} and {field.Type}");
            both = both.WithField(new Field(field.Key, shared, field.IsOptional && other.IsOptional));
        }
        return both;
    }

    private static ArrayKey? KeyOf(TypeSyntax key, TypeResolver resolver) =>
        key switch
        {
            { Form: TypeForm.Named or TypeForm.Number or TypeForm.String, Parts: [] } => ArrayKey.Of(key.Text),
            { Form: TypeForm.Variable } => ArrayKey.Of("$" + key.Text),
            { Form: TypeForm.Constant } => ArrayKey.Of(resolver.Part(key)),
            _ => null,
        };
}
