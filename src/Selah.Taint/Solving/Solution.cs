namespace Selah.Taint;

/// <summary>Taint at a vertex, with how it got there from the start of its context. Facts refer to each other by number.</summary>
/// <param name="Previous">Negative at the start.</param>
/// <param name="Detour">If it has just come back from a call, where it left the callee; otherwise negative.</param>
/// <param name="Hops">How many steps of a chain lie behind it.</param>
internal readonly record struct Fact(KindChange Kinds, int Context, int Vertex, int Path, int Previous, int Detour, int Hops);

/// <summary>One context starts another, by way of this fact.</summary>
internal readonly record struct Handover(int From, int To, int Via, int Hops, KindChange Kinds);

/// <summary>
/// What the solver finds. A context is everything that one piece of taint reaches, worked out once whatever its kinds, and however many
/// sources lead to it. The piece is a source, an argument entering a function, the content of a cell, or a result that leaves a
/// function for all its callers. Contexts are numbered with the sources first.
/// </summary>
internal sealed class Solution
{
    // In blocks, so that growing copies nothing.
    private const int BlockBits = 14;
    private readonly List<Fact[]> _blocks = [];
    private int _factCount;

    public int SourceCount { get; set; }

    public int ContextCount { get; set; }

    /// <summary>By the first fact that starts each context from each other with some new kind.</summary>
    public List<Handover> Handovers { get; } = [];

    /// <summary>The facts at sinks.</summary>
    public List<int> Hits { get; } = [];

    public ref readonly Fact this[int fact] => ref _blocks[fact >> BlockBits][fact & ((1 << BlockBits) - 1)];

    public int Add(in Fact fact)
    {
        if (_factCount >> BlockBits == _blocks.Count)
            _blocks.Add(GC.AllocateUninitializedArray<Fact>(1 << BlockBits));
        _blocks[^1][_factCount & ((1 << BlockBits) - 1)] = fact;
        return _factCount++;
    }
}
