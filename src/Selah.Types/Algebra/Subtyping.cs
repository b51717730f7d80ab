using Selah.Syntax;

namespace Selah.Types;

/// <summary>How a value fails to fit a type, or at what price it fits. This picks between an issue and its milder forms.</summary>
[Flags]
public enum Misfit
{
    None = 0,

    /// <summary>The value's type is wider than the wanted one, so the value may still fit.</summary>
    Wider = 1,
    FromMixed = 2,

    /// <summary>Both are scalars, which PHP converts unless types are strict.</summary>
    Scalar = 4,

    /// <summary>It fits, through <c>__toString</c>.</summary>
    ViaToString = 8,
}

/// <summary>The subtype relation. <see cref="IsSubtype"/> is exact; <see cref="Fits(PhpType, PhpType, out Misfit, Kinds)"/> adds PHP's conversions.</summary>
public sealed class Subtyping(IClassHierarchy classes)
{
    private const int DeepestComparison = 40;

    private bool _converts;
    private int _depth;

    public IClassHierarchy Classes { get; } = classes;

    public bool IsSubtype(PhpType given, PhpType wanted) => Compare(given, wanted, converts: false, Kinds.None, out _);

    /// <summary>Whether the value can be passed, returned or stored as <paramref name="wanted"/>, its <paramref name="ignored"/> members aside.</summary>
    public bool Fits(PhpType given, PhpType wanted, out Misfit misfit, Kinds ignored = Kinds.None) =>
        Compare(given, wanted, converts: true, ignored, out misfit);

    public bool Fits(PhpType given, PhpType wanted) => Fits(given, wanted, out _);

    /// <summary>Whether at least one member fits.</summary>
    public bool PartlyFits(PhpType given, PhpType wanted, Kinds ignored = Kinds.None)
    {
        foreach (Atom atom in given.Atoms)
        {
            if (!atom.Is(ignored) && (Fits(atom, wanted, out Misfit misfit) || misfit.HasFlag(Misfit.FromMixed)))
                return true;
        }
        return false;
    }

    /// <summary>For the parts of a compound type: keeps the mode of the comparison under way, and adds to its verdict.</summary>
    internal bool Nested(PhpType given, PhpType wanted, out Misfit misfit) =>
        Compare(
            given,
            wanted,
            _converts,
            (given.Is(TypeMarks.IgnoreNull) ? Kinds.Null : 0) | (given.Is(TypeMarks.IgnoreFalse) ? Kinds.False : 0),
            out misfit
        );

    internal bool Converts => _converts;

    private bool Compare(PhpType given, PhpType wanted, bool converts, Kinds ignored, out Misfit misfit)
    {
        Recursion.Guard();
        misfit = Misfit.None;
        if (ReferenceEquals(given, wanted) || (wanted.HasMixed && wanted.Single is null or KeywordAtom { Truth: Truth.Unknown }))
            return true;
        if (given.IsCommon && wanted.IsCommon && (given.Kinds & ~wanted.Kinds & ~ignored) == 0)
            return true;
        if (_depth > DeepestComparison)
            return true;

        (bool outer, _converts) = (_converts, converts);
        _depth++;
        var members = new PartVerdicts();
        foreach (Atom atom in given.Atoms)
        {
            if (atom.Is(ignored))
                continue;
            bool memberFits = MemberFits(atom, wanted, ignored, out Misfit own);
            members.Add(memberFits, own);
            // The exact relation gives no reason, so one failure settles it.
            if (!memberFits && !converts)
                break;
        }
        bool fits = members.Conclude(ref misfit);
        _depth--;
        _converts = outer;
        return fits;
    }

    private bool MemberFits(Atom given, PhpType wanted, Kinds ignored, out Misfit misfit)
    {
        Recursion.Guard();
        misfit = Misfit.None;
        // An array's keys are rarely known better than this, so they are trusted to be of the ints and strings that are wanted.
        if (_converts && given.Kind == Kinds.ArrayKey && wanted.Has(Kinds.Int) && wanted.Has(Kinds.AnyString))
            return true;
        bool viaToString = false;
        foreach (Atom option in wanted.Atoms)
        {
            if (!AtomFits(given, option, out Misfit own))
                misfit |= own;
            else if (own.HasFlag(Misfit.ViaToString))
                viaToString = true;
            else
            {
                misfit = Misfit.None;
                return true;
            }
        }
        if (viaToString)
        {
            misfit = Misfit.ViaToString;
            return true;
        }
        if (wanted.FromDocblock)
            misfit &= ~Misfit.Scalar;

        if (given is TemplateAtom { Bound.HasMixed: true } && wanted.IsOnly(Kinds.Template | Kinds.Null))
        {
            misfit = Misfit.None;
            return false;
        }
        if (given is TemplateAtom && wanted.Single is TemplateAtom { Also.Count: > 0 } && misfit == Misfit.Wider)
            return false;
        if (given is TemplateAtom or DerivedAtom)
        {
            return Compare(
                given is TemplateAtom template ? template.Bound : Derivations.UpperBound((DerivedAtom)given, this),
                wanted,
                _converts,
                ignored,
                out misfit
            );
        }
        if (
            wanted.Atoms.Count < 2
            || Split(given, wanted) is not { } parts
            || !Array.TrueForAll(parts, part => MemberFits(part, wanted, ignored, out _))
        )
            return false;
        misfit = Misfit.None;
        return true;
    }

    /// <summary>The cases of an atom, which several members of a union may cover between them.</summary>
    private Atom[]? Split(Atom atom, PhpType wanted) =>
        atom switch
        {
            { Kind: Kinds.ArrayKey } => [IntAtom.Any, StringAtom.Any],
            { Kind: Kinds.Numeric } => [IntAtom.Any, FloatAtom.Any, PhpType.NumericString.Single!],
            { Kind: Kinds.Scalar } => [IntAtom.Any, FloatAtom.Any, StringAtom.Any, PhpType.Bool.Single!],
            IntAtom { IsLiteral: false } range when (Int128)range.Max - range.Min < wanted.Atoms.Count =>
            [
                .. Enumerable.Range(0, (int)(range.Max - range.Min) + 1).Select(step => new IntAtom(range.Min + step, range.Min + step)),
            ],
            IterableAtom iterable =>
            [
                ArrayAtom.Of(Generics.AsArrayKey(iterable.Key), iterable.Value),
                new InstanceAtom(Known.Traversable, [iterable.Key, iterable.Value]),
            ],
            InstanceAtom instance when !(Classes.FactsOf(instance.Class)?.CaseNames.Count > wanted.Atoms.Count) => Generics.Cases(instance, Classes),
            _ => null,
        };

    internal bool AtomFits(Atom given, Atom wanted, out Misfit misfit)
    {
        Recursion.Guard();
        misfit = Misfit.None;
        if (ReferenceEquals(given, wanted))
            return true;
        if (wanted is KeywordAtom { Kind: Kinds.Mixed } top)
            return ScalarSubtyping.HasTruth(given, top.Truth, ref misfit);
        if (given.Kind == Kinds.Mixed)
        {
            misfit = Misfit.Wider | Misfit.FromMixed;
            return wanted is TemplateAtom { Bound.HasMixed: true } && _converts;
        }
        if (wanted is IntersectableAtom { Also.Count: > 0 } all)
        {
            foreach (Atom side in all.Sides)
            {
                if (AtomFits(given, side, out misfit))
                    continue;
                if (given is TemplateAtom && all.Sides.Contains(given))
                    misfit = Misfit.Wider;
                return false;
            }
            return true;
        }
        if (given is IntersectableAtom { Also.Count: > 0 } any)
        {
            foreach (Atom side in any.Sides)
            {
                if (AtomFits(side, wanted, out Misfit own))
                    return true;
                misfit |= own;
            }
            return false;
        }
        if (given is TemplateAtom template)
        {
            return wanted is TemplateAtom other && template.Id == other.Id
                ? _converts || Nested(template.Bound, other.Bound, out misfit)
                : Nested(template.Bound, wanted, out misfit) && !(template.Bound.HasMixed && wanted is TemplateAtom);
        }

        switch (wanted)
        {
            case TemplateAtom wantedTemplate:
                return _converts && given.Is(Kinds.Null | Kinds.ArrayKey) && wantedTemplate.Bound.Has(given.Kind);
            case DerivedAtom derived:
                return given.Equals(derived)
                    || (
                        _converts
                        && (derived.How == Derivation.Conditional || derived.Operands[0].Single is InstanceAtom)
                        && Nested(given, Derivations.UpperBound(derived, this), out misfit)
                    );
            case CallableAtom callable:
                return CallableSubtyping.Fits(given, callable, this, ref misfit);
            case ArrayAtom array:
                return ArraySubtyping.Fits(given, array, this, ref misfit);
            case IterableAtom iterable:
                return Generics.Iterated(given, Classes) is var (key, value)
                    && ArraySubtyping.EntriesFit(key, value, iterable.Key, iterable.Value, this, ref misfit);
            case InstanceAtom instance:
                return ObjectSubtyping.Fits(given, instance, this, ref misfit);
            case ObjectAtom shape:
                return ObjectSubtyping.Fits(given, shape, this, ref misfit);
            case StringAtom { Traits: StringTraits.None } when _converts && HasMethod(given, Known.ToText):
                misfit = Misfit.ViaToString;
                return true;
            case { Kind: Kinds.Null or Kinds.Void }:
                return given.Is(Kinds.Null | Kinds.Void);
            default:
                if (given.Is(Kinds.AnyScalar) && wanted.Is(Kinds.AnyScalar))
                    return ScalarSubtyping.Fits(given, wanted, this, ref misfit);
                if (given.Kind == Kinds.Callable && wanted is StringAtom text && text.Has(StringTraits.Callable))
                    misfit = Misfit.Wider;
                return given.Kind == wanted.Kind;
        }
    }

    public bool HasMethod(Atom atom, Name folded)
    {
        Recursion.Guard();
        return atom switch
        {
            IntersectableAtom { Also.Count: > 0 } both => both.Sides.Any(side => HasMethod(side, folded)),
            InstanceAtom instance => Classes.FactsOf(instance.Class)?.HasMethod(folded) == true,
            ObjectAtom shape => shape.Methods.Contains(folded.Text),
            _ => atom.Kind == Kinds.Closure && folded == Known.Invoke,
        };
    }
}
