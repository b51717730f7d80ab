using System.Diagnostics;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Taint of some passage at a vertex.</summary>
internal struct Sighting
{
    public ulong Kinds;

    public int Vertex,
        Passage;

    /// <summary>The sighting from which its first kinds came; negative at a source.</summary>
    public int Parent;

    /// <summary>Its links to other sightings, once it has been followed.</summary>
    public Rows Links;

    /// <summary>The latest link that leads to it.</summary>
    public int LatestLink;

    /// <summary>The length of the chain by which it was first reached.</summary>
    public byte Hops;
    public bool IsDoubted,
        IsHop;

    /// <summary>All its links are made, and need not be made again if it gains kinds.</summary>
    public bool IsFollowed,
        IsPending;
}

internal enum LinkForm : byte
{
    Plain,

    /// <summary>What started inside a callee arrives at a call, which therefore handed nothing on.</summary>
    Returned,

    /// <summary>It arrives at the call of a function that only fetches input. That call is a source of its own.</summary>
    Fetched,
}

/// <param name="Change">The number of its <see cref="KindChange"/>.</param>
/// <param name="Inside">If it crosses a call by a summary, the number of the steps taken there; otherwise 0.</param>
/// <param name="Joins">The value becomes a part of a longer text on the way.</param>
internal readonly record struct Link(int To, int Change, int Inside, LinkForm Form, bool Joins);

/// <summary>Follows the taint of all sources at once, into callees and through shared cells, and records how each sighting leads to others.</summary>
/// <remarks>
/// This is the outer fixed point. An argument comes back out of its call by the callee's summary, so callers never mix, and inside the
/// callee it is followed only to sinks and cells; all the calls that bring one passage there share that work. A sighting's links do not
/// depend on its kinds, so it is followed once and kinds then run along the links. Kinds only grow and passages are few, so it ends.
/// Two sightings are taken in an order that no third one affects, so code that shares no vertex with a flow cannot change it.
/// </remarks>
internal sealed class Spread(ProgramGraph graph, Summaries summaries)
{
    private const int Near = 7,
        FarthestInObject = 12,
        FarthestGuessInObject = 4;

    // A template takes many variables. In a cell, and where a template is chosen by its name, the entries of a whole application meet.
    private static readonly Allowance InBody = new(DeepPerKey: 6, Deep: 12, Shallow: 40),
        InTemplate = new(DeepPerKey: 32, Deep: 96, Shallow: 128),
        InHub = new(DeepPerKey: 48, Deep: 1024, Shallow: 1024),
        Far = new(DeepPerKey: 3, Deep: 4, Shallow: 4);

    private readonly Vertex[] _vertices = graph.Vertices;
    private readonly KeyNeeds _needs = new(graph, summaries);
    private readonly List<Sighting> _sightings = [];
    private readonly List<Link> _links = [];
    private readonly List<Passage> _passages = [];
    private readonly List<KindChange> _changes = [KindChange.None];
    private readonly List<Witness?> _witnesses = [null];
    private KeyTable _passageNumbers;

    // For each vertex its sightings by passage, and its counts for widening: all that a lookup reads lies together.
    private readonly KeyTable[] _tables = new KeyTable[graph.Vertices.Length];
    private readonly Dictionary<KindChange, int> _changeNumbers = new() { [KindChange.None] = 0 };
    private readonly Queue<int> _pending = [];

    // The sightings at arguments whose callees have no summary yet.
    private readonly List<int> _deferred = [];

    // Of the sighting that is being followed.
    private int _followed,
        _firstLink;

    // By the vertex of an IfListed: the kinds that its list holds, and the sightings that pass only those.
    private readonly Dictionary<Key, (ulong Kinds, List<int>? Waiting)> _lists = [];

    public ReadOnlySpan<Sighting> Sightings => AsSpan(_sightings);

    public ReadOnlySpan<Link> Links => AsSpan(_links);

    public ReadOnlySpan<Link> LinksOf(int sighting) => Links.Slice(Sightings[sighting].Links.First, Sightings[sighting].Links.Count);

    public ref readonly Passage PassageOf(int sighting) => ref AsSpan(_passages)[Sightings[sighting].Passage];

    public Witness? Inside(in Link link) => _witnesses[link.Inside];

    /// <summary>What a link of this sighting does to kinds.</summary>
    public KindChange ChangeOf(int sighting, in Link link) =>
        ListOf(sighting) is var list && list == default ? _changes[link.Change] : new KindChange(_lists.GetValueOrDefault(list).Kinds);

    public Spread FromSources()
    {
        foreach (int source in graph.Sources)
            Start(source, Passage.OfSource((Freshness)_vertices[source].Index), _vertices[source].Value);
        return Run();
    }

    /// <summary>As if a caller had passed input, in every part of the argument.</summary>
    public Spread FromParameter(int parameter)
    {
        Start(parameter, Passage.OfSource(Freshness.Used) with { Opacity = Opacity.Any, IsFromCaller = true }, TaintKinds.Unplaced(TaintKinds.Input));
        return Run();
    }

    private Key ListOf(int sighting) => Premises.About(PassageOf(sighting).Premises, Premises.List);

    private void Start(int vertex, in Passage passage, ulong kinds)
    {
        if ((kinds & _vertices[vertex].RelevantKinds) != 0)
            Offer(Find(vertex, passage), kinds, parent: -1, LinkForm.Plain);
    }

    private Spread Run()
    {
        for (Drain(); _deferred.Count > 0; Drain())
        {
            summaries.Compose(_deferred.Select(each => graph.Successors(Sightings[each].Vertex)[0]));
            _deferred.ForEach(_pending.Enqueue);
            _deferred.Clear();
        }
        return this;
    }

    private void Drain()
    {
        while (_pending.TryDequeue(out int from))
        {
            if (
                _vertices[Sightings[from].Vertex].Op == FlowOp.Argument
                && graph.Successors(Sightings[from].Vertex) is [int parameter]
                && !summaries.IsComposed(parameter)
            )
            {
                _deferred.Add(from);
                continue;
            }
            AsSpan(_sightings)[from].IsPending = false;
            if (!Sightings[from].IsFollowed)
            {
                (_firstLink, _followed, AsSpan(_sightings)[from].IsFollowed) = (_links.Count, from, true);
                Expand(from);
                AsSpan(_sightings)[from].Links = new Rows(_firstLink, _links.Count - _firstLink);
            }
            (ulong kinds, Rows links) = (Sightings[from].Kinds, Sightings[from].Links);
            Key list = ListOf(from);
            for (int link = links.First; link < links.First + links.Count; link++)
                Offer(
                    _links[link].To,
                    list == default ? _changes[_links[link].Change].ApplyTo(kinds) : kinds & _lists[list].Kinds,
                    from,
                    _links[link].Form
                );
            if (_vertices[Sightings[from].Vertex].Op == FlowOp.Probe && list == default && PassageOf(from).Doubt == Doubt.None)
                Fill(Sightings[from].Vertex, kinds);
        }
    }

    private void Offer(int number, ulong kinds, int parent, LinkForm form)
    {
        ref Sighting sighting = ref AsSpan(_sightings)[number];
        kinds &= _vertices[sighting.Vertex].RelevantKinds & ~sighting.Kinds;
        if (kinds == 0)
            return;
        if (sighting.Kinds == 0)
        {
            bool startsChain = parent < 0 || form == LinkForm.Fetched || _vertices[sighting.Vertex].Op == FlowOp.Stored;
            int before = startsChain ? 0 : Sightings[parent].Hops;
            (sighting.Parent, sighting.Hops) = (parent, (byte)Math.Min(byte.MaxValue, before + (sighting.IsHop ? 1 : 0)));
        }
        sighting.Kinds |= kinds;
        Enqueue(number);
    }

    private void Enqueue(int number)
    {
        if (!Sightings[number].IsPending)
            _pending.Enqueue(number);
        AsSpan(_sightings)[number].IsPending = true;
    }

    private void Fill(int probe, ulong kinds)
    {
        foreach (int gate in graph.Successors(probe))
        {
            ref (ulong Kinds, List<int>? Waiting) list = ref GetValueRefOrAddDefault(_lists, new Key((ulong)gate), out _);
            if ((kinds & ~list.Kinds) == 0)
                continue;
            list.Kinds |= kinds;
            list.Waiting?.ForEach(Enqueue);
        }
    }

    private void Expand(int sighting)
    {
        (int number, Passage passage) = (Sightings[sighting].Vertex, PassageOf(sighting));
        ref readonly Vertex vertex = ref _vertices[number];
        Debug.Assert(passage is { Taken: null, Skipped: null, Remainder: not Remainder.Intact }, "A source's taint lies at one known path");
        if (ListOf(sighting) is var list && list != default)
        {
            (GetValueRefOrAddDefault(_lists, list, out _).Waiting ??= []).Add(sighting);
            AddLink(number, passage with { Premises = Premises.Without(passage.Premises, Premises.List, list) }, KindChange.None);
        }
        else if (vertex.Op == FlowOp.Argument)
            Call(number, passage);
        else if (vertex.Op == FlowOp.Output)
            Return(number, passage);
        else if (vertex.Op is FlowOp.Store or FlowOp.StoreInstance)
            Store(number, passage);
        else if (vertex.Op != FlowOp.Probe)
            Follow(number, passage, KindChange.None);
    }

    private void Follow(int from, in Passage before, in KindChange change, bool joins = false)
    {
        Recursion.Guard();
        foreach (int number in graph.Successors(from))
        {
            ref readonly Vertex vertex = ref _vertices[number];
            if (vertex.RelevantKinds == 0 || (before.IsFromCaller && !vertex.LeadsOn))
                continue;
            KindChange kinds = vertex.ChangesKinds ? change.Then(vertex.Change) : change;
            if (kinds.NeededFor(vertex.RelevantKinds) == 0)
                continue;
            Passage passage = before;
            if (
                (vertex.Op is FlowOp.Load or FlowOp.LoadInstance && !_needs.MayUse(number, passage, isFromCaller: false))
                || !passage.Pass(vertex, number, graph.Heritage)
            )
                continue;
            if (vertex.IsStop)
                AddLink(number, passage, kinds, joins: joins || vertex.Op == FlowOp.Land);
            else
                Follow(number, passage, kinds, joins || vertex.Op == FlowOp.Land);
        }
    }

    private void Call(int argument, in Passage passage)
    {
        (int call, int index) = ((int)_vertices[argument].Value, _vertices[argument].Index);
        var crossing = new CallCrossing(graph, call);
        if (graph.Successors(argument) is not [int parameter] || !crossing.Accepts(passage, index))
            return;
        if (_vertices[parameter].LeadsOn && _needs.MayUse(parameter, passage, isFromCaller: true))
            AddLink(parameter, crossing.Enter(passage), KindChange.None);
        foreach (SummaryLine line in summaries.Of(parameter))
        {
            int arrival = graph.Arrival(call, line.Output);
            if (arrival < 0 || _vertices[arrival].Op == FlowOp.Pass || (passage.IsFromCaller && !_vertices[arrival].LeadsOn))
                continue;
            Passage after = passage;
            if (!crossing.Apply(line, ref after) || !_needs.MayUse(arrival, after, after.IsFromCaller))
                continue;
            bool isFetched = index == Ports.This && passage is { Freshness: Freshness.Bulk, Put: not null } && Fetches(arrival, ref after);
            AddLink(arrival, after, line.Kinds, isFetched ? LinkForm.Fetched : LinkForm.Plain, line.Witness);
        }
    }

    private void Return(int output, in Passage passage)
    {
        foreach (int arrival in graph.Successors(output))
        {
            if (_vertices[arrival].RelevantKinds == 0 || !new CallCrossing(graph, (int)_vertices[arrival].Value).Return(passage, out Passage after))
                continue;
            if (!_needs.MayUse(arrival, after, isFromCaller: false))
                continue;
            LinkForm form = Fetches(arrival, ref after) ? LinkForm.Fetched : LinkForm.Returned;
            AddLink(arrival, after, KindChange.None, form);
        }
    }

    /// <summary>Whether the value that arrives is the result of a function that only fetches input. Otherwise it is fresh no longer.</summary>
    private bool Fetches(int arrival, ref Passage value)
    {
        ref readonly Vertex vertex = ref _vertices[arrival];
        bool fetches =
            vertex.Index == Ports.Result
            && Sightings[_followed].Hops <= Near
            && value is { Freshness: not Freshness.Used, Put: null }
            && !graph.Functions[graph.Calls[vertex.Value].Callee].Rows.Traits.HasFlag(BodyTraits.Acts);

        // A dispatcher is nowhere in the code, so it is its caller that fetches.
        if (fetches && vertex.Step < 0)
            return false;
        value.Freshness = fetches ? Freshness.Fetched : value.Freshness == Freshness.Bulk ? Freshness.Bulk : Freshness.Used;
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
            Follow(graph.InstanceCell(receiver), passage, KindChange.None);
        else
            AddLink(cell, passage, KindChange.None);
    }

    private void AddLink(
        int vertex, in Passage passage, in KindChange kinds, LinkForm form = LinkForm.Plain, Witness? inside = null, bool joins = false
    )
    {
        if (kinds.NeededFor(_vertices[vertex].RelevantKinds) == 0 || Find(vertex, passage) is not (>= 0 and int to))
            return;
        // One chain is enough for a doubted flow, and most links would only lead to such a one again.
        ulong brought = kinds.ApplyTo(Sightings[_followed].Kinds) & _vertices[vertex].RelevantKinds;
        if ((brought & ~Sightings[to].Kinds) == 0 && Sightings[to].IsDoubted && ListOf(_followed) == default)
        {
            AsSpan(_sightings)[_followed].IsFollowed = false;
            return;
        }
        int change = 0;
        if (kinds != KindChange.None && !_changeNumbers.TryGetValue(kinds, out change))
        {
            _changeNumbers[kinds] = change = _changes.Count;
            _changes.Add(kinds);
        }
        // Many lines of a summary come to the same, once they are widened.
        ref int latest = ref AsSpan(_sightings)[to].LatestLink;
        var link = new Link(to, change, 0, form, joins);
        if (latest >= _firstLink && _links[latest] with { Inside = 0 } == link)
            return;
        latest = _links.Count;
        _links.Add(link with { Inside = inside is null ? 0 : _witnesses.Count });
        if (inside is not null)
            _witnesses.Add(inside);
    }

    /// <summary>A doubted flow is not worth a long search, and what is in an object is also found from the cell of its class.</summary>
    private static int FarthestFor(in Passage passage) =>
        (passage.Doubt, passage.Put?.Objects ?? 0) switch
        {
            (Doubt.None, 0) => int.MaxValue,
            (Doubt.None, 1) => FarthestInObject,
            (Doubt.None, _) or (_, 0) => Near,
            _ => FarthestGuessInObject,
        };

    private Allowance AllowedAt(in Vertex vertex) =>
        vertex.Function < 0 || vertex.Op is FlowOp.Load or FlowOp.LoadInstance || graph.Functions[vertex.Function].IsHub ? InHub
        : graph.Functions[vertex.Function].Rows.Traits.HasFlag(BodyTraits.Template) ? InTemplate
        : InBody;

    /// <summary>Negative if the taint is followed in another way.</summary>
    private int Find(int vertex, Passage passage)
    {
        ref KeyTable table = ref _tables[vertex];
        Key asked = passage.Hash;
        if (table.TryGet(asked, out int number))
            return number;
        int hops = _sightings.Count == 0 ? 0 : Sightings[_followed].Hops;
        if (hops > FarthestFor(passage))
            return -1;

        // Long flows and those of low confidence have small allowances of their own, so that they crowd no others out.
        (Doubt doubt, bool isFar) = (passage.Doubt, hops > Near && _vertices[vertex].Op != FlowOp.Stored);
        Key place = default(Key).And(doubt != Doubt.None ? 3 : isFar ? 2 : 1);
        bool isAdmitted = new Widening(ref table).Admit(place, ref passage, doubt != Doubt.None || isFar ? Far : AllowedAt(_vertices[vertex]));

        // What was a guess already is given up where it would become more of one.
        if (!isAdmitted || (doubt != Doubt.None && passage.Doubt != doubt))
            return -1;
        Key hash = passage.Hash;
        if (hash != asked && table.TryGet(hash, out number))
            return number;
        ref int interned = ref _passageNumbers.Slot(hash, out bool isKnown);
        if (!isKnown)
        {
            interned = _passages.Count;
            _passages.Add(passage);
        }
        (bool isDoubted, bool isHop) = (passage.Doubt != Doubt.None, _vertices[vertex].IsHop);
        _sightings.Add(new Sighting { Vertex = vertex, Passage = interned, LatestLink = -1, IsDoubted = isDoubted, IsHop = isHop });
        return table.Slot(hash, out _) = _sightings.Count - 1;
    }
}
