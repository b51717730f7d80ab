using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The passages that each vertex has taken. Only the thread that works on a vertex's group may ask about it.</summary>
internal sealed class Admissions(ProgramGraph graph)
{
    /// <summary>The hops within which a flow counts as near its source.</summary>
    public const int Near = 7;

    private const int FarthestInObject = 12,
        FarthestGuessInObject = 4,
        Lanes = 3;

    // A template takes many variables. In a cell, and where a template is chosen by its name, the entries of a whole application meet.
    private static readonly Allowance InBody = new(DeepPerKey: 6, Deep: 12, Shallow: 40),
        InTemplate = new(DeepPerKey: 32, Deep: 96, Shallow: 128),
        InHub = new(DeepPerKey: 48, Deep: 1024, Shallow: 1024),
        Far = new(DeepPerKey: 3, Deep: 4, Shallow: 4);

    // For each group, its sightings by vertex and passage, and its counts for widening.
    private readonly KeyTable[] _tables = new KeyTable[graph.GroupCount];
    private readonly Tally[] _tallies = new Tally[Lanes * graph.Vertices.Length];

    /// <summary>Negative if the vertex has no sighting of the passage.</summary>
    public int Find(int group, int vertex, Key passage) => _tables[group].TryGet(PlaceOf(vertex).And(passage), out int number) ? number : -1;

    public void Add(int group, int vertex, Key passage, int sighting) => _tables[group].Slot(PlaceOf(vertex).And(passage), out _) = sighting;

    /// <summary>What the vertex takes of a passage that is new there; null if the taint is followed in another way.</summary>
    public SharedPassage? Admit(int group, in Offer offer, Expander expander)
    {
        ref readonly Passage passage = ref offer.Passage.Value;
        if (offer.Hops > FarthestFor(passage))
            return null;

        // Long flows and those of low confidence have small allowances of their own, so that they crowd no others out.
        ref readonly Vertex vertex = ref graph.Vertices[offer.Vertex];
        int lane =
            passage.Doubt != Doubt.None ? 2
            : offer.Hops > Near && vertex.Op != FlowOp.Stored ? 1
            : 0;
        ref Tally tally = ref _tallies[(Lanes * offer.Vertex) + lane];
        var widening = new Widening(ref _tables[group], PlaceOf(offer.Vertex), lane, ref tally, lane > 0 ? Far : AllowedAt(vertex));
        if (widening.Admits(passage))
            return offer.Passage;

        // What was a guess already is given up where it would become more of one.
        Passage wider = passage;
        return widening.Widen(ref wider) && (passage.Doubt == Doubt.None || wider.Doubt == passage.Doubt) ? expander.Share(wider) : null;
    }

    private static Key PlaceOf(int vertex) => new((ulong)vertex);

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
}
