using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Makes the nodes of one summary. A value that cannot be tainted is null, and makes no nodes. Loop bodies are walked
/// several times, so there each piece of syntax keeps its nodes, which only gain inputs.
/// </summary>
public sealed class GraphBuilder(FlowSummary summary, SourceFile file)
{
    private readonly Dictionary<(Node, FlowOp, Name?, int), FlowNode> _made = [];

    public FlowSummary Summary { get; } = summary;
    public SourceFile File { get; } = file;

    /// <summary>The node that this syntax has for this purpose; <paramref name="slot"/> tells several apart.</summary>
    public FlowNode Node(Node at, FlowOp op, Name? key = null, int slot = 0, ulong kinds = 0) =>
        Find(at, op, key, slot) ?? Keep(at, slot, new FlowNode(Summary, op) { Key = key, Kinds = kinds, Index = slot });

    public FlowNode? Apply(Node at, FlowOp op, FlowNode? input, Name? key = null, int slot = 0) => input is null ? null : Node(at, op, key, slot).From(input);

    public FlowNode? Join(Node at, FlowNode? a, FlowNode? b, int slot = 0) => a is null || b is null || a == b ? a ?? b : Node(at, FlowOp.Pass, slot: slot).From(a).From(b);

    public FlowNode? Keep(Node at, FlowNode? input, ulong kinds, int slot = 0) =>
        input is null || kinds == 0 ? null : kinds == TaintKinds.All ? input : Node(at, FlowOp.Keep, slot: slot ^ kinds.GetHashCode(), kinds: kinds).From(input);

    /// <summary>Decoding brings back what encoding removed, but not what a conversion to a number did.</summary>
    public FlowNode? Restore(Node at, FlowNode? input, ulong kinds) => input is null || kinds == 0 ? input
        : Join(at, input, Node(at, FlowOp.Restore, kinds: kinds).From(Keep(at, input, ~TaintKinds.OfNumbers, slot: 16)), slot: 16);

    /// <summary>A node that shows in a trace as a variable or property.</summary>
    public FlowNode Named(Node at, string label, int slot = -1, StepRole role = StepRole.Variable) =>
        Find(at, FlowOp.Pass, null, slot) ?? Keep(at, slot, new FlowNode(Summary, FlowOp.Pass) { Step = new TaintStep(role, label, File, at.Span) });

    public FlowNode Source(Node at, ulong kinds, string entryType, string? label = null, int slot = 0)
    {
        if (Find(at, FlowOp.Source, null, slot) is { } known) return known;
        Summary.Roots.Add(Keep(at, slot, new FlowNode(Summary, FlowOp.Source) { Kinds = kinds, EntryType = entryType, Step = new TaintStep(StepRole.Source, label ?? SourceText(at), File, at.Span) }));
        return Summary.Roots[^1];
    }

    public void Sink(Node at, FlowNode? input, ulong kinds, string label)
    {
        if (input is null) return;
        int slot = kinds.GetHashCode();
        (Find(at, FlowOp.Sink, null, slot) ?? Keep(at, slot, new FlowNode(Summary, FlowOp.Sink) { Kinds = kinds, Step = new TaintStep(StepRole.Sink, label, File, at.Span) })).From(input);
    }

    public void Store(Node at, Name cell, FlowNode? input) => Apply(at, FlowOp.Store, input, cell);

    public void StoreField(Node at, Name cell, Name property, FlowNode? input)
    {
        if (input is not null) (Find(at, FlowOp.StoreField, cell, 0) ?? Keep(at, 0, new FlowNode(Summary, FlowOp.StoreField) { Key = cell, Property = property })).From(input);
    }

    public FlowNode Load(Node at, Name cell, bool onlyIfUncalled = false)
    {
        int slot = onlyIfUncalled ? 1 : 0;
        if (Find(at, FlowOp.Load, cell, slot) is { } known) return known;
        Summary.Roots.Add(Node(at, FlowOp.Load, cell, slot));
        return Summary.Roots[^1];
    }

    /// <summary>The source as written, on one line; past 80 characters a call's arguments are left out.</summary>
    public string SourceText(Node node)
    {
        const int longest = 80;
        string text = OneLine(node.Span);
        return text.Length > longest && node is CallExpr { Arguments: [var first, ..] } ? OneLine(new Span(node.Start, first.Start)).TrimEnd() + ByteString.FromText("…)") : text;
    }

    private string OneLine(Span span) => string.Join(' ', File.Text(span).Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
        .Replace(" ->", "->", StringComparison.Ordinal);

    private FlowNode? Find(Node at, FlowOp op, Name? key, int slot) => _made.GetValueOrDefault((at, op, key, slot));

    private FlowNode Keep(Node at, int slot, FlowNode node) => _made[(at, node.Op, node.Key, slot)] = node;
}
