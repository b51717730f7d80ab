using Selah.Analysis;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Gathers the summaries of a file into <see cref="FileFlows"/>, without the nodes that lead nowhere or do nothing.</summary>
internal sealed class FlowPacker
{
    private readonly List<PackedNode> _nodes = [];
    private readonly List<int> _users = [],
        _roots = [];
    private readonly List<Port> _ports = [];
    private readonly List<PackedFunction> _functions = [];
    private readonly List<PackedCall> _calls = [];
    private readonly List<FlowStep> _steps = [];
    private readonly Dictionary<(int Start, int End, int Role), int> _stepNumbers = [];
    private readonly List<FlowNode> _waiting = [];

    public void Add(FlowSummary summary)
    {
        int firstCall = _calls.Count,
            function = _functions.Count;
        _functions.Add(
            new PackedFunction(summary.Key, summary.GuardedParameters, _ports.Count, AddPorts(summary.Parameters), summary.KeyParameter, firstCall)
        );
        foreach (FlowCall call in summary.Calls)
        {
            _calls.Add(
                new PackedCall(
                    call.Target,
                    call.Flags.True,
                    call.Flags.False,
                    _ports.Count,
                    AddPorts(call.Outputs),
                    call.Keys.First,
                    call.Keys.Second,
                    function
                )
            );
        }
        foreach (FlowNode root in summary.Roots)
            if (root.Prune())
                _roots.Add(PositionOf(root));
        for (int i = 0; i < _waiting.Count; i++)
        {
            FlowNode node = _waiting[i];
            ulong value = node.Op switch
            {
                FlowOp.Argument or FlowOp.Arrival => node.Value + (ulong)firstCall,
                FlowOp.Output => (ulong)function,
                _ => node.Value,
            };
            int index = node is { Op: FlowOp.Load, Index: 1 } ? function + 1 : node.Index;
            _nodes.Add(new PackedNode(value, index, node.Step is null ? -1 : NumberOf(node.Step), _users.Count, node.Op));
            foreach (FlowNode user in node.Users)
                _users.Add(PositionOf(PastIdle(user)));
        }
        _waiting.Clear();
    }

    public FileFlows Finish(SourceFile file)
    {
        Dictionary<string, int> texts = [];
        int Number(string? text) =>
            text is null ? -1
            : texts.TryAdd(text, texts.Count) ? texts.Count - 1
            : texts[text];
        return new FileFlows
        {
            File = file,
            Nodes = [.. _nodes, new PackedNode(0, 0, -1, _users.Count, FlowOp.Pass)],
            Users = [.. _users],
            Roots = [.. _roots],
            Ports = [.. _ports],
            Functions = [.. _functions],
            Calls = [.. _calls],
            Roles = [.. _steps.Select(step => step.Role)],
            Steps = [.. _steps.Select(step => new PackedStep(step.Span, Number(step.Label), Number(step.EntryType)))],
            Texts = [.. texts.Keys],
        }.WithShape();
    }

    // The bound ends a cycle.
    private static FlowNode PastIdle(FlowNode node)
    {
        for (int left = 16; left > 0 && node is { Op: FlowOp.Pass, Step: null, Users: [var only] }; left--)
            node = only;
        return node;
    }

    private int AddPorts(NodeTable table)
    {
        int before = _ports.Count;
        foreach ((int index, FlowNode node) in table.Entries)
            if (node.Prune())
                _ports.Add(new Port(index, PositionOf(node)));
        return _ports.Count - before;
    }

    private int PositionOf(FlowNode node)
    {
        if (node.Position >= 0)
            return node.Position;
        // Nodes leave the queue only when the summary is done, and those before the current one are packed already.
        node.Position = (_waiting.Count == 0 ? _nodes.Count : _waiting[0].Position) + _waiting.Count;
        _waiting.Add(node);
        return node.Position;
    }

    /// <summary>The copies of a trait's method share their steps, and so do all the sources or sinks at one place.</summary>
    private int NumberOf(FlowStep step)
    {
        int role = step.Role == StepRole.Variable && step.Label is not null ? -1 : (int)step.Role;
        ref int number = ref GetValueRefOrAddDefault(_stepNumbers, (step.Span.Start, step.Span.End, role), out bool isKnown);
        if (isKnown)
            return number;
        _steps.Add(step);
        return number = _steps.Count - 1;
    }
}
