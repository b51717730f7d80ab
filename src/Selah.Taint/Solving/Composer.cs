using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Composes the summaries of one cycle of parameters at a time.</summary>
/// <remarks>
/// Each parameter is followed through its body as a <see cref="Passage"/>, and across a call by the callee's lines. A call within the
/// cycle waits for lines that are yet to come. A vertex takes a passage again only if that brings more kinds, and
/// <see cref="Widening"/> keeps the passages few, so it ends.
/// </remarks>
internal sealed class Composer(ProgramGraph graph, Summaries summaries)
{
    private const int LargeCycle = 64;

    // In a cycle of very many parameters each line is tried at every call of the cycle, and most of them say the same.
    private static readonly Allowance Usual = new(DeepPerKey: 4, Deep: 8, Shallow: 32),
        InLargeCycle = new(DeepPerKey: 1, Deep: 2, Shallow: 4);

    /// <summary>A parameter of the cycle.</summary>
    private sealed class Member(int vertex)
    {
        public int Vertex { get; } = vertex;
        public List<SummaryLine> Lines { get; } = [];

        /// <summary>The arguments that have entered it.</summary>
        public List<Reached>? Waiting { get; set; }
    }

    private readonly struct Reached(Member from, int vertex, in Passage passage, in KindChange kinds, Witness? witness)
    {
        public readonly Member From = from;
        public readonly int Vertex = vertex;
        public readonly Passage Passage = passage;
        public readonly KindChange Kinds = kinds;
        public readonly Witness? Witness = witness;
    }

    private readonly Vertex[] _vertices = graph.Vertices;
    private Allowance _allowed;
    private KeyTable _seen;

    // By the numbers in _seen: for a place its tally, and for a passage at a place what it does to kinds.
    private readonly List<Tally> _tallies = [];
    private readonly List<KindChange> _changes = [];
    private readonly Queue<Reached> _pending = [];
    private int[] _cycle = [];
    private Member[] _members = [];

    /// <param name="cycle">In ascending order.</param>
    public (int Parameter, List<SummaryLine> Lines)[] Compose(int[] cycle)
    {
        (_cycle, _members) = (cycle, Array.ConvertAll(cycle, parameter => new Member(parameter)));
        _allowed = cycle.Length > LargeCycle ? InLargeCycle : Usual;
        foreach (Member member in _members)
            Reach(member, member.Vertex, Passage.OfParameter, KindChange.None, null);
        while (_pending.TryDequeue(out Reached next))
        {
            if (_vertices[next.Vertex].Op == FlowOp.Argument)
                Call(next);
            else if (_vertices[next.Vertex].Op == FlowOp.Output)
                Give(next);
            else
                Follow(next, next.Vertex, next.Passage, next.Kinds);
        }

        _seen.Clear();
        _changes.Clear();
        _tallies.Clear();
        return Array.ConvertAll(_members, member => (member.Vertex, member.Lines));
    }

    private static Key PlaceOf(Member from, int vertex) => new(((ulong)from.Vertex << 32) | (uint)vertex);

    private void Follow(in Reached start, int from, in Passage before, in KindChange change)
    {
        Recursion.Guard();
        foreach (int number in graph.Successors(from))
        {
            ref readonly Vertex vertex = ref _vertices[number];
            if (!vertex.LeadsOut)
                continue;
            Passage passage = before;
            KindChange kinds = vertex.ChangesKinds ? change.Then(vertex.Change) : change;

            // Whether a caller passes a constant is not known yet, and the premises that follow say which one it must be.
            if (
                kinds.LeavesNothing
                || (vertex is { ChangesPassage: true, Op: not FlowOp.IfConstant } && !passage.Pass(vertex, number, graph.Heritage))
            )
                continue;
            if (vertex.IsStop)
                Reach(start.From, number, passage, kinds, start.Witness);
            else
                Follow(start, number, passage, kinds);
        }
    }

    private void Reach(Member from, int vertex, Passage passage, in KindChange kinds, Witness? witness, Witness? inside = null)
    {
        Key place = PlaceOf(from, vertex);
        if (
            passage.Premises is not null
            && _seen.TryGet(place.And((passage with { Premises = null }).Hash), out int always)
            && _changes[always].Or(kinds) == _changes[always]
        )
            return;

        Key entry = place.And(passage.Hash);
        if (!_seen.TryGet(entry, out int number))
        {
            Widening widening = WideningAt(place);
            if (!widening.Admits(passage))
            {
                if (!widening.Widen(ref passage))
                    return;
                entry = place.And(passage.Hash);
            }

            number = Numbered(entry, _changes);
        }

        ref KindChange known = ref AsSpan(_changes)[number];
        if (known.Or(kinds) == known)
            return;
        known = known.Or(kinds);
        bool isShown = inside is not null || _vertices[vertex].Step >= 0;
        _pending.Enqueue(new Reached(from, vertex, passage, kinds, isShown ? new Witness(vertex, witness, inside) : witness));
    }

    private Widening WideningAt(Key place)
    {
        int number = Numbered(place.And(0), _tallies);
        return new Widening(ref _seen, place, lane: 0, ref AsSpan(_tallies)[number], _allowed);
    }

    private int Numbered<T>(Key key, List<T> items)
        where T : struct
    {
        ref int slot = ref _seen.Slot(key, out bool isKnown);
        if (isKnown)
            return slot;
        items.Add(default);
        return slot = items.Count - 1;
    }

    private void Call(in Reached argument)
    {
        ref readonly Vertex vertex = ref _vertices[argument.Vertex];
        int call = (int)vertex.Value;
        if (graph.Successors(argument.Vertex) is not [int parameter] || !new CallCrossing(graph, call).Accepts(argument.Passage, vertex.Index))
            return;
        if (Array.BinarySearch(_cycle, parameter) is >= 0 and int position)
        {
            (_members[position].Waiting ??= []).Add(argument);
            foreach (ref readonly SummaryLine line in AsSpan(_members[position].Lines))
                Return(argument, line);
            return;
        }

        foreach (Port port in graph.ArrivalsOf(call))
            if (graph.VertexOf(vertex.File, port.Node) is var arrival && IsOpen(argument.From, arrival))
                foreach (ref readonly SummaryLine line in summaries.Of(parameter, port.Index).AsSpan())
                    if (line.MayTake(argument.Passage))
                        Arrive(argument, line, arrival);
    }

    private void Give(in Reached output)
    {
        var line = new SummaryLine(_vertices[output.Vertex].Index, output.Passage, new Stride(output.Kinds, output.Witness));
        output.From.Lines.Add(line);
        foreach (ref readonly Reached argument in AsSpan(output.From.Waiting))
            Return(argument, line);
    }

    private void Return(in Reached argument, in SummaryLine line)
    {
        if (
            line.MayTake(argument.Passage)
            && graph.Arrival((int)_vertices[argument.Vertex].Value, line.Output) is >= 0 and int arrival
            && IsOpen(argument.From, arrival)
        )
            Arrive(argument, line, arrival);
    }

    private bool IsOpen(Member from, int arrival) =>
        _vertices[arrival] is { Op: not FlowOp.Pass, LeadsOut: true } && !WideningAt(PlaceOf(from, arrival)).IsFull;

    private void Arrive(in Reached argument, in SummaryLine line, int arrival)
    {
        Passage passage = argument.Passage;
        if (new CallCrossing(graph, (int)_vertices[argument.Vertex].Value).Replay(line.Passage, ref passage))
            Reach(argument.From, arrival, passage, argument.Kinds.Then(line.Stride.Change), argument.Witness, line.Stride.Inside);
    }
}
