using System.Diagnostics;
using System.Numerics;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Finds, for each sink and issue, the shortest chains from its three nearest sources. Those of high confidence come first.</summary>
/// <remarks>
/// It is Dijkstra's algorithm over the sightings that lead to a sink, for all kinds at once. A sighting is settled for a kind once by
/// each of its three nearest sources, and by the nearest one for each other function that first puts input into a text. That is where a
/// flaw is mended, so an old flaw on the way to a much-used sink does not hide a new one.
/// A source is known by its vertex, so ties go to the first in the order of the files.
/// </remarks>
internal sealed class ChainFinder
{
    private const int MostChains = 3,
        MostJoints = 12,
        FarthestRunnerUp = 12,
        MostSureSteps = 32;

    // The kinds whose sinks tend to lie in one wrapper, behind all the code that puts their text together.
    private const ulong Assembled = TaintKinds.Sql | TaintKinds.Shell | TaintKinds.Ldap;

    /// <summary>A shortest way by which a source brings these kinds to a sighting.</summary>
    /// <param name="Via">The link that it came by, if any.</param>
    /// <param name="From">The sighting at which that link starts.</param>
    private sealed record Route(int Source, int Sighting, ulong Kinds, int Hops, Route? Previous, int Via, int From)
    {
        /// <summary>The function that first put the value into a longer text; negative if none has.</summary>
        public int Joint { get; init; } = -1;
    }

    /// <summary>The routes to one sighting, with masks of the kinds that have one, two and three.</summary>
    /// <param name="isSure">Otherwise one route for each kind is enough, as it is far from all sources.</param>
    /// <param name="isHit">Only a sink's routes are asked for later.</param>
    private sealed class Arrivals(bool isSure, bool isHit) : List<Route>
    {
        private ulong _once,
            _twice,
            _thrice;
        private int _joints;

        // What is asked of the routes, gathered by source and by joint, as most routes differ only in their kinds.
        private (int Source, int Joint, ulong Kinds)[] _brought = [];
        private int _origins;

        public ulong Wanted(int source, int joint, int hops, ulong offered)
        {
            if (!isSure || hops > FarthestRunnerUp)
                return offered & ~_once;
            ulong open = joint >= 0 && _joints < MostJoints ? offered & Assembled : 0;
            offered &= ~_thrice;
            foreach (ref readonly (int Source, int Joint, ulong Kinds) route in _brought.AsSpan(0, (offered | open) == 0 ? 0 : _origins))
            {
                if (route.Source == source)
                    offered &= ~route.Kinds;
                if (route.Joint == joint)
                    open &= ~route.Kinds;
            }
            return offered | open;
        }

        public void Settle(Route route)
        {
            _joints += (route.Kinds & ~_thrice) == 0 ? 1 : 0;
            ulong fresh = route.Kinds;
            int same = _origins;
            for (int i = 0; i < _origins; i++)
            {
                if (_brought[i].Source == route.Source)
                    (fresh, same) = (fresh & ~_brought[i].Kinds, _brought[i].Joint == route.Joint ? i : same);
            }
            if (same == _origins && _origins++ == _brought.Length)
                Array.Resize(ref _brought, 2 * _origins);
            _brought[same] = (route.Source, route.Joint, _brought[same].Kinds | route.Kinds);
            if (isHit)
                Add(route);
            (_thrice, _twice, _once) = (_thrice | (_twice & fresh), _twice | (_once & fresh), _once | fresh);
        }
    }

    private readonly ProgramGraph _graph;
    private readonly Spread _spread;
    private readonly Backlinks _backlinks;
    private readonly Arrivals?[] _arrivals;
    private readonly PriorityQueue<Route, long> _queue = new();

    public ChainFinder(ProgramGraph graph, Spread spread) =>
        (_graph, _spread, _backlinks, _arrivals) = (graph, spread, new Backlinks(graph, spread), new Arrivals?[spread.Sightings.Length]);

    public Trail[] Find(int threads)
    {
        FindRoutes();
        Dictionary<(int File, int Step, int Kind), List<Route>> hits = [];
        foreach (int hit in _backlinks.Hits)
        {
            Vertex sink = VertexOf(hit);
            foreach (Route route in AsSpan(_arrivals[hit]))
                for (ulong left = TaintKinds.Reported(route.Kinds); left != 0; left &= left - 1)
                    (GetValueRefOrAddDefault(hits, (sink.File, sink.Step, BitOperations.TrailingZeroCount(left)), out _) ??= []).Add(route);
        }
        (Trail Trail, Route Route)[] found =
        [
            .. hits.AsParallel().AsOrdered().WithDegreeOfParallelism(Math.Min(threads, 512)).SelectMany(each => TrailsTo(each.Value, each.Key.Kind)),
        ];
        return Floods.Quieten([.. found.Select(each => FlowOf(each.Trail, each.Route))]);
    }

    private FoundFlow FlowOf(Trail trail, Route hit)
    {
        List<Key> shared = [];
        for (Route? route = hit; route is not null; route = route.Previous)
        {
            if (VertexOf(route.Sighting) is { Function: < 0 } or { Op: FlowOp.Output })
                shared.Add((_spread.PassageOf(route.Sighting).Put?.Hash ?? default).And(_spread.Sightings[route.Sighting].Vertex));
        }
        bool isLocal = shared.Count == 0 && _graph.Vertices[hit.Source].Function == VertexOf(hit.Sighting).Function;
        if (!isLocal && trail.StartOfChain(_graph.Files) is var start)
            shared.Add(new Key((ulong)start.File).And(start.Step));
        return new FoundFlow(trail, _spread.Sightings[hit.Sighting].Vertex, hit.Hops, [.. shared.Distinct()]);
    }

    private static long Rank(Route route) => ((long)route.Hops << 32) | (uint)route.Source;

    private ref readonly Vertex VertexOf(int sighting) => ref _graph.Vertices[_spread.Sightings[sighting].Vertex];

    private void FindRoutes()
    {
        foreach ((int sighting, ulong kinds, int via, int from) in _backlinks.Starts)
            Offer(_spread.Sightings[sighting].Vertex, sighting, kinds, null, via, from);
        while (_queue.TryDequeue(out Route? route, out _))
        {
            Arrivals arrivals = _arrivals[route.Sighting] ??= new Arrivals(
                !_spread.Sightings[route.Sighting].IsDoubted,
                VertexOf(route.Sighting).Op == FlowOp.Sink
            );
            ulong wanted = arrivals.Wanted(route.Source, route.Joint, route.Hops, route.Kinds);
            if (wanted == 0)
                continue;
            arrivals.Settle(wanted == route.Kinds ? route : route = route with { Kinds = wanted });
            int via = _spread.Sightings[route.Sighting].Links.First;
            foreach (ref readonly Link link in _spread.LinksOf(route.Sighting))
            {
                if (link.Form != LinkForm.Fetched && _backlinks.UsefulKinds[link.To] != 0)
                    Offer(route.Source, link.To, _spread.ChangeOf(route.Sighting, link).ApplyTo(wanted), route, via, route.Sighting);
                via++;
            }
        }
    }

    private void Offer(int source, int sighting, ulong kinds, Route? previous, int via, int from)
    {
        kinds &= _backlinks.UsefulKinds[sighting];
        int hops = (previous?.Hops ?? 0) + (VertexOf(sighting).IsHop ? 1 : 0);
        int joint =
            (kinds & Assembled) == 0
                ? -1
                : previous is { Joint: >= 0 }
                ? previous.Joint
                : via >= 0 && _spread.Links[via].Joins
                ? VertexOf(sighting).Function
                : -1;
        if ((kinds = _arrivals[sighting]?.Wanted(source, joint, hops, kinds) ?? kinds) == 0)
            return;
        var route = new Route(source, sighting, kinds, hops, previous, via, from) { Joint = joint };
        _queue.Enqueue(route, Rank(route));
    }

    private Doubt DoubtOf(Route hit) =>
        (Doubt)VertexOf(hit.Sighting).Index is not Doubt.None and var own ? own : _spread.PassageOf(hit.Sighting).Doubt;

    private IEnumerable<(Trail Trail, Route Route)> TrailsTo(List<Route> hits, int kind)
    {
        Route[] all = [.. hits.OrderBy(hit => (DoubtOf(hit) != Doubt.None, Rank(hit))).DistinctBy(hit => hit.Source)];
        Route[] nearest = [.. all.Take(MostChains).Union(all.DistinctBy(hit => hit.Joint).Take(((1UL << kind) & Assembled) == 0 ? 0 : MostJoints))];
        int sources =
            all.Length < MostChains || DoubtOf(all[0]) != Doubt.None
                ? 0
                : _backlinks.CountSources(hits.Select(hit => hit.Sighting), TaintKinds.ReportedAs(kind)),
            others = Math.Max(sources, all.Length) - nearest.Length;
        return nearest.Select(hit => (Trail: TrailOf(hit, kind, others), hit)).DistinctBy(each => each.Trail.StartOfChain(_graph.Files));
    }

    private Trail TrailOf(Route hit, int kind, int others)
    {
        TrailStep[] steps = StepsOf(hit);
        return new Trail(kind, others, DoubtOf(hit) == Doubt.None && steps.Length > MostSureSteps ? Doubt.Long : DoubtOf(hit), steps);
    }

    private TrailStep[] StepsOf(Route hit)
    {
        List<TrailStep> steps = [];
        Route route = hit;
        for (; route.Previous is { } previous; route = previous)
        {
            Link link = _spread.Links[route.Via];
            if (link.Form != LinkForm.Returned && _spread.Sightings[route.From].Vertex != _spread.Sightings[route.Sighting].Vertex)
                Add(_spread.Sightings[route.Sighting].Vertex, StepUse.InChain, steps);
            AddDetour(_spread.Inside(link), steps, depth: 1);
        }

        // A call that fetches input is followed by the way that the input took to its result.
        if (route.Via >= 0)
            AddDetour(_spread.Inside(_spread.Links[route.Via]), steps, depth: 1);
        for (int inner = route.From; inner >= 0; inner = _spread.Sightings[inner].Parent)
            Add(_spread.Sightings[inner].Vertex, StepUse.Detour, steps);
        Add(route.Source, route.Via < 0 ? StepUse.InChain : StepUse.Fetch, steps);
        steps.Reverse();
        return [.. steps];
    }

    private void AddDetour(Witness? last, List<TrailStep> steps, int depth)
    {
        Recursion.Guard();
        const int deepestDetour = 3;
        for (; last is not null && depth <= deepestDetour; last = last.Previous)
        {
            Add(last.Vertex, StepUse.Detour, steps);
            AddDetour(last.Inside, steps, depth + 1);
        }
    }

    private void Add(int vertex, StepUse use, List<TrailStep> steps)
    {
        if (_graph.Vertices[vertex] is { Step: >= 0 } shown)
            steps.Add(new TrailStep(shown.File, shown.Step, use));
    }
}
