using System.Numerics;
using System.Text.RegularExpressions;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Words the summary of one function, for someone who wants to know why a flow is found or missed.</summary>
internal sealed partial class SummaryText
{
    private readonly ProgramGraph _graph;
    private readonly Summaries _summaries;
    private readonly TaintKinds _kinds;
    private readonly int _function;

    // Keys are hashes, so their names are looked for among the words of the code.
    private readonly Dictionary<Key, string> _words = new() { [PathKeys.Truth(true)] = "true", [PathKeys.Truth(false)] = "false" };

    private SummaryText(ProgramGraph graph, int function, TaintKinds kinds, int threads)
    {
        Relevance.MarkAll(graph);
        (_graph, _function, _kinds, _summaries) = (graph, function, kinds, new Summaries(graph, threads));
        foreach (SourceFile file in graph.Files.Select(flows => flows.File))
        {
            foreach (Group word in Word().Matches(file.Text(new Span(0, file.Bytes.Length))))
                _words.TryAdd(PathKeys.Element(word.Value.Trim('\'', '"')), word.Value.Trim('\'', '"'));
        }
    }

    /// <summary>Null if the project has no such function.</summary>
    public static string[]? Of(ProgramGraph graph, Key function, TaintKinds kinds, int threads) =>
        graph.FunctionNamed(function) is >= 0 and int number ? [.. new SummaryText(graph, number, kinds, threads).Lines().Distinct()] : null;

    [GeneratedRegex(@"\w+|'[\w./:-]+'|""[\w./:-]+""")]
    private static partial Regex Word();

    private List<string> Lines()
    {
        List<string> lines = [];
        foreach (Port port in _graph.ParametersOf(_function))
        {
            int parameter = _graph.Parameter(_function, port.Index);
            _summaries.Compose([parameter]);
            foreach ((int output, Passage passage, KindChange kinds, _) in _summaries.Of(parameter))
            {
                if (kinds.ApplyTo(TaintKinds.Input) == 0)
                    continue;
                string taken = string.Concat(KeysOf(passage.Taken).Reverse());
                lines.Add($"{PortName(port.Index)}{taken} -> {Arrival(output, passage, kinds.ApplyTo(TaintKinds.Input))}");
            }
            foreach (Sighting each in new Spread(_graph, _summaries).FromParameter(parameter).Sightings)
            {
                if (_graph.Vertices[each.Vertex].Op == FlowOp.Sink && each.Kinds != 0)
                    lines.Add($"{PortName(port.Index)} -> sink {Where(each.Vertex)}: {KindNames(each.Kinds)}");
            }
        }
        Spread spread = new Spread(_graph, _summaries).FromSources();
        for (int i = 0; i < spread.Sightings.Length; i++)
        {
            if (
                _graph.Vertices[spread.Sightings[i].Vertex] is not { Op: FlowOp.Output } output
                || (int)output.Value != _function
                || spread.Sightings[i].Kinds == 0
            )
                continue;
            int source = i;
            while (spread.Sightings[source].Parent >= 0)
                source = spread.Sightings[source].Parent;
            lines.Add($"source {Where(spread.Sightings[source].Vertex)} -> {Arrival(output.Index, spread.PassageOf(i), spread.Sightings[i].Kinds)}");
        }
        return [.. lines, .. Proofs()];
    }

    private IEnumerable<string> Proofs()
    {
        for (ulong left = _graph.Functions[_function].Rows.Checks; left != 0; left &= left - 1)
        {
            int output = Ports.Check(0, Verdict.False) + BitOperations.TrailingZeroCount(left),
                parameter = _graph.Parameter(_function, Ports.CheckedParameter(output));
            if (parameter < 0 || _summaries.Of(parameter).ToArray().All(line => line.Output != output || line.Kinds.ApplyTo(TaintKinds.Input) == 0))
                yield return $"{PortName(output)}: nothing";
        }
    }

    private string Arrival(int output, in Passage passage, ulong kinds)
    {
        string text = $"{PortName(output)}{string.Concat(KeysOf(passage.Put))}: {KindNames(kinds)}";
        for (Premises? claim = passage.Premises; claim is not null; claim = claim.Rest)
        {
            text += claim.Subject switch
            {
                Premises.List => ", if an allow-list holds input",
                Premises.Receiver => ", for some classes of $this",
                _ => $", if {PortName(claim.Subject)} is {(claim.IsDenied ? "not " : "")}{_words.GetValueOrDefault(claim.Key, "some constant")}",
            };
        }
        return passage.Doubt.Reason() is { } reason ? $"{text} (low: {reason})" : text;
    }

    private IEnumerable<string> KeysOf(KeyPath? path)
    {
        for (; path is not null; path = path.Rest)
        {
            Key key = path.First;
            string name = PathKeys.ParameterOf(key) is { } parameter
                ? PortName(parameter)
                : _words.GetValueOrDefault(PathKeys.AsSortOf(key, PathKeys.AnyElement), "*");
            yield return key == PathKeys.Keys ? "[keys]"
                : PathKeys.AreOfOneSort(key, PathKeys.AnyElement) ? $"[{name}]"
                : PathKeys.AreOfOneSort(key, PathKeys.AnyProperty) ? $"->{name}"
                : "()";
        }
    }

    private string PortName(int index)
    {
        Recursion.Guard();
        if (Ports.IsCheck(index))
        {
            string when = Ports.VerdictOf(index) switch
            {
                Verdict.True => "true",
                Verdict.False => "false",
                _ => "any return",
            };
            return $"{PortName(Ports.CheckedParameter(index))} after {when}";
        }
        return index switch
        {
            Ports.This => "$this",
            Ports.Result => "result",
            Ports.Thrown => "exception",
            _ when _graph.Parameter(_function, index) is >= 0 and int vertex && _graph.Vertices[vertex].Step >= 0 => StepAt(vertex).Label,
            _ => $"argument {index + 1}",
        };
    }

    private TaintStep StepAt(int vertex) => _graph.Files[_graph.Vertices[vertex].File].Describe(_graph.Vertices[vertex].Step);

    private string Where(int vertex) =>
        StepAt(vertex) is var step
            ? $"{step.Label}@[{ByteString.FromText(Path.GetFileName(step.File.Path))}:{step.File.LineOf(step.Span.Start)}]"
            : "";

    private string KindNames(ulong kinds)
    {
        (ulong shown, ulong input) = (TaintKinds.Reported(kinds), TaintKinds.Reported(TaintKinds.Input));
        string Names(ulong mask) => string.Join(' ', Enumerable.Range(0, 64).Where(bit => ((mask >> bit) & 1) != 0).Select(_kinds.NameOf));
        return shown == input ? "input"
            : (shown & ~input) == 0 && BitOperations.PopCount(input & ~shown) < BitOperations.PopCount(shown) ? $"input but {Names(input & ~shown)}"
            : shown == 0 ? "nothing"
            : Names(shown);
    }
}
