using System.Collections.Concurrent;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The steps that a value took inside a function, the last one first.</summary>
/// <param name="Inside">If it has just come back from a call, those that it took there.</param>
internal sealed record Witness(int Vertex, Witness? Previous, Witness? Inside = null);

/// <summary>One way from a parameter to an output of its function.</summary>
internal readonly struct SummaryLine(int output, in Passage passage, Stride stride)
{
    public readonly Passage Passage = passage;

    public int Output { get; } = output;
    public Stride Stride { get; } = stride;

    /// <summary>The key that is read first, which rules most arguments out; the default if none is.</summary>
    public Key FirstTaken { get; } = KeyPath.Last(passage.Taken);

    public bool MayTake(in Passage argument) => argument.Put is not { } put || FirstTaken == default || PathKeys.MayBeSame(put.First, FirstTaken);
}

/// <summary>For each parameter, what its function gives back of it: in its result, in <c>$this</c>, in other arguments, or as checked.</summary>
/// <remarks>
/// A parameter's lines depend only on its body and on the lines of the parameters that it is passed on to. They are composed when they
/// are first asked for, together with those of its cycle, so it does not matter which thread asks first, or that two do at once.
/// What a parameter brings to sinks and cells is not copied into every caller: <see cref="Spread"/> follows that one call at a time.
/// </remarks>
internal sealed class Summaries(ProgramGraph graph)
{
    private readonly (int Output, SummaryLine[] Lines)[]?[] _byParameter = new (int, SummaryLine[])[]?[graph.Vertices.Length];
    private readonly ParameterCycles _cycles = new(graph);
    private readonly ConcurrentBag<Composer> _idle = [];

    public (int Output, SummaryLine[] Lines)[] Of(int parameter) =>
        _byParameter[parameter] ?? (graph.Vertices[parameter].LeadsOut ? Compose(parameter) : []);

    public SummaryLine[] Of(int parameter, int output)
    {
        foreach ((int each, SummaryLine[] lines) in Of(parameter))
            if (each == output)
                return lines;
        return [];
    }

    // A cycle asks only for those below it, so no two threads wait for each other.
    private (int, SummaryLine[])[] Compose(int parameter)
    {
        Recursion.Guard();
        int[] cycle = _cycles.Of(parameter);
        lock (cycle)
        {
            if (_byParameter[parameter] is null)
            {
                Composer composer = _idle.TryTake(out Composer? used) ? used : new Composer(graph, this);
                foreach ((int each, List<SummaryLine> lines) in composer.Compose(cycle))
                    _byParameter[each] = ByOutput(lines);
                _idle.Add(composer);
            }
        }

        return _byParameter[parameter]!;
    }

    private static (int, SummaryLine[])[] ByOutput(List<SummaryLine> lines) =>
        lines is [] ? []
        : lines.TrueForAll(line => line.Output == lines[0].Output) ? [(lines[0].Output, [.. lines])]
        : [.. lines.GroupBy(line => line.Output).Select(group => (group.Key, group.ToArray()))];
}
