using Selah.Syntax;

namespace Selah.Types;

internal static class ScalarSubtyping
{
    public static bool Fits(Atom given, Atom wanted, Subtyping subtyping, ref Misfit misfit)
    {
        if (Contains(wanted, given, subtyping))
            return wanted is not KeywordAtom keyword || HasTruth(given, keyword.Truth, ref misfit);
        if (subtyping.Converts && given.Kind == Kinds.Int && wanted is FloatAtom { Value: null })
            return true;

        bool bothRefineStrings = given is StringAtom { Value: null } or ClassStringAtom { IsExact: false } && wanted is StringAtom { Value: null };
        bool mayNameClass =
            (wanted is ClassStringAtom && given is StringAtom text && !text.Has(StringTraits.Numeric) && text.Value != "")
            || (wanted is ClassStringAtom { Of: TemplateAtom } && given is ClassStringAtom);
        bool rangesOverlap = given is IntAtom a && wanted is IntAtom b && a.Min <= b.Max && b.Min <= a.Max && a.IsUnbounded;
        if (given.Kind == Kinds.ArrayKey && wanted.Is(Kinds.AnyKey))
            misfit = Misfit.Wider | Misfit.FromMixed | Misfit.Scalar;
        else if (given.Kind == Kinds.Scalar)
            misfit = Misfit.Wider;
        else if (given.Kind == Kinds.Numeric || given.Kind == Kinds.Bool)
            misfit = given.Kind == Kinds.Bool && wanted.Is(Kinds.AnyBool) ? Misfit.None : Misfit.Scalar;
        else if (
            bothRefineStrings
            || mayNameClass
            || rangesOverlap
            || (given is not IntAtom { IsUnbounded: false } && Contains(given, wanted, subtyping))
        )
        {
            misfit = Misfit.Wider;
        }
        else if (!IsLiteral(wanted) && !(given.Is(Kinds.AnyString) && wanted.Is(Kinds.AnyString)) && given.Kind != wanted.Kind)
            misfit = Misfit.Scalar;
        return false;
    }

    public static bool HasTruth(Atom given, Truth truth, ref Misfit misfit)
    {
        bool has = truth switch
        {
            Truth.Truthy => Truthiness.Of(given) == true,
            Truth.Falsy => Truthiness.Of(given) == false,
            Truth.NotNull => given is not KeywordAtom { Kind: Kinds.Null or Kinds.Void or Kinds.Mixed, Truth: Truth.Unknown or Truth.Falsy },
            _ => true,
        };
        if (!has && Truthiness.Of(given) is null)
            misfit = given.Kind == Kinds.Mixed ? Misfit.Wider | Misfit.FromMixed : Misfit.Wider;
        return has;
    }

    private static bool IsLiteral(Atom atom) =>
        atom is IntAtom { IsLiteral: true } or StringAtom { Value: not null } or FloatAtom { Value: not null };

    private static bool Contains(Atom wide, Atom narrow, Subtyping subtyping) =>
        (wide, narrow) switch
        {
            ({ Kind: Kinds.Scalar }, _) => true,
            ({ Kind: Kinds.ArrayKey }, _) => narrow.Is(Kinds.AnyKey),
            ({ Kind: Kinds.Numeric }, _) => narrow.Is(Kinds.AnyNumber) || (narrow is StringAtom text && text.Has(StringTraits.Numeric)),
            ({ Kind: Kinds.Bool }, _) => narrow.Is(Kinds.AnyBool),
            (IntAtom a, IntAtom b) => a.Min <= b.Min && b.Max <= a.Max && (!a.FromLiterals || b.FromLiterals || b.IsLiteral),
            (FloatAtom a, FloatAtom b) => a.Value is null || a.Equals(b),
            (StringAtom { Value: { } value }, _) => value == ((narrow as StringAtom)?.Value ?? (narrow as ClassStringAtom)?.ExactName?.Text),
            (StringAtom { Traits: StringTraits.Callable }, StringAtom { Value: not null }) => subtyping.Classes.SignatureOf(narrow) is not null,
            (StringAtom a, StringAtom b) => b.Has(a.Traits),
            (StringAtom a, ClassStringAtom b) => (a.Traits & ~StringTraits.NonFalsy & ~(b.IsExact ? StringTraits.Literal : 0)) == 0,
            (ClassStringAtom a, ClassStringAtom b) => ContainsClass(a, b, subtyping),
            (ClassStringAtom { ExactName: { } name }, StringAtom b) => name.Text == b.Value,
            _ => wide is KeywordAtom && wide.Kind == narrow.Kind,
        };

    private static bool ContainsClass(ClassStringAtom wide, ClassStringAtom narrow, Subtyping subtyping)
    {
        if (wide.ExactName is { } exact)
            return exact.Folded == narrow.ExactName?.Folded;
        if (wide.Form == ClassStringKind.Trait)
        {
            return narrow.Form == wide.Form || (narrow.ExactName is { } name && subtyping.Classes.FactsOf(name)?.Form == ClassKind.Trait);
        }
        if (narrow.Form == ClassStringKind.Trait)
            return subtyping.Converts && wide.Of is null;

        // A class that is missing has been reported where it was named.
        if (subtyping.Converts && narrow.ExactName is { } named && subtyping.Classes.FactsOf(named) is null)
            return true;

        // A class's name says nothing of its type arguments.
        Atom? wanted = wide.Of is InstanceAtom generic ? generic with { Arguments = [] } : wide.Of;
        if (wanted is TemplateAtom sought && narrow.Of is TemplateAtom given && sought.Id == given.Id)
            return true;
        return wanted is null || subtyping.IsSubtype(narrow.Of ?? ObjectAtom.Any, wanted);
    }
}
