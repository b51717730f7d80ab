using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// Gives each cell that is loaded a vertex, after those of the files. A class has two: one for what is stored in its instances, which
/// leads to the loading one of each class that such an object may be as well. So sibling classes stay apart.
/// </summary>
internal sealed class SharedCells(Heritage heritage, int firstVertex)
{
    private readonly Dictionary<Key, int> _cells = [],
        _loadedClasses = [],
        _storedClasses = [];
    private readonly Buckets<int> _successors = new();

    public int Count { get; private set; }

    public Buckets<int>.Enumerator Successors(int vertex) => _successors[vertex - firstVertex];

    /// <summary>Negative if nothing loads it.</summary>
    public int Of(Key cell) => _cells.GetValueOrDefault(cell, -1);

    public int OfInstances(Key owner) => _storedClasses.GetValueOrDefault(owner, -1);

    public void AddLoad(in PackedNode load, int vertex) =>
        _successors.Add(Numbered(load.Op == FlowOp.Load ? _cells : _loadedClasses, new Key(load.Value)) - firstVertex, vertex);

    /// <summary>A store on <c>$this</c> may turn out to be in any heir.</summary>
    public void LinkClasses(FileFlows[] files)
    {
        HashSet<Key> owners = [];
        foreach (FileFlows file in files)
            foreach (ref readonly PackedNode node in file.Nodes.AsSpan())
                if (node.Op == FlowOp.StoreInstance && owners.Add(new Key(node.Value)))
                    heritage.Family(new Key(node.Value)).ForEach(Link);
    }

    private void Link(Key owner)
    {
        if (_storedClasses.ContainsKey(owner))
            return;
        int stored = Numbered(_storedClasses, owner);
        foreach (Key other in heritage.Related(owner))
            if (_loadedClasses.TryGetValue(other, out int loaded))
                _successors.Add(stored - firstVertex, loaded);
    }

    private int Numbered(Dictionary<Key, int> vertices, Key key)
    {
        ref int vertex = ref GetValueRefOrAddDefault(vertices, key, out bool isKnown);
        return isKnown ? vertex : vertex = firstVertex + Count++;
    }
}
