namespace Selah.Types;

/// <summary>What writing to an array does to its type.</summary>
public static class ArrayOperations
{
    private const int MostAlternatives = 32;

    /// <summary>The key that PHP stores for an offset of this type.</summary>
    public static PhpType AsKey(PhpType offset) =>
        offset.Map(atom =>
            atom switch
            {
                StringAtom { Value: { } text } => ArrayKey.Of(text) is { IsInt: true } key ? (PhpType)key.Atom : null,
                { Kind: Kinds.Null } => PhpType.Of(""),
                { Kind: Kinds.False } => PhpType.Of(0),
                { Kind: Kinds.True } => PhpType.Of(1),
                { Kind: Kinds.Bool } => PhpType.Of(0).Or(PhpType.Of(1)),
                FloatAtom { Value: { } value } => PhpType.Of((long)value),
                FloatAtom => PhpType.Int,
                _ => atom.Is(Kinds.AnyKey | Kinds.Template | Kinds.Derived) ? null : PhpType.ArrayKey,
            }
        );

    public static ArrayAtom Set(ArrayAtom array, PhpType key, PhpType value)
    {
        if (array.MappedClass is not null)
            return array;
        if (ArrayKey.Of(key) is { } known && array.Fields.Count < ArrayBuilder.MostFields)
            return SetKnown(array, known, value);
        if (array.IsShape && key.Atoms.All(atom => ArrayKey.Of(atom) is { } each && array.IndexOf(each) >= 0))
        {
            return array with
            {
                Fields = array.Fields.Map(field =>
                    key.Atoms.Any(atom => ArrayKey.Of(atom) == field.Key) ? field with { Type = field.Type.Or(value) } : field
                ),
            };
        }
        if (array.IsSealed && array.Fields.Count + key.Atoms.Count <= MostAlternatives && key.Atoms.All(IsKnownWord))
        {
            ArrayAtom either = PhpType.Union(key.Atoms.Select(each => (PhpType)SetKnown(array, ArrayKey.Of(each)!.Value, value))).Find<ArrayAtom>()
                ?? array;
            return either with { HasEntry = either.IsShape && either.Fields.All(field => field.IsOptional) };
        }

        if (!array.IsList && array.IsShape && !array.IsSealed && !array.Fields.Any(field => key.Has(field.Key.IsInt ? Kinds.Int : Kinds.None)))
        {
            return array with
            {
                Fields = array.Fields.Map(field => MayBe(key, field.Key) ? field with { Type = field.Type.Or(value) } : field),
                RestKey = array.RestKey.Or(key),
                RestValue = array.RestValue.IsMixed ? array.RestValue : array.RestValue.Or(value),
            };
        }
        return ArrayAtom.Of(array.Keys.Or(key), array.RestValue.IsMixed ? array.RestValue : array.Values.Or(value), nonEmpty: true);
    }

    /// <param name="repeated">In a loop, where a shape would only grow.</param>
    public static ArrayAtom Append(ArrayAtom array, PhpType value, bool repeated)
    {
        if (array.IsSealed && ArrayAtom.AreListKeys(array.Fields))
            array = array with { IsList = true };
        if (array.IsList)
        {
            bool exact = !repeated && array.IsSealed && array.MinCount == array.Fields.Count && array.Fields.Count < ArrayBuilder.MostFields;
            if (!exact && !repeated && array.IsSealed && array.Fields.Count < ArrayBuilder.MostFields)
            {
                // The value lands on the first position that is free, which may be any optional one.
                int first = array.MinCount;
                return ArrayAtom.Shape([
                    .. array.Fields.Select((field, i) => i < first ? field : new Field(field.Key, field.Type.Or(value), i > first)),
                    new Field(new ArrayKey(array.Fields.Count), value, IsOptional: true),
                ]);
            }
            return exact
                ? array.WithField(new Field(new ArrayKey(array.Fields.Count), value))
                : ArrayAtom.ListOf(array.Values.Or(value), nonEmpty: true);
        }
        return array.IsShape && array.Fields.Any(field => !field.Key.IsInt)
            ? array with
            {
                RestKey = array.RestKey.Or(PhpType.NonNegativeInt),
                RestValue = array.RestValue.Or(value),
            }
            : ArrayAtom.Of(array.Keys.Or(PhpType.NonNegativeInt), array.Values.Or(value), nonEmpty: true);
    }

    public static ArrayAtom Unset(ArrayAtom array, PhpType key)
    {
        if (array.IsEmpty)
            return array;
        if (ArrayKey.Of(key) is not { } known)
        {
            return array.IsList || !array.IsShape
                ? ArrayAtom.Of(array.Keys, array.Values) with
                {
                    MappedClass = array.MappedClass,
                }
                : array with
                {
                    Fields = array.Fields.Map(field => field with { IsOptional = true }),
                    HasEntry = false,
                };
        }
        Field[] left = [.. array.Fields.Where(field => field.Key != known)];
        if (left.Length == 0 && array.IsSealed)
            return ArrayAtom.Empty;
        return array with { Fields = left, HasEntry = false, IsList = array.IsList && array.IsSealed && ArrayAtom.AreListKeys(left) };
    }

    /// <summary>The <c>+</c> operator: the left side wins.</summary>
    public static ArrayAtom Plus(ArrayAtom left, ArrayAtom right)
    {
        if (left.IsEmpty || right.IsEmpty)
            return left.IsEmpty ? right : left;
        var fields = new List<Field>();
        foreach (Field field in left.Fields)
        {
            Field other = right.Find(field.Key) ?? new Field(field.Key, right.RestValue, IsOptional: true);
            fields.Add(field.IsOptional ? new Field(field.Key, field.Type.Or(other.Type), other.IsOptional) : field);
        }
        fields.AddRange(
            right.Fields.Where(field => left.IndexOf(field.Key) < 0).Select(field => field with { Type = field.Type.Or(left.RestValue) })
        );
        return new ArrayAtom(
            fields.ToArray(),
            left.RestKey.Or(right.RestKey),
            left.RestValue.Or(right.RestValue),
            left.IsList && right.IsList,
            HasEntry: (left.HasEntry || right.HasEntry) && fields.TrueForAll(field => field.IsOptional)
        );
    }

    private static bool MayBe(PhpType key, ArrayKey known) =>
        key.Atoms.Any(atom => ArrayKey.Of(atom) is { } exact ? exact == known : !atom.Is(known.IsInt ? Kinds.AnyString : Kinds.Int));

    private static bool IsKnownWord(Atom key) => ArrayKey.Of(key) is { IsInt: false };

    private static ArrayAtom SetKnown(ArrayAtom array, ArrayKey key, PhpType value)
    {
        bool staysList = array.IsList && !array.IsEmpty && key.IsInt && key.Number >= 0 && key.Number <= array.MinCount;
        if (staysList && key.Number > array.Fields.Count)
            return ArrayAtom.ListOf(array.Values.Or(value), nonEmpty: true);
        return array.WithField(new Field(key, value)) with { IsList = staysList };
    }
}
