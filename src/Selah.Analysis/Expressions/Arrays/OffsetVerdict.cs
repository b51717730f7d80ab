using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Whether an offset suits a container, over all the members of both.</summary>
internal struct OffsetVerdict
{
    private bool _anyFits,
        _anyMisses,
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
        _anyMisses |= !overlaps || (keys.Kinds == Kinds.ClassString && offset is StringAtom { Value: null } && array is { IsShape: false });
    }

    public readonly void Report(Checker c, ArrayFetch fetch, PhpType container, PhpType offset, bool quietly)
    {
        if (_fromMixed && !quietly)
            c.Report(IssueKind.MixedArrayTypeCoercion, fetch, $"An offset of type {offset} may not be a key of {container}");
        if (!_anyMisses || (quietly && _anyFits))
            return;
        c.Report(
            _anyFits ? IssueKind.PossiblyInvalidArrayOffset : IssueKind.InvalidArrayOffset,
            fetch,
            $"{container} {(_anyFits ? "may have" : "has")} no offset {offset}"
        );
    }
}
