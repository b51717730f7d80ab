using Selah.Types;

namespace Selah.Analysis;

/// <summary>Built-ins whose range of results follows from their arguments.</summary>
internal static class NumberFunctions
{
    public static readonly Provider[] Providers =
    [
        new("count sizeof", args =>
            args.Count == 1 && args[0]!.Erased().IsOnly(Kinds.Array) && args.ArrayAt(0) is { } array
                ? new IntAtom(array.MinCount, array.IsSealed ? array.MaxCount : long.MaxValue)
                : null
        ),
        new("rand mt_rand random_int", args =>
            args.Count == 2 ? Between(Widening.Hull(args[0]!)?.Min ?? long.MinValue, Widening.Hull(args[1]!)?.Max ?? long.MaxValue) : null
        ),
        new("min max", Extreme) { TakesSpreads = true },
        new("hrtime", args => args.IsTrue(0) ? PhpType.Int.Marked(TypeMarks.Calculated) : null),
        new("hexdec", _ => PhpType.NonNegativeInt.Marked(TypeMarks.Calculated)),
        new("abs", args =>
            args[0]!.Kinds switch
            {
                Kinds.Int => PhpType.NonNegativeInt,
                Kinds.Float => PhpType.Float,
                _ => null,
            }
        ),
        new("pow", args =>
            args.All.All(each => each.IsOnly(Kinds.Int | Kinds.Float)) ? Arithmetic.Apply(Syntax.BinaryOperator.Power, args[0]!, args[1]!) : null
        ),
        ArrayFunctions.OnArray("array_sum array_product", (_, array) => Total(array)),
    ];

    private static PhpType Total(ArrayAtom array) =>
        array.IsEmpty || array.Values.IsOnly(Kinds.Int) ? PhpType.Int
        : (array.Values.IsOnly(Kinds.Float) && array.IsNonEmpty) || array.Fields.Any(field => field is { IsOptional: false, Type.Kinds: Kinds.Float })
            ? PhpType.Float
        : PhpType.Number;

    private static PhpType? Extreme(Args args)
    {
        if (args.Count == 1 && !args.IsSpread(0))
            return args.ArrayAt(0) is { IsEmpty: false } array ? array.Values : null;
        PhpType[] values =
        [
            .. args.All.SelectMany((type, i) =>
                !args.IsSpread(i) ? [type]
                : args.ArrayAt(i) is { IsSealed: true } tuple ? tuple.Fields.Select(field => field.Type)
                : [args.ArrayAt(i)?.Values ?? PhpType.Mixed]
            ),
        ];
        return values is [] or [{ Kinds: Kinds.Array }] ? null : Extreme(values, greatest: args.Name == "max");
    }

    private static PhpType Between(long min, long max) => min <= max ? new IntAtom(min, max) : PhpType.Int;

    private static PhpType Extreme(PhpType[] values, bool greatest)
    {
        if (!Array.TrueForAll(values, value => value.IsOnly(Kinds.Int)))
            return PhpType.Union(values);
        IntAtom[] ranges = Array.ConvertAll(values, value => Widening.Hull(value)!);
        return greatest
            ? new IntAtom(ranges.Max(range => range.Min), ranges.Max(range => range.Max))
            : new IntAtom(ranges.Min(range => range.Min), ranges.Min(range => range.Max));
    }
}
