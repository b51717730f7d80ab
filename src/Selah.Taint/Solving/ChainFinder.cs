using System.Collections;
using System.Numerics;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Turns the solved contexts into findings: for each sink and kind, the shortest chains from its nearest few sources.</summary>
internal sealed class ChainFinder(List<Context> roots, TaintKinds kinds)
{
    private const int MostChains = 3;

    /// <summary>A shortest way from a source, by its index, to a context.</summary>
    private sealed record Route(int Source, int Hops, Route? Previous, Fact? Via);

    private readonly Dictionary<Context, List<Route>> _routes = [];

    public List<Finding> Findings()
    {
        FindRoutes();
        Dictionary<Context, BitArray> sources = FindAllSources();
        var hits = new Dictionary<(SourceFile, Span, int Kind), List<(Context Context, Fact Sink)>>();
        foreach (Context context in _routes.Keys)
        {
            foreach (Fact sink in context.Sinks)
            {
                for (ulong left = sink.Kinds; left != 0; left &= left - 1)
                {
                    (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(hits, (sink.Node.Step!.File, sink.Node.Step.Span, BitOperations.TrailingZeroCount(left)), out _) ??= []).Add((context, sink));
                }
            }
        }
        return [.. hits.SelectMany(hit => Report(hit.Key.Kind, hit.Value, sources))];
    }

    private IEnumerable<Finding> Report(int kind, List<(Context Context, Fact Sink)> hits, Dictionary<Context, BitArray> sources)
    {
        var all = new BitArray(roots.Count);
        foreach ((Context context, _) in hits) all.Or(sources[context]);
        (Route Route, Fact Sink)[] nearest = [.. hits.SelectMany(hit => _routes[hit.Context].Select(route => (Route: route, hit.Sink)))
            .OrderBy(each => each.Route.Hops + each.Sink.Hops).ThenBy(each => each.Route.Source).DistinctBy(each => each.Route.Source).Take(MostChains)];
        int others = Count(all) - nearest.Length;
        return nearest.Select(each => Trace(each.Route, each.Sink, others)).DistinctBy(trace => trace.Chain[0]).Select(trace =>
        {
            TaintStep sink = trace.Steps[^1];
            return new Finding(TaintKinds.IssueOf(kind), sink.File, sink.Span, $"{trace.Chain[0].Label} reaches {sink.Label} while tainted for {kinds.NameOf(kind)}") { Trace = trace };
        });
    }

    private static int Count(BitArray bits)
    {
        int[] words = new int[(bits.Length + 31) / 32];
        bits.CopyTo(words, 0);
        return words.Sum(word => BitOperations.PopCount((uint)word));
    }

    private TaintTrace Trace(Route route, Fact sink, int others)
    {
        var steps = new List<TaintStep>();
        Collect(sink, steps, depth: 0);
        for (Route? each = route; each?.Via is not null; each = each.Previous) Collect(each.Via, steps, depth: 0);
        steps.Reverse();
        return new TaintTrace(steps.Exists(step => step.Role == StepRole.Stored) ? "db_attribute" : roots[route.Source].Source!.EntryType!, steps, others);
    }

    /// <summary>Adds the steps behind a fact, last first.</summary>
    private static void Collect(Fact last, List<TaintStep> steps, int depth)
    {
        const int deepestDetour = 3;
        for (Fact? fact = last; fact is not null; fact = fact.Previous)
        {
            if (fact.Node.Step is { } step) steps.Add(depth == 0 ? step : step with { Role = StepRole.Detour });
            if (fact.Detour is { } inside && depth < deepestDetour) Collect(inside, steps, depth + 1);
        }
    }

    /// <summary>Dijkstra's algorithm, settling each context once for each of its nearest sources.</summary>
    private void FindRoutes()
    {
        var queue = new PriorityQueue<(Context, Route), (int Hops, int Source, long Order)>();
        long order = 0;
        for (int i = 0; i < roots.Count; i++) queue.Enqueue((roots[i], new Route(i, 0, null, null)), (0, i, order++));
        while (queue.TryDequeue(out (Context Context, Route Route) next, out _))
        {
            (Context context, Route route) = next;
            if (!IsWanted(context, route.Source)) continue;
            (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_routes, context, out _) ??= []).Add(route);
            foreach ((Context successor, Fact via) in context.Successors)
            {
                if (IsWanted(successor, route.Source)) queue.Enqueue((successor, new Route(route.Source, route.Hops + via.Hops, route, via)), (route.Hops + via.Hops, route.Source, order++));
            }
        }
    }

    private bool IsWanted(Context context, int source) =>
        !_routes.TryGetValue(context, out List<Route>? known) || (known.Count < MostChains && !known.Exists(route => route.Source == source));

    /// <summary>Every source that reaches each context from which a sink can be reached.</summary>
    private Dictionary<Context, BitArray> FindAllSources()
    {
        HashSet<Context> useful = LeadingToSinks();
        Dictionary<Context, BitArray> sources = useful.ToDictionary(context => context, _ => new BitArray(roots.Count));
        for (int i = 0; i < roots.Count; i++) if (useful.Contains(roots[i])) sources[roots[i]][i] = true;
        var pending = new Queue<Context>(roots.Where(useful.Contains));
        var queued = new HashSet<Context>(pending);
        var fresh = new BitArray(roots.Count);
        while (pending.TryDequeue(out Context? context))
        {
            queued.Remove(context);
            foreach (Context successor in context.Successors.Keys)
            {
                if (!sources.TryGetValue(successor, out BitArray? theirs)) continue;
                fresh.SetAll(true);
                if (!fresh.Xor(theirs).And(sources[context]).HasAnySet()) continue;
                theirs.Or(fresh);
                if (queued.Add(successor)) pending.Enqueue(successor);
            }
        }
        return sources;
    }

    private HashSet<Context> LeadingToSinks()
    {
        ILookup<Context, Context> predecessors = _routes.Keys.SelectMany(from => from.Successors.Keys.Select(to => (from, to))).ToLookup(edge => edge.to, edge => edge.from);
        HashSet<Context> useful = [.. _routes.Keys.Where(context => context.Sinks.Count > 0)];
        for (var pending = new Stack<Context>(useful); pending.TryPop(out Context? context);)
        {
            foreach (Context earlier in predecessors[context]) if (useful.Add(earlier)) pending.Push(earlier);
        }
        return useful;
    }
}
