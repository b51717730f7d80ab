namespace Selah.Types;

internal static class CallableSubtyping
{
    public static bool Fits(Atom atom, CallableAtom wanted, Subtyping subtyping, ref Misfit misfit)
    {
        if (wanted.Kind == Kinds.Closure && atom.Kind != Kinds.Closure)
        {
            if (atom.Is(Kinds.Callable | Kinds.Object))
                misfit = Misfit.Wider;
            return false;
        }
        if ((atom as CallableAtom ?? subtyping.Classes.SignatureOf(atom)) is not { } given)
        {
            return atom is ArrayAtom { IsCallable: true }
                || subtyping.HasMethod(atom, Known.Invoke)
                || (atom is StringAtom text && text.Has(StringTraits.Callable))
                || (subtyping.Converts && MayBeCallable(atom, ref misfit));
        }
        if (given.Purity > wanted.Purity && !(given.Purity == Purity.ReadsSelf && atom.Kind == Kinds.String))
        {
            misfit = Misfit.Wider;
            return false;
        }
        if (wanted.Return is null)
            return true;
        if (given.Return is null)
        {
            if (wanted.Return.IsMixed && wanted.Parameters.All(each => each.Type.IsMixed) && subtyping.Converts)
                return true;
            misfit = Misfit.Wider | Misfit.FromMixed;
            return false;
        }

        if (given.Templates.Count > 0)
            given = Inference.Instantiate(given, wanted, subtyping);
        var parts = new PartVerdicts();
        for (int i = 0; i < Math.Max(given.Parameters.Count, wanted.Parameters.Count); i++)
        {
            if (given.ParameterAt(i) is not { } takes)
                break;
            if (wanted.ParameterAt(i) is not { } passed)
                parts.Add(takes.IsOptional || takes.IsVariadic, Misfit.None);
            else if (!(passed.Type.HasMixed && subtyping.Converts))
                parts.Compare(passed.Type, takes.Type, subtyping);
        }
        if (wanted.Return.Kinds != Kinds.Void)
            parts.Compare(given.Return!, wanted.Return, subtyping);
        return parts.Conclude(ref misfit);
    }

    /// <summary>A name that cannot be looked up here is given the benefit of the doubt; the call site checks literal ones.</summary>
    private static bool MayBeCallable(Atom atom, ref Misfit misfit)
    {
        switch (atom)
        {
            case StringAtom text:
                return text.Value != "";
            case ObjectAtom:
                return true;
            case ArrayAtom { IsShape: true } pair:
                return pair.Fields.Count == 2
                    && pair.Find(new ArrayKey(0))?.Type.Erased().Has(Kinds.AnyObject | Kinds.AnyString | Kinds.Mixed) == true
                    && pair.Find(new ArrayKey(1))?.Type.Erased().Has(Kinds.AnyString | Kinds.Mixed | Kinds.ArrayKey) == true;
            case ArrayAtom { IsEmpty: false } array when array.RestValue.Has(Kinds.Mixed | Kinds.AnyString):
                misfit = array.RestValue.HasMixed ? Misfit.Wider | Misfit.FromMixed : Misfit.Wider;
                return false;
            default:
                return false;
        }
    }
}
