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

        public HashSet<Key> Inexact { get; } = [];

        public bool IsAll { get; set; }
    }

    private static readonly Needs Everything = new() { IsAll = true };

    private readonly Dictionary<int, Needs> _known = [];

    /// <param name="isFromCaller">The value returns by a summary, so outputs do not count.</param>
    public bool MayUse(int start, in Passage passage, bool isFromCaller)
    {
        if (passage.Put is not { First: var key } || !PathKeys.IsExact(key))
            return true;
        Needs needs = Of(start, isFromCaller);
        if (needs.IsAll || needs.Exact.Contains(key))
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
        int id = isFromCaller ? start : ~start;
        return _known.TryAdd(id, Everything) ? _known[id] = Search(start, isFromCaller) : _known[id];
    }

    private bool Leads(int vertex, bool isFromCaller) => graph.Vertices[vertex].LeadsOn || (!isFromCaller && graph.Vertices[vertex].LeadsOut);

    /// <summary>Follows the value for as long as it keeps its shape.</summary>
    private Needs Search(int start, bool isFromCaller)
    {
        var needs = new Needs();
        HashSet<int> seen = [];
        for (var pending = new Stack<int>([start]); pending.TryPop(out int number);)
        {
            ref readonly Vertex vertex = ref graph.Vertices[number];
            if (!Leads(number, isFromCaller) || !seen.Add(number))
                continue;
            if (vertex.Op == FlowOp.Read)
                (PathKeys.IsExact(vertex.Key) ? needs.Exact : needs.Inexact).Add(vertex.Key);
            else if (vertex.Op is FlowOp.Mix or FlowOp.Convert or FlowOp.Sink or FlowOp.Probe)
                needs.Inexact.Add(PathKeys.AnyElement);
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
        if (inner.IsAll)
            return false;
        needs.Exact.UnionWith(inner.Exact);
        needs.Inexact.UnionWith(inner.Inexact);
        if (!summaries.IsComposed(parameter))
            summaries.Compose([parameter]);
        foreach (SummaryLine line in summaries.Of(parameter))
        {
            if (graph.Arrival((int)graph.Vertices[argument].Value, line.Output) is not (>= 0 and int arrival) || !Leads(arrival, isFromCaller))
                continue;
            if (line.Passage.Taken is { } taken && KeyPath.Last(taken) is var key)
                (PathKeys.IsExact(key) ? needs.Exact : needs.Inexact).Add(key);
            else if (line.Passage.Remainder is Remainder.Mixed or Remainder.Text)
                needs.Inexact.Add(PathKeys.AnyElement);
            else if (line.Passage is { Remainder: Remainder.Intact, Put: null })
                pending.Push(arrival);
            else
                return false;
        }
        return true;
    }
}
