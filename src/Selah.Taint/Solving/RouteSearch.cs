using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>A sighting on a route, with the link that leads to it and the sighting at which that starts; both negative at a source.</summary>
internal readonly record struct Leg(int Sighting, int Link, int From);

/// <summary>A shortest way from a source to a sink.</summary>
/// <param name="Source">Its vertex.</param>
internal sealed record Route(int Source, int Hops, Leg[] Legs)
{
    public int Hit => Legs[^1].Sighting;
}

/// <summary>Goes back from the sightings at one sink to the nearest sources.</summary>
/// <remarks>
/// It is an A* search whose estimate is <see cref="Backlinks.NearnessOf"/>, so it heads straight for the first source. After that it goes
/// on for a fixed amount of work. It reads only what leads to its own sink, so sinks are searched in parallel and do not affect each other.
/// </remarks>
internal sealed class RouteSearch(Spread spread, Backlinks backlinks)
{
    private const int FarthestRunnerUp = 12;

    /// <param name="Kinds">Any of these at the sighting comes to the sink.</param>
    /// <param name="Hops">From the sighting, with its own, to the sink.</param>
    /// <param name="Next">The label towards the sink, which <paramref name="Link"/> leads to; negative at the sink.</param>
    private readonly record struct Label(int Sighting, ulong Kinds, int Hops, int Next, int Link);

    private readonly List<Label> _labels = [];
    private readonly PriorityQueue<int, long> _pending = new();
    private readonly Dictionary<int, ulong> _settled = [];
    private readonly Dictionary<int, Route> _bySource = [];

    /// <summary>One route for each source that it finds, the nearest first; ties go to the first in the order of the files.</summary>
    /// <param name="effort">How many more links it tries once it has found a source.</param>
    public Route[] From(IEnumerable<int> hits, ulong kinds, int effort)
    {
        foreach (int hit in hits)
            Offer(hit, kinds, 0, -1, -1);
        for (int spent = 0; spent <= effort && _pending.TryDequeue(out int number, out long rank);)
        {
            if (_bySource.Count > 0 && rank >> 32 > FarthestRunnerUp)
                break;
            int tried = Settle(number);
            spent += _bySource.Count > 0 ? 1 + tried : 0;
        }
        Route[] found = [.. _bySource.Values.OrderBy(route => (route.Hops, route.Source))];
        _labels.Clear();
        _pending.Clear();
        _settled.Clear();
        _bySource.Clear();
        return found;
    }

    /// <summary>Gives the number of links that it has tried.</summary>
    private int Settle(int number)
    {
        Label label = _labels[number];
        ref ulong settled = ref GetValueRefOrAddDefault(_settled, label.Sighting, out _);
        ulong kinds = label.Kinds & ~settled;
        if (kinds == 0)
            return 0;
        settled |= kinds;
        if (spread.Sightings[label.Sighting].Parent < 0)
            AddRoute(number, -1, -1);
        foreach ((int from, int link) in backlinks.Into(label.Sighting))
        {
            ulong needed = spread.ChangeOf(from, spread.Links[link]).NeededFor(kinds);
            if (spread.Links[link].Form != LinkForm.Fetched)
                Offer(from, needed, label.Hops, number, link);
            else if ((needed & spread.Sightings[from].Kinds) != 0)
                AddRoute(number, link, from);
        }
        return backlinks.Into(label.Sighting).Length;
    }

    private void Offer(int sighting, ulong kinds, int hops, int next, int link)
    {
        if ((kinds &= spread.Sightings[sighting].Kinds) == 0)
            return;
        hops += spread.Sightings[sighting].IsHop ? 1 : 0;
        _pending.Enqueue(_labels.Count, ((long)(hops + backlinks.NearnessOf(sighting)) << 32) | (uint)_labels.Count);
        _labels.Add(new Label(sighting, kinds, hops, next, link));
    }

    private void AddRoute(int first, int link, int from)
    {
        Label label = _labels[first];
        (int source, int hops) = (spread.Sightings[label.Sighting].Vertex, label.Hops);
        if (_bySource.ContainsKey(source))
            return;
        List<Leg> legs = [new Leg(label.Sighting, link, from)];
        for (; label.Next >= 0; label = _labels[label.Next])
            legs.Add(new Leg(_labels[label.Next].Sighting, label.Link, label.Sighting));
        _bySource[source] = new Route(source, hops, [.. legs]);
    }
}
