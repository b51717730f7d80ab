using Selah.Syntax;

using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>A sighting on a route, with the stride that leads to it and the sighting at which that starts; null and negative at a source.</summary>
internal readonly record struct Leg(int Sighting, Stride? Stride, int From);

/// <summary>A shortest way from a source to a sink.</summary>
/// <param name="Source">Its vertex.</param>
internal sealed record Route(int Source, int Hops, Leg[] Legs)
{
    public int Hit => Legs[^1].Sighting;
}

/// <summary>Goes back from the sightings at one sink to the nearest sources.</summary>
/// <remarks>
/// It is an A* search whose estimate is <see cref="Sighting.Nearness"/>, so it heads straight for the first source. After that it goes
/// on for a fixed amount of work. It reads only what leads to its own sink, so sinks are searched in parallel and do not affect each other.
/// </remarks>
internal sealed class RouteSearch(Backlinks backlinks)
{
    private const int FarthestRunnerUp = 12;

    /// <param name="Kinds">Any of these at the sighting comes to the sink.</param>
    /// <param name="Hops">From the sighting, with its own, to the sink.</param>
    /// <param name="Next">The label towards the sink, which <paramref name="Stride"/> leads to; negative at the sink.</param>
    private readonly record struct Label(int Sighting, ulong Kinds, int Hops, int Next, Stride? Stride);

    private readonly List<Label> _labels = [];

    // The labels by their estimated length, which is small. Of equal ones the first is taken.
    private readonly List<Queue<int>> _pending = [];
    private int _lowest;
    private KeyTable _settledNumbers;

    // By those numbers, the kinds for which a sighting has been settled.
    private readonly List<ulong> _settled = [];
    private readonly Dictionary<int, Route> _bySource = [];

    /// <summary>One route for each source that it finds, the nearest first; ties go to the first in the order of the files.</summary>
    /// <param name="effort">How many more links it tries once it has found a source.</param>
    public Route[] From(IEnumerable<int> hits, ulong kinds, int effort)
    {
        foreach (int hit in hits)
            Offer(hit, kinds, 0, -1, null);
        for (int spent = 0; spent <= effort && TryTake(out int number);)
        {
            if (_bySource.Count > 0 && _lowest > FarthestRunnerUp)
                break;
            int tried = Settle(number);
            spent += _bySource.Count > 0 ? 1 + tried : 0;
        }
        Route[] found = [.. _bySource.Values.OrderBy(route => (route.Hops, route.Source))];
        _settledNumbers.Clear();
        _settled.Clear();
        _labels.Clear();
        _pending.ForEach(queue => queue.Clear());
        _bySource.Clear();
        return found;
    }

    private bool TryTake(out int label)
    {
        for (label = -1; _lowest < _pending.Count; _lowest++)
            if (_pending[_lowest].TryDequeue(out label))
                return true;
        return false;
    }

    /// <summary>Gives the number of links that it has tried.</summary>
    private int Settle(int number)
    {
        Label label = _labels[number];
        ref int position = ref _settledNumbers.Slot(default(Key).And(label.Sighting), out bool isKnown);
        if (!isKnown)
        {
            position = _settled.Count;
            _settled.Add(0);
        }

        ref ulong settled = ref AsSpan(_settled)[position];
        ulong kinds = label.Kinds & ~settled;
        if (kinds == 0)
            return 0;
        settled |= kinds;
        if (backlinks.Sightings[label.Sighting].Parent < 0)
            AddRoute(number, null, -1);
        int tried = 0;
        foreach (Link link in backlinks.Into(label.Sighting))
        {
            (int from, Stride stride, tried) = (link.From, link.Stride, tried + 1);
            ulong needed = stride.Change.NeededFor(kinds);
            if (stride.Form != LinkForm.Fetched)
                Offer(from, needed, label.Hops, number, stride);
            else if ((needed & backlinks.Sightings[from].Kinds) != 0)
                AddRoute(number, stride, from);
        }
        return tried;
    }

    private void Offer(int sighting, ulong kinds, int hops, int next, Stride? stride)
    {
        if ((kinds &= backlinks.Sightings[sighting].Kinds) == 0)
            return;
        hops += backlinks.Sightings[sighting].IsHop ? 1 : 0;
        int length = hops + backlinks.Sightings[sighting].Nearness;
        if (length > FarthestRunnerUp && _bySource.Count > 0)
            return;
        while (_pending.Count <= length)
            _pending.Add([]);
        _pending[length].Enqueue(_labels.Count);
        _lowest = Math.Min(_lowest, length);
        _labels.Add(new Label(sighting, kinds, hops, next, stride));
    }

    private void AddRoute(int first, Stride? stride, int from)
    {
        Label label = _labels[first];
        (int source, int hops) = (backlinks.Sightings[label.Sighting].Vertex, label.Hops);
        if (_bySource.ContainsKey(source))
            return;
        List<Leg> legs = [new Leg(label.Sighting, stride, from)];
        for (; label.Next >= 0; label = _labels[label.Next])
            legs.Add(new Leg(_labels[label.Next].Sighting, label.Stride, label.Sighting));
        _bySource[source] = new Route(source, hops, [.. legs]);
    }
}
