using Selah.Symbols;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>The steps that a value took inside a function, the last one first.</summary>
/// <param name="Inside">If it has just come back from a call, those that it took there.</param>
internal sealed record Witness(int Vertex, Witness? Previous, Witness? Inside = null);

/// <summary>One way from a parameter to an output of its function.</summary>
internal sealed record SummaryLine(int Output, Passage Passage, KindChange Kinds, Witness? Witness);

/// <summary>For each parameter, what its function gives back of it: in its result, in <c>$this</c>, in other arguments, or as checked.</summary>
/// <remarks>
/// A function's lines depend only on its body and on its callees' lines. So the components of the call graph are composed from callees
/// to callers, and those at one height in parallel; each writes only the lines of its own functions, so threads cannot change a result.
/// What a parameter brings to sinks and cells is not copied into every caller: <see cref="Spread"/> follows that one call at a time.
/// </remarks>
internal sealed class Summaries
{
    private readonly List<SummaryLine>?[] _byParameter;

    public Summaries(ProgramGraph graph, int threads)
    {
        _byParameter = new List<SummaryLine>?[graph.Vertices.Length];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        foreach (List<int[]> level in CallComponents.ByHeight(graph, function => GivesAnything(graph, function)))
            Parallel.ForEach(level, options, () => new Composer(graph, this), (component, _, composer) => composer.Compose(component), _ => { });
    }

    public ReadOnlySpan<SummaryLine> Of(int parameter) => AsSpan(_byParameter[parameter]);

    public void Add(int parameter, SummaryLine line) => (_byParameter[parameter] ??= []).Add(line);

    private static bool GivesAnything(ProgramGraph graph, int function)
    {
        (int file, Rows nodes) = (graph.Functions[function].File, graph.Functions[function].Rows.Nodes);
        foreach (ref readonly Vertex vertex in graph.Vertices.AsSpan(graph.VertexOf(file, nodes.First), nodes.Count))
            if (vertex is { Op: FlowOp.Output, RelevantKinds: not 0 })
                return true;
        return false;
    }
}
