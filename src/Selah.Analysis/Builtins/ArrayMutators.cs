using Selah.Types;

namespace Selah.Analysis;

/// <summary>What the built-ins that take an array by reference leave in it.</summary>
internal static class ArrayMutators
{
    private static readonly HashSet<string> Keepers =
    [
        .. "reset end next prev current key ksort array_multisort extract array_walk array_walk_recursive".Split(' '),
    ];

    private static readonly Dictionary<string, Func<Args, ArrayAtom, ArrayAtom>> Changers = new (
        string Names,
        Func<Args, ArrayAtom, ArrayAtom> Change
    )[]
    {
        ("krsort asort arsort natsort natcasesort", (_, array) => Reordered(array)),
        ("uasort uksort", (_, array) => Reordered(array.Unshaped())),
        ("sort rsort usort shuffle", (_, array) => ArrayAtom.ListOf(array.Values, array.IsNonEmpty)),
        ("array_pop", (args, array) => Shorten(array, fromFront: false, args.C.Body.InLoop)),
        ("array_shift", (args, array) => Shorten(array, fromFront: true, args.C.Body.InLoop)),
        ("array_push", Push),
        ("array_unshift", (args, array) => Prepend(args.C, args, array)),
        ("array_splice", Splice),
    }
        .SelectMany(each => each.Names.Split(' ').Select(name => (name, each.Change)))
        .ToDictionary();

    public static bool Changes(string builtin) => Changers.ContainsKey(builtin);

    /// <summary>Null if the declaration says all that is known.</summary>
    public static PhpType? After(Checker c, CallSite site, Callee callee, PhpType before)
    {
        if (callee.Builtin is not { } name)
            return null;
        if (Keepers.Contains(name))
            return before;
        // It only takes entries out, and leaves a null alone.
        if (name is "stream_select" or "socket_select")
            return before.Map(atom => atom is ArrayAtom streams ? ArrayAtom.Of(streams.Keys, streams.Values) : (PhpType?)null);
        if (!Changers.TryGetValue(name, out var change) || Args.Bind(c, site, callee.Function!, keepsSpreads: true) is not { } args)
            return null;
        if (!before.Erased().Has(Kinds.Array))
            return before.IsMixed || (before.IsNever && c.Body.Postpone()) ? before : null;
        return before.Erased().Only(Kinds.Array | Kinds.Mixed).Map(atom => atom is ArrayAtom array ? change(args, array) : (PhpType?)null);
    }

    private static ArrayAtom Reordered(ArrayAtom array) => array.IsEmpty ? array : array with { IsList = false };

    private static ArrayAtom Push(Args args, ArrayAtom array) =>
        Added(args.C, args)
            .Aggregate(array.IsList ? array : Renumberable(array), (sum, each) =>
                ArrayOperations.Append(sum, each.Type, args.C.Body.InLoop || each.Many)
            );

    private static IEnumerable<(PhpType Type, bool Many)> Added(Checker c, Args args) =>
        args
            .All.Select(
                (type, i) =>
                    (
                        Type: args.IsSpread(i) ? type.Erased().Map(atom => Generics.Iterated(atom, c.Symbols)?.Value ?? PhpType.Mixed) : type,
                        Many: args.IsSpread(i)
                    )
            )
            .Skip(1)
            .Where(each => !each.Type.IsNever);

    /// <summary>Which int key comes next depends on keys that the array had in the past, unless its type bounds them.</summary>
    private static ArrayAtom Renumberable(ArrayAtom array) =>
        ArrayAtom.Of(array.Keys.Find<IntAtom>() is { IsLiteral: false } ? array.Keys : array.Keys.Or(PhpType.Int), array.Values, array.IsNonEmpty);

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
        return c.Body.InLoop || !array.IsList ? builder.Build().Unshaped() : builder.Build();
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
