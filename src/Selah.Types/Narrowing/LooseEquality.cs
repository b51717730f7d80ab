using Selah.Syntax;

namespace Selah.Types;

/// <summary>Narrowing by <c>==</c>, which converts between scalars and so rules out little.</summary>
internal static class LooseEquality
{
    public static PhpType Narrow(PhpType type, PhpType other, bool equal, Narrower narrower)
    {
        Recursion.Guard();
        if (other.Kinds is Kinds.True or Kinds.False)
            return Truthiness.Keep(type, equal == (other.Kinds == Kinds.True));
        if (!equal)
        {
            if (!Narrower.IsOneValue(other))
                return type;
            bool equalsNull = other.StringValue == "" || other.IntValue == 0 || other.Has(Kinds.Array);
            PhpType rest = narrower.Subtract(type, other);
            return equalsNull ? rest.Without(Kinds.Null | Kinds.False) : rest;
        }
        if (other.Erased().Has(Kinds.Mixed | Kinds.Scalar | Kinds.AnyBool))
            return type;
        return Narrower.Within(type, atom => atom switch
            {
                { Kind: Kinds.Null or Kinds.False } => Truthiness.Of(other) == true ? PhpType.Never : null,
                IntAtom range when other.Single is FloatAtom { Value: { } wanted } => wanted >= range.Min && wanted <= range.Max
                    ? null
                    : PhpType.Never,
                IntAtom when other.IsOnly(Kinds.Int) => narrower.Apply(atom, new Assertion(Claim.Identical, other)),
                FloatAtom { Value: { } value } when other.Single is FloatAtom { Value: { } wanted } => value == wanted ? null : PhpType.Never,
                StringAtom or ClassStringAtom when other.IsOnly(Kinds.AnyString) && other.Atoms.All(IsNonNumeric) => narrower.Apply(
                    atom,
                    new Assertion(Claim.Identical, other)
                ),
                InstanceAtom
                    when other.IsOnly(Kinds.Instance)
                        && !other.Atoms.Any(each =>
                            each is InstanceAtom { Class.Text: var name } && name.Contains("Date", StringComparison.Ordinal)
                        ) => narrower.Apply(atom, new Assertion(Claim.Identical, other)),
                IntAtom or FloatAtom when other.IsOnly(Kinds.Instance | Kinds.Array) => PhpType.Never,
                ArrayAtom when other.IsOnly(Kinds.AnyKey | Kinds.Float) => PhpType.Never,
                _ => null,
            });
    }

    private static bool IsNonNumeric(Atom atom) =>
        atom is ClassStringAtom || (atom is StringAtom { Value: not null } text && !text.Has(StringTraits.Numeric));
}
