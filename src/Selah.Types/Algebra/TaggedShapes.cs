namespace Selah.Types;

/// <summary>
/// Unions of shapes that code can tell apart: by the value under one key, or by which keys are there. Such a union is one merged
/// <see cref="ArrayAtom"/> that remembers its variants. A test of one key drops variants, and so narrows the other keys too.
/// </summary>
public static class TaggedShapes
{
    /// <summary>Beyond this the union is only its merged shape.</summary>
    private const int MostVariants = 32;

    /// <summary>The union of what each variant becomes; null if the array has none.</summary>
    public static PhpType? Map(ArrayAtom array, Func<ArrayAtom, PhpType> change) =>
        array.Variants.Count == 0 ? null : PhpType.Union(array.Variants.Select(change));

    /// <summary>Without the variants in which the entry cannot be of this type. A missing entry reads as null.</summary>
    public static ArrayAtom Having(ArrayAtom array, ArrayKey key, PhpType value, Subtyping subtyping) =>
        Map(array, variant => MayHave(variant, key, value, subtyping) ? variant : PhpType.Never)?.Single as ArrayAtom ?? array;

    /// <summary>The variants of the union of two shapes; none if they are not distinct.</summary>
    internal static Seq<ArrayAtom> VariantsOf(ArrayAtom a, ArrayAtom b, Func<ArrayAtom, ArrayAtom, ArrayAtom> merge)
    {
        if (a.Variants.Count == 0 && b.Variants.Count == 0 && !AreDistinct(a, b))
            return default;
        List<ArrayAtom> variants = a.Variants.Count == 0 ? [a] : [.. a.Variants];
        foreach (ArrayAtom added in b.Variants.Count == 0 ? [b] : b.Variants)
        {
            int alike = variants.FindIndex(each => !AreDistinct(each, added));
            if (alike < 0)
                variants.Add(added);
            else if (!variants[alike].Equals(added))
                variants[alike] = merge(variants[alike], added);
        }
        // Sorted, so that equal unions compare equal.
        return variants.Count is > 1 and <= MostVariants ? [.. variants.OrderBy(TypePrinter.Print, StringComparer.Ordinal)] : [];
    }

    private static bool MayHave(ArrayAtom shape, ArrayKey key, PhpType value, Subtyping subtyping)
    {
        Field entry = shape.Find(key) ?? new Field(key, shape.RestValue, IsOptional: true);
        return (entry.IsOptional && value.Has(Kinds.Null | Kinds.Mixed)) || (!entry.Type.IsNever && subtyping.Overlaps(entry.Type, value));
    }

    private static bool AreDistinct(ArrayAtom a, ArrayAtom b)
    {
        foreach (Field field in a.Fields)
        {
            if (!field.IsOptional && b.Find(field.Key) is { IsOptional: false } other && IsDeliberate(field) && AreTags(field.Type, other.Type))
                return true;
        }
        return HasKeyMissingFrom(a, b) && HasKeyMissingFrom(b, a);
    }

    private static bool HasKeyMissingFrom(ArrayAtom shape, ArrayAtom other)
    {
        foreach (Field field in other.IsSealed ? shape.Fields : default)
            if (!field.IsOptional && !field.Key.IsInt && other.IndexOf(field.Key) < 0)
                return true;
        return false;
    }

    /// <summary>The rows of a literal table differ in every cell, and nothing is learnt from keeping them apart.</summary>
    private static bool IsDeliberate(Field tag) => tag.Type.FromDocblock || (!tag.Key.IsInt && tag.Type.IsOnly(Kinds.AnyBool));

    private static bool AreTags(PhpType a, PhpType b) =>
        (a.Kinds == Kinds.Null && !b.Has(Kinds.Null | Kinds.Mixed))
        || (b.Kinds == Kinds.Null && !a.Has(Kinds.Null | Kinds.Mixed))
        || (a.Atoms.All(atom => Narrower.IsOneValue(atom) && !b.Atoms.Contains(atom)) && b.Atoms.All(atom => Narrower.IsOneValue(atom)));
}
