using System.Numerics;
using Selah.Analysis;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Finds, for each sink and kind, the shortest chains from its three nearest sources.</summary>
internal sealed class ChainFinder(ProgramGraph program, Solution solution)
{
    private const int MostChains = 3;

    /// <summary>A shortest way by which a source, given by its number, brings these kinds to a context.</summary>
    private sealed record Route(int Source, ulong Kinds, int Hops, Route? Previous, int Via);

    private sealed record Hit(Route Route, int Fact);

    /// <summary>The routes to one context, with masks of the kinds that have one, two and three.</summary>
    private struct Arrivals
    {
        private ulong _once,
            _twice,
            _thrice;

        public List<Route>? Routes { get; private set; }

        public readonly ulong Wanted(int source, ulong offered)
        {
            offered &= ~_thrice;
            if (offered != 0)
                foreach (Route route in AsSpan(Routes))
                    if (route.Source == source)
                        offered &= ~route.Kinds;
            return offered;
        }

        public void Add(Route route)
        {
            (Routes ??= []).Add(route);
            (_thrice, _twice, _once) = (_thrice | (_twice & route.Kinds), _twice | (_once & route.Kinds), _once | route.Kinds);
        }
    }

    private readonly ContextGraph _graph = new(solution);
    private readonly Arrivals[] _arrivals = new Arrivals[solution.ContextCount];

    public List<Trail> Find(int threads)
    {
        FindRoutes();
        var hits = new Dictionary<(int File, int Step, int Kind), List<Hit>>();
        foreach (int fact in solution.Hits)
        {
            Vertex sink = program.Vertices[solution[fact].Vertex];
            foreach (Route route in AsSpan(_arrivals[solution[fact].Context].Routes))
            {
                for (ulong left = solution[fact].Kinds.ApplyTo(route.Kinds); left != 0; left &= left - 1)
                {
                    (GetValueRefOrAddDefault(hits, (sink.File, sink.Step, BitOperations.TrailingZeroCount(left)), out _) ??= []).Add(
                        new Hit(route, fact)
                    );
                }
            }
        }
        IGrouping<int, List<Hit>>[] byKind = [.. hits.GroupBy(each => each.Key.Kind, each => each.Value)];
        var trails = new Trail[byKind.Length][];
        Parallel.For(0, byKind.Length, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
            trails[i] = [.. TrailsTo([.. byKind[i]], byKind[i].Key)]
        );
        return [.. trails.SelectMany(each => each)];
    }

    /// <summary>Dijkstra's algorithm for all kinds at once, settling a context once for each of its nearest sources.</summary>
    private void FindRoutes()
    {
        var queue = new PriorityQueue<(int, Route), long>();
        for (int i = 0; i < solution.SourceCount; i++)
            queue.Enqueue((i, new Route(i, TaintKinds.All, 0, null, -1)), i);
        while (queue.TryDequeue(out (int Context, Route Route) next, out _))
        {
            (int context, Route route) = next;
            ulong wanted = _arrivals[context].Wanted(route.Source, route.Kinds);
            if (wanted == 0)
                continue;
            _arrivals[context].Add(wanted == route.Kinds ? route : route = route with { Kinds = wanted });
            foreach (ref readonly Handover edge in _graph.EdgesFrom(context))
            {
                ulong passed = _arrivals[edge.To].Wanted(route.Source, edge.Kinds.ApplyTo(wanted) & _graph.UsefulKinds[edge.To]);
                int hops = route.Hops + edge.Hops;
                if (passed != 0)
                    queue.Enqueue((edge.To, new Route(route.Source, passed, hops, route, edge.Via)), Rank(hops, route.Source));
            }
        }
    }

    private static long Rank(int hops, int source) => ((long)hops << 32) | (uint)source;

    private IEnumerable<Trail> TrailsTo(List<Hit>[] sinks, int kind)
    {
        int[]? sources = null;
        for (int i = 0; i < sinks.Length; i++)
        {
            Hit[] nearest =
            [
                .. sinks[i]
                    .OrderBy(hit => Rank(hit.Route.Hops + solution[hit.Fact].Hops, hit.Route.Source))
                    .DistinctBy(hit => hit.Route.Source)
                    .Take(MostChains),
            ];
            if (nearest.Length == MostChains)
                sources ??= _graph.CountSources(1UL << kind, sinks.Select(hits => hits.Select(hit => solution[hit.Fact].Context)));
            int others = nearest.Length < MostChains ? 0 : Math.Max(0, sources![i] - MostChains);
            foreach (TrailStep[] steps in nearest.Select(StepsOf).DistinctBy(StartOfChain))
                yield return new Trail(kind, others, steps);
        }
    }

    private TrailStep StartOfChain(TrailStep[] steps) =>
        steps.LastOrDefault(step => !step.IsDetour && program.Files[step.File].Roles[step.Step] == StepRole.Stored, steps[0]);

    private TrailStep[] StepsOf(Hit hit)
    {
        var steps = new List<TrailStep>();
        Collect(hit.Fact, steps, depth: 0);
        for (Route? each = hit.Route; each is not null; each = each.Previous)
            Collect(each.Via, steps, depth: 0);
        steps.Reverse();
        return [.. steps];
    }

    /// <summary>Adds the steps behind a fact, last first.</summary>
    private void Collect(int last, List<TrailStep> steps, int depth)
    {
        Recursion.Guard();
        const int deepestDetour = 2;
        for (int fact = last; fact >= 0; fact = solution[fact].Previous)
        {
            if (program.Vertices[solution[fact].Vertex] is { Step: >= 0 } vertex)
                steps.Add(new TrailStep(vertex.File, vertex.Step, depth > 0));
            if (depth < deepestDetour)
                Collect(solution[fact].Detour, steps, depth + 1);
        }
    }
}
