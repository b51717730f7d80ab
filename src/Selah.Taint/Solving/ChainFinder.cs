using System.Numerics;
using Selah.Analysis;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Turns the solved contexts into findings: for each sink and kind, the shortest chains from its nearest few sources.</summary>
internal sealed class ChainFinder(List<Context> roots, TaintKinds kinds)
{
    private const int MostChains = 3;

    /// <summary>A shortest way from a source, by its index.</summary>
    private sealed record Route(int Source, int Hops, Route? Previous, Fact? Via);

    /// <summary>A context as entered by some actual kinds of taint.</summary>
    private sealed class Visit(Context context, ulong kinds)
    {
        public Context Context { get; } = context;
        public ulong Kinds { get; } = kinds;
        public List<(Visit Visit, Fact Via)> Next { get; } = [];
        public List<Route> Routes { get; } = new(MostChains);

        /// <summary>A bit for every source that gets here.</summary>
        public ulong[]? Sources { get; set; }
        public bool IsQueued { get; set; }

        public bool Wants(int source)
        {
            foreach (Route route in Routes) if (route.Source == source) return false;
            return Routes.Count < MostChains;
        }
    }

    private readonly List<Visit> _visits = [];

    private int SourceWords => (roots.Count + 63) / 64;

    public List<Finding> Findings()
    {
        Expand();
        FindRoutes();
        FindAllSources();
        var hits = new Dictionary<(SourceFile, Span, int Kind), List<(Visit, Fact)>>();
        foreach (Visit visit in _visits)
        {
            foreach (Fact sink in visit.Context.Sinks)
            {
                for (ulong left = sink.Kinds.ApplyTo(visit.Kinds); left != 0; left &= left - 1)
                {
                    (GetValueRefOrAddDefault(hits, (sink.Node.Step!.File, sink.Node.Step.Span, BitOperations.TrailingZeroCount(left)), out _) ??= []).Add((visit, sink));
                }
            }
        }
        return [.. hits.SelectMany(hit => Report(hit.Key.Kind, hit.Value))];
    }

    /// <summary>Makes the visits, the roots' first, leaving out contexts and kinds that no sink can come of.</summary>
    private void Expand()
    {
        Dictionary<Context, ulong> useful = KindsThatMatter();
        var known = new Dictionary<(Context, ulong), Visit>();
        _visits.AddRange(roots.Select(root => new Visit(root, TaintKinds.All)));
        for (int i = 0; i < _visits.Count; i++)
        {
            foreach (((Context context, KindChange change), Fact via) in _visits[i].Context.Successors)
            {
                ulong entering = change.ApplyTo(_visits[i].Kinds) & useful.GetValueOrDefault(context);
                if (entering == 0) continue;
                if (!known.TryGetValue((context, entering), out Visit? next)) _visits.Add(next = known[(context, entering)] = new Visit(context, entering));
                _visits[i].Next.Add((next, via));
            }
        }
    }

    /// <summary>For each context, the kinds that can lead from it to a sink.</summary>
    private Dictionary<Context, ulong> KindsThatMatter()
    {
        var predecessors = new Dictionary<Context, List<(Context, KindChange)>>();
        List<Context> all = [.. roots];
        for (int i = 0; i < all.Count; i++)
        {
            foreach ((Context next, KindChange change) in all[i].Successors.Keys)
            {
                (GetValueRefOrAddDefault(predecessors, next, out bool seen) ??= []).Add((all[i], change));
                if (!seen) all.Add(next);
            }
        }
        Dictionary<Context, ulong> useful = all.ToDictionary(context => context, context => context.Sinks.Aggregate(0UL, (sum, sink) => sum | Needed(sink.Kinds, TaintKinds.All)));
        for (var pending = new Queue<Context>(all.Where(context => context.Sinks.Count > 0)); pending.TryDequeue(out Context? context);)
        {
            foreach ((Context earlier, KindChange change) in predecessors.GetValueOrDefault(context) ?? [])
            {
                ulong more = Needed(change, useful[context]) & ~useful[earlier];
                useful[earlier] |= more;
                if (more != 0) pending.Enqueue(earlier);
            }
        }
        return useful;

        static ulong Needed(KindChange change, ulong afterwards) => (change.Added & afterwards) != 0 ? TaintKinds.All : change.Kept & afterwards;
    }

    /// <summary>Dijkstra's algorithm, settling each visit once for each of its nearest sources.</summary>
    private void FindRoutes()
    {
        var queue = new PriorityQueue<(Visit, Route), (int Hops, int Source, long Order)>();
        long order = 0;
        for (int i = 0; i < roots.Count; i++) queue.Enqueue((_visits[i], new Route(i, 0, null, null)), (0, i, order++));
        while (queue.TryDequeue(out (Visit Visit, Route Route) settled, out _))
        {
            (Visit visit, Route route) = settled;
            if (!visit.Wants(route.Source)) continue;
            visit.Routes.Add(route);
            foreach ((Visit next, Fact via) in visit.Next)
            {
                if (next.Wants(route.Source)) queue.Enqueue((next, new Route(route.Source, route.Hops + via.Hops, route, via)), (route.Hops + via.Hops, route.Source, order++));
            }
        }
    }

    private void FindAllSources()
    {
        foreach (Visit visit in _visits) (visit.Sources, visit.IsQueued) = (new ulong[SourceWords], true);
        for (int i = 0; i < roots.Count; i++) _visits[i].Sources![i / 64] = 1UL << (i % 64);
        for (var pending = new Queue<Visit>(_visits); pending.TryDequeue(out Visit? visit);)
        {
            visit.IsQueued = false;
            foreach ((Visit next, _) in visit.Next)
            {
                if (!Include(next.Sources!, visit.Sources!) || next.IsQueued) continue;
                next.IsQueued = true;
                pending.Enqueue(next);
            }
        }
    }

    private static bool Include(ulong[] target, ulong[] bits)
    {
        ulong fresh = 0;
        for (int i = 0; i < target.Length; i++)
        {
            fresh |= bits[i] & ~target[i];
            target[i] |= bits[i];
        }
        return fresh != 0;
    }

    private IEnumerable<Finding> Report(int kind, List<(Visit Visit, Fact Sink)> hits)
    {
        ulong[] all = new ulong[SourceWords];
        foreach ((Visit visit, _) in hits) Include(all, visit.Sources!);
        (Route Route, Fact Sink)[] nearest = [.. hits.SelectMany(hit => hit.Visit.Routes.Select(route => (Route: route, hit.Sink)))
            .OrderBy(each => (each.Route.Hops + each.Sink.Hops, each.Route.Source)).DistinctBy(each => each.Route.Source).Take(MostChains)];
        int others = all.Sum(BitOperations.PopCount) - nearest.Length;
        return nearest.Select(each => Trace(each.Route, each.Sink, others)).DistinctBy(trace => trace.Chain[0]).Select(trace =>
        {
            TaintStep sink = trace.Steps[^1];
            return new Finding(TaintKinds.IssueOf(kind), sink.File, sink.Span, $"{trace.Chain[0].Label} reaches {sink.Label} while tainted for {kinds.NameOf(kind)}") { Trace = trace };
        });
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
        const int deepestDetour = 2;
        for (Fact? fact = last; fact is not null; fact = fact.Previous)
        {
            if (fact.Node.Step is { } step) steps.Add(depth == 0 ? step : step with { Role = StepRole.Detour });
            if (fact.Detour is { } inside && depth < deepestDetour) Collect(inside, steps, depth + 1);
        }
    }
}
