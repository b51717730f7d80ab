namespace Selah.Types;

/// <summary>What the size of an array says about its shape.</summary>
public static class Counts
{
    private const int LongestTuple = 32;

    public static PhpType AtLeast(ArrayAtom array, long count)
    {
        if (array.MinCount >= count)
            return array;
        if (array.MaxCount < count)
            return PhpType.Never;
        if (array.MaxCount == count)
            return array with { Fields = array.Fields.Map(field => field with { IsOptional = false }), HasEntry = false };
        if (!array.IsList || count > LongestTuple || (count == 1 && !array.IsShape))
            return array with { HasEntry = true };
        Field[] fields =
        [
            .. Enumerable
                .Range(0, Math.Max((int)count, array.Fields.Count))
                .Select(i => new Field(new ArrayKey(i), i < array.Fields.Count ? array.Fields[i].Type : array.RestValue, IsOptional: i >= count)),
        ];
        return array with { Fields = fields, HasEntry = false };
    }

    public static PhpType AtMost(ArrayAtom array, long count)
    {
        if (array.MaxCount <= count)
            return array;
        if (array.MinCount > count)
            return PhpType.Never;
        if (count == 0)
            return PhpType.EmptyArray;
        if (!array.IsList)
        {
            Field[] required = [.. array.Fields.Where(field => !field.IsOptional)];
            return required.Length == count ? ArrayAtom.Shape(required) with { IsList = false } : array;
        }
        if (count > LongestTuple)
            return array;
        return ArrayAtom.Shape(
            Enumerable
                .Range(0, (int)count)
                .Select(i => new Field(
                    new ArrayKey(i),
                    i < array.Fields.Count ? array.Fields[i].Type : array.RestValue,
                    IsOptional: i >= array.MinCount
                ))
                .ToArray()
        );
    }

    public static PhpType Exactly(ArrayAtom array, long count) => AtLeast(array, count).Map(atom => AtMost((ArrayAtom)atom, count));

    public static PhpType? Except(ArrayAtom array, long count) =>
        array.MinCount == count ? AtLeast(array, count + 1)
        : array.MaxCount == count ? AtMost(array, count - 1)
        : null;
}
