using Selah.Analysis;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// Makes the nodes of one body that gather values or stand for a place in the code; <see cref="Flow"/> derives the others. Loop bodies
/// are walked several times, so each piece of syntax keeps its nodes, which only gain inputs. That is why the walk ends.
/// </summary>
public sealed class GraphBuilder
{
    private readonly NodeMemo _made;
    private readonly Dictionary<Key, FlowCall> _calls = [];

    internal GraphBuilder(BodyGraph body, SourceFile file, NodeMemo made) => (Body, File, _made) = (body, file, made);

    public SourceFile File { get; }

    internal BodyGraph Body { get; }

    /// <summary>Tells apart the nodes of several walks over one piece of syntax.</summary>
    internal Key Copy { get; set; }

    /// <summary>The node in which this syntax gathers values for this purpose.</summary>
    public FlowNode Gather(Node at, Purpose purpose, Key of = default) => Made(at, FlowOp.Pass, of.And((int)purpose)) ??= new FlowNode();

    /// <summary>A node that shows in a trace as a variable or property; without a label, as it is written.</summary>
    public FlowNode Named(Node at, string? label = null, Purpose purpose = Purpose.Value) => Shown(at, purpose, StepRole.Variable, label);

    /// <summary>A value as it comes back out of storage. A chain starts here.</summary>
    public FlowNode? Stored(Node at, FlowNode? value, string? label = null)
    {
        FlowNode stored = Made(at, FlowOp.Stored, default) ??= new FlowNode(FlowOp.Stored) { Step = new FlowStep(StepRole.Stored, at, label) };
        return stored.From(value.Keep(~TaintKinds.Secret)).Doubted(Doubt.Setting);
    }

    /// <summary>The value, as a call has handed it on.</summary>
    public FlowNode? HandedOn(Node at, Name? callee, FlowNode? value) =>
        value is null || callee is null ? value : Shown(at, Purpose.HandedOn, StepRole.Call, callee.Text, callee.Key).From(value);

    public FlowNode Source(Node at, ulong kinds, string entryType) =>
        Source(at, kinds, entryType, entryType == Superglobals.RequestInput ? Freshness.Fetched : Freshness.Used);

    public void Sink(Node at, FlowNode? input, ulong kinds, string label, Doubt doubt = Doubt.None)
    {
        if (input is null)
            return;
        if ((kinds & ~TaintKinds.Secret) != 0)
            Body.Traits |= BodyTraits.Acts;
        ref FlowNode? sink = ref Made(at, FlowOp.Sink, new Key(kinds).And((int)doubt));
        sink ??= new FlowNode(FlowOp.Sink) { Value = kinds & ~TaintKinds.Latent, Index = (int)doubt, Step = new FlowStep(StepRole.Sink, at, label) };
        sink.From(input);
    }

    public static void Store(Key cell, FlowNode? input) => input?.Derive(FlowOp.Store, cell.Value);

    public FlowNode Load(Key cell) => Root(FlowOp.Load, cell, 0);

    /// <summary>The source as written, on one line; past 80 characters a call's arguments are left out.</summary>
    public string SourceText(Node node) => Shortened(File, node.Span, node is CallExpr { Arguments: [var first, ..] } ? first.Start : null);

    internal static string Shortened(SourceFile file, Span span, int? argumentsStart)
    {
        const int longest = 80;
        string text = OneLine(file, span);
        return text.Length > longest && argumentsStart is { } start
            ? OneLine(file, new Span(span.Start, start)).TrimEnd() + ByteString.FromText("…)")
            : text;
    }

    internal static string OneLine(SourceFile file, Span span) =>
        string.Join(' ', file.Text(span).Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
            .Replace(" ->", "->", StringComparison.Ordinal);

    internal FlowNode Source(Node at, ulong kinds, string entryType, Freshness freshness)
    {
        ref FlowNode? source = ref Made(at, FlowOp.Source, default);
        if (source is not null)
            return source;
        var step = new FlowStep(StepRole.Source, at, SourceText(at), entryType);
        Body.Roots.Add(source = new FlowNode(FlowOp.Source) { Value = TaintKinds.Unplaced(kinds), Index = (int)freshness, Step = step });
        return source;
    }

    internal FlowNode LoadInstance(Key owner, bool onlyIfUncalled) => Root(FlowOp.LoadInstance, owner, onlyIfUncalled ? 1 : 0);

    internal FlowNode Tested(Node at, Name callee) => Shown(at, Purpose.Tested, StepRole.Call, callee.Text);

    /// <summary>A node that lets through only the kinds that the list may hold too.</summary>
    internal FlowNode IfListed(Node at, FlowNode items)
    {
        FlowNode probe = (Made(at, FlowOp.Probe, default) ??= new FlowNode(FlowOp.Probe)).From(items);
        return (Made(at, FlowOp.IfListed, default) ??= new FlowNode(FlowOp.IfListed)).From(probe);
    }

    internal void Output(int index, FlowNode? input)
    {
        if (input is not null)
            (_made.For(new Key((ulong)FlowOp.Output).And(index)) ??= new FlowNode(FlowOp.Output) { Index = index }).From(input);
    }

    internal FlowCall Call(Node at, Dispatch dispatch, Key target, Key receiver = default, bool isOnThis = false, IncludePattern? pattern = null) =>
        GetValueRefOrAddDefault(_calls, Where(at).And(target).And(receiver), out _) ??= Body.AddCall(dispatch, target, receiver, isOnThis, pattern);

    /// <param name="callee">A call's syntax also stands for the calls that it implies, such as <c>__toString</c> on its result.</param>
    private FlowNode Shown(Node at, Purpose purpose, StepRole role, string? label, Key callee = default) =>
        Made(at, FlowOp.Pass, callee.And((int)purpose)) ??= new FlowNode { Step = new FlowStep(role, at, label) };

    private FlowNode Root(FlowOp op, Key cell, int index)
    {
        ref FlowNode? root = ref _made.For(cell.And((int)op).And(index));
        if (root is null)
            Body.Roots.Add(root = new FlowNode(op) { Value = cell.Value, Index = index });
        return root;
    }

    private Key Where(Node at) => Copy.And(new Key(((ulong)at.Start << 32) | (uint)at.End)).And((int)at.Kind);

    private ref FlowNode? Made(Node at, FlowOp op, Key key) => ref _made.For(Where(at).And(key).And((int)op));
}
