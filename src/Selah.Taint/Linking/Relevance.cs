namespace Selah.Taint;

/// <summary>
/// A coarse pass that ignores paths and callers. It marks each vertex with the kinds that could come there from a source and go on to
/// a sink, and the solver follows nothing else. It also finds where ways meet.
/// </summary>
internal sealed class Relevance(ProgramGraph graph, Crew crew)
{
    private const int StretchLength = 16384;

    private readonly Vertex[] _vertices = graph.Vertices;
    private readonly Sweeps _sweeps = new(graph.Vertices.Length, crew);

    // The kinds that a source could bring to each vertex, less those that are found to matter there.
    private readonly ulong[] _offered = new ulong[graph.Vertices.Length];

    // The edges from the vertices that a source can reach, by where they lead.
    private readonly int[] _starts = new int[graph.Vertices.Length + 2];
    private int[] _inputs = [];

    public void Mark()
    {
        Offer();
        FindInputs();
        Need();
        MarkLeads();
    }

    /// <summary>For a summary that is to be printed, whatever reaches it.</summary>
    public void MarkAll()
    {
        Array.Fill(_offered, TaintKinds.All);
        FindInputs();
        foreach (ref Vertex vertex in _vertices.AsSpan())
            vertex.RelevantKinds = TaintKinds.All;
        MarkLeads();
    }

    private ReadOnlySpan<int> InputsOf(int vertex) => _inputs.AsSpan(_starts[vertex].._starts[vertex + 1]);

    private void ForEachVertex(Action<int> job) =>
        crew.ForStretches(
            _vertices.Length,
            StretchLength,
            rows =>
            {
                for (int vertex = rows.First; vertex < rows.First + rows.Count; vertex++)
                    job(vertex);
            }
        );

    /// <summary>Until it has settled, a vertex holds what comes in, and not what it makes of that.</summary>
    private void Offer()
    {
        ulong[] offered = _offered;
        ulong Leaving(int vertex) => _vertices[vertex].ChangesKinds ? _vertices[vertex].Change.ApplyTo(offered[vertex]) : offered[vertex];

        foreach (int source in graph.Sources)
        {
            offered[source] = _vertices[source].Value;
            _sweeps.Mark(source);
        }

        _sweeps.Settle(
            isBackwards: false,
            from =>
            {
                ulong kinds = Leaving(from);
                foreach (int to in graph.Successors(from))
                {
                    if ((kinds & ~offered[to]) == 0)
                        continue;
                    Interlocked.Or(ref offered[to], kinds);
                    _sweeps.Mark(to);
                }
            }
        );
        ForEachVertex(vertex => offered[vertex] = Leaving(vertex));
    }

    private void FindInputs()
    {
        int[] starts = _starts;
        for (int from = 0; from < _offered.Length; from++)
            foreach (int to in _offered[from] == 0 ? [] : graph.Successors(from))
                if (++starts[to + 2] == 2)
                    _vertices[to].IsStop = true;
        for (int i = 2; i < starts.Length; i++)
            starts[i] += starts[i - 1];

        int[] inputs = _inputs = new int[starts[^1]];
        for (int from = 0; from < _offered.Length; from++)
            foreach (int to in _offered[from] == 0 ? [] : graph.Successors(from))
                inputs[starts[to + 1]++] = from;
    }

    private void Need()
    {
        ulong[] left = _offered;
        ForEachVertex(vertex =>
        {
            _vertices[vertex].RelevantKinds = left[vertex];
            if (_vertices[vertex].Op != FlowOp.Sink || left[vertex] == 0)
                return;
            left[vertex] = 0;
            _sweeps.Mark(vertex);
        });
        _sweeps.Settle(
            isBackwards: true,
            to =>
            {
                ref readonly Vertex vertex = ref _vertices[to];
                ulong needed = vertex.RelevantKinds & ~left[to];
                needed = vertex.ChangesKinds ? vertex.Change.NeededFor(needed) : needed;
                foreach (int from in InputsOf(to))
                {
                    if ((needed & left[from]) == 0)
                        continue;
                    Interlocked.And(ref left[from], ~needed);
                    _sweeps.Mark(from);
                }
            }
        );
        ForEachVertex(vertex => _vertices[vertex].RelevantKinds &= ~left[vertex]);
    }

    /// <summary>
    /// Goes back from the outputs and from the ends of flows, but never into a callee: a call is crossed from its arrivals to its arguments.
    /// </summary>
    private void MarkLeads()
    {
        // A call's arguments, each of which links to the one before it. They are numbered from 1, so that 0 ends the list.
        int[] lastArgument = new int[graph.Calls.Length],
            earlierArgument = new int[_vertices.Length];
        ForEachVertex(number =>
        {
            ref readonly Vertex vertex = ref _vertices[number];
            if (vertex is { Op: FlowOp.Argument, RelevantKinds: not 0 } && graph.Successors(number) is [_])
                earlierArgument[number] = Interlocked.Exchange(ref lastArgument[vertex.Value], number + 1);
            else if (vertex.Op is FlowOp.Output or FlowOp.Sink or FlowOp.Store or FlowOp.StoreInstance or FlowOp.Probe)
                Lead(number, isOut: vertex.Op == FlowOp.Output, isOn: vertex.Op != FlowOp.Output);
        });
        _sweeps.Settle(
            isBackwards: true,
            to =>
            {
                ref readonly Vertex vertex = ref _vertices[to];
                if (vertex.Op is FlowOp.Arrival or FlowOp.Vetted)
                {
                    for (int argument = lastArgument[vertex.Value]; argument > 0; argument = earlierArgument[argument - 1])
                        Lead(argument - 1, vertex.LeadsOut, vertex.LeadsOn);
                    return;
                }

                foreach (int from in InputsOf(to))
                    if (_vertices[from].Function >= 0)
                        Lead(from, vertex.LeadsOut && _vertices[from].Op is not (FlowOp.Argument or FlowOp.Probe), vertex.LeadsOn);
            }
        );
    }

    private void Lead(int number, bool isOut, bool isOn)
    {
        ref Vertex vertex = ref _vertices[number];
        (isOut, isOn) = (isOut && !vertex.LeadsOut, isOn && !vertex.LeadsOn);
        if (vertex.RelevantKinds == 0 || !(isOut || isOn))
            return;
        if (isOut)
            vertex.LeadsOut = true;
        if (isOn)
            vertex.LeadsOn = true;
        _sweeps.Mark(number);
    }
}
