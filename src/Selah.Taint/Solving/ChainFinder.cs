using System.Numerics;
using Selah.Analysis;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Chooses, for each sink and issue, the shortest chains from its three nearest sources. Those of high confidence come first.</summary>
/// <remarks>
/// It adds the nearest one for each other function in which a flaw would be mended: where input is first put into a query or a command,
/// and otherwise where it comes in. So an old flaw on the way to a much-used sink does not hide a new one.
/// </remarks>
internal sealed class ChainFinder(ProgramGraph graph, Backlinks backlinks)
{
    private const int MostChains = 3,
        MostJoints = 12,
        MostSureSteps = 32,
        DeepestDetour = 3;

    private const int EffortIfDoubted = 64,
        UsualEffort = 4096,
        EffortIfAssembled = 32768;

    // The kinds whose sinks tend to lie in one wrapper, behind all the code that puts their text together.
    private const ulong Assembled = TaintKinds.Sql | TaintKinds.Shell | TaintKinds.Ldap;

    public Trail[] Find(int[] atSinks, Crew crew)
    {
        Dictionary<(int File, int Step, int Kind), List<int>> hits = [];
        foreach (int hit in atSinks)
        {
            Vertex sink = VertexOf(hit);
            for (ulong left = TaintKinds.Reported(backlinks.Sightings[hit].Kinds); left != 0; left &= left - 1)
                (GetValueRefOrAddDefault(hits, (sink.File, sink.Step, BitOperations.TrailingZeroCount(left)), out _) ??= []).Add(hit);
        }
        KeyValuePair<(int File, int Step, int Kind), List<int>>[] sinks = [.. hits];
        var found = new FoundFlow[sinks.Length][];
        var searches = new RouteSearch?[crew.Size];
        crew.For(sinks.Length, (i, member) => found[i] = FlowsTo(sinks[i].Value, sinks[i].Key.Kind, searches[member] ??= new RouteSearch(backlinks)));
        return Floods.Quieten([.. found.SelectMany(each => each)]);
    }

    private ref readonly Vertex VertexOf(int sighting) => ref graph.Vertices[backlinks.Sightings[sighting].Vertex];

    private Doubt DoubtOf(int hit) => (Doubt)VertexOf(hit).Index is not Doubt.None and var own ? own : backlinks.Sightings[hit].Passage.Value.Doubt;

    private FoundFlow[] FlowsTo(List<int> hits, int kind, RouteSearch search)
    {
        (ulong kinds, bool isAssembled) = (TaintKinds.ReportedAs(kind), ((1UL << kind) & Assembled) != 0);
        Route[] sure = search.From(hits.Where(hit => DoubtOf(hit) == Doubt.None), kinds, isAssembled ? EffortIfAssembled : UsualEffort),
            doubted = sure.Length < MostChains ? search.From(hits.Where(hit => DoubtOf(hit) != Doubt.None), kinds, EffortIfDoubted) : [],
            all = [.. sure.Concat(doubted).DistinctBy(route => route.Source)],
            shown = [.. all.Take(MostChains).Union(sure.DistinctBy(route => isAssembled ? JointOf(route) : EntryOf(route)).Take(MostJoints))];
        return [.. shown.Select(route => FlowOf(route, kind, all.Length - shown.Length)).DistinctBy(flow => flow.Trail.StartOfChain(graph.Files))];
    }

    /// <summary>The function that first put the value into a longer text; negative if none has.</summary>
    private int JointOf(Route route) =>
        Array.FindIndex(route.Legs, leg => leg.Stride is { Joins: true }) is >= 0 and int first
            ? VertexOf(route.Legs[first].Sighting).Function
            : -1;

    /// <summary>The function in which its chain starts.</summary>
    private int EntryOf(Route route) =>
        VertexOf(route.Legs.LastOrDefault(leg => VertexOf(leg.Sighting).Op == FlowOp.Stored, route.Legs[0]).Sighting).Function;

    private FoundFlow FlowOf(Route route, int kind, int others)
    {
        TrailStep[] steps = StepsOf(route);
        Doubt doubt = DoubtOf(route.Hit);
        var trail = new Trail(kind, others, doubt == Doubt.None && LengthOf(steps) > MostSureSteps ? Doubt.Long : doubt, steps);
        List<Key> shared = [];
        foreach ((int sighting, _, _) in route.Legs)
        {
            // Stored text is mended where it is used, however many places use it.
            if (VertexOf(sighting).Op == FlowOp.Stored)
                shared.Clear();
            else if (VertexOf(sighting) is { Function: < 0 } or { Op: FlowOp.Output })
                shared.Add((backlinks.Sightings[sighting].Passage.Value.Put?.Hash ?? default).And(backlinks.Sightings[sighting].Vertex));
        }
        bool isLocal = shared.Count == 0 && graph.Vertices[route.Source].Function == VertexOf(route.Hit).Function;
        if (!isLocal && trail.StartOfChain(graph.Files) is var start)
            shared.Add(new Key((ulong)start.File).And(start.Step));
        return new FoundFlow(trail, backlinks.Sightings[route.Hit].Vertex, route.Hops, [.. shared.Distinct()]);
    }

    /// <summary>Stored text is suspect however it got there, so only the way out of storage counts.</summary>
    private int LengthOf(TrailStep[] steps) =>
        steps.Length - Math.Max(0, Array.FindLastIndex(steps, step => graph.Files[step.File].Roles[step.Step] == StepRole.Stored));

    private TrailStep[] StepsOf(Route route)
    {
        List<TrailStep> steps = [];
        for (int i = route.Legs.Length - 1; i > 0; i--)
        {
            (int vertex, Stride stride) = (backlinks.Sightings[route.Legs[i].Sighting].Vertex, route.Legs[i].Stride!);
            if (stride.Form != LinkForm.Returned && backlinks.Sightings[route.Legs[i].From].Vertex != vertex)
                Add(vertex, StepUse.InChain, steps);
            AddDetour(stride.Inside, steps, depth: 1);
        }

        // A call that fetches input is followed by the way that the input took to its result.
        Leg first = route.Legs[0];
        AddDetour(first.Stride?.Inside, steps, depth: 1);
        for (int inner = first.From; inner >= 0; inner = backlinks.Sightings[inner].Parent)
            Add(backlinks.Sightings[inner].Vertex, StepUse.Detour, steps);
        Add(route.Source, first.Stride is null ? StepUse.InChain : StepUse.Fetch, steps);
        steps.Reverse();
        return [.. steps];
    }

    private void AddDetour(Witness? last, List<TrailStep> steps, int depth)
    {
        Recursion.Guard();
        for (; last is not null && depth <= DeepestDetour; last = last.Previous)
        {
            Add(last.Vertex, StepUse.Detour, steps);
            AddDetour(last.Inside, steps, depth + 1);
        }
    }

    private void Add(int vertex, StepUse use, List<TrailStep> steps)
    {
        if (graph.Vertices[vertex] is { Step: >= 0 } shown)
            steps.Add(new TrailStep(shown.File, shown.Step, use));
    }
}
