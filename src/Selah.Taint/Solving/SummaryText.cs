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
    private readonly Crew _crew;

    // Keys are hashes, so their names are looked for among the words of the code.
    private readonly Dictionary<Key, string> _words = new() { [PathKeys.Truth(true)] = "true", [PathKeys.Truth(false)] = "false" };

    private SummaryText(ProgramGraph graph, int function, TaintKinds kinds, Crew crew)
    {
        new Relevance(graph, crew).MarkAll();
        (_graph, _function, _kinds, _summaries, _crew) = (graph, function, kinds, new Summaries(graph), crew);
        foreach (SourceFile file in graph.Files.Select(flows => flows.File))
        {
            foreach (Group word in Word().Matches(file.Text(new Span(0, file.Bytes.Length))))
                _words.TryAdd(PathKeys.Element(word.Value.Trim('\'', '"')), word.Value.Trim('\'', '"'));
        }
    }

    /// <summary>Null if the project has no such function.</summary>
    public static string[]? Of(ProgramGraph graph, Key function, TaintKinds kinds, Crew crew) =>
        graph.FunctionNamed(function) is >= 0 and int number ? [.. new SummaryText(graph, number, kinds, crew).Lines().Distinct()] : null;

    [GeneratedRegex(@"\w+|'[\w./:-]+'|""[\w./:-]+""")]
    private static partial Regex Word();

    private List<string> Lines()
    {
        List<string> lines = [];
        foreach (Port port in _graph.ParametersOf(_function))
        {
            int parameter = _graph.Parameter(_function, port.Index);
            foreach (SummaryLine line in _summaries.Of(parameter).SelectMany(each => each.Lines))
            {
                if (line.Stride.Change.ApplyTo(TaintKinds.Input) is not 0 and ulong kinds)
                    lines.Add(
                        $"{PortName(port.Index)}{string.Concat(KeysOf(line.Passage.Taken).Reverse())} -> {Arrival(line.Output, line.Passage, kinds)}"
                    );
            }

            Spread passed = new Spread(_graph, _summaries, _crew).FromParameter(parameter);
            Arena<Sighting> sightings = new Backlinks(_graph, passed, passed.Hits, _crew).Sightings;
            foreach (Sighting hit in passed.Hits.Select(each => sightings[each]).Where(hit => hit.Kinds != 0))
                lines.Add($"{PortName(port.Index)} -> sink {Where(hit.Vertex)}: {KindNames(hit.Kinds)}");
        }

        return [.. lines, .. Sources().Order(StringComparer.Ordinal), .. Proofs()];
    }

    private IEnumerable<string> Sources()
    {
        Spread spread = new Spread(_graph, _summaries, _crew).FromSources();
        int[] outputs = [.. Enumerable.Range(0, spread.Sightings.Limit).Where(each => IsOwnOutput(spread.Sightings[each]))];
        Arena<Sighting> sightings = new Backlinks(_graph, spread, outputs, _crew).Sightings;
        foreach (int i in outputs.Where(each => sightings[each].Kinds != 0))
        {
            Vertex output = _graph.Vertices[sightings[i].Vertex];
            int source = i;
            while (sightings[source].Parent >= 0)
                source = sightings[source].Parent;
            yield return $"source {Where(sightings[source].Vertex)} -> {Arrival(output.Index, sightings[i].Passage.Value, sightings[i].Kinds)}";
        }
    }

    private bool IsOwnOutput(in Sighting sighting) =>
        sighting.Passage is not null && _graph.Vertices[sighting.Vertex] is { Op: FlowOp.Output } output && (int)output.Value == _function;

    private IEnumerable<string> Proofs()
    {
        for (ulong left = _graph.Functions[_function].Rows.Checks; left != 0; left &= left - 1)
        {
            int output = Ports.Check(0, Verdict.False) + BitOperations.TrailingZeroCount(left),
                parameter = _graph.Parameter(_function, Ports.CheckedParameter(output));
            if (parameter < 0 || _summaries.Of(parameter, output).All(line => line.Stride.Change.ApplyTo(TaintKinds.Input) == 0))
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
