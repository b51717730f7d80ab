using Selah.Syntax;

namespace Selah.Taint;

/// <summary>How many passages a vertex takes as they are.</summary>
/// <param name="DeepPerKey">Those that say more than one key, for each first key.</param>
/// <param name="Deep">Those that say more than one key, in all.</param>
/// <param name="Shallow">The others.</param>
internal readonly record struct Allowance(int DeepPerKey, int Deep, int Shallow);

/// <summary>Bounds the passages at one vertex. Only what has reached that vertex counts, so no other code can change the outcome.</summary>
/// <remarks>
/// Past its allowance a deep passage keeps only its first key and its latest premise, and a shallow one taints the value as a whole.
/// One that loses a key is a guess, of low confidence. Neither cuts into an object, as that would taint all that the object can reach: what is
/// in an object is also in the cell of its class, and is found from there.
/// </remarks>
/// <param name="counts">Where it keeps its counts, under keys that are made from the places.</param>
internal readonly ref struct Widening(ref KeyTable counts)
{
    private readonly ref KeyTable _counts = ref counts;


    /// <summary>To be called for a passage that is new at a place. False if the taint is followed in another way.</summary>
    public bool Admit(Key place, ref Passage passage, in Allowance allowance)
    {
        if (IsDeep(passage))
        {
            Key first = place.And(passage.Put?.First ?? default).And(KeyPath.Last(passage.Taken)).And(Premises.Latest(passage.Premises));
            if (Count(first) <= allowance.DeepPerKey && Count(place.And(1)) <= allowance.Deep)
                return true;
            passage.Premises = Premises.OnlyLatest(passage.Premises) is { Subject: not Premises.Receiver } latest ? latest : null;
            passage.Doubt = passage is { Put.Length: > 1 } or { Taken.Length: > 1 } ? Doubt.Crowded : passage.Doubt;
            if (!Shorten(ref passage, 1))
                return false;
        }

        // Many deep passages become one shallow one, which counts once.
        Key shallow = passage.Hash.And(place);
        if (!_counts.TryGet(shallow, out int rank))
        {
            rank = Count(place);
            // Past the allowance one rank is as good as another, and only a full place needs the count to go on.
            if (rank <= allowance.Shallow + allowance.Deep)
                _counts.Slot(shallow, out _) = rank;
        }
        if (rank <= allowance.Shallow)
            return true;
        passage = passage with { Premises = null, Freshness = Freshness.Used, Doubt = Doubt.Crowded, Opacity = Opacity.None };
        return Shorten(ref passage, 0);
    }

    /// <summary>So many have been crowded out that one more would change nothing.</summary>
    public bool IsFull(Key place, in Allowance allowance) => _counts.TryGet(place, out int count) && count > allowance.Shallow + allowance.Deep;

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

    private int Count(Key key) => ++_counts.Slot(key, out _);
}
