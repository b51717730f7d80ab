using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// For a parameter, a load or an arrival, the first keys of its value that can come to a sink, a cell or an output. A method reads few of
/// its object's properties and a template few of its includer's variables, so most of what is offered need not be followed.
/// </summary>
/// <remarks>Whatever comes to a recursive call needs everything, from wherever the search began. So any thread may ask first.</remarks>
internal sealed class KeyNeeds(ProgramGraph graph, Summaries summaries)
{
    private const int MostKeys = 256;

    private sealed class Needs
    {
        public List<ulong>? Exact { get; private set; }
        public List<ulong>? Inexact { get; private set; }

        public void Add(Key key)
        {
            List<ulong> keys = PathKeys.IsExact(key) ? Exact ??= [] : Inexact ??= [];
            if (!keys.Contains(key.Value))
                keys.Add(key.Value);
        }

        public void Add(Needs others)
        {
            foreach (ulong key in AsSpan(others.Exact))
                Add(new Key(key));
            foreach (ulong key in AsSpan(others.Inexact))
                Add(new Key(key));
        }
    }

    private static readonly Needs Everything = new();

    // Two for each vertex: with and without what goes to outputs.
    private readonly Needs?[] _known = new Needs?[2 * graph.Vertices.Length];

    /// <param name="isFromCaller">The value returns by a summary, so outputs do not count.</param>
    public bool MayUse(int start, in Passage passage, bool isFromCaller)
    {
        if (passage.Put is not { First: var key } || !PathKeys.IsExact(key))
            return true;
        Needs needs = _known[IdOf(start, isFromCaller)] ?? Of(start, isFromCaller, []);
        if (needs == Everything || AsSpan(needs.Exact).Contains(key.Value))
            return true;
        foreach (ulong each in AsSpan(needs.Inexact))
            if (PathKeys.MayBeSame(new Key(each), key))
                return true;
        return false;
    }

    private static int IdOf(int vertex, bool isFromCaller) => (2 * vertex) + (isFromCaller ? 1 : 0);

    /// <param name="begun">The searches that this thread has started. One of them without a result is still going on.</param>
    private Needs Of(int start, bool isFromCaller, HashSet<int> begun)
    {
        Recursion.Guard();
        int id = IdOf(start, isFromCaller);
        return _known[id] ?? (begun.Add(id) ? _known[id] = Search(start, isFromCaller, begun) : Everything);
    }

    private bool Leads(int vertex, bool isFromCaller) => graph.Vertices[vertex].LeadsOn || (!isFromCaller && graph.Vertices[vertex].LeadsOut);

    /// <summary>Follows the value for as long as it keeps its shape.</summary>
    private Needs Search(int start, bool isFromCaller, HashSet<int> begun)
    {
        var needs = new Needs();
        HashSet<int> seen = [];
        for (var pending = new Stack<int>([start]); pending.TryPop(out int number);)
        {
            ref readonly Vertex vertex = ref graph.Vertices[number];
            if (!Leads(number, isFromCaller) || (vertex.IsStop && !seen.Add(number)))
                continue;
            if (vertex.Op == FlowOp.Read)
                needs.Add(vertex.Key);
            else if (vertex.Op is FlowOp.Mix or FlowOp.Convert or FlowOp.Sink or FlowOp.Probe)
                needs.Add(PathKeys.AnyElement);
            else if (
                vertex.Op is FlowOp.Wrap or FlowOp.Dump or FlowOp.Store or FlowOp.StoreInstance or FlowOp.Output
                || (vertex.Op == FlowOp.Argument && !AddCall(number, isFromCaller, needs, pending, begun))
            )
                return Everything;
            else if (vertex.Op is not (FlowOp.Land or FlowOp.Argument))
                foreach (int next in graph.Successors(number))
                    pending.Push(next);
            if (needs.Exact?.Count > MostKeys)
                return Everything;
        }

        return needs;
    }

    /// <summary>Adds what a callee needs, and what its summary takes from the argument; false if that is everything.</summary>
    private bool AddCall(int argument, bool isFromCaller, Needs needs, Stack<int> pending, HashSet<int> begun)
    {
        int parameter = graph.Successors(argument)[0];
        Needs inner = Of(parameter, isFromCaller: true, begun);
        if (inner == Everything)
            return false;
        needs.Add(inner);
        foreach (Port port in graph.ArrivalsOf((int)graph.Vertices[argument].Value))
        {
            int arrival = graph.VertexOf(graph.Vertices[argument].File, port.Node);
            foreach (ref readonly SummaryLine line in Leads(arrival, isFromCaller) ? summaries.Of(parameter, port.Index).AsSpan() : [])
            {
                if (line.FirstTaken != default)
                    needs.Add(line.FirstTaken);
                else if (line.Passage.Remainder is Remainder.Mixed or Remainder.Text)
                    needs.Add(PathKeys.AnyElement);
                else if (line.Passage is { Remainder: Remainder.Intact, Put: null })
                    pending.Push(arrival);
                else
                    return false;
            }
        }

        return true;
    }
}
