namespace Selah.Taint;

/// <summary>
/// Works out the kinds of the sightings of a <see cref="Spread"/>, and how near each is to a source. It does so only for those that lead to
/// the wanted ones, which is mostly a small part.
/// </summary>
internal sealed class Backlinks
{
    private readonly ProgramGraph _graph;
    private readonly Spread _spread;
    private readonly Arena<Link> _links;
    private readonly Sweeps _sweeps;

    public Backlinks(ProgramGraph graph, Spread spread, IEnumerable<int> wanted, Crew crew)
    {
        (_graph, _spread, Sightings, _links) = (graph, spread, spread.Sightings, spread.Links);
        _sweeps = new Sweeps(Sightings.Limit, crew);
        foreach (int sighting in wanted.Concat(spread.Lists.Values.SelectMany(list => list.Probes)))
            Want(sighting);
        _sweeps.Settle(isBackwards: true, Gather);

        foreach (int start in spread.Starts)
            Approach(start, 0);
        _sweeps.Settle(isBackwards: false, PassOn);
    }

    public Arena<Sighting> Sightings { get; }

    /// <summary>The links into a wanted sighting, the earliest first.</summary>
    public LinksInto Into(int sighting) => new(_links, Sightings[sighting].FirstIn);

    private void Want(int number)
    {
        ref Sighting sighting = ref Sightings[number];
        if (sighting.IsWanted || Interlocked.Exchange(ref sighting.IsWanted, true))
            return;
        sighting.Nearness = byte.MaxValue;
        _sweeps.Mark(number);
    }

    /// <summary>Turns the list of the links into a sighting round, and enters each where it starts.</summary>
    private void Gather(int to)
    {
        int turned = -1;
        for (int number = Sightings[to].FirstIn; number >= 0;)
        {
            ref Link link = ref _links[number];
            link.NextOut = Interlocked.Exchange(ref Sightings[link.From].FirstOut, number);
            Want(link.From);
            (number, link.NextIn, turned) = (link.NextIn, turned, number);
        }

        Sightings[to].FirstIn = turned;
    }

    private void PassOn(int from)
    {
        ref readonly Sighting sighting = ref Sightings[from];
        (ulong kinds, int reach) = (sighting.Kinds, sighting.Nearness + (sighting.IsHop ? 1 : 0));
        for (int number = sighting.FirstOut; number >= 0; number = _links[number].NextOut)
        {
            ref readonly Link link = ref _links[number];
            ref Sighting next = ref Sightings[link.To];
            if ((link.Stride.Change.ApplyTo(kinds) & _graph.Vertices[next.Vertex].RelevantKinds) is not (not 0 and ulong brought))
                continue;
            if ((brought & ~next.Kinds) != 0)
            {
                Interlocked.Or(ref next.Kinds, brought);
                _sweeps.Mark(link.To);
            }

            Approach(link.To, link.Stride.Form == LinkForm.Fetched ? 0 : reach);
        }

        if (_graph.Vertices[sighting.Vertex].Op == FlowOp.Probe && sighting.Passage is { Gate: < 0, Value.Doubt: Doubt.None })
            Fill(sighting.Vertex, kinds);
    }

    private void Fill(int probe, ulong kinds)
    {
        foreach (int gate in _graph.Successors(probe))
            if (_spread.Lists[gate] is var list && list.Hold(kinds))
                list.Waiting.ForEach(offer => _sweeps.Mark(offer.From));
    }

    private void Approach(int number, int hops)
    {
        ref byte nearness = ref Sightings[number].Nearness;
        for (byte known = nearness; hops < known; known = nearness)
            if (Interlocked.CompareExchange(ref nearness, (byte)hops, known) == known)
                _sweeps.Mark(number);
    }

    public struct LinksInto(Arena<Link> links, int next)
    {
        public Link Current { get; private set; }

        public readonly LinksInto GetEnumerator() => this;

        public bool MoveNext()
        {
            if (next < 0)
                return false;
            Current = links[next];
            next = Current.NextIn;
            return true;
        }
    }
}
