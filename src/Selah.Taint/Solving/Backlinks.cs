
using System.Collections.Concurrent;

namespace Selah.Taint;

/// <summary>The links of a <see cref="Spread"/>, seen from the sinks: which kinds of each sighting lead to one, and where the ways start.</summary>
internal sealed class Backlinks
{
    private readonly Spread _spread;
    private readonly int[] _starts;
    private readonly ConcurrentBag<ulong[]> _idle = [];
    private readonly (int From, int Link)[] _incoming;

    public Backlinks(ProgramGraph graph, Spread spread)
    {
        int count = spread.Sightings.Length;
        (_spread, _starts, _incoming, UsefulKinds) = (spread, new int[count + 2], new (int, int)[spread.Links.Length], new ulong[count]);
        for (int from = 0; from < count; from++)
        {
            foreach (ref readonly Link link in spread.LinksOf(from))
                _starts[link.To + 2]++;
        }
        for (int i = 2; i < _starts.Length; i++)
            _starts[i] += _starts[i - 1];
        for (int from = 0; from < count; from++)
        {
            (int first, int length) = spread.Sightings[from].Links;
            for (int link = first; link < first + length; link++)
                _incoming[_starts[spread.Links[link].To + 1]++] = (from, link);
            bool isHit = graph.Vertices[spread.Sightings[from].Vertex].Op == FlowOp.Sink && length == 0 && spread.Sightings[from].Kinds != 0;
            if (isHit)
                Hits.Add(from);
        }
        Search(Hits, TaintKinds.All, UsefulKinds, Starts, int.MaxValue);
    }

    /// <summary>The sightings at sinks.</summary>
    public List<int> Hits { get; } = [];

    public ulong[] UsefulKinds { get; }

    /// <summary>The sources that reach a sink. For a call that fetches input, also the link that arrives there and where that starts.</summary>
    public List<(int Sighting, ulong Kinds, int Link, int From)> Starts { get; } = [];

    /// <summary>Those that lie very far back are not counted.</summary>
    public int CountSources(IEnumerable<int> hits, ulong kinds)
    {
        List<(int Sighting, ulong Kinds, int Link, int From)> starts = [];
        ulong[] useful = _idle.TryTake(out ulong[]? used) ? used : new ulong[UsefulKinds.Length];
        foreach (int sighting in Search(hits, kinds, useful, starts, most: 2000))
            useful[sighting] = 0;
        _idle.Add(useful);
        return starts.Select(start => _spread.Sightings[start.Sighting].Vertex).Distinct().Count();
    }

    /// <summary>Goes back from some hits, marks the kinds of each sighting that become these kinds there, and gives those that it marked.</summary>
    private List<int> Search(
        IEnumerable<int> hits, ulong wanted, ulong[] useful, List<(int Sighting, ulong Kinds, int Link, int From)> starts, int most
    )
    {
        List<int> marked = [];

        // Sightings are numbered roughly along the flow, so taking the last first lets its kinds gather before they go further back.
        PriorityQueue<int, int> pending = new();
        void Need(int sighting, ulong kinds)
        {
            if ((kinds &= _spread.Sightings[sighting].Kinds & ~useful[sighting]) == 0)
                return;
            if (useful[sighting] == 0)
                marked.Add(sighting);
            useful[sighting] |= kinds;
            pending.Enqueue(sighting, -sighting);
        }

        foreach (int hit in hits)
            Need(hit, wanted);
        for (int last = -1; marked.Count < most && pending.TryDequeue(out int sighting, out _); last = sighting)
        {
            if (sighting == last)
                continue;
            if (_spread.Sightings[sighting].Parent < 0)
                starts.Add((sighting, useful[sighting], -1, -1));
            foreach ((int from, int link) in _incoming.AsSpan(_starts[sighting].._starts[sighting + 1]))
            {
                KindChange change = _spread.ChangeOf(from, _spread.Links[link]);
                if (_spread.Links[link].Form != LinkForm.Fetched)
                    Need(from, change.NeededFor(useful[sighting]));
                else if ((change.ApplyTo(_spread.Sightings[from].Kinds) & useful[sighting]) is not 0 and ulong fetched)
                    starts.Add((sighting, fetched, link, from));
            }
        }
        return marked;
    }
}
