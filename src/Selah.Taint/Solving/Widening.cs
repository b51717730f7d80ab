using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// Bounds the passages at one vertex. The more have come there, the less a new one may say: first which keys were overwritten, then
/// its deeper keys, then its array keys at all. Each stage only taints more, and only what has reached that vertex counts.
/// </summary>
/// <param name="mostPremises">How many different premises a vertex tells apart.</param>
/// <param name="mostPaths">How many passages it takes under one set of premises, before they lose their deeper keys.</param>
internal sealed class Widening(int mostPremises, int mostPaths)
{
    private const int MostShares = 32;

    private readonly Dictionary<ulong, int> _counts = [];

    /// <summary>To be called for a passage that is new at a place. False if the taint is followed in another way.</summary>
    public bool Admit(Key place, ref Passage passage)
    {
        if (passage.Premises is { } claims && !_counts.ContainsKey(place.Value + claims.Hash) && Count(~place.Value) > mostPremises)
            passage.Premises = null;
        ulong under = place.Value + (passage.Premises?.Hash ?? 0);
        int total = Count(under);

        // The entries of a scope or a registry have little to do with each other, so each has a share of its own until there are very many.
        int count = passage is { Taken: null, Put: { } put } && total <= MostShares * mostPaths ? Count(put.First.And(new Key(under)).Value) : total;
        if (passage is { Taken: null, Put: not null } && count > 2 * mostPaths && count != total)
        {
            passage.Put = new KeyPath(passage.Put.First, Blurred(passage.Put.Rest));
            return passage.Shorten(2);
        }
        if (count > mostPaths / 4)
            (passage.Skipped, passage.Spared, passage.Carrying) = (null, null, default);
        if (count <= mostPaths)
            return true;
        if (!passage.Shorten(2) || !ShortenTaken(ref passage))
            return false;
        if (count > 2 * mostPaths)
            (passage.Taken, passage.Put) = (Blurred(passage.Taken), Blurred(passage.Put));
        return true;
    }

    public void Clear() => _counts.Clear();

    private static bool ShortenTaken(ref Passage passage)
    {
        for (; passage.Taken is { Length: > 2 } taken; passage.Taken = taken.Rest)
        {
            if (PathKeys.IsInsideObject(taken.First))
                return false;
            passage.Remainder = passage.Remainder == Remainder.Intact ? Remainder.Mixed : passage.Remainder;
        }
        return true;
    }

    private static KeyPath? Blurred(KeyPath? path) => KeyPath.Map(path, 0, static (key, _) => PathKeys.IsInsideObject(key) ? key : PathKeys.AnyLike(key));

    private int Count(ulong key) => ++GetValueRefOrAddDefault(_counts, key, out _);
}
