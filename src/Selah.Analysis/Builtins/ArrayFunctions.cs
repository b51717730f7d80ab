using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Array functions that keep, or build, the shape of their arguments.</summary>
internal static class ArrayFunctions
{
    public static readonly Provider[] Providers =
    [
        new("array_fill", Fill),
        new("array_merge", args => Merge(args, renumbers: true)) { TakesSpreads = true },
        new("array_merge_recursive", args => Merge(args, renumbers: true) is { Single: ArrayAtom merged } ? Recursive(merged) : null)
        {
            TakesSpreads = true,
        },
        new("array_replace", args => Merge(args, renumbers: false)) { TakesSpreads = true },
        new("array_values", args => args.ArrayAt(0) is { } array ? ArrayAtom.ListOf(array.Values, array.IsNonEmpty) : PhpType.List),
        new("array_keys", args =>
            args.ArrayAt(0) is { } array
                ? ArrayAtom.ListOf(args.KeysAt(0, array), array.IsNonEmpty && args.Count == 1)
                : ArrayAtom.ListOf(PhpType.ArrayKey)
        ),
        new("array_chunk", args =>
            ArrayAtom.ListOf(args.ArrayAt(0) is { } array ? Chunk(array, keepsKeys: !args.IsFalseOrAbsent(2)) : PhpType.Array)
        ),
        OnArray("array_reverse", (args, array) => Reverse(array, keepsKeys: !args.IsFalseOrAbsent(1))),
        OnArray("array_slice", (args, array) => Renumbered(array, keepsKeys: !args.IsFalseOrAbsent(3), nonEmpty: false)),
        OnArray("array_splice", (_, array) => Renumbered(array.MapValues(Widening.Literals), keepsKeys: false, nonEmpty: false)),
        OnArray("array_unique", (_, array) => ArrayAtom.Of(array.Keys, array.Values, array.IsNonEmpty)),
        OnArray("array_pad", Pad),
        new("array_rand", args => args.ArrayAt(0) is { } array ? RandomKeys(args, array) : PhpType.Mixed),
        OnArray("array_fill_keys", (args, keys) => Combine(keys, _ => args[1]!)),
        OnArray("array_combine", (args, keys) => args.ArrayAt(1) is { } values ? CombineArrays(args.C, args, keys, values) : null),
        OnArray("array_diff_key", (args, array) => Pick(args, array, keepsNamed: false)),
        OnArray("array_intersect_key", (args, array) => Pick(args, array, keepsNamed: true)),
        OnArray("array_column", (args, rows) => ArrayColumns.Result(args.C, rows, args)),
        new("in_array", args => IsNeverAmong(args) ? PhpType.False : null),
    ];

    /// <summary>A provider that is asked only where the first argument is known to be an array.</summary>
    public static Provider OnArray(string names, Func<Args, ArrayAtom, PhpType?> result) =>
        new(names, args => args.ArrayAt(0) is { } array ? result(args, array) : null);

    private static ArrayAtom Chunk(ArrayAtom array, bool keepsKeys) =>
        keepsKeys ? ArrayAtom.Of(array.Keys, array.Values, nonEmpty: true) : ArrayAtom.ListOf(array.Values, nonEmpty: true);

    private static PhpType Pad(Args args, ArrayAtom array) =>
        Renumbered(
            array with
            {
                RestValue = array.RestValue.Or(args[2]!),
                RestKey = array.RestKey.Or(PhpType.Int),
            },
            keepsKeys: false,
            nonEmpty: args[1]!.IntValue is not (null or 0)
        );

    private static PhpType RandomKeys(Args args, ArrayAtom array) =>
        (args[1] is { } count ? count.IntValue : 1) switch
        {
            1 => array.KeyRange,
            null => array.Keys.Or(ArrayAtom.ListOf(array.Keys)),
            _ => ArrayAtom.ListOf(array.Keys),
        };

    private static bool IsNeverAmong(Args args) =>
        args.IsTrue(2)
        && !args.C.Body.InLoop
        && args.ArrayAt(1) is { } haystack
        && args[0] is { IsNever: false } needle
        && !args.C.Types.Overlaps(needle, haystack.Values);

    private static PhpType? Merge(Args args, bool renumbers)
    {
        var builder = new ArrayBuilder();
        ArrayAtom replaced = ArrayAtom.Empty;
        for (int i = 0; i < args.Count; i++)
        {
            ArrayAtom? array = args.ArrayAt(i);
            if (
                args.IsSpread(i)
                && array is { IsSealed: true, IsShape: true }
                && array.Fields.All(field => field is { IsOptional: false, Type.Single: ArrayAtom })
            )
            {
                foreach (Field part in array.Fields)
                    Add((ArrayAtom)part.Type.Single!);
                continue;
            }
            if (array is not null && args.IsSpread(i))
            {
                ArrayAtom? each = array.Values.Erased() is { HasMixed: false } values ? values.Find<ArrayAtom>()?.Unshaped() : null;
                array =
                    array.IsEmpty ? array
                    : each is null ? null
                    : each with { HasEntry = each.HasEntry && array.IsNonEmpty };
            }
            if (array is null)
                return null;
            Add(array);
        }
        return renumbers ? builder.Build() : replaced;

        void Add(ArrayAtom array)
        {
            if (renumbers)
                builder.Spread(array);
            else
                replaced = ArrayOperations.Plus(array, replaced);
        }
    }

    /// <summary>Values that meet under a string key are gathered in an array, which changes the type unless they are plain arrays.</summary>
    private static ArrayAtom? Recursive(ArrayAtom merged) =>
        merged.Keys.IsOnly(Kinds.Int) || (!merged.IsShape && merged.Values.Single is ArrayAtom { IsShape: false }) ? merged : null;

    private static ArrayAtom Renumbered(ArrayAtom array, bool keepsKeys, bool nonEmpty) =>
        !keepsKeys && array.Keys.Erased().IsOnly(Kinds.Int)
            ? ArrayAtom.ListOf(array.Values, nonEmpty)
            : ArrayAtom.Of(
                keepsKeys ? array.Keys : array.Keys.Map(key => key is IntAtom and not IntAtom { Min: 0, Max: long.MaxValue } ? PhpType.Int : null),
                array.Values,
                nonEmpty
            );

    private static ArrayAtom Reverse(ArrayAtom array, bool keepsKeys)
    {
        if (keepsKeys || array is not { IsList: true, IsSealed: true })
            return Renumbered(array, keepsKeys, array.IsNonEmpty);
        // Each length that the list may have gives its own order.
        return PhpType
            .Union(
                Enumerable
                    .Range(array.MinCount, array.MaxCount - array.MinCount + 1)
                    .Select(length => (PhpType)ArrayAtom.Tuple(array.Fields.Take(length).Reverse().Select(field => field.Type)))
            )
            .Find<ArrayAtom>()! with
        {
            Variants = [],
        };
    }

    /// <summary>The fields that <paramref name="keys"/> has too, or those that it lacks.</summary>
    private static ArrayAtom? Pick(Args args, ArrayAtom array, bool keepsNamed)
    {
        if (args.Count != 2 || args.ArrayAt(1) is not { IsSealed: true } keys)
            return null;
        if (!array.IsSealed || array.IsList || keys.MinCount < keys.Fields.Count)
            return null;
        Field[] kept = [.. array.Fields.Where(field => keys.IndexOf(field.Key) >= 0 == keepsNamed)];
        return kept.Length == 0 ? ArrayAtom.Empty : ArrayAtom.Shape(kept);
    }

    private static PhpType? Fill(Args args)
    {
        if (args[0] is not { } start || args[1] is not { } count || args[2] is not { } value)
            return null;
        if (start.IntValue is { } first && count.IntValue is >= 0 and < ArrayBuilder.MostFields and long size)
        {
            return ArrayAtom.Shape(Enumerable.Range(0, (int)size).Select(i => new Field(new ArrayKey(first + i), value)).ToArray());
        }
        bool nonEmpty = Widening.Hull(count)?.Min > 0;
        return start.IntValue == 0 ? ArrayAtom.ListOf(value, nonEmpty) : ArrayAtom.Of(PhpType.Int, value, nonEmpty);
    }

    private static PhpType Combine(ArrayAtom keys, Func<int?, PhpType> valueAt)
    {
        if (!keys.IsSealed || keys.Fields.Any(field => field.IsOptional || ArrayKey.Of(field.Type) is null))
            return ArrayAtom.Of(ArrayOperations.AsKey(keys.Values.Map(AsWritten)), valueAt(null), keys.IsNonEmpty);
        var builder = new ArrayBuilder();
        for (int i = 0; i < keys.Fields.Count; i++)
            builder.Add(keys.Fields[i].Type, valueAt(i));
        return builder.Build();
    }

    /// <summary>These functions write a float out as a key, where an offset would cut it.</summary>
    private static PhpType? AsWritten(Atom key) =>
        key is FloatAtom ? (key is FloatAtom { Value: null } ? PhpType.ArrayKey : Strings.From(key)) : null;

    private static PhpType CombineArrays(Checker c, Args args, ArrayAtom keys, ArrayAtom values)
    {
        if (keys.MaxCount < values.MinCount || values.MaxCount < keys.MinCount)
            c.Report(IssueKind.InvalidArgument, args.Site.NameSpan, "array_combine needs as many values as keys");
        PhpType combined = Combine(keys, index => index < values.Fields.Count && values.IsList ? values.Fields[index.Value].Type : values.Values);
        return c.Version.AtLeast(8, 0) || (keys.IsSealed && values.IsSealed) ? combined : combined.Or(PhpType.False.Marked(TypeMarks.IgnoreFalse));
    }
}
