namespace Selah.Taint;

/// <summary>
/// A coarse pass that ignores paths and callers. It marks each vertex with the kinds that could come there from a source and go on to
/// a sink, and the solver follows nothing else. It also finds where ways meet.
/// </summary>
internal static class Relevance
{
    public static void Mark(ProgramGraph graph)
    {
        ulong[] offered = Offered(graph);
        (int[] starts, int[] inputs) = Inputs(graph, offered);
        Vertex[] vertices = graph.Vertices;
        bool[] isPending = new bool[vertices.Length];
        for (int vertex = 0; vertex < vertices.Length; vertex++)
            if (vertices[vertex].Op == FlowOp.Sink)
                (vertices[vertex].RelevantKinds, isPending[vertex]) = (offered[vertex], offered[vertex] != 0);

        // Sweeps against the flow, each of which carries all the kinds that have gathered, settle far sooner than a queue does.
        for (int vertex = isPending.AsSpan().LastIndexOf(true); vertex >= 0;)
        {
            isPending[vertex] = false;
            ulong needed = vertices[vertex].RelevantKinds;
            if (vertices[vertex].ChangesKinds)
                needed = vertices[vertex].Change.NeededFor(needed);
            foreach (int input in inputs.AsSpan(starts[vertex]..starts[vertex + 1]))
            {
                if ((needed & offered[input] & ~vertices[input].RelevantKinds) == 0)
                    continue;
                vertices[input].RelevantKinds |= needed & offered[input];
                isPending[input] = true;
            }
            vertex = isPending.AsSpan(0, vertex).LastIndexOf(true) is >= 0 and int lower ? lower : isPending.AsSpan().LastIndexOf(true);
        }
        MarkLeads(graph, starts, inputs);
    }

    /// <summary>For a summary that is to be printed, whatever reaches it.</summary>
    public static void MarkAll(ProgramGraph graph)
    {
        ulong[] all = new ulong[graph.Vertices.Length];
        Array.Fill(all, TaintKinds.All);
        (int[] starts, int[] inputs) = Inputs(graph, all);
        foreach (ref Vertex vertex in graph.Vertices.AsSpan())
            vertex.RelevantKinds = TaintKinds.All;
        MarkLeads(graph, starts, inputs);
    }

    /// <summary>
    /// Goes back from the outputs and from the ends of flows, but never into a callee: a call is crossed from its arrivals to its arguments.
    /// </summary>
    private static void MarkLeads(ProgramGraph graph, int[] starts, int[] inputs)
    {
        Vertex[] vertices = graph.Vertices;
        Buckets<int> arguments = new();
        Stack<(int Vertex, bool IsOut)> pending = [];
        void Mark(int number, bool isOut)
        {
            ref bool mark = ref isOut ? ref vertices[number].LeadsOut : ref vertices[number].LeadsOn;
            if (mark || vertices[number].RelevantKinds == 0)
                return;
            mark = true;
            pending.Push((number, isOut));
        }

        for (int number = 0; number < vertices.Length; number++)
        {
            if (vertices[number] is { Op: FlowOp.Argument, RelevantKinds: not 0 } && graph.Successors(number) is [_])
                arguments.Add((int)vertices[number].Value, number);
            else if (vertices[number].Op is FlowOp.Output or FlowOp.Sink or FlowOp.Store or FlowOp.StoreInstance or FlowOp.Probe)
                Mark(number, vertices[number].Op == FlowOp.Output);
        }
        while (pending.TryPop(out (int Vertex, bool IsOut) next))
        {
            if (vertices[next.Vertex].Op is FlowOp.Arrival or FlowOp.Vetted)
            {
                foreach (int argument in arguments[(int)vertices[next.Vertex].Value])
                    Mark(argument, next.IsOut);
                continue;
            }
            foreach (int input in inputs.AsSpan(starts[next.Vertex]..starts[next.Vertex + 1]))
                if (vertices[input].Function >= 0 && !(next.IsOut && vertices[input].Op is FlowOp.Argument or FlowOp.Probe))
                    Mark(input, next.IsOut);
        }
    }

    private static ulong[] Offered(ProgramGraph graph)
    {
        ulong[] offered = new ulong[graph.Vertices.Length];
        bool[] isPending = new bool[offered.Length];
        foreach (int source in graph.Sources)
            (offered[source], isPending[source]) = (graph.Vertices[source].Value, true);
        for (int from = isPending.AsSpan().IndexOf(true); from >= 0; from = NextPending(isPending, from))
        {
            isPending[from] = false;
            foreach (int to in graph.Successors(from))
            {
                ulong more = (graph.Vertices[to].ChangesKinds ? graph.Vertices[to].Change.ApplyTo(offered[from]) : offered[from]) & ~offered[to];
                offered[to] |= more;
                isPending[to] |= more != 0;
            }
        }
        return offered;
    }

    private static int NextPending(bool[] isPending, int after) =>
        isPending.AsSpan(after).IndexOf(true) is >= 0 and int distance ? after + distance : isPending.AsSpan().IndexOf(true);

    /// <summary>The edges from the vertices that a source can reach, by where they lead.</summary>
    private static (int[] Starts, int[] Inputs) Inputs(ProgramGraph graph, ulong[] offered)
    {
        int[] starts = new int[offered.Length + 2];
        for (int from = 0; from < offered.Length; from++)
        {
            foreach (int to in offered[from] == 0 ? [] : graph.Successors(from))
                graph.Vertices[to].IsStop |= ++starts[to + 2] > 1;
        }
        for (int i = 2; i < starts.Length; i++)
            starts[i] += starts[i - 1];
        int[] inputs = new int[starts[^1]];
        for (int from = 0; from < offered.Length; from++)
        {
            foreach (int to in offered[from] == 0 ? [] : graph.Successors(from))
                inputs[starts[to + 1]++] = from;
        }
        return (starts, inputs);
    }
}
