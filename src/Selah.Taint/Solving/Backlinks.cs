using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>The links of a <see cref="Spread"/>, seen from the sinks: which kinds of each sighting lead to one, and where the ways start.</summary>
internal sealed class Backlinks
{
    private readonly Spread _spread;
    private readonly int[] _starts;
    private readonly (int From, int Link)[] _incoming;

    public Backlinks(ProgramGraph graph, Spread spread)
    {
        int count = spread.Sightings.Length;
        (_spread, _starts, _incoming, UsefulKinds) = (spread, new int[count + 2], new (int, int)[spread.Links.Length], new ulong[count]);
        foreach (Link link in spread.Links)
            _starts[link.To + 2]++;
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
        foreach ((int sighting, ulong kinds) in Search(Hits, TaintKinds.All, Starts))
            UsefulKinds[sighting] = kinds;
    }

    /// <summary>The sightings at sinks.</summary>
    public List<int> Hits { get; } = [];

    public ulong[] UsefulKinds { get; }

    /// <summary>The sources that reach a sink. For a call that fetches input, also the link that arrives there and where that starts.</summary>
    public List<(int Sighting, ulong Kinds, int Link, int From)> Starts { get; } = [];

    public int CountSources(IEnumerable<int> hits, ulong kinds)
    {
        List<(int Sighting, ulong Kinds, int Link, int From)> starts = [];
        Search(hits, kinds, starts);
        return starts.Select(start => _spread.Sightings[start.Sighting].Vertex).Distinct().Count();
    }

    /// <summary>Goes back from some hits, and gives the kinds of each sighting that become these kinds there.</summary>
    private Dictionary<int, ulong> Search(IEnumerable<int> hits, ulong wanted, List<(int Sighting, ulong Kinds, int Link, int From)> starts)
    {
        Dictionary<int, ulong> useful = [];
        Queue<(int Sighting, ulong Kinds)> pending = [];
        void Need(int sighting, ulong kinds)
        {
            if ((kinds &= _spread.Sightings[sighting].Kinds & ~useful.GetValueOrDefault(sighting)) == 0)
                return;
            GetValueRefOrAddDefault(useful, sighting, out _) |= kinds;
            pending.Enqueue((sighting, kinds));
        }

        foreach (int hit in hits)
            Need(hit, wanted);
        while (pending.TryDequeue(out (int Sighting, ulong Kinds) next))
        {
            if (_spread.Sightings[next.Sighting].Parent < 0)
                starts.Add((next.Sighting, next.Kinds, -1, -1));
            foreach ((int from, int link) in _incoming.AsSpan(_starts[next.Sighting].._starts[next.Sighting + 1]))
            {
                KindChange change = _spread.ChangeOf(from, _spread.Links[link]);
                if (_spread.Links[link].Form != LinkForm.Fetched)
                    Need(from, change.NeededFor(next.Kinds));
                else if ((change.ApplyTo(_spread.Sightings[from].Kinds) & next.Kinds) is not 0 and ulong fetched)
                    starts.Add((next.Sighting, fetched, link, from));
            }
        }
        return useful;
    }
}
