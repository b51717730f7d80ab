using System.Diagnostics;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Works out where a sighting leads, and makes an offer to each such vertex. Each thread has its own.</summary>
internal sealed class Expander(ProgramGraph graph, Summaries summaries, KeyNeeds needs, Spreader spreader)
{
    private readonly Vertex[] _vertices = graph.Vertices;

    // The latest passage for each end of a hash. Few are in use at a time, so most are found here and need no copy.
    private readonly SharedPassage?[] _recent = new SharedPassage?[1 << 13];
    private readonly Dictionary<(KindChange, bool), Stride> _strides = [];

    // Of the sighting that is being expanded.
    private int _from;
    private byte _hops;

    private ulong _kinds;

    public SharedPassage Share(in Passage passage)
    {
        Key hash = passage.Hash;
        ref SharedPassage? recent = ref _recent[hash.GetHashCode() & (_recent.Length - 1)];
        return recent?.Hash == hash ? recent : recent = new SharedPassage(passage, hash);
    }

    public void Expand(int number, in Sighting sighting)
    {
        (_from, _hops, _kinds) = (number, sighting.Hops, _vertices[sighting.Vertex].RelevantKinds);
        (int vertex, SharedPassage passage) = (sighting.Vertex, sighting.Passage);
        Debug.Assert(passage.Value is { Taken: null, Skipped: null, Remainder: not Remainder.Intact }, "A source's taint lies at one known path");
        switch (_vertices[vertex].Op)
        {
            case FlowOp.Argument:
                Call(vertex, passage.Value);
                break;
            case FlowOp.Output:
                Return(vertex, passage.Value);
                break;
            case FlowOp.Store or FlowOp.StoreInstance:
                Store(vertex, passage.Value);
                break;
            default:
                Follow(vertex, passage.Value, passage, KindChange.None, joins: false);
                break;
        }
    }

    /// <summary>Whether a kind that matters at the sighting can come to a vertex by a way, and matter there.</summary>
    private bool Brings(in KindChange change, int vertex) => (change.ApplyTo(_kinds) & _vertices[vertex].RelevantKinds) != 0;

    private void Offer(int vertex, SharedPassage passage, Stride stride) => spreader.Send(new Offer(passage, stride, vertex, _from, _hops));

    /// <param name="shared">The passage, if it is shared already.</param>
    private void Follow(int from, in Passage passage, SharedPassage? shared, in KindChange change, bool joins)
    {
        Recursion.Guard();
        foreach (int number in graph.Successors(from))
        {
            ref readonly Vertex vertex = ref _vertices[number];
            if (vertex.RelevantKinds == 0 || (passage.IsFromCaller && !vertex.LeadsOn))
                continue;
            KindChange kinds = vertex.ChangesKinds ? change.Then(vertex.Change) : change;
            if (!Brings(kinds, number) || (vertex.Op is FlowOp.Load or FlowOp.LoadInstance && !needs.MayUse(number, passage, isFromCaller: false)))
                continue;
            if (vertex.ChangesPassage)
                Pass(number, passage, kinds, joins || vertex.Op == FlowOp.Land);
            else if (vertex.IsStop)
                Offer(number, shared ??= Share(passage), StrideOf(kinds, joins));
            else
                Follow(number, passage, shared, kinds, joins);
        }
    }

    private void Pass(int number, Passage passage, in KindChange kinds, bool joins)
    {
        if (!passage.Pass(_vertices[number], number, graph.Heritage))
            return;
        if (_vertices[number].IsStop)
            Offer(number, Share(passage), StrideOf(kinds, joins));
        else
            Follow(number, passage, null, kinds, joins);
    }

    private Stride StrideOf(in KindChange kinds, bool joins) =>
        kinds == KindChange.None && !joins
            ? Stride.Plain
            : GetValueRefOrAddDefault(_strides, (kinds, joins), out _) ??= new Stride(kinds, Joins: joins);

    private void Call(int argument, in Passage passage)
    {
        (int call, int index) = ((int)_vertices[argument].Value, _vertices[argument].Index);
        var crossing = new CallCrossing(graph, call);
        if (graph.Successors(argument) is not [int parameter] || !crossing.Accepts(passage, index))
            return;
        if (_vertices[parameter].LeadsOn && Brings(KindChange.None, parameter) && needs.MayUse(parameter, passage, isFromCaller: true))
            Offer(parameter, Share(crossing.Enter(passage)), Stride.Plain);

        foreach (Port port in graph.ArrivalsOf(call))
        {
            int arrival = graph.VertexOf(_vertices[argument].File, port.Node);
            ref readonly Vertex vertex = ref _vertices[arrival];
            if (vertex.Op == FlowOp.Pass || vertex.RelevantKinds == 0 || (passage.IsFromCaller && !vertex.LeadsOn))
                continue;
            foreach (ref readonly SummaryLine line in summaries.Of(parameter, port.Index).AsSpan())
            {
                if (!line.MayTake(passage) || !Brings(line.Stride.Change, arrival))
                    continue;
                Passage after = passage;
                if (!crossing.Replay(line.Passage, ref after) || !needs.MayUse(arrival, after, after.IsFromCaller))
                    continue;
                bool isFetched = index == Ports.This && passage is { Freshness: Freshness.Bulk, Put: not null } && Fetches(arrival, ref after);
                Offer(arrival, Share(after), isFetched ? line.Stride with { Form = LinkForm.Fetched } : line.Stride);
            }
        }
    }

    private void Return(int output, in Passage passage)
    {
        foreach (int arrival in graph.Successors(output))
        {
            if (!Brings(KindChange.None, arrival) || !new CallCrossing(graph, (int)_vertices[arrival].Value).Return(passage, out Passage after))
                continue;
            if (!needs.MayUse(arrival, after, isFromCaller: false))
                continue;
            Stride stride = Fetches(arrival, ref after) ? Stride.Fetched : Stride.Returned;
            Offer(arrival, Share(after), stride);
        }
    }

    /// <summary>Whether the value that arrives is the result of a function that only fetches input. Otherwise it is fresh no longer.</summary>
    private bool Fetches(int arrival, ref Passage value)
    {
        ref readonly Vertex vertex = ref _vertices[arrival];
        bool fetches =
            vertex.Index == Ports.Result
            && _hops <= Admissions.Near
            && value is { Freshness: not Freshness.Used, Put: null }
            && !graph.Functions[graph.Calls[vertex.Value].Callee].Rows.Traits.HasFlag(BodyTraits.Acts);

        // A dispatcher is nowhere in the code, so it is its caller that fetches.
        if (fetches && vertex.Step < 0)
            return false;
        value.Freshness =
            fetches ? Freshness.Fetched
            : value.Freshness == Freshness.Bulk ? Freshness.Bulk
            : Freshness.Used;
        return fetches;
    }

    private void Store(int store, Passage passage)
    {
        ref readonly Vertex vertex = ref _vertices[store];
        Key receiver = vertex is { Op: FlowOp.StoreInstance, Index: 1 } ? Premises.About(passage.Premises, Premises.Receiver) : default;
        if (graph.Successors(store) is not [int cell])
            return;
        passage.LeaveFunction();
        if (receiver != default && graph.Heritage.IsA(receiver, vertex.Key))
            Follow(graph.InstanceCell(receiver), passage, null, KindChange.None, joins: false);
        else if (Brings(KindChange.None, cell))
            Offer(cell, Share(passage), Stride.Plain);
    }
}
