using System.Numerics;
using Selah.Analysis;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Turns the solved contexts into findings: for each sink and kind, the shortest chains from its three nearest sources.</summary>
internal sealed class ChainFinder(ContextGraph graph, TaintKinds kinds)
{
    private const int MostChains = 3;

    /// <summary>A shortest way by which a source, given by its number, brings these kinds to a context.</summary>
    private sealed record Route(int Source, ulong Kinds, int Hops, Route? Previous, Fact? Via);

    /// <summary>The routes to one context, with masks of the kinds that have one, two and three.</summary>
    private struct Arrivals
    {
        private ulong _once, _twice, _thrice;

        public List<Route>? Routes { get; private set; }

        public readonly ulong Wanted(int source, ulong offered)
        {
            offered &= ~_thrice;
            if (offered != 0) foreach (Route route in AsSpan(Routes)) if (route.Source == source) offered &= ~route.Kinds;
            return offered;
        }

        public void Add(Route route)
        {
            (Routes ??= []).Add(route);
            (_thrice, _twice, _once) = (_thrice | (_twice & route.Kinds), _twice | (_once & route.Kinds), _once | route.Kinds);
        }
    }

    private readonly Arrivals[] _arrivals = new Arrivals[graph.Contexts.Count];
    private readonly ulong[]?[]?[] _sourcesByKind = new ulong[]?[]?[64];

    public List<Finding> Findings()
    {
        FindRoutes();
        var hits = new Dictionary<(SourceFile, Span, int Kind), List<(int, Route, Fact)>>();
        for (int context = 0; context < _arrivals.Length; context++)
        {
            foreach (Fact sink in graph.Contexts[context].Sinks)
            {
                foreach (Route route in _arrivals[context].Routes ?? [])
                {
                    for (ulong left = sink.Kinds.ApplyTo(route.Kinds); left != 0; left &= left - 1)
                    {
                        (GetValueRefOrAddDefault(hits, (sink.Node.Step!.File, sink.Node.Step.Span, BitOperations.TrailingZeroCount(left)), out _) ??= []).Add((context, route, sink));
                    }
                }
            }
        }
        return [.. hits.SelectMany(hit => Report(hit.Key.Kind, hit.Value))];
    }

    /// <summary>Dijkstra's algorithm for all kinds at once, settling a context once for each of its nearest sources.</summary>
    private void FindRoutes()
    {
        var queue = new PriorityQueue<(int, Route), long>();
        for (int i = 0; i < graph.SourceCount; i++) queue.Enqueue((i, new Route(i, TaintKinds.All, 0, null, null)), i);
        while (queue.TryDequeue(out (int Context, Route Route) next, out _))
        {
            (int context, Route route) = next;
            ulong wanted = _arrivals[context].Wanted(route.Source, route.Kinds);
            if (wanted == 0) continue;
            _arrivals[context].Add(wanted == route.Kinds ? route : route = route with { Kinds = wanted });
            foreach (ContextGraph.Edge edge in graph.Edges[context])
            {
                ulong passed = _arrivals[edge.To].Wanted(route.Source, edge.Kinds.ApplyTo(wanted) & graph.UsefulKinds[edge.To]);
                int hops = route.Hops + edge.Via.Hops;
                if (passed != 0) queue.Enqueue((edge.To, new Route(route.Source, passed, hops, route, edge.Via)), ((long)hops << 32) | (uint)route.Source);
            }
        }
    }

    private IEnumerable<Finding> Report(int kind, List<(int Context, Route Route, Fact Sink)> hits)
    {
        (int, Route Route, Fact Sink)[] nearest = [.. hits.OrderBy(hit => ((long)(hit.Route.Hops + hit.Sink.Hops) << 32) | (uint)hit.Route.Source).DistinctBy(hit => hit.Route.Source).Take(MostChains)];
        int others = nearest.Length < MostChains ? 0 : Math.Max(0, CountSources(kind, hits.Select(hit => hit.Context)) - MostChains);
        return nearest.Select(each => Trace(each.Route, each.Sink, others)).DistinctBy(trace => trace.Chain[0]).Select(trace =>
        {
            TaintStep sink = trace.Steps[^1];
            return new Finding(TaintKinds.IssueOf(kind), sink.File, sink.Span, $"{trace.Chain[0].Label} reaches {sink.Label} while tainted for {kinds.NameOf(kind)}") { Trace = trace };
        });
    }

    private int CountSources(int kind, IEnumerable<int> contexts)
    {
        ulong[]?[] sources = _sourcesByKind[kind] ??= graph.SourcesWith(1UL << kind);
        ulong[] all = new ulong[(graph.SourceCount + 63) / 64];
        foreach (int context in contexts) ContextGraph.Include(all, sources[context] ?? []);
        return all.Sum(BitOperations.PopCount);
    }

    private TaintTrace Trace(Route route, Fact sink, int others)
    {
        var steps = new List<TaintStep>();
        Collect(sink, steps, depth: 0);
        for (Route? each = route; each?.Via is not null; each = each.Previous) Collect(each.Via, steps, depth: 0);
        steps.Reverse();
        return new TaintTrace(steps.Exists(step => step.Role == StepRole.Stored) ? "db_attribute" : graph.Contexts[route.Source].Source!.EntryType!, steps, others);
    }

    /// <summary>Adds the steps behind a fact, last first.</summary>
    private static void Collect(Fact last, List<TaintStep> steps, int depth)
    {
        const int deepestDetour = 2;
        for (Fact? fact = last; fact is not null; fact = fact.Previous)
        {
            if (fact.Node.Step is { } step) steps.Add(depth == 0 ? step : step with { Role = StepRole.Detour });
            if (fact.Detour is { } inside && depth < deepestDetour) Collect(inside, steps, depth + 1);
        }
    }
}
