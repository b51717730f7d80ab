using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// The groups of parameters that are passed on to each other on their way out, by Tarjan's algorithm, with a stack of its own for long
/// chains of calls. It searches only from the parameters that it is asked about.
/// </summary>
internal sealed class ParameterCycles(ProgramGraph graph)
{
    private const int Closed = int.MaxValue;

    private readonly Lock _gate = new();

    // By vertex: 0 until the search comes to it.
    private readonly int[] _order = new int[graph.Vertices.Length];
    private readonly Stack<int> _open = [];
    private readonly Dictionary<int, int[]> _cycles = [];
    private int _visited;

    /// <summary>In the order of the code, and one array for all its members. A parameter that is in no cycle is alone in it.</summary>
    public int[] Of(int parameter)
    {
        lock (_gate)
        {
            if (_order[parameter] == 0)
                Search(parameter);
            return _cycles[parameter];
        }
    }

    private void Search(int parameter)
    {
        List<(int Vertex, int Edge, int Lowest)> path = [Open(parameter)];
        while (path.Count > 0)
        {
            ref (int Vertex, int Edge, int Lowest) top = ref AsSpan(path)[^1];
            if (Next(top.Vertex, top.Edge++) is >= 0 and int next)
            {
                if (_order[next] != 0)
                    top.Lowest = Math.Min(top.Lowest, _order[next]);
                else if (graph.Vertices[next].LeadsOut)
                    path.Add(Open(next));
                continue;
            }

            (int vertex, _, int lowest) = top;
            path.RemoveAt(path.Count - 1);
            if (lowest == _order[vertex])
                Close(vertex);
            else
                AsSpan(path)[^1].Lowest = Math.Min(path[^1].Lowest, lowest);
        }
    }

    /// <summary>An argument leads to its parameter, and past its call to the arrivals. Negative after the last edge.</summary>
    private int Next(int number, int edge)
    {
        ref readonly Vertex vertex = ref graph.Vertices[number];
        ReadOnlySpan<int> successors = vertex.Op == FlowOp.Output ? [] : graph.Successors(number);
        if (vertex.Op != FlowOp.Argument)
            return edge < successors.Length ? successors[edge] : -1;
        if (edge == 0)
            return successors[0];
        ReadOnlySpan<Port> arrivals = graph.ArrivalsOf((int)vertex.Value);
        return edge <= arrivals.Length ? graph.VertexOf(vertex.File, arrivals[edge - 1].Node) : -1;
    }

    private (int, int, int) Open(int vertex)
    {
        _open.Push(vertex);
        return (vertex, 0, _order[vertex] = ++_visited);
    }

    private void Close(int root)
    {
        List<int>? parameters = null;
        for (int vertex = -1; vertex != root; _order[vertex] = Closed)
            if (graph.Vertices[vertex = _open.Pop()].IsParameter)
                (parameters ??= []).Add(vertex);
        int[] cycle = parameters is null ? [] : [.. parameters];
        Array.Sort(cycle);
        foreach (int parameter in cycle)
            _cycles[parameter] = cycle;
    }
}
