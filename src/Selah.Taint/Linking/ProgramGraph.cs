using System.Numerics;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The files' graphs linked into one, with their nodes laid end to end.</summary>
/// <remarks>
/// An argument leads to its parameter, an output to its arrival at every call, and the stores of a cell by way of one more vertex to
/// all its loads. What can be decided without following any taint is decided here: which function a call runs, whether a node that
/// depends on a receiver's class lets anything through, and whether a callee checks an argument. Nothing changes after that, so any
/// thread may read it. Each vertex's successors are in an order that only the code around it affects.
/// </remarks>
internal sealed class ProgramGraph
{
    private readonly ReceiverClasses _receivers;
    private readonly int[] _firstVertex,
        _firstFunction,
        _firstCall,
        _firstEdge;
    private readonly int[] _edges;
    private readonly Dictionary<Key, int> _functionNumbers = [];
    private readonly Buckets<int> _callsOf = new();
    private readonly SharedCells _cells;
    private readonly bool[] _isModelled;

    public ProgramGraph(FileFlows[] files, Crew crew)
    {
        Heritage = new Heritage(files);
        var methods = new MethodTable(files, Heritage);
        _receivers = FindReceivers(files, methods, crew);
        var targets = new CallTargets(files, methods, _receivers);
        Files = [.. files, targets.Dispatchers];
        (_firstVertex, _firstFunction, _firstCall) =
            (Starts(file => file.Nodes.Length - 1), Starts(file => file.Functions.Length), Starts(file => file.Calls.Length));
        Functions = [.. Files.SelectMany((flows, file) => flows.Functions.Select(rows => new LinkedFunction(file, rows)))];
        (Calls, _isModelled) = (new LinkedCall[_firstCall[^1]], new bool[_firstCall[^1]]);
        LinkCalls(targets);

        _cells = new SharedCells(Heritage, _firstVertex[^1]);
        LinkRoots();

        // Every vertex is written below, so the threads that do it are also the first to touch its memory.
        Vertices = GC.AllocateUninitializedArray<Vertex>(_firstVertex[^1] + _cells.Count);
        Vertices.AsSpan(_firstVertex[^1]).Fill(new Vertex { Function = -1, Step = -1, IsStop = true });
        crew.For(Files.Length, (file, _) => AddVertices(file));
        SpreadTested();
        ArgumentChecks.Resolve(this);
        _firstEdge = new int[Vertices.Length + 1];
        _edges = FindEdges(crew);
    }

    public FileFlows[] Files { get; }

    public Heritage Heritage { get; }

    public Vertex[] Vertices { get; }

    public LinkedFunction[] Functions { get; }

    public LinkedCall[] Calls { get; }

    public List<int> Sources { get; } = [];

    /// <summary>Each function is a group of vertices, and each cell is one by itself.</summary>
    public int GroupCount => Functions.Length + _cells.Count;

    public int GroupOf(int vertex) => Vertices[vertex].Function is >= 0 and int function ? function : Functions.Length + vertex - _firstVertex[^1];

    public ReadOnlySpan<int> Successors(int vertex) => _edges.AsSpan(_firstEdge[vertex].._firstEdge[vertex + 1]);

    /// <summary>Negative if there is none. Of two functions with one name, only the first is ever called.</summary>
    public int FunctionNamed(Key key) => _functionNumbers.GetValueOrDefault(key, -1);

    public ReadOnlySpan<Port> ParametersOf(int function) => Files[Functions[function].File].PortsIn(Functions[function].Rows.Ports);

    public int VertexOf(int file, int node) => node < 0 ? -1 : _firstVertex[file] + node;

    /// <summary>Negative if nothing that comes in there leads anywhere.</summary>
    public int Parameter(int function, int index) => AtPort(Functions[function].File, Functions[function].Rows.Ports, index);

    /// <summary>Negative if nothing is done with that output of the call.</summary>
    public int Arrival(int call, int output) => AtPort(Calls[call].File, Calls[call].Rows.Ports, output);

    public ReadOnlySpan<Port> ArrivalsOf(int call) => Files[Calls[call].File].PortsIn(Calls[call].Rows.Ports);

    /// <summary>The users that a node has in its own body.</summary>
    public ReadOnlySpan<int> LocalUsers(int vertex) => Files[Vertices[vertex].File].UsersOf(vertex - _firstVertex[Vertices[vertex].File]);

    /// <summary>The vertex for what the instances of a class hold; negative if nothing could load that.</summary>
    public int InstanceCell(Key owner) => _cells.OfInstances(owner);

    /// <summary>What a call passes for a parameter; the default if that is not known.</summary>
    public Key Passed(int call, int parameter)
    {
        ref readonly LinkedCall site = ref Calls[call];
        if (site.Rows.Dispatch == Dispatch.Forward)
            return PathKeys.Parameter(parameter);
        foreach (PassedKey each in Files[site.File].Keys.AsSpan(site.Rows.Keys.First, site.Rows.Keys.Count))
            if (each.Parameter == parameter)
                return each.Key;
        return default;
    }

    /// <summary>The class that a call's receiver is declared to have; the default if it has none.</summary>
    public Key ReceiverOf(int call) => Calls[call].Rows.Dispatch is Dispatch.Untyped or Dispatch.Include ? default : Calls[call].Rows.Receiver;

    private int AtPort(int file, Rows ports, int index) => VertexOf(file, Files[file].NodeAt(ports, index));

    private int[] Starts(Func<FileFlows, int> count)
    {
        int[] starts = new int[Files.Length + 1];
        for (int file = 0; file < Files.Length; file++)
            starts[file + 1] = starts[file] + count(Files[file]);
        return starts;
    }

    /// <summary>One thread does that, while the others look up the methods of the calls whose receivers have types.</summary>
    private ReceiverClasses FindReceivers(FileFlows[] files, MethodTable methods, Crew crew)
    {
        ReceiverClasses? receivers = null;
        crew.For(
            1 + files.Length,
            (job, _) =>
            {
                if (job == 0)
                    receivers = new ReceiverClasses(files, Heritage);
                else
                    foreach (PackedCall call in files[job - 1].Calls)
                        if (call.Dispatch == Dispatch.Virtual)
                            methods.Implementations(call.Receiver, call.Target);
            }
        );
        return receivers!;
    }

    private void LinkCalls(CallTargets targets)
    {
        for (int function = 0; function < Functions.Length; function++)
            _functionNumbers.TryAdd(Functions[function].Rows.Key, function);
        for (int caller = 0; caller < Functions.Length; caller++)
        {
            (int file, Rows rows) = (Functions[caller].File, Functions[caller].Rows.Calls);
            for (int i = rows.First; i < rows.First + rows.Count; i++)
            {
                int callee = FunctionNamed(targets.ByFile[file][i]);
                if (callee >= 0 && Files[file].Calls[i] is { Dispatch: Dispatch.Include, Keys.Count: > 0 })
                    Functions[caller].IsHub = Functions[callee].IsHub = true;
                Calls[_firstCall[file] + i] = new LinkedCall(file, caller, callee, Files[file].Calls[i]);
                if (callee < 0)
                    continue;
                _callsOf.Add(callee, _firstCall[file] + i);
                Functions[callee].IsCalled |= callee != caller;
            }
        }
    }

    private void LinkRoots()
    {
        for (int file = 0; file < Files.Length; file++)
        {
            int function = _firstFunction[file];
            foreach (int root in Files[file].Roots)
            {
                while (root >= Functions[function].Rows.Nodes.First + Functions[function].Rows.Nodes.Count)
                    function++;
                PackedNode node = Files[file].Nodes[root];
                if (node.Op == FlowOp.Source)
                    Sources.Add(VertexOf(file, root));
                else if (node.Index == 0 || !Functions[function].IsCalled)
                    _cells.AddLoad(node, VertexOf(file, root));
            }
        }
        _cells.LinkClasses(Files);
    }

    private void AddVertices(int file)
    {
        for (int function = _firstFunction[file]; function < _firstFunction[file + 1]; function++)
        {
            AddVertices(file, function);
            foreach (Port port in ParametersOf(function))
                Vertices[VertexOf(file, port.Node)].IsParameter = true;
        }
    }

    private void AddVertices(int file, int function)
    {
        Rows rows = Functions[function].Rows.Nodes;
        FileFlows flows = Files[file];
        for (int number = rows.First; number < rows.First + rows.Count; number++)
        {
            (ulong value, int index, int step, _, FlowOp op) = flows.Nodes[number];
            ref Vertex vertex = ref Vertices[VertexOf(file, number)];
            vertex = new Vertex { Op = op, Value = value, Index = index, File = file, Function = function, Step = step };
            vertex.IsHop = step >= 0 && flows.Roles[step] is not (StepRole.Source or StepRole.Call);
            switch (op)
            {
                case FlowOp.Argument or FlowOp.Arrival or FlowOp.Vetted:
                    vertex.Value += (ulong)_firstCall[file];
                    break;
                case FlowOp.Output:
                    vertex.Value = (ulong)function;
                    break;
                case FlowOp.If or FlowOp.Unless or FlowOp.IfConstant:
                    Functions[function].Tested |= 1UL << index;
                    break;
                case FlowOp.Read or FlowOp.Wrap or FlowOp.Kill when PathKeys.ParameterOf(vertex.Key) is { } parameter:
                    Functions[function].Tested |= 1UL << parameter;
                    break;
                case FlowOp.StoreInstance when index == 1 && Heritage.Family(vertex.Key).Count > 1:
                    Functions[function].Tested |= 1UL << Premises.Receiver;
                    break;
                case FlowOp.IfUnresolved:
                    vertex.Index += _firstCall[file];
                    break;
                case FlowOp.IfClass:
                    ResolveClassTest(ref vertex, index + _firstCall[file]);
                    break;
            }
        }
    }

    /// <summary>A test that holds is no longer one. Those that are left let nothing through.</summary>
    private void ResolveClassTest(ref Vertex test, int call)
    {
        foreach (Key owner in _receivers.Of(Calls[call].Rows.Receiver))
        {
            if (!Heritage.IsA(owner, test.Key))
                continue;
            test.Op = FlowOp.Pass;
            _isModelled[call] = true;
        }
    }

    /// <summary>A function cares about a constant that it only passes on to one that does.</summary>
    private void SpreadTested()
    {
        var pending = new Stack<int>(Enumerable.Range(0, Functions.Length).Where(function => Functions[function].Tested != 0));
        while (pending.TryPop(out int callee))
        {
            foreach (int call in _callsOf[callee])
            {
                ref LinkedFunction caller = ref Functions[Calls[call].Caller];
                (ulong, bool) before = (caller.Tested, caller.IsHub);
                for (ulong left = Functions[callee].Tested; left != 0; left &= left - 1)
                {
                    int tested = BitOperations.TrailingZeroCount(left);
                    int? own = tested != Premises.Receiver ? PathKeys.ParameterOf(Passed(call, tested)) : Calls[call].Rows.IsOnThis ? tested : null;
                    caller.Tested |= own is null ? 0 : 1UL << own.Value;
                    caller.IsHub |= own < Premises.Receiver && Functions[callee].IsHub;
                }
                if ((caller.Tested, caller.IsHub) != before)
                    pending.Push(Calls[call].Caller);
            }
        }
    }

    private int[] FindEdges(Crew crew)
    {
        const int length = 8192;
        var found = new List<int>[(Vertices.Length + length - 1) / length];
        crew.ForStretches(
            Vertices.Length,
            length,
            rows =>
            {
                List<int> edges = found[rows.First / length] = new List<int>(2 * rows.Count);
                for (int vertex = rows.First; vertex < rows.First + rows.Count; vertex++)
                {
                    AddEdges(vertex, edges);
                    _firstEdge[vertex + 1] = edges.Count;
                }
            }
        );

        int[] all = GC.AllocateUninitializedArray<int>(found.Sum(edges => edges.Count));
        for (int stretch = 0; stretch < found.Length; stretch++)
        {
            int before = _firstEdge[stretch * length];
            found[stretch].CopyTo(all, before);
            foreach (ref int end in _firstEdge.AsSpan((stretch * length) + 1, Math.Min(length, Vertices.Length - (stretch * length))))
                end += before;
        }

        return all;
    }

    private void AddEdges(int number, List<int> edges)
    {
        ref Vertex vertex = ref Vertices[number];
        if (number >= _firstVertex[^1])
        {
            foreach (int next in _cells.Successors(number))
                edges.Add(next);
            return;
        }
        vertex.IsStop = vertex.Step >= 0 || vertex.Op.IsExit() || vertex.Op is FlowOp.IfListed or FlowOp.Probe or FlowOp.Arrival or FlowOp.Vetted;
        switch (vertex.Op)
        {
            case FlowOp.Argument when Calls[vertex.Value].Callee is >= 0 and int callee:
                Link(Parameter(callee, vertex.Index));
                break;
            case FlowOp.Output:
                foreach (int call in _callsOf[(int)vertex.Value])
                    if (Arrival(call, vertex.Index) is >= 0 and int arrival && Vertices[arrival].Op != FlowOp.Pass)
                        edges.Add(arrival);
                break;
            case FlowOp.Store:
                Link(_cells.Of(vertex.Key));
                break;
            case FlowOp.StoreInstance:
                Link(_cells.OfInstances(vertex.Key));
                break;
            default:
                foreach (int user in LocalUsers(number))
                    if (VertexOf(vertex.File, user) is int next && TakesLocalInput(Vertices[next]))
                        edges.Add(next);
                break;
        }

        void Link(int to)
        {
            if (to >= 0)
                edges.Add(to);
        }
    }

    private bool TakesLocalInput(in Vertex vertex) =>
        vertex.Op switch
        {
            FlowOp.IfClass or FlowOp.Vetted => false,
            FlowOp.IfUnresolved => _receivers.IsOverflowing(Calls[vertex.Index].Rows.Receiver)
                || (Calls[vertex.Index].Callee < 0 && !_isModelled[vertex.Index]),
            _ => true,
        };
}
