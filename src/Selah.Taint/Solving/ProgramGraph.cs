using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a call passes for its callee's key parameter, and which of the bool parameters that the callee tests are known to be true and false.</summary>
internal readonly record struct Passed(Key Key, ulong True, ulong False);

/// <summary>
/// The summaries linked into one graph, with the files' nodes laid end to end. An argument leads to its parameter, an output to its
/// arrival at every call, and the stores of a cell by way of the first to all its loads. A coarse pass that ignores paths and callers
/// marks each vertex that a source can reach with the kinds that could go on from it to a sink; the solver follows nothing else.
/// </summary>
internal sealed class ProgramGraph
{
    private readonly Links _links;
    private readonly KeyParameters _keys;
    private readonly int[] _firstVertex,
        _firstEdge,
        _firstStores,
        _passedNumbers;
    private readonly List<Passed> _passed = [default];
    private readonly List<int> _edges;

    public ProgramGraph(FileFlows[] files)
    {
        (Files, _links, _firstVertex) = (files, new Links(files), new int[files.Length + 1]);
        for (int file = 0; file < files.Length; file++)
            _firstVertex[file + 1] = _firstVertex[file] + files[file].Nodes.Length - 1;
        (_keys, Vertices, _firstEdge) = (new KeyParameters(files, _links), new Vertex[_firstVertex[^1]], new int[_firstVertex[^1] + 1]);
        (_edges, _firstStores) = (new List<int>(2 * Vertices.Length), new int[_links.CellCount]);
        _passedNumbers = new int[Vertices.Length];
        Array.Fill(_firstStores, -1);
        for (int file = 0; file < files.Length; file++)
            AddFile(file);
        Sources = [.. _links.Sources.Select(source => _firstVertex[source.File] + source.Number)];
        MarkRelevant(Reachable());
    }

    public FileFlows[] Files { get; }

    public Vertex[] Vertices { get; }

    public int[] Sources { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Successors(int vertex) => CollectionsMarshal.AsSpan(_edges)[_firstEdge[vertex].._firstEdge[vertex + 1]];

    /// <summary>The store that stands for all those of its cell.</summary>
    public int FirstStoreFor(int store) => Successors(store) is [int next] && Vertices[next].Op != FlowOp.Load ? next : store;

    /// <summary>For the call of an argument or an arrival. It is asked for each fact there, and lies scattered in memory, so it is kept.</summary>
    public Passed PassedAt(int vertex)
    {
        if (_passedNumbers[vertex] == 0)
        {
            Passed passed = Work(new InFile(Vertices[vertex].File, (int)Vertices[vertex].Value));
            if (passed != default)
                _passed.Add(passed);
            _passedNumbers[vertex] = passed == default ? 1 : _passed.Count;
        }
        return _passed[_passedNumbers[vertex] - 1];

        Passed Work(InFile site)
        {
            ref readonly PackedCall call = ref Files[site.File].Calls[site.Number];
            ulong guarded = _links.CalleeOf(site) is { } callee ? Files[callee.File].Functions[callee.Number].GuardedParameters : 0;
            return new Passed(_keys.PassedBy(site), call.True & guarded, call.False & guarded);
        }
    }

    /// <summary>Where an output arrives at the call that has this argument; negative if nowhere.</summary>
    public int ArrivalOf(int argument, int output) =>
        Arrival(new InFile(Vertices[argument].File, (int)Vertices[argument].Value), Vertices[output].Index);

    private int Arrival(InFile site, int index)
    {
        ref readonly PackedCall call = ref Files[site.File].Calls[site.Number];
        return AtPort(site.File, call.FirstPort, call.PortCount, index);
    }

    private int AtPort(int file, int firstPort, int portCount, int index) =>
        Files[file].NodeAt(firstPort, portCount, index) is >= 0 and int node ? _firstVertex[file] + node : -1;

    private void AddFile(int file)
    {
        FileFlows flows = Files[file];
        for (int number = 0, vertex = _firstVertex[file]; vertex < _firstVertex[file + 1]; number++, vertex++)
        {
            ref readonly PackedNode node = ref flows.Nodes[number];
            Vertices[vertex] = new Vertex
            {
                Op = node.Op,
                Value = node.Value,
                Index = node.Index,
                File = file,
                Step = node.Step,
                IsMerge = node.Op >= FlowOp.Sink,
            };
            if (node.Op is <= FlowOp.Sink or FlowOp.Load)
                foreach (int user in flows.UsersOf(number))
                    _edges.Add(_firstVertex[file] + user);
            else
                AddLinks(vertex, node, new InFile(file, (int)node.Value));
            _firstEdge[vertex + 1] = _edges.Count;
        }
    }

    private void AddLinks(int vertex, in PackedNode node, InFile owner)
    {
        switch (node.Op)
        {
            case FlowOp.Argument when _links.CalleeOf(owner) is { } callee:
                ref readonly PackedFunction function = ref Files[callee.File].Functions[callee.Number];
                Link(AtPort(callee.File, function.FirstPort, function.PortCount, node.Index));
                break;
            case FlowOp.Output:
                foreach (InFile site in _links.CallsOf(owner, Files[owner.File].Functions[owner.Number].Key))
                    Link(Arrival(site, node.Index));
                break;
            case FlowOp.Store or FlowOp.StoreField when _links.NumberOfCell(new Key(node.Value)) is >= 0 and int cell:
                Link(_firstStores[cell]);
                if (_firstStores[cell] >= 0)
                    break;
                _firstStores[cell] = vertex;
                foreach (InFile load in _links.LoadsOf(cell))
                    Link(_firstVertex[load.File] + load.Number);
                break;
        }

        void Link(int to)
        {
            if (to >= 0)
                _edges.Add(to);
        }
    }

    /// <summary>For each vertex, how many edges lead to it from those that a source can reach. Also finds where ways meet.</summary>
    private int[] Reachable()
    {
        int[] inputCounts = new int[Vertices.Length];
        for (var pending = new Stack<int>(Sources); pending.TryPop(out int from);)
        {
            bool isLink = Vertices[from].Op is > FlowOp.Sink and not FlowOp.Load;
            foreach (int to in Successors(from))
            {
                if (inputCounts[to]++ == 0)
                    pending.Push(to);
                if (isLink || inputCounts[to] > 1)
                    Vertices[to].IsMerge = true;
            }
        }
        return inputCounts;
    }

    private void MarkRelevant(int[] inputCounts)
    {
        int[] ends = new int[Vertices.Length + 1];
        for (int vertex = 0; vertex < Vertices.Length; vertex++)
            ends[vertex + 1] = ends[vertex] + inputCounts[vertex];
        int[] inputs = new int[ends[^1]];
        bool[] isPending = new bool[Vertices.Length];
        for (int from = 0; from < Vertices.Length; from++)
        {
            if (inputCounts[from] == 0 && Vertices[from].Op != FlowOp.Source)
                continue;
            foreach (int to in Successors(from))
                inputs[ends[to]++] = from;
            if (Vertices[from].Op != FlowOp.Sink)
                continue;
            (Vertices[from].RelevantKinds, isPending[from]) = (Vertices[from].Value, true);
        }

        // Sweeps against the flow, each of which carries all the kinds that have gathered, settle far sooner than a queue does.
        for (int vertex = isPending.AsSpan().LastIndexOf(true); vertex >= 0;)
        {
            isPending[vertex] = false;
            ulong needed = Vertices[vertex].Change.NeededFor(Vertices[vertex].RelevantKinds);
            foreach (int input in inputs.AsSpan((ends[vertex] - inputCounts[vertex])..ends[vertex]))
            {
                if ((needed & ~Vertices[input].RelevantKinds) == 0)
                    continue;
                Vertices[input].RelevantKinds |= needed;
                isPending[input] = true;
            }
            vertex = isPending.AsSpan(0, vertex).LastIndexOf(true) is >= 0 and int lower ? lower : isPending.AsSpan().LastIndexOf(true);
        }
    }
}
