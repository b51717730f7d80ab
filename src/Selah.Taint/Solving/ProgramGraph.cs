using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// The summaries linked into one graph. A first, coarse pass that ignores paths and callers numbers the nodes that a source
/// can reach, and marks each with the kinds that could go on from it to a sink; the solver follows nothing else.
/// </summary>
internal sealed class ProgramGraph
{
    private readonly Dictionary<Name, FlowSummary> _functions = [];
    private readonly Dictionary<Name, List<FlowCall>> _callsOf = [];
    private readonly Dictionary<Name, List<FlowNode>> _loadsOf = [];
    private readonly Dictionary<FlowNode, List<FlowNode>> _arrivals = [];
    private readonly Dictionary<Name, FlowNode> _firstStores = [];
    private readonly List<FlowNode> _reached = [];
    private readonly List<KindChange> _changes = [];
    private readonly List<ulong> _sinkKinds = [];

    // The edges into each node, as linked lists.
    private readonly List<int> _firstEdge = [];
    private readonly List<(int From, int Next)> _edges = [];

    public ProgramGraph(IEnumerable<FlowSummary> summaries)
    {
        FlowSummary[] all = [.. summaries];
        foreach (FlowSummary summary in all)
        {
            if (summary.Key is not null) _functions.TryAdd(summary.Key, summary);
            foreach (FlowCall call in summary.Calls) (GetValueRefOrAddDefault(_callsOf, call.Target, out _) ??= []).Add(call);
        }
        foreach ((Name target, List<FlowCall> calls) in _callsOf)
        {
            FlowSummary? callee = _functions.GetValueOrDefault(target);
            foreach (FlowCall call in calls) call.Callee = callee;
        }
        foreach (FlowSummary summary in all)
        {
            foreach (FlowNode root in summary.Roots)
            {
                if (root.Op == FlowOp.Source) Sources.Add(root);
                else if (root.Index == 0 || !_callsOf.ContainsKey(summary.Key!)) (GetValueRefOrAddDefault(_loadsOf, root.Key!, out _) ??= []).Add(root);
            }
        }
        Explore();
        MarkRelevant();
    }

    public List<FlowNode> Sources { get; } = [];
    public int NodeCount => _reached.Count;

    /// <summary>The store that stands for all those of a cell.</summary>
    public FlowNode FirstStoreOf(Name cell) => _firstStores[cell];

    public static FlowNode? ParameterFor(FlowNode argument) => argument.Call!.Callee?.Parameters[argument.Index];

    /// <summary>Where a store or an output leads: the loads of its cell, or its arrival at every call.</summary>
    public List<FlowNode> Destinations(FlowNode node) => node.Op != FlowOp.Output ? _loadsOf.GetValueOrDefault(node.Key!) ?? []
        : GetValueRefOrAddDefault(_arrivals, node, out _) ??= node.Summary.Key is { } function && _functions[function] == node.Summary && _callsOf.TryGetValue(function, out List<FlowCall>? calls)
            ? [.. calls.Select(call => call.Outputs[node.Index]).OfType<FlowNode>()] : [];

    private void Explore()
    {
        foreach (FlowNode source in Sources) Number(source);
        for (int i = 0; i < _reached.Count; i++)
        {
            FlowNode node = _reached[i];
            if (node.Op == FlowOp.Argument && ParameterFor(node) is { } parameter) Link(i, parameter, isMerge: true);

            // All the stores of a cell go by way of the first, which spares an edge from each to every load.
            else if (node.Op is FlowOp.Store or FlowOp.StoreField && !_firstStores.TryAdd(node.Key!, node)) Link(i, _firstStores[node.Key!], isMerge: true);
            else if (node.Op is FlowOp.Store or FlowOp.StoreField or FlowOp.Output) foreach (FlowNode next in Destinations(node)) Link(i, next, isMerge: true);
            else foreach (FlowNode user in node.Users) Link(i, user, isMerge: user.Op >= FlowOp.Sink);
        }
    }

    private void Number(FlowNode node)
    {
        if (node.Id < _reached.Count && _reached[node.Id] == node) return;
        (node.Id, node.RelevantKinds, node.IsMerge) = (_reached.Count, 0, false);
        _reached.Add(node);
        _firstEdge.Add(-1);
        _changes.Add(node.Change);
        _sinkKinds.Add(node.Op == FlowOp.Sink ? node.Kinds : 0);
    }

    private void Link(int from, FlowNode to, bool isMerge)
    {
        Number(to);
        to.IsMerge |= isMerge || _firstEdge[to.Id] >= 0;
        _edges.Add((from, _firstEdge[to.Id]));
        _firstEdge[to.Id] = _edges.Count - 1;
    }

    private void MarkRelevant()
    {
        Span<ulong> relevant = AsSpan(_sinkKinds);
        Span<KindChange> changes = AsSpan(_changes);
        bool[] pending = [.. _sinkKinds.Select(kinds => kinds != 0)];

        // Nodes are numbered along the flow, so a sweep against it settles most of them at once.
        for (bool again = true; again;)
        {
            again = false;
            for (int node = relevant.Length - 1; node >= 0; node--)
            {
                if (!pending[node]) continue;
                pending[node] = false;
                ulong needed = changes[node].NeededFor(relevant[node]);
                for (int edge = _firstEdge[node]; edge >= 0; edge = _edges[edge].Next)
                {
                    int input = _edges[edge].From;
                    if ((needed & ~relevant[input]) == 0) continue;
                    (relevant[input], pending[input]) = (relevant[input] | needed, true);
                    again |= input > node;
                }
            }
        }
        for (int node = 0; node < relevant.Length; node++) _reached[node].RelevantKinds = relevant[node];
    }
}
