using System.Numerics;

namespace Selah.Taint;

/// <summary>How contexts start each other, without the edges that no sink can come of.</summary>
internal sealed class ContextGraph
{
    private readonly Solution _solution;
    private readonly (int[] Starts, Handover[] Edges) _outgoing;

    public ContextGraph(Solution solution)
    {
        (_solution, UsefulKinds) = (solution, new ulong[solution.ContextCount]);
        (int[] starts, Handover[] incoming) = Grouped(solution.Handovers, static edge => edge.To);
        foreach (int hit in solution.Hits)
            UsefulKinds[solution[hit].Context] |= solution[hit].Kinds.NeededFor(TaintKinds.All);
        var pending = new Queue<int>(Enumerable.Range(0, solution.ContextCount).Reverse().Where(context => UsefulKinds[context] != 0));
        bool[] isPending = Array.ConvertAll(UsefulKinds, kinds => kinds != 0);
        while (pending.TryDequeue(out int context))
        {
            isPending[context] = false;
            foreach (ref readonly Handover edge in incoming.AsSpan(starts[context]..starts[context + 1]))
            {
                ulong more = edge.Kinds.NeededFor(UsefulKinds[context]) & ~UsefulKinds[edge.From];
                UsefulKinds[edge.From] |= more;
                if (more == 0 || isPending[edge.From])
                    continue;
                isPending[edge.From] = true;
                pending.Enqueue(edge.From);
            }
        }
        solution.Handovers.RemoveAll(edge => edge.Kinds.NeededFor(UsefulKinds[edge.To]) == 0);
        _outgoing = Grouped(solution.Handovers, static edge => edge.From);
    }

    /// <summary>For each context, the kinds that can lead from it to a sink.</summary>
    public ulong[] UsefulKinds { get; }

    private int Words => (_solution.SourceCount + 63) / 64;

    public ReadOnlySpan<Handover> EdgesFrom(int context) => _outgoing.Edges.AsSpan(_outgoing.Starts[context].._outgoing.Starts[context + 1]);

    /// <summary>For each group of contexts, how many sources bring taint of this kind to any of them.</summary>
    public int[] CountSources(ulong kind, IEnumerable<IEnumerable<int>> groups)
    {
        ulong[] sources = SourcesWith(kind);
        return
        [
            .. groups.Select(group =>
            {
                ulong[] all = new ulong[Words];
                foreach (int context in group)
                    Include(all, sources.AsSpan(context * Words, Words));
                return all.Sum(BitOperations.PopCount);
            }),
        ];
    }

    private static bool Include(Span<ulong> target, ReadOnlySpan<ulong> bits)
    {
        ulong fresh = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            fresh |= bits[i] & ~target[i];
            target[i] |= bits[i];
        }
        return fresh != 0;
    }

    private (int[] Starts, Handover[] Edges) Grouped(List<Handover> edges, Func<Handover, int> contextOf)
    {
        int[] starts = new int[_solution.ContextCount + 2];
        foreach (Handover edge in edges)
            starts[contextOf(edge) + 2]++;
        for (int i = 2; i < starts.Length; i++)
            starts[i] += starts[i - 1];
        Handover[] grouped = GC.AllocateUninitializedArray<Handover>(edges.Count);
        foreach (Handover edge in edges)
            grouped[starts[contextOf(edge) + 1]++] = edge;
        return (starts, grouped);
    }

    /// <summary>For each context, a bit for every source whose taint of this kind gets there.</summary>
    private ulong[] SourcesWith(ulong kind)
    {
        int words = Words;
        ulong[] sources = new ulong[_solution.ContextCount * words];
        bool[] queued = new bool[_solution.ContextCount];
        for (int i = 0; i < _solution.SourceCount; i++)
            sources[(i * words) + (i / 64)] = 1UL << (i % 64);
        for (var pending = new Queue<int>(Enumerable.Range(0, _solution.SourceCount)); pending.TryDequeue(out int context);)
        {
            queued[context] = false;
            foreach (ref readonly Handover edge in EdgesFrom(context))
            {
                if ((edge.Kinds.ApplyTo(kind) & kind & UsefulKinds[edge.To]) == 0)
                    continue;
                if (!Include(sources.AsSpan(edge.To * words, words), sources.AsSpan(context * words, words)) || queued[edge.To])
                    continue;
                queued[edge.To] = true;
                pending.Enqueue(edge.To);
            }
        }
        return sources;
    }
}
