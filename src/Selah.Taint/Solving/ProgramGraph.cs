using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A node that some source can reach.</summary>
internal struct Vertex
{
    /// <summary>As in <see cref="PackedNode"/>.</summary>
    public ulong Value;

    /// <summary>The kinds that could go on from here to a sink.</summary>
    public ulong RelevantKinds;
    public int File, Index, Step, FirstEdge;
    public FlowOp Op;

    /// <summary>Ways can meet here.</summary>
    public bool IsMerge;

    /// <summary>It lengthens a chain.</summary>
    public bool IsHop;

    public readonly Key Key => new(Value);

    public readonly KindChange Change => Op switch { FlowOp.Keep => new(Value, 0), FlowOp.Restore => new(TaintKinds.All, Value), _ => KindChange.None };
}

/// <summary>
/// The summaries linked into one graph. A first, coarse pass that ignores paths and callers numbers the nodes that a source
/// can reach, and marks each with the kinds that could go on from it to a sink; the solver follows nothing else. An argument
/// leads to its parameter, an output to its arrival at every call, and the stores of a cell by way of the first to all its loads.
/// </summary>
internal sealed class ProgramGraph
{
    private readonly Links _links;
    private readonly KeyParameters _keys;

    // For each node of each file, one more than its number here.
    private readonly int[][] _numbers;
    private readonly int[] _nodes, _firstStores;
    private readonly List<int> _edges;

    public ProgramGraph(FileFlows[] files)
    {
        (Files, _links, _numbers) = (files, new Links(files), Array.ConvertAll(files, file => new int[file.Nodes.Length]));
        _keys = new KeyParameters(files, _links);
        int most = files.Sum(file => file.Nodes.Length) + 1;
        (Vertices, _nodes) = (GC.AllocateUninitializedArray<Vertex>(most), GC.AllocateUninitializedArray<int>(most));
        (_edges, _firstStores) = (new List<int>(most), new int[_links.CellCount]);
        foreach (InFile source in _links.Sources) Number(source.File, source.Number);
        for (int vertex = 0; vertex < Count; vertex++) Explore(vertex);
        Vertices[Count].FirstEdge = _edges.Count;
        MarkRelevant();
    }

    public FileFlows[] Files { get; }

    /// <summary>The sources come first.</summary>
    public Vertex[] Vertices { get; }

    public int Count { get; private set; }

    public int SourceCount => _links.Sources.Count;

    public ReadOnlySpan<int> Successors(int vertex) =>
        System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_edges)[Vertices[vertex].FirstEdge..Vertices[vertex + 1].FirstEdge];

    /// <summary>The store that stands for all those of its cell.</summary>
    public int FirstStoreFor(int store) => Successors(store) is [int next] && Vertices[next].Op != FlowOp.Load ? next : store;

    /// <summary>Which of the bool parameters that the callee tests are known to be true, and which false.</summary>
    public (ulong True, ulong False) FlagsOf(int argument)
    {
        ref readonly Vertex vertex = ref Vertices[argument];
        ref readonly PackedCall call = ref Files[vertex.File].Calls[vertex.Value];
        if ((call.True | call.False) == 0) return default;
        InFile callee = _links.CalleeOf(new InFile(vertex.File, (int)vertex.Value))!.Value;
        ulong guarded = Files[callee.File].Functions[callee.Number].GuardedParameters;
        return (call.True & guarded, call.False & guarded);
    }

    /// <summary>What the call of an argument or an arrival passes for its callee's key parameter.</summary>
    public Key KeyOf(int vertex) => _keys.PassedBy(new InFile(Vertices[vertex].File, (int)Vertices[vertex].Value));

    /// <summary>Where an output arrives at the call that has this argument; negative if nowhere.</summary>
    public int ArrivalOf(int argument, int output)
    {
        ref readonly Vertex vertex = ref Vertices[argument];
        ref readonly PackedCall call = ref Files[vertex.File].Calls[vertex.Value];
        return Files[vertex.File].NodeAt(call.FirstPort, call.PortCount, Vertices[output].Index) is >= 0 and int node ? _numbers[vertex.File][node] - 1 : -1;
    }

    private void Explore(int vertex)
    {
        ref Vertex from = ref Vertices[vertex];
        from.FirstEdge = _edges.Count;
        var owner = new InFile(from.File, (int)from.Value);
        switch (from.Op)
        {
            case FlowOp.Argument when _links.CalleeOf(owner) is { } callee:
                PackedFunction function = Files[callee.File].Functions[callee.Number];
                Link(callee.File, Files[callee.File].NodeAt(function.FirstPort, function.PortCount, from.Index), isMerge: true);
                break;
            case FlowOp.Output:
                foreach (InFile site in _links.CallsOf(owner, Files[owner.File].Functions[owner.Number].Key))
                {
                    ref readonly PackedCall call = ref Files[site.File].Calls[site.Number];
                    Link(site.File, Files[site.File].NodeAt(call.FirstPort, call.PortCount, from.Index), isMerge: true);
                }
                break;
            case FlowOp.Store or FlowOp.StoreField when _links.NumberOfCell(from.Key) is >= 0 and int cell:
                if (_firstStores[cell] != 0)
                {
                    _edges.Add(_firstStores[cell]);
                    break;
                }
                _firstStores[cell] = vertex;
                foreach (InFile load in _links.LoadsOf(cell)) Link(load.File, load.Number, isMerge: true);
                break;
            default:
                foreach (int user in Files[from.File].UsersOf(_nodes[vertex])) Link(from.File, user, isMerge: false);
                break;
        }
    }

    private void Link(int file, int node, bool isMerge)
    {
        if (node < 0) return;
        int known = _numbers[file][node] - 1, to = known < 0 ? Number(file, node) : known;
        if (isMerge || known >= 0) Vertices[to].IsMerge = true;
        _edges.Add(to);
    }

    private int Number(int file, int number)
    {
        ref readonly PackedNode node = ref Files[file].Nodes[number];
        Vertices[Count] = new Vertex
        {
            Op = node.Op,
            Value = node.Value,
            Index = node.Index,
            File = file,
            Step = node.Step,
            IsMerge = node.Op >= FlowOp.Sink,
            IsHop = node.Step >= 0 && node.Op != FlowOp.Source,
            RelevantKinds = node.Op == FlowOp.Sink ? node.Value : 0,
        };
        _nodes[Count] = number;
        return (_numbers[file][number] = ++Count) - 1;
    }

    private void MarkRelevant()
    {
        (int[] firstInput, int[] inputs) = Reversed();
        bool[] pending = new bool[Count];
        for (int vertex = 0; vertex < Count; vertex++) pending[vertex] = Vertices[vertex].Op == FlowOp.Sink;
        // Nodes are numbered along the flow, so a sweep against it settles most of them at once.
        for (int vertex = pending.AsSpan().LastIndexOf(true); vertex >= 0;)
        {
            pending[vertex] = false;
            ulong needed = Vertices[vertex].Change.NeededFor(Vertices[vertex].RelevantKinds);
            foreach (int input in inputs.AsSpan(firstInput[vertex]..firstInput[vertex + 1]))
            {
                if ((needed & ~Vertices[input].RelevantKinds) == 0) continue;
                Vertices[input].RelevantKinds |= needed;
                pending[input] = true;
            }
            vertex = pending.AsSpan(0, vertex).LastIndexOf(true) is >= 0 and int lower ? lower : pending.AsSpan().LastIndexOf(true);
        }
    }

    private (int[] First, int[] Inputs) Reversed()
    {
        int[] first = new int[Count + 2], inputs = GC.AllocateUninitializedArray<int>(_edges.Count);
        foreach (int to in _edges) first[to + 2]++;
        for (int i = 2; i < first.Length; i++) first[i] += first[i - 1];
        for (int from = 0; from < Count; from++) foreach (int to in Successors(from)) inputs[first[to + 1]++] = from;
        return (first, inputs);
    }
}
