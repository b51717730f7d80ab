using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A passage that many sightings refer to, with what is asked of it at each.</summary>
internal sealed class SharedPassage(in Passage passage, Key hash)
{
    public readonly Passage Value = passage;

    public Key Hash { get; } = hash;

    /// <summary>The vertex of an <see cref="FlowOp.IfListed"/> that has yet to let it through; negative if there is none.</summary>
    public int Gate { get; } = Premises.About(passage.Premises, Premises.List) is var list && list != default ? (int)list.Value : -1;
}

/// <summary>Taint of some passage at a vertex.</summary>
internal struct Sighting
{
    public SharedPassage Passage;
    public int Vertex;

    /// <summary>The sighting from which it was first reached; negative at a source.</summary>
    public int Parent;

    /// <summary>The heads of the lists of its links; negative for none.</summary>
    public int FirstIn,
        FirstOut;

    /// <summary>The length of the chain by which it was first reached.</summary>
    public byte Hops;

    public bool IsHop;

    /// <summary>It leads to something that <see cref="Backlinks"/> was asked about. Only then does it get its kinds and its nearness.</summary>
    public bool IsWanted;

    /// <summary>The fewest hops from a source to it, without its own.</summary>
    public byte Nearness;

    public ulong Kinds;

    /// <summary>Orders the sightings of one vertex.</summary>
    public readonly ulong Rank => ((ulong)Hops << 56) | (Passage.Hash.Value >> 8);
}

internal enum LinkForm : byte
{
    Plain,

    /// <summary>What started inside a callee arrives at a call, which therefore handed nothing on.</summary>
    Returned,

    /// <summary>It arrives at the call of a function that only fetches input. That call is a source of its own.</summary>
    Fetched,
}

/// <summary>What happens between two sightings.</summary>
/// <param name="Inside">If it crosses a call by a summary, the steps taken there.</param>
/// <param name="Joins">The value becomes a part of a longer text on the way.</param>
internal sealed record Stride(KindChange Change, Witness? Inside = null, LinkForm Form = LinkForm.Plain, bool Joins = false)
{
    public static readonly Stride Plain = new(KindChange.None),
        Returned = new(KindChange.None, Form: LinkForm.Returned),
        Fetched = new(KindChange.None, Form: LinkForm.Fetched);

    /// <summary>That of an allow-list grows with the list.</summary>
    public KindChange Change { get; set; } = Change;

    public bool DoesTheSameAs(Stride other) => Change == other.Change && Form == other.Form && Joins == other.Joins;
}

/// <summary>A way from one sighting to another.</summary>
internal struct Link
{
    public Stride Stride;

    public int From,
        To;

    /// <summary>The next link into the same sighting, and the next out of the same one; negative for none.</summary>
    public int NextIn,
        NextOut;
}

/// <summary>A passage on its way from a sighting to a vertex.</summary>
/// <param name="From">Negative at a source, whose stride keeps the kinds that it gives.</param>
/// <param name="Hops">Those of the sighting.</param>
internal readonly record struct Offer(SharedPassage Passage, Stride Stride, int Vertex, int From, byte Hops)
{
    /// <summary>The passage's own, which is all that is read of most offers.</summary>
    public Key Hash { get; } = Passage.Hash;

    /// <summary>It goes to its passage's gate first, to wait for the list there.</summary>
    public bool IsWaiting { get; init; }
}
