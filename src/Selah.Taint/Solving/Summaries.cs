using System.Collections.Concurrent;
using Selah.Symbols;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>The steps that a value took inside a function, the last one first.</summary>
/// <param name="Inside">If it has just come back from a call, those that it took there.</param>
internal sealed record Witness(int Vertex, Witness? Previous, Witness? Inside = null);

/// <summary>One way from a parameter to an output of its function.</summary>
internal sealed record SummaryLine(int Output, Passage Passage, KindChange Kinds, Witness? Witness)
{
    /// <summary>The key that is read first, which rules most arguments out; the default if none is.</summary>
    public Key FirstTaken { get; } = KeyPath.Last(Passage.Taken);
}

/// <summary>For each parameter, what its function gives back of it: in its result, in <c>$this</c>, in other arguments, or as checked.</summary>
/// <remarks>
/// A function's lines depend only on its body and on its callees' lines. So the components of the call graph are composed from callees
/// to callers, and those at one height in parallel; each writes only the lines of its own functions, so threads cannot change a result.
/// Only the parameters that taint reaches are composed, with those that they are passed on to. What a parameter brings to sinks and
/// cells is not copied into every caller: <see cref="Spread"/> follows that one call at a time.
/// </remarks>
internal sealed class Summaries(ProgramGraph graph, int threads)
{
    // Fewer are done sooner than other threads could be woken.
    private const int FewComponents = 4;

    private readonly List<SummaryLine>?[] _byParameter = new List<SummaryLine>?[graph.Vertices.Length];
    private readonly bool[] _isCovered = new bool[graph.Vertices.Length];
    private readonly CallComponents _components = new(graph);
    private readonly ConcurrentBag<Composer> _idle = [];

    public ReadOnlySpan<SummaryLine> Of(int parameter) => AsSpan(_byParameter[parameter]);

    public bool IsComposed(int parameter) => _isCovered[parameter] || !graph.Vertices[parameter].LeadsOut;

    public void Add(int parameter, SummaryLine line) => (_byParameter[parameter] ??= []).Add(line);

    public void Compose(IEnumerable<int> parameters)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        int FunctionOf(int parameter) => graph.Vertices[parameter].Function;
        foreach (
            IGrouping<int, int> level in WithCallees(parameters)
                .Order()
                .GroupBy(each => _components.HeightOf(FunctionOf(each)))
                .OrderBy(level => level.Key)
        )
        {
            IGrouping<int, int>[] components = [.. level.GroupBy(each => _components.Of(FunctionOf(each)))];
            if (components.Length < FewComponents)
                Array.ForEach(components, ComposeComponent);
            else
                Parallel.ForEach(components, options, ComposeComponent);
        }
    }

    private void ComposeComponent(IEnumerable<int> parameters)
    {
        Composer composer = _idle.TryTake(out Composer? used) ? used : new Composer(graph, this);
        composer.Compose(parameters);
        _idle.Add(composer);
    }

    /// <summary>The parameters that are yet to be composed among these and those that they can reach on their way out.</summary>
    private List<int> WithCallees(IEnumerable<int> parameters)
    {
        List<int> found = [];
        Stack<int> pending = [];
        void Visit(int vertex, bool isParameter)
        {
            if (vertex < 0 || IsComposed(vertex))
                return;
            _isCovered[vertex] = true;
            pending.Push(vertex);
            if (isParameter)
                found.Add(vertex);
        }

        foreach (int parameter in parameters)
            Visit(parameter, isParameter: true);
        while (pending.TryPop(out int from))
        {
            ref readonly Vertex vertex = ref graph.Vertices[from];
            foreach (int next in vertex.Op == FlowOp.Output ? [] : graph.Successors(from))
                Visit(next, isParameter: vertex.Op == FlowOp.Argument);
            foreach (Port arrival in vertex.Op == FlowOp.Argument ? graph.ArrivalsOf((int)vertex.Value) : [])
                Visit(graph.VertexOf(vertex.File, arrival.Node), isParameter: false);
        }
        return found;
    }
}
