using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Whether an offset suits a container, over all the members of both.</summary>
internal struct OffsetVerdict
{
    private bool _anyFits,
        _anyMisses,
        _anyMissesAsKey,
        _fromMixed;

    public void Accept() => _anyFits = true;

    public void Judge(Checker c, Atom offset, PhpType keys, ArrayAtom? array)
    {
        PhpType given = Derivations.Flatten(offset, c.Types);
        if (
            offset.Is(Kinds.Mixed | Kinds.Null)
            || (keys.Kinds == Kinds.ArrayKey && offset.Is(Kinds.AnyKey))
            || c.Types.Fits(offset, keys, out Misfit misfit)
        )
        {
            _anyFits = true;
            return;
        }
        bool legal = !given.Erased().Has(~(Kinds.AnyKey | Kinds.Mixed | Kinds.Numeric | Kinds.Scalar));
        bool overlaps =
            legal
            && !keys.IsNever
            && (
                c.Types.Overlaps(given, keys)
                || (given.Has(Kinds.String) && array is not null && keys.Has(Kinds.Int) && given.Find<StringAtom>()!.Has(StringTraits.Numeric))
            );
        _fromMixed |= overlaps && misfit.HasFlag(Misfit.FromMixed) && array is { IsShape: false };
        _anyFits |= overlaps;
        bool misses = !overlaps || (keys.Kinds == Kinds.ClassString && offset is StringAtom { Value: null } && array is { IsShape: false });
        _anyMisses |= misses;
        // PHP makes an int of false, and of a float that it writes under.
        _anyMissesAsKey |= misses && !(keys.Has(Kinds.Int | Kinds.ArrayKey) && offset.Is(array is null ? Kinds.False | Kinds.Float : Kinds.False));
    }

    public readonly void Report(Checker c, ArrayFetch fetch, PhpType container, PhpType offset, bool quietly)
    {
        if (_fromMixed && !quietly)
            c.Report(IssueKind.MixedArrayTypeCoercion, fetch, $"An offset of type {offset} may not be a key of {container}");
        if (!_anyMisses || ((quietly || container.HasMixed) && _anyFits))
            return;
        c.Report(
            _anyFits ? IssueKind.PossiblyInvalidArrayOffset : IssueKind.InvalidArrayOffset,
            fetch,
            $"{container} {(_anyFits ? "may have" : "has")} no offset {offset}",
            finer: _anyFits && (!_anyMissesAsKey || offset.IsExcused || offset.IsDeduced)
        );
    }
}
