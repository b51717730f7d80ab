using Selah.Syntax;

namespace Selah.Taint;

/// <summary>One thread's part in a <see cref="Spread"/>: it makes the sightings and links of one group of vertices at a time.</summary>
internal sealed class Spreader
{
    private readonly Spread _spread;
    private readonly ProgramGraph _graph;
    private readonly Admissions _admissions;
    private readonly Outbox _outbox;
    private readonly Expander _expander;

    // The new sightings of the current group.
    private readonly List<int> _pending = [];

    private int _group = -1,
        _nextSighting,
        _nextLink;

    private Link _lastLink;

    public Spreader(Spread spread, ProgramGraph graph, Summaries summaries, KeyNeeds needs, Admissions admissions, Outbox outbox) =>
        (_spread, _graph, _admissions, _outbox, _expander) = (spread, graph, admissions, outbox, new Expander(graph, summaries, needs, this));

    public List<int> AtSinks { get; } = [];
    public List<int> Starts { get; } = [];

    public void Start(int vertex, in Passage passage, ulong kinds)
    {
        if ((kinds & _graph.Vertices[vertex].RelevantKinds) != 0)
            Send(new Offer(_expander.Share(passage), new Stride(new KindChange(kinds)), vertex, From: -1, Hops: 0));
    }

    public void Send(in Offer offer)
    {
        if (_graph.GroupOf(offer.Vertex) is var group && group == _group)
            Take(offer);
        else
            _outbox.Add(group, offer);
    }

    public void Handle(int group, ReadOnlySpan<(int Member, int Index)> offers, Outbox[] outboxes)
    {
        _group = group;
        foreach ((int sender, int index) in offers)
        {
            ref readonly Offer offer = ref outboxes[sender].Sent(index);
            if (offer.IsWaiting)
                ListAt(offer.Passage.Gate).Wait(offer, this);
            else
                Take(offer);
        }

        for (int i = 0; i < _pending.Count; i++)
            Follow(_pending[i]);
        _pending.Clear();
    }

    /// <summary>The offer that takes a waiting passage through its gate.</summary>
    public Offer Released(in Offer waiting, Stride stride)
    {
        Passage passed = waiting.Passage.Value;
        passed.Premises = Premises.Without(passed.Premises, Premises.List, new Key((ulong)waiting.Passage.Gate));
        return new Offer(_expander.Share(passed), stride, waiting.Vertex, waiting.From, waiting.Hops);
    }

    private AllowList ListAt(int gate) => _spread.Lists.GetOrAdd(gate, static _ => new AllowList());

    private void Follow(int number)
    {
        ref readonly Sighting sighting = ref _spread.Sightings[number];
        FlowOp op = _graph.Vertices[sighting.Vertex].Op;
        if (sighting.Passage.Gate is >= 0 and int gate)
            _outbox.Add(_graph.GroupOf(gate), new Offer(sighting.Passage, Stride.Plain, sighting.Vertex, number, sighting.Hops) { IsWaiting = true });
        else if (op == FlowOp.Sink)
            AtSinks.Add(number);
        else if (op != FlowOp.Probe)
            _expander.Expand(number, sighting);
        else if (sighting.Passage.Value.Doubt == Doubt.None)
            foreach (int each in _graph.Successors(sighting.Vertex))
                ListAt(each).Fill(number, this);
    }

    private void Take(in Offer offer)
    {
        int to = _admissions.Find(_group, offer.Vertex, offer.Hash);
        if (to < 0 && _admissions.Admit(_group, offer, _expander) is { } taken)
            to = taken != offer.Passage && _admissions.Find(_group, offer.Vertex, taken.Hash) is >= 0 and int known ? known : Add(offer, taken);

        // Many lines of a summary come to the same, once they are widened.
        if (to < 0 || offer.From < 0 || (_lastLink.To == to && _lastLink.From == offer.From && _lastLink.Stride?.DoesTheSameAs(offer.Stride) == true))
            return;
        int link = _spread.Links.Add(ref _nextLink);
        ref int latest = ref _spread.Sightings[to].FirstIn;
        _spread.Links[link] = _lastLink = new Link { Stride = offer.Stride, From = offer.From, To = to, NextIn = latest };
        latest = link;
    }

    private int Add(in Offer offer, SharedPassage passage)
    {
        ref readonly Vertex vertex = ref _graph.Vertices[offer.Vertex];
        int number = _spread.Sightings.Add(ref _nextSighting),
            before = offer.Stride.Form == LinkForm.Fetched || vertex.Op == FlowOp.Stored ? 0 : offer.Hops;
        ref Sighting sighting = ref _spread.Sightings[number];
        (sighting.Passage, sighting.Vertex, sighting.Parent, sighting.FirstIn, sighting.FirstOut) = (passage, offer.Vertex, offer.From, -1, -1);
        (sighting.IsHop, sighting.Hops) = (vertex.IsHop, (byte)Math.Min(byte.MaxValue, before + (vertex.IsHop ? 1 : 0)));
        if (offer.From < 0)
        {
            sighting.Kinds = offer.Stride.Change.Kept & vertex.RelevantKinds;
            Starts.Add(number);
        }

        _admissions.Add(_group, offer.Vertex, passage.Hash, number);
        _pending.Add(number);
        return number;
    }
}
