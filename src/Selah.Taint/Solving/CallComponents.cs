using System.Diagnostics;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>The groups of functions that call each other, by Tarjan's algorithm, with a stack of its own for long chains of calls.</summary>
internal sealed class CallComponents
{
    private readonly Buckets<int> _callees = new();
    private readonly int[] _order,
        _lowest,
        _heights;
    private readonly Stack<int> _open = [];
    private readonly List<List<int[]>> _levels = [];
    private int _visited;

    private CallComponents(int count) => (_order, _lowest, _heights) = (new int[count], new int[count], new int[count]);

    /// <summary>The components of the wanted functions. Each calls only into the levels before its own.</summary>
    public static List<List<int[]>> ByHeight(ProgramGraph graph, Predicate<int> isWanted)
    {
        var components = new CallComponents(graph.Functions.Length);
        bool[] wanted = [.. Enumerable.Range(0, graph.Functions.Length).Select(function => isWanted(function))];
        foreach (LinkedCall call in graph.Calls)
            if (call.Callee >= 0 && wanted[call.Caller] && wanted[call.Callee])
                components._callees.Add(call.Caller, call.Callee);
        for (int function = 0; function < wanted.Length; function++)
            if (wanted[function] && components._order[function] == 0)
                components.Search(function);
        return components._levels;
    }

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
        members.ForEach(member => _heights[member] = height);
        Debug.Assert(height <= _levels.Count + 1, "A component's callees are closed before it");
        if (height > _levels.Count)
            _levels.Add([]);

        // In the order of the files, and not in that of the search, which a caller from elsewhere could change.
        _levels[height - 1].Add([.. members.Order()]);
    }
}
