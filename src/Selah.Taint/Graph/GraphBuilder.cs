using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Makes the nodes of one summary. A value that cannot be tainted is null, and makes no nodes. Loop bodies are walked
/// several times, so there each piece of syntax keeps its nodes, which only gain inputs.
/// </summary>
public sealed class GraphBuilder
{
    private readonly NodeMemo _made;

    internal GraphBuilder(FlowSummary summary, SourceFile file, NodeMemo made) => (Summary, File, _made) = (summary, file, made);

    public SourceFile File { get; }

    internal FlowSummary Summary { get; }

    /// <summary>Tells apart the nodes of several walks over one closure.</summary>
    internal Key Copy { get; set; }

    /// <summary>The node that this syntax has for this purpose; <paramref name="slot"/> tells several apart.</summary>
    public FlowNode Node(Node at, FlowOp op, Key key = default, int slot = 0) => Made(at, op, key, slot) ??= new FlowNode(op) { Value = key.Value };

    public FlowNode? Apply(Node at, FlowOp op, FlowNode? input, Key key = default, int slot = 0) =>
        input is null ? null : Node(at, op, key, slot).From(input);

    /// <summary>An array with nothing but what the input has under this key, such as its keys alone.</summary>
    internal FlowNode? Only(Node at, FlowNode? input, Key key, int slot = 0) =>
        Apply(at, FlowOp.Wrap, Apply(at, FlowOp.Read, input, key, slot), key, slot);

    public FlowNode? Join(Node at, FlowNode? a, FlowNode? b, int slot = 0) =>
        a is null || b is null || a == b ? a ?? b : Node(at, FlowOp.Pass, slot: slot).From(a).From(b);

    public FlowNode? Keep(Node at, FlowNode? input, ulong kinds, int slot = 0) =>
        kinds == 0 ? null
        : kinds == TaintKinds.All ? input
        : Apply(at, FlowOp.Keep, input, new Key(kinds), slot);

    /// <summary>Decoding brings back what encoding removed, but not what a conversion to a number did.</summary>
    public FlowNode? Restore(Node at, FlowNode? input, ulong kinds) =>
        kinds == 0 ? input : Join(at, input, Apply(at, FlowOp.Restore, Keep(at, input, ~TaintKinds.OfNumbers, slot: 16), new Key(kinds)), slot: 16);

    /// <summary>A node that shows in a trace as a variable or property; without a label, as it is written.</summary>
    public FlowNode Named(Node at, string? label = null, int slot = -1, StepRole role = StepRole.Variable) =>
        Made(at, FlowOp.Pass, default, slot) ??= new FlowNode { Step = new FlowStep(role, at, label) };

    public FlowNode Source(Node at, ulong kinds, string entryType) =>
        Made(at, FlowOp.Source, default, 0) ??= Root(
            new FlowNode(FlowOp.Source)
            {
                Value = kinds,
                IsGiven = true,
                Step = new FlowStep(StepRole.Source, at, SourceText(at), entryType),
            }
        );

    public void Sink(Node at, FlowNode? input, ulong kinds, string label)
    {
        if (input is null)
            return;
        ref FlowNode? sink = ref Made(at, FlowOp.Sink, new Key(kinds), 0);
        (sink ??= new FlowNode(FlowOp.Sink) { Value = kinds, Step = new FlowStep(StepRole.Sink, at, label) }).From(input);
    }

    public void Store(Node at, Key cell, FlowNode? input) => Apply(at, FlowOp.Store, input, cell);

    public FlowNode Load(Node at, Key cell, bool onlyIfUncalled = false) =>
        Made(at, FlowOp.Load, cell, onlyIfUncalled ? 1 : 0) ??= Root(
            new FlowNode(FlowOp.Load) { Value = cell.Value, Index = onlyIfUncalled ? 1 : 0 }
        );

    /// <summary>The source as written, on one line; past 80 characters a call's arguments are left out.</summary>
    public string SourceText(Node node)
    {
        const int longest = 80;
        string text = OneLine(File, node.Span);
        return text.Length > longest && node is CallExpr { Arguments: [var first, ..] }
            ? OneLine(File, new Span(node.Start, first.Start)).TrimEnd() + ByteString.FromText("…)")
            : text;
    }

    internal static string OneLine(SourceFile file, Span span) =>
        string.Join(' ', file.Text(span).Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
            .Replace(" ->", "->", StringComparison.Ordinal);

    /// <summary>A node whose operation takes an index.</summary>
    internal FlowNode Indexed(Node at, FlowOp op, int index, ulong value = 0, int slot = 0) =>
        Made(at, op, new Key(value).And(index), slot) ??= new FlowNode(op) { Index = index, Value = value };

    internal void Output(Node function, int index, FlowNode? input)
    {
        if (input is not null)
            Indexed(function, FlowOp.Output, index).From(input);
    }

    internal void StoreField(Node at, Key cell, Key property, FlowNode input) =>
        Indexed(at, FlowOp.StoreField, property.GetHashCode(), cell.Value).From(input);

    private FlowNode Root(FlowNode node)
    {
        Summary.Roots.Add(node);
        return node;
    }

    private ref FlowNode? Made(Node at, FlowOp op, Key key, int slot) =>
        ref _made.For(
            key.And(Copy).And(new Key(((ulong)at.Start << 32) | (uint)at.End)).And(new Key(((ulong)slot << 16) | ((uint)at.Kind << 8) | (uint)op))
        );
}
