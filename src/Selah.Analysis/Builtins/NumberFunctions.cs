using Selah.Types;

namespace Selah.Analysis;

/// <summary>Built-ins whose range of results follows from their arguments.</summary>
internal static class NumberFunctions
{
    public static PhpType? Result(string name, Args args) =>
        name switch
        {
            "count" or "sizeof" when args.Count == 1 && args[0]!.Erased().Single is ArrayAtom array => new IntAtom(
                array.MinCount,
                array.IsSealed ? array.MaxCount : long.MaxValue
            ),
            "rand" or "mt_rand" or "random_int" when args.Count == 2 => Between(
                Widening.Hull(args[0]!)?.Min ?? long.MinValue,
                Widening.Hull(args[1]!)?.Max ?? long.MaxValue
            ),
            "min" or "max" when args.Count == 1 => args.ArrayAt(0) is { IsEmpty: false } array ? array.Values : null,
            "min" or "max" when args.Count > 1 => Extreme([.. Enumerable.Range(0, args.Count).Select(i => args[i]!)], name == "max"),
            "hrtime" when args.IsTrue(0) => PhpType.Int.Marked(TypeMarks.Calculated),
            "hexdec" => PhpType.NonNegativeInt.Marked(TypeMarks.Calculated),
            "abs" when args[0] is { Kinds: Kinds.Int or Kinds.Float } number => number.Kinds == Kinds.Int ? PhpType.NonNegativeInt : PhpType.Float,
            "pow" when args.Count == 2 && args[0]!.IsOnly(Kinds.Int | Kinds.Float) && args[1]!.IsOnly(Kinds.Int | Kinds.Float) => Arithmetic.Apply(
                Syntax.BinaryOperator.Power,
                args[0]!,
                args[1]!
            ),
            "array_sum" or "array_product" when args.ArrayAt(0) is { } array => array.IsEmpty || array.Values.IsOnly(Kinds.Int) ? PhpType.Int
            : (array.Values.IsOnly(Kinds.Float) && array.IsNonEmpty)
            || array.Fields.Any(field => field is { IsOptional: false, Type.Kinds: Kinds.Float })
                ? PhpType.Float
            : PhpType.Number,
            _ => null,
        };

    public static PhpType? OfUnpacked(Args args, bool greatest)
    {
        PhpType[] values =
        [
            .. args.Site.Arguments.SelectMany(
                (argument, i) =>
                    !argument.Unpack ? [args[i]!]
                    : args.ArrayAt(i) is { IsSealed: true } tuple ? tuple.Fields.Select(field => field.Type)
                    : [args.ArrayAt(i)?.Values ?? PhpType.Mixed]
            ),
        ];
        return values is [] or [{ Kinds: Kinds.Array }] ? null : Extreme(values, greatest);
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
