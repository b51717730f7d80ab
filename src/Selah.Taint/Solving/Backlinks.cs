namespace Selah.Taint;

/// <summary>The links of a <see cref="Spread"/> as seen from the sinks, and how near each sighting is to a source.</summary>
internal sealed class Backlinks
{
    private readonly int[] _starts;
    private readonly (int From, int Link)[] _incoming;
    private readonly byte[] _nearness;

    public Backlinks(ProgramGraph graph, Spread spread)
    {
        int count = spread.Sightings.Length;
        (_starts, _incoming, _nearness) = (new int[count + 2], new (int, int)[spread.Links.Length], new byte[count]);
        List<int> origins = [];
        for (int from = 0; from < count; from++)
        {
            if (spread.Sightings[from].Parent < 0)
                origins.Add(from);
            foreach (ref readonly Link link in spread.LinksOf(from))
            {
                _starts[link.To + 2]++;
                if (link.Form == LinkForm.Fetched)
                    origins.Add(link.To);
            }
        }
        for (int i = 2; i < _starts.Length; i++)
            _starts[i] += _starts[i - 1];
        for (int from = 0; from < count; from++)
        {
            ref readonly Sighting sighting = ref spread.Sightings[from];
            for (int link = sighting.Links.First; link < sighting.Links.First + sighting.Links.Count; link++)
                _incoming[_starts[spread.Links[link].To + 1]++] = (from, link);
            if (sighting is { Links.Count: 0, Kinds: not 0 } && graph.Vertices[sighting.Vertex].Op == FlowOp.Sink)
                Hits.Add(from);
        }
        Measure(spread, origins);
    }

    /// <summary>The sightings at sinks.</summary>
    public List<int> Hits { get; } = [];

    public ReadOnlySpan<(int From, int Link)> Into(int sighting) => _incoming.AsSpan(_starts[sighting].._starts[sighting + 1]);

    /// <summary>The fewest hops from a source of any kind to the sighting, without its own.</summary>
    public int NearnessOf(int sighting) => _nearness[sighting];

    /// <summary>A search by levels. What a sighting without a hop leads to joins the level that is being read.</summary>
    private void Measure(Spread spread, List<int> level)
    {
        Array.Fill(_nearness, byte.MaxValue);
        level.ForEach(origin => _nearness[origin] = 0);
        for (int hops = 0; level.Count > 0; hops++)
        {
            List<int> next = [];
            for (int i = 0; i < level.Count; i++)
            {
                bool isHop = spread.Sightings[level[i]].IsHop;
                int reach = isHop ? hops + 1 : hops;
                foreach (ref readonly Link link in _nearness[level[i]] == hops ? spread.LinksOf(level[i]) : [])
                {
                    if (_nearness[link.To] <= reach)
                        continue;
                    _nearness[link.To] = (byte)reach;
                    (isHop ? next : level).Add(link.To);
                }
            }
            level = next;
        }
    }
}
