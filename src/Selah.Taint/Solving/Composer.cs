using System.Diagnostics;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Composes the summaries of one component of the call graph at a time.</summary>
/// <remarks>
/// Each parameter is followed through its body as a <see cref="Passage"/>, and across a call by the callee's lines. A call within the
/// component waits for lines that are yet to come. A vertex takes a passage again only if that brings more kinds, and
/// <see cref="Widening"/> keeps the passages few, so it ends.
/// </remarks>
internal sealed class Composer(ProgramGraph graph, Summaries summaries)
{
    private const int LargeCycle = 256;

    // In a cycle of hundreds of parameters each line is tried at every call of the cycle, and most of them say the same.
    private static readonly Allowance Usual = new(DeepPerKey: 4, Deep: 8, Shallow: 32),
        InLargeCycle = new(DeepPerKey: 1, Deep: 2, Shallow: 4);

    private readonly record struct Reached(int Parameter, int Vertex, Passage Passage, KindChange Kinds, Witness? Witness);

    private readonly Vertex[] _vertices = graph.Vertices;
    private Allowance _allowed;
    private KeyTable _counts,
        _seen;

    // By the numbers in _seen, what the passages that have reached a place do to kinds.
    private readonly List<KindChange> _changes = [];
    private readonly Queue<Reached> _pending = [];

    // By the parameters of the component, the arguments that have entered them.
    private readonly Dictionary<int, List<Reached>?> _waiting = [];

    public void Compose(IEnumerable<int> parameters)
    {
        _allowed = parameters.Count() > LargeCycle ? InLargeCycle : Usual;
        foreach (int parameter in parameters)
        {
            _waiting[parameter] = null;
            Reach(new Reached(parameter, parameter, Passage.OfParameter, KindChange.None, null));
        }
        while (_pending.TryDequeue(out Reached next))
        {
            if (_vertices[next.Vertex].Op == FlowOp.Argument)
                Call(next);
            else if (_vertices[next.Vertex].Op == FlowOp.Output)
                Give(next);
            else
                Follow(next);
        }
        _waiting.Clear();
        _seen.Clear();
        _changes.Clear();
        _counts.Clear();
    }

    private static Key PlaceOf(int parameter, int vertex) => new Key((ulong)parameter).And(vertex);

    private void Follow(in Reached from)
    {
        Recursion.Guard();
        foreach (int number in graph.Successors(from.Vertex))
        {
            ref readonly Vertex vertex = ref _vertices[number];
            if (!vertex.LeadsOut)
                continue;
            Passage passage = from.Passage;
            KindChange kinds = vertex.ChangesKinds ? from.Kinds.Then(vertex.Change) : from.Kinds;
            // Whether a caller passes a constant is not known yet, and the premises that follow say which one it must be.
            if (kinds.LeavesNothing || (vertex.Op != FlowOp.IfConstant && !passage.Pass(vertex, number, graph.Heritage)))
                continue;
            var next = new Reached(from.Parameter, number, passage, kinds, from.Witness);
            if (vertex.IsStop)
                Reach(next);
            else
                Follow(next);
        }
    }

    private void Reach(in Reached reached, Witness? inside = null)
    {
        if (!_vertices[reached.Vertex].LeadsOut)
            return;
        Key place = PlaceOf(reached.Parameter, reached.Vertex);
        Passage passage = reached.Passage;
        if (
            passage.Premises is not null
            && _seen.TryGet(place.And((passage with { Premises = null }).Hash), out int always)
            && _changes[always].Or(reached.Kinds) == _changes[always]
        )
            return;
        if (!_seen.TryGet(place.And(passage.Hash), out int number))
        {
            if (!new Widening(ref _counts).Admit(place, ref passage, _allowed))
                return;
            ref int slot = ref _seen.Slot(place.And(passage.Hash), out bool isKnown);
            number = isKnown ? slot : slot = _changes.Count;
            if (!isKnown)
                _changes.Add(default);
        }
        ref KindChange known = ref AsSpan(_changes)[number];
        if (known.Or(reached.Kinds) == known)
            return;
        known = known.Or(reached.Kinds);
        bool isShown = inside is not null || _vertices[reached.Vertex].Step >= 0;
        _pending.Enqueue(
            reached with { Passage = passage, Witness = isShown ? new Witness(reached.Vertex, reached.Witness, inside) : reached.Witness }
        );
    }

    private void Call(in Reached argument)
    {
        ref readonly Vertex vertex = ref _vertices[argument.Vertex];
        if (
            graph.Successors(argument.Vertex) is not [int parameter]
            || !new CallCrossing(graph, (int)vertex.Value).Accepts(argument.Passage, vertex.Index)
        )
            return;
        Debug.Assert(summaries.IsComposed(parameter), "A callee is composed before its caller, or with it");
        if (_waiting.ContainsKey(parameter))
            (_waiting[parameter] ??= []).Add(argument);
        foreach (SummaryLine line in summaries.Of(parameter))
            Return(argument, line);
    }

    private void Give(in Reached output)
    {
        Debug.Assert(_waiting.ContainsKey(output.Parameter), "A component writes only its own summaries");
        var line = new SummaryLine(_vertices[output.Vertex].Index, output.Passage, output.Kinds, output.Witness);
        summaries.Add(output.Parameter, line);
        foreach (ref readonly Reached argument in AsSpan(_waiting[output.Parameter]))
            Return(argument, line);
    }

    private void Return(in Reached argument, SummaryLine line)
    {
        int call = (int)_vertices[argument.Vertex].Value,
            arrival = graph.Arrival(call, line.Output);
        if (
            arrival < 0
            || _vertices[arrival] is { Op: FlowOp.Pass } or { LeadsOut: false }
            || new Widening(ref _counts).IsFull(PlaceOf(argument.Parameter, arrival), _allowed)
        )
            return;
        Passage passage = argument.Passage;
        if (new CallCrossing(graph, call).Apply(line, ref passage))
            Reach(new Reached(argument.Parameter, arrival, passage, argument.Kinds.Then(line.Kinds), argument.Witness), line.Witness);
    }
}
