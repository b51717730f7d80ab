using System.Collections;
using System.Diagnostics;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Gathers the graphs of a file into <see cref="FileFlows"/>, without the nodes that lead nowhere or do nothing.</summary>
internal sealed class FlowPacker
{
    // The lists of a thread's last file, which have room for the next.
    [ThreadStatic]
    private static FlowPacker? _idle;

    private readonly List<PackedNode> _nodes = [];
    private readonly List<int> _users = [],
        _roots = [];
    private readonly List<Port> _ports = [];
    private readonly List<PackedFunction> _functions = [];
    private readonly List<PackedCall> _calls = [];
    private readonly List<PassedKey> _keys = [];
    private readonly List<IncludePattern> _includes = [];
    private readonly List<Ancestry> _ancestries = [];
    private HashSet<Key> _classes = [];
    private HashSet<ClassRule> _classRules = [];
    private readonly List<FlowStep> _steps = [];
    private readonly Dictionary<Key, int> _stepNumbers = [];
    private readonly List<FlowNode> _waiting = [];

    private FlowPacker() { }

    /// <summary>It is not to be used after <see cref="Finish"/>.</summary>
    public static FlowPacker Take()
    {
        (FlowPacker? idle, _idle) = (_idle, null);
        return idle ?? new FlowPacker();
    }

    public void Add(ClassRule rule) => _classRules.Add(rule);

    public void Add(ClassSymbol symbol)
    {
        Key key = symbol.Name.Folded.Key;
        if (!_classes.Add(key))
            return;
        foreach (ClassSymbol each in symbol.Lineage.LookupOrder.Union(symbol.Lineage.Ancestors))
            _ancestries.Add(new Ancestry(key, each.Name.Folded.Key));
    }

    public void Add(BodyGraph body)
    {
        (int firstCall, int firstNode) = (_calls.Count, _nodes.Count);
        Rows parameters = AddPorts(body.Parameters);
        foreach (FlowCall call in body.Calls)
            AddCall(call);
        foreach (FlowNode root in body.Roots)
            if (root.Prune())
                _roots.Add(PositionOf(root));
        for (int i = 0; i < _waiting.Count; i++)
            AddNode(_waiting[i], firstCall);
        _waiting.Clear();
        (Rows nodes, Rows calls) = (new Rows(firstNode, _nodes.Count - firstNode), new Rows(firstCall, body.Calls.Count));
        _functions.Add(new PackedFunction(body.Key, body.Owner, body.Checks, body.Instances, parameters, nodes, calls, body.Traits));
    }

    public FileFlows Finish(SourceFile file)
    {
        Dictionary<string, int> texts = [];
        int Number(string? text) =>
            text is null ? -1
            : texts.TryAdd(text, texts.Count) ? texts.Count - 1
            : texts[text];

        FileFlows flows = new FileFlows
        {
            File = file,
            Nodes = [.. _nodes, new PackedNode(0, 0, -1, _users.Count, FlowOp.Pass)],
            Users = [.. _users],
            Roots = [.. _roots],
            Ports = [.. _ports],
            Functions = [.. _functions],
            Calls = [.. _calls],
            Keys = [.. _keys],
            Ancestries = [.. _ancestries],
            ClassRules = [.. _classRules],
            Includes = [.. _includes],
            Roles = [.. _steps.ConvertAll(step => step.Role)],
            Steps = [.. _steps.ConvertAll(step => new PackedStep(step.Span, Number(step.Label), Number(step.EntryType)))],
            Texts = [.. texts.Keys],
        }.WithShape();

        foreach (IList list in (IList[])[_nodes, _users, _roots, _ports, _functions, _calls, _keys, _includes, _ancestries, _steps])
            list.Clear();
        (_classes, _classRules, _idle) = ([], [], this);
        _stepNumbers.Clear();
        return flows;
    }

    // The bound ends a cycle.
    private static FlowNode PastIdle(FlowNode node)
    {
        for (int left = 64; left > 0 && node is { Op: FlowOp.Pass, Step: null, Users: [var only] }; left--)
            node = only;
        return node;
    }

    private void AddCall(FlowCall call)
    {
        Key target = call.Pattern is null ? call.Target : new Key((ulong)_includes.Count);
        if (call.Pattern is not null)
            _includes.Add(call.Pattern);
        var keys = new Rows(_keys.Count, call.Keys.Length);
        _keys.AddRange(call.Keys);
        _calls.Add(new PackedCall(target, call.Receiver, AddPorts(call.Outputs), keys, call.Dispatch, call.IsOnThis));
    }

    private void AddNode(FlowNode node, int firstCall)
    {
        Debug.Assert(node.Position == _nodes.Count, "Nodes are packed in the order in which they got their positions");
        ulong value = node.Op switch
        {
            FlowOp.Argument or FlowOp.Arrival or FlowOp.Vetted => node.Value + (ulong)firstCall,
            FlowOp.Output => (ulong)_functions.Count,
            _ => node.Value,
        };
        int index = node.Op is FlowOp.IfClass or FlowOp.IfUnresolved ? node.Index + firstCall : node.Index;
        _nodes.Add(new PackedNode(value, index, node.Step is null ? -1 : NumberOf(node.Step), _users.Count, node.Op));
        foreach (FlowNode user in node.Users)
            _users.Add(PositionOf(PastIdle(user)));
    }

    private Rows AddPorts(NodeTable table)
    {
        int before = _ports.Count;
        foreach ((int index, FlowNode node) in table.Entries)
            if (node.Prune())
                _ports.Add(new Port(index, PositionOf(node)));
        return new Rows(before, _ports.Count - before);
    }

    private int PositionOf(FlowNode node)
    {
        if (node.Position >= 0)
            return node.Position;

        // Nodes leave the queue only when the body is done, and those before the current one are packed already.
        node.Position = (_waiting.Count == 0 ? _nodes.Count : _waiting[0].Position) + _waiting.Count;
        _waiting.Add(node);
        return node.Position;
    }

    /// <summary>The copies of a trait's method share their steps, and so do all the sources or sinks at one place.</summary>
    private int NumberOf(FlowStep step)
    {
        int role = step.Role == StepRole.Variable && step.Label is not null ? -1 : (int)step.Role;
        ref int number = ref GetValueRefOrAddDefault(_stepNumbers, new Key((ulong)step.Span.Start).And(step.Span.End).And(role), out bool isKnown);
        if (isKnown)
            return number;
        _steps.Add(step);
        return number = _steps.Count - 1;
    }
}
