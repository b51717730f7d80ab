using Selah.Analysis;

namespace Selah.Taint;

/// <summary>What has happened to the kinds of taint since a context began: which survive, and which have been added.</summary>
internal readonly record struct KindChange(ulong Kept, ulong Added)
{
    public static KindChange None => new(TaintKinds.All, 0);

    public bool LeavesNothing => (Kept | Added) == 0;

    public ulong ApplyTo(ulong kinds) => (kinds & Kept) | Added;

    /// <summary>The kinds that must come in for any of these to come out.</summary>
    public ulong NeededFor(ulong afterwards) => (Added & afterwards) != 0 ? TaintKinds.All : Kept & afterwards;
    public KindChange Then(KindChange next) => new(Kept & next.Kept, next.ApplyTo(Added));
}

/// <summary>Taint at a node, with how it got there from the start of its context.</summary>
/// <param name="Detour">If it has just come back from a call: where it left the callee.</param>
internal sealed record Fact(FlowNode Node, AccessPath Path, KindChange Kinds, Fact? Previous, Fact? Detour = null)
{
    /// <summary>How many steps of a chain lie behind it.</summary>
    public int Hops { get; } = (Previous?.Hops ?? 0) + (Node.Step is { Role: not StepRole.Source } ? 1 : 0);
}

/// <summary>
/// Everything that one piece of taint reaches, worked out once whatever its kinds, and however many sources lead to it. The piece is a source,
/// an argument entering a function, the content of a cell, or a result that leaves a function for all its callers.
/// </summary>
internal sealed class Context
{
    private readonly Dictionary<long, KindChange> _known = [];

    public FlowNode? Source { get; init; }

    /// <summary>For an argument: the callers waiting for what comes back. Taint that came from a caller returns only to it.</summary>
    public List<(Context Context, Fact At)>? Callers { get; init; }

    /// <summary>For an argument: which bool parameters are known to be true, and which false.</summary>
    public (ulong True, ulong False) Flags { get; init; }
    public List<Fact> Exits { get; } = [];
    public List<Fact> Sinks { get; } = [];

    /// <summary>The contexts that this one starts, each with the first fact that does so with that change of kinds.</summary>
    public Dictionary<(Context Context, KindChange Kinds), Fact> Successors { get; } = [];

    /// <summary>False if taint at that path has been at the node before, with all of these kinds.</summary>
    public bool Learn(FlowNode node, AccessPath path, KindChange kinds)
    {
        const long scatter = -7046029254386353131;
        ref KindChange known = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_known, (((long)path.Id << 32) | (uint)node.Id) * scatter, out _);
        KindChange before = known;
        known = new KindChange(known.Kept | kinds.Kept, known.Added | kinds.Added);
        return known != before;
    }
}
