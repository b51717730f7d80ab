using Selah.Syntax;

namespace Selah.Types;

/// <summary>
/// Gathers the verdicts on the parts of a compound type, or on the members of a union, in any order. The mildest failure names the
/// whole: where one part is only known too vaguely, the declaration is more likely imprecise than the code wrong.
/// </summary>
internal struct PartVerdicts
{
    private const Misfit Vague = Misfit.Wider | Misfit.FromMixed;

    private bool _failed,
        _converted;
    private Misfit _shared;

    public void Add(bool fits, Misfit misfit)
    {
        _converted |= fits && misfit.HasFlag(Misfit.ViaToString);
        if (fits)
            return;
        _shared = _failed ? (_shared & misfit) | ((_shared | misfit) & Vague) : misfit & ~Misfit.ViaToString;
        _failed = true;
    }

    public void Fail(Misfit misfit = Misfit.None) => Add(false, misfit);

    public void Compare(PhpType given, PhpType wanted, Subtyping subtyping) => Add(subtyping.Nested(given, wanted, out Misfit misfit), misfit);

    /// <summary>A field that holds all that is wanted and more, such as a nullable one, is only known too vaguely.</summary>
    public void CompareField(PhpType given, PhpType wanted, Subtyping subtyping)
    {
        bool fits = subtyping.Nested(given, wanted, out Misfit misfit);
        Add(fits, !fits && subtyping.Converts && subtyping.Nested(wanted, given, out _) ? misfit | Misfit.Wider : misfit);
    }

    public readonly bool Conclude(ref Misfit misfit)
    {
        if (_failed || _converted)
            misfit = _failed ? _shared : Misfit.ViaToString;
        return !_failed;
    }
}

internal static class ArraySubtyping
{
    public static bool Fits(Atom atom, ArrayAtom wanted, Subtyping subtyping, ref Misfit misfit)
    {
        if (atom is not ArrayAtom given)
        {
            if (atom.Kind == Kinds.Iterable || (atom.Kind == Kinds.Callable && wanted.IsCallable))
                misfit = Misfit.Wider;
            return false;
        }
        if (given.Variants.Count > 0 && given.Variants.All(variant => subtyping.AtomFits(variant, wanted, out _)))
            return true;
        if (given.IsEmpty)
            return !wanted.IsNonEmpty;
        if (wanted.IsEmpty)
        {
            if (!given.IsNonEmpty)
                misfit = Misfit.Wider;
            return false;
        }
        if (wanted.MappedClass is not null)
            wanted = ArrayAtom.Of(PhpType.ClassString, PhpType.Mixed);

        var parts = new PartVerdicts();
        if (wanted.IsList && !given.IsList && !(given.IsSealed && ArrayAtom.AreListKeys(given.Fields)))
        {
            parts.Fail(given.IsShape && given.Fields.Any(field => !field.Key.IsInt && !field.IsOptional) ? Misfit.None : Misfit.Wider);
        }
        if (wanted.HasEntry && !given.IsNonEmpty)
            parts.Fail(given.IsShape ? Misfit.None : Misfit.Wider);
        foreach (Field field in wanted.Fields)
            CompareField(given, field, subtyping, ref parts);
        CompareRest(given, wanted, subtyping, ref parts);
        // The merged shape also admits a mixture of the variants' fields.
        bool isMixture = subtyping.Converts && wanted.Variants.Count > 0 && !wanted.Variants.Any(variant => subtyping.Overlaps(given, variant));
        bool fits = parts.Conclude(ref misfit) && !isMixture;
        // That it may be no list outweighs that its values are unknown.
        if (wanted.IsList && !given.IsList)
            misfit &= ~Misfit.FromMixed;
        return fits;
    }

    public static bool EntriesFit(PhpType key, PhpType value, PhpType wantedKey, PhpType wantedValue, Subtyping subtyping, ref Misfit misfit)
    {
        var parts = new PartVerdicts();
        parts.Compare(key, wantedKey, subtyping);
        parts.Compare(value, wantedValue, subtyping);
        return parts.Conclude(ref misfit);
    }

    /// <summary>How an array that is no shape fails to be one.</summary>
    private static Misfit Unshaped(ArrayAtom given) =>
        given.RestValue.HasMixed || given.RestKey.Kinds == Kinds.ArrayKey ? Misfit.Wider | Misfit.FromMixed : Misfit.Wider;

    private static void CompareField(ArrayAtom given, Field wanted, Subtyping subtyping, ref PartVerdicts parts)
    {
        bool isFirstOfList = given is { IsList: true, HasEntry: true } && wanted.Key == new ArrayKey(0);
        if (given.Find(wanted.Key) is { } field)
        {
            if (field.IsOptional && !wanted.IsOptional && !isFirstOfList)
                parts.Fail();
            else
                parts.CompareField(field.Type, wanted.Type, subtyping);
        }
        else if (!given.IsSealed && subtyping.IsSubtype(wanted.Key.Atom, given.RestKey.Erased()))
        {
            if (!wanted.IsOptional && !isFirstOfList)
                parts.Fail(given.IsShape ? Misfit.None : Unshaped(given));
            if (!(wanted.IsOptional && given.IsShape && subtyping.Converts))
                parts.Compare(given.RestValue, wanted.Type, subtyping);
        }
        else if (!wanted.IsOptional)
        {
            parts.Fail();
        }
    }

    private static void CompareRest(ArrayAtom given, ArrayAtom wanted, Subtyping subtyping, ref PartVerdicts parts)
    {
        bool anyKey = wanted.IsList || wanted.RestKey.Kinds == Kinds.ArrayKey;
        foreach (Field field in given.Fields)
        {
            if (wanted.IndexOf(field.Key) >= 0)
                continue;
            if (wanted.IsSealed)
                parts.Fail(field.IsOptional ? Misfit.Wider : Misfit.None);
            else if (!anyKey)
                parts.Compare(field.Key.Atom, wanted.RestKey, subtyping);
            if (!wanted.IsSealed)
                parts.Compare(field.Type, wanted.RestValue, subtyping);
        }
        if (given.IsSealed)
            return;
        if (wanted.IsSealed)
        {
            bool keysAllKnown = given.RestKey.Atoms.All(key => ArrayKey.Of(key) is { } known && wanted.IndexOf(known) >= 0);
            if (!keysAllKnown)
                parts.Fail(given.IsShape ? Misfit.None : Unshaped(given));
            return;
        }
        if (!anyKey)
            parts.Compare(Generics.AsArrayKey(given.RestKey), wanted.RestKey, subtyping);
        parts.Compare(given.RestValue, wanted.RestValue, subtyping);
    }
}
