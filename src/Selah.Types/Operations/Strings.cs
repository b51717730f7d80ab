using System.Globalization;
using Selah.Syntax;

namespace Selah.Types;

/// <summary>Conversion to string, and concatenation, on types.</summary>
public static class Strings
{
    private const int LongestLiteral = 1000,
        MostLiterals = 64;

    public static PhpType Literal(string value) => value.Length < LongestLiteral ? PhpType.Of(value) : PhpType.NonFalsyString;

    public static PhpType From(PhpType type)
    {
        Recursion.Guard();
        return type.Map(atom =>
                atom switch
                {
                    StringAtom or ClassStringAtom => null,
                    TemplateAtom template => template.Bound.IsOnly(Kinds.AnyString) ? null : From(template.Bound),
                    { Kind: Kinds.Null or Kinds.False or Kinds.Void } => PhpType.Of(""),
                    { Kind: Kinds.True } => PhpType.Of("1"),
                    { Kind: Kinds.Bool } => PhpType.Of("").Or(PhpType.Of("1")),
                    IntAtom { IsLiteral: true } number => PhpType.Of(number.Min.ToString(CultureInfo.InvariantCulture)),
                    IntAtom small when (Int128)small.Max - small.Min < 16 => PhpType.Union(
                        Enumerable.Range(0, (int)(small.Max - small.Min) + 1).Select(step => From(PhpType.Of(small.Min + step)))
                    ),
                    IntAtom range => new StringAtom(StringTraits.Numeric | StringTraits.Lowercase | (range.FromLiterals ? StringTraits.Literal : 0)),
                    FloatAtom { Value: { } value } => PhpType.Of(TypePrinter.FormatFloat(value)),
                    { Kind: Kinds.Float or Kinds.Numeric } => PhpType.NumericString,
                    _ => PhpType.String,
                }
            )
            .WithMarks(TypeMarks.None);
    }

    public static PhpType Concat(PhpType left, PhpType right)
    {
        bool numeric = left.IsOnly(Kinds.Int) && right.IsOnly(Kinds.Int) && Widening.Hull(right)!.Min >= 0;
        (left, right) = (From(left).Erased(), From(right).Erased());
        if (left.Atoms.Count * right.Atoms.Count is > 0 and <= MostLiterals && AllLiteral(left) && AllLiteral(right))
        {
            var joined = new UnionBuilder();
            foreach (Atom a in left.Atoms)
                foreach (Atom b in right.Atoms)
                    joined.Add(Literal(ValueOf(a) + ValueOf(b)));
            return joined.Build();
        }
        StringTraits x = TraitsOf(left),
            y = TraitsOf(right);
        StringTraits traits = (x & y & (StringTraits.Lowercase | StringTraits.Literal)) | ((x | y) & StringTraits.NonFalsy);
        if ((x & y & StringTraits.NonEmpty) != 0)
            traits |= StringTraits.NonFalsy;
        return new StringAtom(numeric ? StringTraits.Numeric : traits);
    }

    /// <summary>What holds of every string in the type.</summary>
    public static StringTraits TraitsOf(PhpType type)
    {
        StringTraits traits = type.IsNever ? StringTraits.None : ~StringTraits.None;
        foreach (Atom atom in type.Atoms)
        {
            traits &= atom is ClassStringAtom name
                ? StringTraits.NonFalsy | (name.IsExact ? StringTraits.Literal : 0)
                : (atom as StringAtom)?.Traits ?? 0;
        }
        return traits;
    }

    private static string? ValueOf(Atom atom) => atom is ClassStringAtom name ? name.ExactName?.Text : (atom as StringAtom)?.Value;

    private static bool AllLiteral(PhpType type)
    {
        foreach (Atom atom in type.Atoms)
            if (ValueOf(atom) is null)
                return false;
        return true;
    }
}
