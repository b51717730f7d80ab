using System.Collections.Concurrent;

namespace Selah.Taint;

/// <summary>Follows the taint of all sources at once, into callees and through shared cells, and records how each sighting came about.</summary>
/// <remarks>
/// This is the outer fixed point. An argument comes back out of its call by the callee's summary, so callers never mix, and inside the
/// callee it is followed only to sinks and cells; all the calls that bring one passage there share that work. Each sighting is followed
/// once, along every way that some relevant kind could take, and passages are few, so it ends. Which kinds do come is left to
/// <see cref="Backlinks"/>.
/// In a round each function or cell takes its offers and follows them to its own exits. It writes only to its own sightings, so they all
/// run in parallel. The order of its offers depends only on where they come from, so neither threads nor code that shares no vertex with
/// a flow can change it.
/// </remarks>
internal sealed class Spread
{
    private readonly ProgramGraph _graph;
    private readonly Exchange _exchange;
    private readonly Spreader[] _spreaders;

    public Spread(ProgramGraph graph, Summaries summaries, Crew crew)
    {
        (_graph, _exchange) = (graph, new Exchange(graph.GroupCount, crew));
        var (needs, admissions) = (new KeyNeeds(graph, summaries), new Admissions(graph));
        _spreaders = Array.ConvertAll(_exchange.Outboxes, outbox => new Spreader(this, graph, summaries, needs, admissions, outbox));
    }

    public Arena<Sighting> Sightings { get; } = new();
    public Arena<Link> Links { get; } = new();

    /// <summary>By the vertex of an <see cref="FlowOp.IfListed"/>.</summary>
    public ConcurrentDictionary<int, AllowList> Lists { get; } = [];

    /// <summary>The sightings at sinks, in an order that does not depend on threads.</summary>
    public int[] Hits =>
        field ??= [.. _spreaders.SelectMany(each => each.AtSinks).OrderBy(hit => Sightings[hit].Vertex).ThenBy(hit => Sightings[hit].Rank)];

    /// <summary>The sightings at sources, with their kinds.</summary>
    public IEnumerable<int> Starts => _spreaders.SelectMany(each => each.Starts);

    public Spread FromSources()
    {
        foreach (int source in _graph.Sources)
            _spreaders[0].Start(source, Passage.OfSource((Freshness)_graph.Vertices[source].Index), _graph.Vertices[source].Value);
        return Run();
    }

    /// <summary>As if a caller had passed input, in every part of the argument.</summary>
    public Spread FromParameter(int parameter)
    {
        Passage everywhere = Passage.OfSource(Freshness.Used) with { Opacity = Opacity.Any, IsFromCaller = true };
        _spreaders[0].Start(parameter, everywhere, TaintKinds.Unplaced(TaintKinds.Input));
        return Run();
    }

    private Spread Run()
    {
        _exchange.Run((member, group, offers) => _spreaders[member].Handle(group, offers, _exchange.Outboxes));
        return this;
    }
}
