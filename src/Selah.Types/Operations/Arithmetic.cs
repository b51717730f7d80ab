using Selah.Syntax;

namespace Selah.Types;

/// <summary>The result types of the numeric and bitwise operators. Operands that PHP would refuse count as numbers.</summary>
public static class Arithmetic
{
    private const int MostPairs = 128;

    public static PhpType Apply(BinaryOperator op, PhpType left, PhpType right)
    {
        (left, right) = (left.Erased(), right.Erased());
        if (left.Atoms.Count * right.Atoms.Count > MostPairs)
            (left, right) = (Coarsen(left), Coarsen(right));
        if (op == BinaryOperator.Add && left.Has(Kinds.Array) && right.Has(Kinds.Array))
            (left, right) = (left.Only(Kinds.Array | Kinds.Mixed), right.Only(Kinds.Array | Kinds.Mixed));
        var result = new UnionBuilder();
        foreach (Atom a in left.Atoms)
            foreach (Atom b in right.Atoms)
                result.Add(Pair(op, a, b));
        return result.Build();
    }

    public static PhpType Negate(PhpType operand) =>
        operand
            .Erased()
            .Map(atom =>
                AsNumber(atom) switch
                {
                    IntAtom { Max: long.MinValue } => PhpType.Of(-(double)long.MinValue),
                    IntAtom range => new IntAtom(Flip(range.Max), Flip(range.Min)),
                    FloatAtom number => new FloatAtom(-number.Value),
                    _ => atom.Kind == Kinds.Mixed ? PhpType.Mixed : PhpType.Number,
                }
            )
            .WithMarks(TypeMarks.None);

    public static PhpType Invert(PhpType operand) =>
        operand.IntValue is { } value ? PhpType.Of(~value)
        : operand.IsOnly(Kinds.AnyString) ? PhpType.String
        : operand.HasMixed ? PhpType.Mixed
        : PhpType.Int;

    private static long Flip(long bound) =>
        bound == long.MinValue ? long.MaxValue
        : bound == long.MaxValue ? long.MinValue
        : -bound;

    private static PhpType Coarsen(PhpType type) =>
        Widening.Hull(type) is { } hull ? Widening.Literals(type.Without(Kinds.Int)).Or(hull) : Widening.Literals(type);

    private static Atom? AsNumber(Atom atom) =>
        atom switch
        {
            IntAtom or FloatAtom => atom,
            { Kind: Kinds.Null or Kinds.False } => new IntAtom(0, 0),
            { Kind: Kinds.True } => new IntAtom(1, 1),
            { Kind: Kinds.Bool } => IntAtom.Any,
            StringAtom { Value: { } text } when StringAtom.ParseNumber(text) is { } number => long.TryParse(
                text,
                System.Globalization.CultureInfo.InvariantCulture,
                out long whole
            )
                ? new IntAtom(whole, whole)
                : new FloatAtom(number),
            _ => null,
        };

    private static PhpType Pair(BinaryOperator op, Atom a, Atom b)
    {
        if (op == BinaryOperator.Add && a is ArrayAtom first && b is ArrayAtom second)
            return ArrayOperations.Plus(first, second);
        bool bitwise = op is BinaryOperator.BitwiseAnd or BinaryOperator.BitwiseOr or BinaryOperator.BitwiseXor;
        if (bitwise && a.Is(Kinds.AnyString) && b.Is(Kinds.AnyString))
            return PhpType.String;
        if (a.Kind == Kinds.Mixed || b.Kind == Kinds.Mixed)
            return PhpType.Mixed;

        if (a.Kind == Kinds.Array || b.Kind == Kinds.Array)
            return PhpType.Number;
        (Atom? x, Atom? y) = (AsNumber(a), AsNumber(b));
        if (bitwise || op is BinaryOperator.ShiftLeft or BinaryOperator.ShiftRight)
            return Bits(op, x as IntAtom ?? IntAtom.Any, y as IntAtom ?? IntAtom.Any);
        if (op == BinaryOperator.Modulo)
            return Modulo(x as IntAtom ?? IntAtom.Any, y as IntAtom ?? IntAtom.Any);
        if (x is IntAtom p && y is IntAtom q)
            return Ints(op, p, q);
        if (ValueOf(x) is { } m && ValueOf(y) is { } n)
            return PhpType.Of(Floats(op, m, n));
        return x is FloatAtom || y is FloatAtom ? PhpType.Float : PhpType.Number;
    }

    private static double? ValueOf(Atom? atom) => atom is IntAtom { IsLiteral: true } whole ? whole.Min : (atom as FloatAtom)?.Value;

    private static double Floats(BinaryOperator op, double a, double b) =>
        op switch
        {
            BinaryOperator.Add => a + b,
            BinaryOperator.Subtract => a - b,
            BinaryOperator.Multiply => a * b,
            BinaryOperator.Divide => a / b,
            _ => Math.Pow(a, b),
        };

    private static PhpType Ints(BinaryOperator op, IntAtom a, IntAtom b)
    {
        if (a.IsLiteral && b.IsLiteral)
            return Literals(op, a.Min, b.Min);
        if (op == BinaryOperator.Divide)
            return PhpType.Number;
        if (op == BinaryOperator.Power)
            return Power(a, b);

        // Doubles carry the infinities; a bound too large for them to hold exactly is dropped.
        (double aMin, double aMax, double bMin, double bMax) = (Real(a.Min), Real(a.Max), Real(b.Min), Real(b.Max));
        ReadOnlySpan<double> corners = op switch
        {
            BinaryOperator.Add => [aMin + bMin, aMax + bMax],
            BinaryOperator.Subtract => [aMin - bMax, aMax - bMin],
            _ => [Times(aMin, bMin), Times(aMin, bMax), Times(aMax, bMin), Times(aMax, bMax)],
        };
        (double min, double max) = (corners[0], corners[0]);
        foreach (double corner in corners)
            (min, max) = (Math.Min(min, corner), Math.Max(max, corner));
        const double exact = 1L << 53;
        PhpType range = new IntAtom(Math.Abs(min) < exact ? (long)min : long.MinValue, Math.Abs(max) < exact ? (long)max : long.MaxValue);
        return range.Marked(TypeMarks.Calculated);

        static double Real(long bound) =>
            bound == long.MinValue ? double.NegativeInfinity
            : bound == long.MaxValue ? double.PositiveInfinity
            : bound;
        static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;
    }

    private static PhpType Literals(BinaryOperator op, long a, long b)
    {
        if (op == BinaryOperator.Divide && b == 0)
            return PhpType.Never;
        double real = Floats(op, a, b);
        Int128? whole = op switch
        {
            BinaryOperator.Add => (Int128)a + b,
            BinaryOperator.Subtract => (Int128)a - b,
            BinaryOperator.Multiply => (Int128)a * b,
            BinaryOperator.Divide => (Int128)a % b == 0 ? (Int128)a / b : null,
            _ => b is >= 0 and < 64 && Math.Abs(real) < 1e19 ? (Int128)System.Numerics.BigInteger.Pow(a, (int)b) : null,
        };
        return whole >= long.MinValue && whole <= long.MaxValue ? PhpType.Of((long)whole.Value) : PhpType.Of(real);
    }

    private static PhpType Power(IntAtom a, IntAtom b)
    {
        if (b is { Min: 0, Max: 0 })
            return PhpType.Of(1);
        if (b.Min < 0)
            return b.Max < 0 ? PhpType.Float
                : a.IsUnbounded || b.IsUnbounded ? PhpType.Int.Marked(TypeMarks.Calculated)
                : PhpType.Number;
        if (a.Min > 0 || (a.Max < 0 && b.IsLiteral && b.Min % 2 == 0))
            return PhpType.PositiveInt;
        if (a.Max < 0 && b.IsLiteral)
            return new IntAtom(long.MinValue, -1);
        return a.Min == 0 || (b.IsLiteral && b.Min % 2 == 0 && !a.IsUnbounded) ? PhpType.NonNegativeInt : PhpType.Int.Marked(TypeMarks.Calculated);
    }

    /// <summary>The remainder takes the sign of the dividend, and is smaller in size than the divisor.</summary>
    private static PhpType Modulo(IntAtom a, IntAtom b)
    {
        if (b is { Min: 0, Max: 0 })
            return PhpType.Never;
        if (a.IsLiteral && b.IsLiteral)
            return PhpType.Of((long)((Int128)a.Min % b.Min));
        long size = b.Min == long.MinValue || b.Max == long.MaxValue ? long.MaxValue : Math.Max(Math.Abs(b.Min), Math.Abs(b.Max)) - 1;
        return new IntAtom(a.Min >= 0 ? 0 : Flip(size), a.Max <= 0 ? 0 : size);
    }

    private static PhpType Bits(BinaryOperator op, IntAtom a, IntAtom b)
    {
        if (!a.IsLiteral || !b.IsLiteral)
            return PhpType.Int.Marked(TypeMarks.Calculated);
        return PhpType.Of(
            op switch
            {
                BinaryOperator.BitwiseAnd => a.Min & b.Min,
                BinaryOperator.BitwiseOr => a.Min | b.Min,
                BinaryOperator.BitwiseXor => a.Min ^ b.Min,
                BinaryOperator.ShiftLeft => b.Min is >= 0 and < 64 ? a.Min << (int)b.Min : 0,
                _ => a.Min >> (int)Math.Clamp(b.Min, 0, 63),
            }
        );
    }
}
