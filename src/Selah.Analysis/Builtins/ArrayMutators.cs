using Selah.Types;

namespace Selah.Analysis;

/// <summary>What the built-ins that take an array by reference leave in it.</summary>
internal static class ArrayMutators
{
    public static PhpType? After(Checker c, string? name, CallSite site, PhpType before)
    {
        var args = new Args(c, site);
        if (before.IsNever && name is "array_pop" or "array_shift" or "sort" or "rsort" or "usort" && c.Body.Postpone())
            return before;
        if (
            name
            is "reset"
                or "end"
                or "next"
                or "prev"
                or "current"
                or "key"
                or "ksort"
                or "krsort"
                or "asort"
                or "arsort"
                or "uasort"
                or "uksort"
                or "natsort"
                or "natcasesort"
                or "array_multisort"
                or "extract"
                or "array_walk"
                or "array_walk_recursive"
        )
        {
            return name.Contains("sort", StringComparison.Ordinal) && name != "array_multisort" && name != "ksort"
                ? before.Map(atom =>
                    atom is ArrayAtom { IsEmpty: false } sorted
                        ? (name[0] == 'u' ? sorted.Unshaped() : sorted) with
                        {
                            IsList = false,
                        }
                        : (PhpType?)null
                )
                : before;
        }
        if (
            name
            is not ("array_pop" or "array_shift" or "array_push" or "array_unshift" or "array_splice" or "sort" or "rsort" or "usort" or "shuffle")
        )
            return null;
        if (!before.Erased().Has(Kinds.Array))
            return before.IsMixed ? before : null;
        return before
            .Erased()
            .Only(Kinds.Array | Kinds.Mixed)
            .Map(atom =>
                atom is not ArrayAtom array
                    ? null
                    : name switch
                    {
                        "array_pop" or "array_shift" => Shorten(array, fromFront: name == "array_shift", c.Body.InLoop),
                        "array_push" => Added(c, args)
                            .Aggregate(array.IsList ? array : Renumberable(array), (sum, each) =>
                                ArrayOperations.Append(sum, each.Type, c.Body.InLoop || each.Many)
                            ),
                        "array_unshift" => Prepend(c, args, array),
                        "array_splice" => Splice(args, array),
                        _ => (PhpType)ArrayAtom.ListOf(array.Values, array.IsNonEmpty),
                    }
            );
    }

    private static IEnumerable<(PhpType Type, bool Many)> Added(Checker c, Args args) =>
        args
            .Site.Arguments.Skip(1)
            .Select(argument =>
                (
                    argument.Unpack
                        ? c.TypeOf(argument.Value).Erased().Map(atom => Generics.Iterated(atom, c.Symbols)?.Value ?? PhpType.Mixed)
                        : c.TypeOf(argument.Value),
                    argument.Unpack
                )
            )
            .Where(each => !each.Item1.IsNever);

    /// <summary>Which int key comes next depends on keys that the array had in the past.</summary>
    private static ArrayAtom Renumberable(ArrayAtom array) => ArrayAtom.Of(array.Keys.Or(PhpType.Int), array.Values, array.IsNonEmpty);

    private static ArrayAtom Shorten(ArrayAtom array, bool fromFront, bool repeated)
    {
        if (repeated || !array.IsList || !array.IsShape || (!fromFront && array.MinCount < array.MaxCount))
        {
            return array.Unshaped() with { HasEntry = array.MinCount > 1 };
        }

        Field[] left = fromFront
            ? [.. array.Fields.Skip(1).Select((field, i) => field with { Key = new ArrayKey(i) })]
            : [.. array.Fields.SkipLast(1)];
        return array with { Fields = left, HasEntry = false };
    }

    private static ArrayAtom Prepend(Checker c, Args args, ArrayAtom array)
    {
        var builder = new ArrayBuilder();
        foreach ((PhpType type, bool many) in Added(c, args))
        {
            if (many)
                builder.Spread(ArrayAtom.ListOf(type));
            else
                builder.Append(type);
        }
        builder.Spread(array);
        return c.Body.InLoop || !array.IsSealed || !array.IsList ? builder.Build().Unshaped() : builder.Build();
    }

    private static ArrayAtom Splice(Args args, ArrayAtom array)
    {
        bool removesAll = args[1]?.IntValue == 0 && args[2]?.IntValue >= array.MaxCount;
        if (removesAll && args[3] is null or { Single: ArrayAtom { IsList: true } })
            return args.ArrayAt(3) ?? ArrayAtom.Empty;

        PhpType added = args[3]?.Map(atom => (atom as ArrayAtom)?.Values) ?? PhpType.Never;
        bool nonEmpty = args[3] is { } given && given.Atoms.All(atom => atom is ArrayAtom { IsNonEmpty: true } || atom.Is(Kinds.AnyScalar));
        PhpType values = array.Values.Or(added);
        return array.IsEmpty || array.Keys.IsOnly(Kinds.Int)
            ? ArrayAtom.ListOf(values, nonEmpty)
            : ArrayAtom.Of(added.IsNever ? array.Keys : array.Keys.Or(PhpType.Int), values, nonEmpty);
    }
}
