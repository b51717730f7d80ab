using System.Numerics;

namespace Selah.Taint;

/// <summary>How contexts start each other, without the edges that no sink can come of.</summary>
internal sealed class ContextGraph
{
    public readonly record struct Edge(int To, int Via, int Hops, KindChange Kinds);

    private readonly Solution _solution;

    public ContextGraph(Solution solution)
    {
        (_solution, UsefulKinds) = (solution, new ulong[solution.ContextCount]);
        var incoming = new Buckets<int>();
        for (int from = 0; from < solution.ContextCount; from++) foreach ((int to, int via) in solution.Handovers[from]) incoming.Add(to, via);
        foreach (int hit in solution.Hits) UsefulKinds[solution[hit].Context] |= solution[hit].Kinds.NeededFor(TaintKinds.All);
        var pending = new Queue<int>(Enumerable.Range(0, solution.ContextCount).Reverse().Where(context => UsefulKinds[context] != 0));
        while (pending.TryDequeue(out int context))
        {
            foreach (int via in incoming[context])
            {
                int from = solution[via].Context;
                ulong more = solution[via].Kinds.NeededFor(UsefulKinds[context]) & ~UsefulKinds[from];
                UsefulKinds[from] |= more;
                if (more != 0) pending.Enqueue(from);
            }
        }
        for (int from = 0; from < solution.ContextCount; from++)
        {
            foreach ((int to, int via) in solution.Handovers[from])
            {
                if (solution[via].Kinds.NeededFor(UsefulKinds[to]) != 0) Edges.Add(from, new Edge(to, via, solution[via].Hops, solution[via].Kinds));
            }
        }
    }

    public Buckets<Edge> Edges { get; } = new();

    /// <summary>For each context, the kinds that can lead from it to a sink.</summary>
    public ulong[] UsefulKinds { get; }

    /// <summary>For each group of contexts, how many sources bring taint of this kind to any of them.</summary>
    public int[] CountSources(ulong kind, IEnumerable<IEnumerable<int>> groups)
    {
        ulong[]?[] sources = SourcesWith(kind);
        return [.. groups.Select(group =>
        {
            ulong[] all = new ulong[(_solution.SourceCount + 63) / 64];
            foreach (int context in group) Include(all, sources[context] ?? []);
            return all.Sum(BitOperations.PopCount);
        })];
    }

    private static bool Include(ulong[] target, ulong[] bits)
    {
        ulong fresh = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            fresh |= bits[i] & ~target[i];
            target[i] |= bits[i];
        }
        return fresh != 0;
    }

    /// <summary>For each context, a bit for every source whose taint of this kind gets there; null where none does.</summary>
    private ulong[]?[] SourcesWith(ulong kind)
    {
        int words = (_solution.SourceCount + 63) / 64;
        var sources = new ulong[]?[_solution.ContextCount];
        bool[] queued = new bool[_solution.ContextCount];
        for (int i = 0; i < _solution.SourceCount; i++) (sources[i] = new ulong[words])[i / 64] = 1UL << (i % 64);
        for (var pending = new Queue<int>(Enumerable.Range(0, _solution.SourceCount)); pending.TryDequeue(out int context);)
        {
            queued[context] = false;
            foreach (Edge edge in Edges[context])
            {
                if ((edge.Kinds.ApplyTo(kind) & kind & UsefulKinds[edge.To]) == 0) continue;
                if (!Include(sources[edge.To] ??= new ulong[words], sources[context]!) || queued[edge.To]) continue;
                queued[edge.To] = true;
                pending.Enqueue(edge.To);
            }
        }
        return sources;
    }
}
