namespace Selah.Taint;

/// <summary>The contexts that the sources reach, numbered with the sources first, and without the edges that no sink can come of.</summary>
internal sealed class ContextGraph
{
    public readonly record struct Edge(int To, KindChange Kinds, Fact Via);

    public ContextGraph(List<Context> roots)
    {
        SourceCount = roots.Count;
        Contexts = [.. roots];
        var numbers = new Dictionary<Context, int>();
        var incoming = new List<List<(int From, KindChange Kinds)>>(roots.Select(_ => new List<(int, KindChange)>()));
        for (int i = 0; i < Contexts.Count; i++)
        {
            Edges.Add(new List<Edge>(Contexts[i].Successors.Count));
            foreach (((Context next, KindChange kinds), Fact via) in Contexts[i].Successors)
            {
                if (numbers.TryAdd(next, Contexts.Count))
                {
                    Contexts.Add(next);
                    incoming.Add([]);
                }
                Edges[i].Add(new Edge(numbers[next], kinds, via));
                incoming[Edges[i][^1].To].Add((i, kinds));
            }
        }
        UsefulKinds = [.. Contexts.Select(context => context.Sinks.Aggregate(0UL, (sum, sink) => sum | sink.Kinds.NeededFor(TaintKinds.All)))];
        for (var pending = new Queue<int>(Enumerable.Range(0, Contexts.Count).Reverse().Where(i => UsefulKinds[i] != 0)); pending.TryDequeue(out int context);)
        {
            foreach ((int from, KindChange kinds) in incoming[context])
            {
                ulong more = kinds.NeededFor(UsefulKinds[context]) & ~UsefulKinds[from];
                UsefulKinds[from] |= more;
                if (more != 0) pending.Enqueue(from);
            }
        }
        foreach (List<Edge> edges in Edges) edges.RemoveAll(edge => edge.Kinds.NeededFor(UsefulKinds[edge.To]) == 0);
    }

    public int SourceCount { get; }
    public List<Context> Contexts { get; }
    public List<List<Edge>> Edges { get; } = [];

    /// <summary>For each context, the kinds that can lead from it to a sink.</summary>
    public ulong[] UsefulKinds { get; }

    /// <summary>For each context, a bit for every source whose taint of this kind gets there; null where none does.</summary>
    public ulong[]?[] SourcesWith(ulong kind)
    {
        int words = (SourceCount + 63) / 64;
        var sources = new ulong[]?[Contexts.Count];
        bool[] queued = new bool[Contexts.Count];
        for (int i = 0; i < SourceCount; i++) (sources[i] = new ulong[words])[i / 64] = 1UL << (i % 64);
        for (var pending = new Queue<int>(Enumerable.Range(0, SourceCount)); pending.TryDequeue(out int context);)
        {
            queued[context] = false;
            foreach (Edge edge in Edges[context])
            {
                if ((edge.Kinds.ApplyTo(kind) & kind & UsefulKinds[edge.To]) == 0 || !Include(sources[edge.To] ??= new ulong[words], sources[context]!) || queued[edge.To]) continue;
                queued[edge.To] = true;
                pending.Enqueue(edge.To);
            }
        }
        return sources;
    }

    public static bool Include(ulong[] target, ulong[] bits)
    {
        ulong fresh = 0;
        for (int i = 0; i < bits.Length; i++)
        {
            fresh |= bits[i] & ~target[i];
            target[i] |= bits[i];
        }
        return fresh != 0;
    }
}
