using Selah.Syntax;

namespace Selah.Taint;

/// <summary>How many passages a vertex takes as they are.</summary>
/// <param name="DeepPerKey">Those that say more than one key, for each first key.</param>
/// <param name="Deep">Those that say more than one key, in all.</param>
/// <param name="Shallow">The others.</param>
internal readonly record struct Allowance(int DeepPerKey, int Deep, int Shallow);

/// <summary>How much of its <see cref="Allowance"/> a place has used.</summary>
internal struct Tally
{
    public short Deep,
        Shallow;
}

/// <summary>Bounds the passages at one vertex. Only what has reached that vertex counts, so no other code can change the outcome.</summary>
/// <remarks>
/// Past its allowance a deep passage keeps only its first key and its latest premise, and a shallow one taints the value as a whole.
/// One that loses a key is a guess, of low confidence. Neither cuts into an object, as that would taint all that the object can reach: what is
/// in an object is also in the cell of its class, and is found from there.
/// </remarks>
/// <param name="seen">Has the passages at the place, under its key and their hashes. Further counts are kept there too.</param>
/// <param name="lane">Tells apart the allowances of one place.</param>
internal readonly ref struct Widening(ref KeyTable seen, Key place, int lane, ref Tally tally, Allowance allowance)
{
    private readonly ref KeyTable _seen = ref seen;
    private readonly ref Tally _tally = ref tally;

    /// <summary>So many have been crowded out that one more would change nothing.</summary>
    public bool IsFull => _tally.Shallow > allowance.Shallow + allowance.Deep;

    /// <summary>Takes a passage that is new at the place as it is, if there is room for it.</summary>
    public bool Admits(in Passage passage)
    {
        if (!IsDeep(passage))
            return TakesShallow();
        if (_tally.Deep >= allowance.Deep)
            return false;
        Key first = place.And(lane).And(passage.Put?.First ?? default).And(KeyPath.Last(passage.Taken)).And(Premises.Latest(passage.Premises));
        if (++_seen.Slot(first, out _) > allowance.DeepPerKey)
            return false;
        _tally.Deep++;
        return true;
    }

    /// <summary>For one that was not admitted. False if the taint is followed in another way.</summary>
    public bool Widen(ref Passage passage)
    {
        if (IsDeep(passage))
        {
            passage.Premises = Premises.OnlyLatest(passage.Premises) is { Subject: not Premises.Receiver } latest ? latest : null;
            passage.Doubt = passage is { Put.Length: > 1 } or { Taken.Length: > 1 } ? Doubt.Crowded : passage.Doubt;
            if (!Shorten(ref passage, 1))
                return false;

            // Many deep passages become one shallow one, which counts once.
            if (_seen.TryGet(place.And(passage.Hash), out _) || TakesShallow())
                return true;
        }

        if (!IsFull && ++_seen.Slot(place.And(lane).And(passage.Hash), out _) == 1)
            _tally.Shallow++;
        passage = passage with { Premises = null, Freshness = Freshness.Used, Doubt = Doubt.Crowded, Opacity = Opacity.None };
        return Shorten(ref passage, 0);
    }

    private static bool IsDeep(in Passage passage) =>
        passage is not
        {
            Put: null or { Rest: null },
            Taken: null or { Rest: null },
            Premises: null or { Rest: null, Subject: not Premises.Receiver },
            Skipped: null,
            Spared: null
        }
        || passage.Carrying != default;

    private static bool Shorten(ref Passage passage, int length)
    {
        (passage.Skipped, passage.Spared, passage.Carrying) = (null, null, default);
        for (; passage.Taken is { } taken && taken.Length > length; passage.Taken = taken.Rest)
        {
            if (PathKeys.IsInsideObject(taken.First))
                return false;
            passage.Remainder = passage.Remainder is Remainder.Intact or Remainder.Text ? Remainder.Mixed : passage.Remainder;
        }
        return passage.Shorten(length);
    }

    private bool TakesShallow()
    {
        if (_tally.Shallow >= allowance.Shallow)
            return false;
        _tally.Shallow++;
        return true;
    }
}
