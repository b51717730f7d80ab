using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Decides for each <see cref="FlowOp.Vetted"/> node whether its callee really checks the argument. Most functions only pass it to
/// others that check nothing either; there the node becomes a plain one, and no summary is needed for it.
/// </summary>
internal sealed class ArgumentChecks
{
    private readonly ProgramGraph _graph;
    private readonly Dictionary<(int Function, int Output), bool> _known = [];

    private ArgumentChecks(ProgramGraph graph) => _graph = graph;

    public static void Resolve(ProgramGraph graph)
    {
        var checks = new ArgumentChecks(graph);
        foreach (ref Vertex vertex in graph.Vertices.AsSpan())
        {
            if (vertex.Op != FlowOp.Vetted || checks.IsChecked(vertex))
                continue;
            vertex.Op = FlowOp.Pass;

            // A call in a condition is a test whatever it finds out; any other is not.
            if (Ports.VerdictOf(vertex.Index) == Verdict.Returns)
                vertex.Step = -1;
        }
    }

    private bool IsChecked(in Vertex vetted)
    {
        Recursion.Guard();
        (int function, int output) = (_graph.Calls[vetted.Value].Callee, vetted.Index);
        if (function < 0 || (_graph.Functions[function].Rows.Checks & Ports.CheckBit(output)) == 0)
            return false;

        // A recursive call is taken to check nothing.
        if (_known.TryAdd((function, output), false))
            _known[(function, output)] = !ComesBackUntouched(_graph.Parameter(function, Ports.CheckedParameter(output)), output);
        return _known[(function, output)];
    }

    private bool ComesBackUntouched(int parameter, int output)
    {
        if (parameter < 0)
            return false;
        HashSet<int> seen = [parameter];
        for (var pending = new Stack<int>([parameter]); pending.TryPop(out int from);)
        {
            foreach (int user in _graph.LocalUsers(from))
            {
                int next = _graph.VertexOf(_graph.Vertices[from].File, user);
                ref readonly Vertex vertex = ref _graph.Vertices[next];
                if (vertex.Op == FlowOp.Output && vertex.Index == output)
                    return true;
                if ((vertex.Op == FlowOp.Pass || (vertex.Op == FlowOp.Vetted && !IsChecked(vertex))) && seen.Add(next))
                    pending.Push(next);
            }
        }
        return false;
    }
}
