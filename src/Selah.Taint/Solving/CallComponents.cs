using System.Diagnostics;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>The groups of functions that call each other, by Tarjan's algorithm, with a stack of its own for long chains of calls.</summary>
internal sealed class CallComponents
{
    private readonly Buckets<int> _callees = new();
    private readonly int[] _order,
        _lowest,
        _heights,
        _roots;
    private readonly Stack<int> _open = [];
    private int _visited;

    public CallComponents(ProgramGraph graph)
    {
        int count = graph.Functions.Length;
        (_order, _lowest, _heights, _roots) = (new int[count], new int[count], new int[count], new int[count]);
        foreach (ref readonly Vertex vertex in graph.Vertices.AsSpan())
            if (vertex is { Op: FlowOp.Argument, LeadsOut: true })
                _callees.Add(vertex.Function, graph.Calls[vertex.Value].Callee);
        for (int function = 0; function < count; function++)
            if (_order[function] == 0)
                Search(function);
    }

    /// <summary>The same number for all the functions of one component.</summary>
    public int Of(int function) => _roots[function];

    /// <summary>Outside its own component a function calls only into lower ones.</summary>
    public int HeightOf(int function) => _heights[function];

    private void Search(int root)
    {
        List<(int Function, Buckets<int>.Enumerator Callees)> path = [Open(root)];
        while (path.Count > 0)
        {
            ref (int Function, Buckets<int>.Enumerator Callees) top = ref AsSpan(path)[^1];
            int function = top.Function;
            if (!top.Callees.MoveNext())
            {
                path.RemoveAt(path.Count - 1);
                if (_lowest[function] == _order[function])
                    Close(function);
                else
                    _lowest[path[^1].Function] = Math.Min(_lowest[path[^1].Function], _lowest[function]);
            }
            else if (_order[top.Callees.Current] == 0)
                path.Add(Open(top.Callees.Current));
            else if (_heights[top.Callees.Current] == 0)
                _lowest[function] = Math.Min(_lowest[function], _order[top.Callees.Current]);
        }
    }

    private (int, Buckets<int>.Enumerator) Open(int function)
    {
        _order[function] = _lowest[function] = ++_visited;
        _open.Push(function);
        return (function, _callees[function]);
    }

    // Heights start at 1, so that 0 marks a function whose component is still open.
    private void Close(int root)
    {
        List<int> members = [];
        int height = 1;
        do
        {
            members.Add(_open.Pop());
            foreach (int callee in _callees[members[^1]])
                height = Math.Max(height, _heights[callee] + 1);
        } while (members[^1] != root);
        foreach (int member in members)
            (_heights[member], _roots[member]) = (height, root);
    }
}
