using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// For a parameter, a load or an arrival, the first keys of its value that can come to a sink, a cell or an output. A method reads few of its
/// object's properties
/// and a template few of its includer's variables, so most of what is offered need not be followed.
/// </summary>
internal sealed class KeyNeeds(ProgramGraph graph, Summaries summaries)
{
    private const int MostKeys = 256;

    private sealed class Needs
    {
        public HashSet<Key> Exact { get; } = [];

        public List<Key> Inexact { get; } = [];

        public void Add(Key key)
        {
            if (PathKeys.IsExact(key))
                Exact.Add(key);
            else if (!Inexact.Contains(key))
                Inexact.Add(key);
        }
    }

    private static readonly Needs Everything = new();

    // Two for each vertex: with and without what goes to outputs.
    private readonly Needs?[] _known = new Needs?[2 * graph.Vertices.Length];

    // By vertex, the latest search that has come to it. A search that another starts is made once, so it undoes few marks.
    private readonly int[] _seenBy = new int[graph.Vertices.Length];
    private int _searches;

    /// <param name="isFromCaller">The value returns by a summary, so outputs do not count.</param>
    public bool MayUse(int start, in Passage passage, bool isFromCaller)
    {
        if (passage.Put is not { First: var key } || !PathKeys.IsExact(key))
            return true;
        Needs needs = Of(start, isFromCaller);
        if (needs == Everything || needs.Exact.Contains(key))
            return true;
        foreach (Key each in needs.Inexact)
            if (PathKeys.MayBeSame(each, key))
                return true;
        return false;
    }

    // A recursive call is taken to need everything.
    private Needs Of(int start, bool isFromCaller)
    {
        Recursion.Guard();
        int id = (2 * start) + (isFromCaller ? 1 : 0);
        if (_known[id] is { } known)
            return known;
        _known[id] = Everything;
        return _known[id] = Search(start, isFromCaller);
    }

    private bool Leads(int vertex, bool isFromCaller) => graph.Vertices[vertex].LeadsOn || (!isFromCaller && graph.Vertices[vertex].LeadsOut);

    /// <summary>Follows the value for as long as it keeps its shape.</summary>
    private Needs Search(int start, bool isFromCaller)
    {
        var needs = new Needs();
        int search = ++_searches;
        for (var pending = new Stack<int>([start]); pending.TryPop(out int number);)
        {
            ref readonly Vertex vertex = ref graph.Vertices[number];
            if (!Leads(number, isFromCaller) || _seenBy[number] == search)
                continue;
            _seenBy[number] = search;
            if (vertex.Op == FlowOp.Read)
                needs.Add(vertex.Key);
            else if (vertex.Op is FlowOp.Mix or FlowOp.Convert or FlowOp.Sink or FlowOp.Probe)
                needs.Add(PathKeys.AnyElement);
            else if (
                vertex.Op is FlowOp.Wrap or FlowOp.Dump or FlowOp.Store or FlowOp.StoreInstance or FlowOp.Output
                || (vertex.Op == FlowOp.Argument && !AddCall(number, isFromCaller, needs, pending))
            )
                return Everything;
            else if (vertex.Op is not (FlowOp.Land or FlowOp.Argument))
                foreach (int next in graph.Successors(number))
                    pending.Push(next);
        }
        return needs.Exact.Count > MostKeys ? Everything : needs;
    }

    /// <summary>Adds what a callee needs, and what its summary takes from the argument; false if that is everything.</summary>
    private bool AddCall(int argument, bool isFromCaller, Needs needs, Stack<int> pending)
    {
        int parameter = graph.Successors(argument)[0];
        Needs inner = Of(parameter, isFromCaller: true);
        if (inner == Everything)
            return false;
        needs.Exact.UnionWith(inner.Exact);
        inner.Inexact.ForEach(needs.Add);
        if (!summaries.IsComposed(parameter))
            summaries.Compose([parameter]);
        foreach (SummaryLine line in summaries.Of(parameter))
        {
            if (graph.Arrival((int)graph.Vertices[argument].Value, line.Output) is not (>= 0 and int arrival) || !Leads(arrival, isFromCaller))
                continue;
            if (line.FirstTaken != default)
                needs.Add(line.FirstTaken);
            else if (line.Passage.Remainder is Remainder.Mixed or Remainder.Text)
                needs.Add(PathKeys.AnyElement);
            else if (line.Passage is { Remainder: Remainder.Intact, Put: null })
                pending.Push(arrival);
            else
                return false;
        }
        return true;
    }
}
