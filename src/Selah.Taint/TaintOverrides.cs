using System.Collections.Concurrent;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The kinds of taint that plugins add to single expressions and array items, or take from them.</summary>
public sealed class TaintOverrides
{
    private ConcurrentDictionary<Node, (ulong Added, ulong Removed)>? _byNode;

    public void Set(Node node, ulong added, ulong removed) => LazyInitializer.EnsureInitialized(ref _byNode, () => [])[node] = (added, removed);

    internal FlowNode? Apply(GraphBuilder graph, Node node, FlowNode? value)
    {
        if (_byNode is null || !_byNode.TryGetValue(node, out (ulong Added, ulong Removed) change))
            return value;
        value = value?.Keep(~change.Removed);
        return (change.Added & ~change.Removed) is not 0 and ulong added ? value.Or(graph.Source(node, added, "plugin")) : value;
    }
}
