using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Array functions that keep, or build, the shape of their arguments.</summary>
internal static class ArrayFunctions
{
    public static PhpType? Result(Checker c, string name, Args args)
    {
        if (name == "array_fill")
            return Fill(args);
        if (args.ArrayAt(0) is not { } array)
        {
            return name switch
            {
                "array_keys" => ArrayAtom.ListOf(PhpType.ArrayKey),
                "array_values" => PhpType.List,
                "array_chunk" => ArrayAtom.ListOf(PhpType.Array),
                _ => null,
            };
        }
        return name switch
        {
            "array_values" => ArrayAtom.ListOf(array.Values, array.IsNonEmpty),
            "array_keys" => ArrayAtom.ListOf(args.KeysAt(0, array), array.IsNonEmpty && args.Count == 1),
            "array_reverse" => Reverse(array, keepsKeys: !args.IsFalseOrAbsent(1)),
            "array_slice" => Renumbered(array, keepsKeys: !args.IsFalseOrAbsent(3), nonEmpty: false),
            "array_splice" => Renumbered(array.MapValues(Widening.Literals), keepsKeys: false, nonEmpty: false),
            "array_unique" => ArrayAtom.Of(array.Keys, array.Values, array.IsNonEmpty),
            "array_pad" when args[2] is { } filler => Renumbered(
                array with
                {
                    RestValue = array.RestValue.Or(filler),
                    RestKey = array.RestKey.Or(PhpType.NonNegativeInt),
                },
                false,
                args[1]?.IntValue is not (null or 0)
            ),
            "array_chunk" => ArrayAtom.ListOf(
                args.IsFalseOrAbsent(2) ? ArrayAtom.ListOf(array.Values, true) : ArrayAtom.Of(array.Keys, array.Values, true)
            ),
            "array_rand" => args[1] is null || args[1]!.IntValue == 1 ? array.KeyRange
            : args[1]!.IntValue is null ? array.Keys.Or(ArrayAtom.ListOf(array.Keys))
            : ArrayAtom.ListOf(array.Keys),
            "array_fill_keys" when args[1] is { } value => Combine(array, _ => value),
            "array_combine" when args.ArrayAt(1) is { } values => CombineArrays(c, args, array, values),
            "array_diff_key" or "array_intersect_key" when args.Count == 2 && array.IsShape && args.ArrayAt(1) is { IsSealed: true } keys => Pick(
                array,
                keys,
                keepsNamed: name == "array_intersect_key"
            ),
            "array_column" => ArrayColumns.Result(c, array, args),
            _ => null,
        };
    }

    /// <summary>The functions that give one key or value, or a marker if the array is empty.</summary>
    public static PhpType? Element(Checker c, string name, Args args)
    {
        if (
            name
                is not (
                    "array_pop"
                    or "array_shift"
                    or "current"
                    or "pos"
                    or "reset"
                    or "end"
                    or "next"
                    or "prev"
                    or "key"
                    or "array_key_first"
                    or "array_key_last"
                    or "array_first"
                    or "array_last"
                )
            || args.ArrayAt(0) is not { } array
        )
            return null;
        PhpType marker = name.StartsWith("array_", StringComparison.Ordinal) || name == "key" ? PhpType.Null : PhpType.False;
        if (array.IsEmpty)
            return marker;
        bool isTuple = array is { IsList: true, IsSealed: true } && array.MinCount == array.Fields.Count;
        PhpType found =
            name.Contains("key", StringComparison.Ordinal) ? args.KeysAt(0, array)
            : name is "array_shift" or "array_first" && array is { IsList: true, IsShape: true } ? array.Fields[0].Type
            : name is "array_pop" or "array_last" && isTuple ? array.Fields[^1].Type
            : array.Values;
        if (found.HasMixed || (array.IsNonEmpty && name is not ("next" or "prev")))
            return found;
        bool isIgnored =
            !found.Has(marker.Kinds)
            && (
                marker.IsNullable
                    ? name is "array_pop" or "array_shift" or "key" && c.Codebase.Settings.IgnoreInternalFunctionNullReturn
                    : c.Codebase.Settings.IgnoreInternalFunctionFalseReturn
            );
        return found.Or(isIgnored ? marker.Marked(marker.IsNullable ? TypeMarks.IgnoreNull : TypeMarks.IgnoreFalse) : marker);
    }

    public static PhpType? Merge(Checker c, Args args, bool renumbers)
    {
        var builder = new ArrayBuilder();
        ArrayAtom replaced = ArrayAtom.Empty;
        for (int i = 0; i < args.Count; i++)
        {
            ArrayAtom? array = args.ArrayAt(i);
            if (
                args.Site.Arguments[i].Unpack
                && array is { IsSealed: true, IsShape: true }
                && array.Fields.All(field => field is { IsOptional: false, Type.Single: ArrayAtom })
            )
            {
                foreach (Field part in array.Fields)
                    Add((ArrayAtom)part.Type.Single!);
                continue;
            }
            if (array is not null && args.Site.Arguments[i].Unpack)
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

    private static ArrayAtom Renumbered(ArrayAtom array, bool keepsKeys, bool nonEmpty) =>
        !keepsKeys && array.Keys.Erased().IsOnly(Kinds.Int)
            ? ArrayAtom.ListOf(array.Values, nonEmpty)
            : ArrayAtom.Of(keepsKeys ? array.Keys : array.Keys.Map(key => key.Kind == Kinds.Int ? PhpType.Int : null), array.Values, nonEmpty);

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
            .Find<ArrayAtom>()!;
    }

    /// <summary>The fields that <paramref name="keys"/> has too, or those that it lacks.</summary>
    private static ArrayAtom? Pick(ArrayAtom array, ArrayAtom keys, bool keepsNamed)
    {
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
            return ArrayAtom.Of(ArrayOperations.AsKey(keys.Values), valueAt(null), keys.IsNonEmpty);
        var builder = new ArrayBuilder();
        for (int i = 0; i < keys.Fields.Count; i++)
            builder.Add(keys.Fields[i].Type, valueAt(i));
        return builder.Build();
    }

    private static PhpType CombineArrays(Checker c, Args args, ArrayAtom keys, ArrayAtom values)
    {
        if (keys.MaxCount < values.MinCount || values.MaxCount < keys.MinCount)
            c.Report(IssueKind.InvalidArgument, args.Site.NameSpan, "array_combine needs as many values as keys");
        PhpType combined = Combine(keys, index => index < values.Fields.Count && values.IsList ? values.Fields[index.Value].Type : values.Values);
        return c.Version.AtLeast(8, 0) || (keys.IsSealed && values.IsSealed) ? combined : combined.Or(PhpType.False.Marked(TypeMarks.IgnoreFalse));
    }
}
