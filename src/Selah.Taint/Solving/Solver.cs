using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Follows taint forward from the sources, by tabulation: a function is explored once for each access path and set of kinds
/// that enters it, and the outcome is applied at every such call, so callers never mix. Code that no source reaches costs nothing.
/// </summary>
internal sealed class Solver
{
    private const int MostDeepPaths = 12;

    private readonly AccessPath _whole = new();
    private readonly Dictionary<FlowNode, HashSet<AccessPath>> _deepPathsAt = [];
    private readonly Dictionary<Name, FlowSummary> _functions = [];
    private readonly Dictionary<Name, List<FlowCall>> _callsOf = [];
    private readonly Dictionary<Name, List<FlowNode>> _loadsOf = [];
    private readonly List<FlowNode> _sources = [];
    private readonly Dictionary<(object Start, AccessPath, ulong Kinds, ulong True, ulong False), Context> _contexts = [];
    private readonly HashSet<(Context, FlowNode, AccessPath, ulong)> _seen = [];
    private readonly PriorityQueue<(Context, Fact), (int Hops, long Order)> _queue = new();
    private long _order;

    public Solver(IEnumerable<FlowSummary> summaries)
    {
        FlowSummary[] all = [.. summaries];
        foreach (FlowSummary summary in all)
        {
            if (summary.Key is not null) _functions.TryAdd(summary.Key, summary);
            foreach (FlowCall call in summary.Calls) ListOf(_callsOf, call.Target).Add(call);
        }
        foreach (FlowNode root in all.SelectMany(summary => summary.Roots))
        {
            if (root.Op == FlowOp.Source) _sources.Add(root);
            else if (root.Index == 0 || !_callsOf.ContainsKey(root.Summary.Key!)) ListOf(_loadsOf, root.Key!).Add(root);
        }
    }

    /// <summary>Returns the contexts of the sources, from which all the others are reached.</summary>
    public List<Context> Run()
    {
        var roots = new List<Context>();
        foreach (FlowNode source in _sources.Where(each => each.Users is not null))
        {
            roots.Add(new Context { Source = source });
            Reach(roots[^1], new Fact(source, _whole, source.Kinds, null));
        }
        while (_queue.TryDequeue(out (Context Context, Fact Fact) next, out _)) Advance(next.Context, next.Fact);
        return roots;
    }

    private static List<T> ListOf<T>(Dictionary<Name, List<T>> index, Name key) => System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(index, key, out _) ??= [];

    private void Reach(Context context, Fact fact)
    {
        if (fact.Path.Length > 0 && Bounded(fact.Node, fact.Path) is var path && path != fact.Path)
        {
            if (path is null) return;
            fact = fact with { Path = path };
        }
        if (_seen.Add((context, fact.Node, fact.Path, fact.Kinds))) _queue.Enqueue((context, fact), (fact.Hops, _order++));
    }

    /// <summary>A node where very many paths meet, such as a registry, keeps only the first key of any more.</summary>
    private AccessPath? Bounded(FlowNode node, AccessPath path)
    {
        if (path.Length == 1) return path;
        HashSet<AccessPath> known = System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(_deepPathsAt, node, out _) ??= [];
        if (known.Count < MostDeepPaths) known.Add(path);
        return known.Contains(path) ? path : path.Shortened(1);
    }

    private void Advance(Context context, Fact fact)
    {
        switch (fact.Node.Op)
        {
            case FlowOp.Sink: context.Sinks.Add(fact); return;
            case FlowOp.Argument: Enter(context, fact); return;
            case FlowOp.Output: Leave(context, fact); return;
            case FlowOp.Store: Spread(context, fact, fact.Node.Key!, _loadsOf.GetValueOrDefault(fact.Node.Key!) ?? []); return;
        }
        foreach (FlowNode user in fact.Node.Users ?? [])
        {
            ulong kinds = user.Op switch { FlowOp.Keep or FlowOp.Sink => fact.Kinds & user.Kinds, FlowOp.Restore => fact.Kinds | user.Kinds, _ => fact.Kinds };
            if (kinds != 0 && Transfer(user, fact.Path, context) is { } path && !_seen.Contains((context, user, path, kinds))) Reach(context, new Fact(user, path, kinds, fact));
        }
    }

    private AccessPath? Transfer(FlowNode node, AccessPath path, Context context) => node.Op switch
    {
        FlowOp.Mix or FlowOp.Sink => path.EntersObject ? null : _whole,
        FlowOp.Dump => _whole,
        FlowOp.Read => path.First is null || PathKeys.MayBeSame(path.First, node.Key!) ? path.Rest : null,
        FlowOp.Wrap => path.Under(node.Key!),
        FlowOp.Kill => path.First == node.Key ? null : path,
        FlowOp.Guard => (((node.Kinds == 1 ? context.Flags.False : context.Flags.True) >> node.Index) & 1) == 0 ? path : null,
        _ => path,
    };

    private void Enter(Context caller, Fact argument)
    {
        FlowCall call = argument.Node.Call!;
        if (_functions.GetValueOrDefault(call.Target) is not { } callee || callee.Parameters.GetValueOrDefault(argument.Node.Index) is not { Users: not null } parameter) return;
        (ulong yes, ulong no) = (call.Flags.True & callee.GuardedParameters, call.Flags.False & callee.GuardedParameters);
        if (!_contexts.TryGetValue((parameter, argument.Path, argument.Kinds, yes, no), out Context? inside))
        {
            _contexts[(parameter, argument.Path, argument.Kinds, yes, no)] = inside = new Context { Callers = [], Flags = (yes, no) };
            Reach(inside, new Fact(parameter, argument.Path, argument.Kinds, null));
        }
        caller.Successors.TryAdd(inside, argument);
        inside.Callers!.Add((caller, argument));
        foreach (Fact exit in inside.Exits) Return(caller, argument, exit);
    }

    private void Leave(Context context, Fact exit)
    {
        if (context.Callers is { } callers)
        {
            context.Exits.Add(exit);
            foreach ((Context caller, Fact argument) in callers) Return(caller, argument, exit);
        }
        else if (exit.Node.Summary.Key is { } function && _callsOf.TryGetValue(function, out List<FlowCall>? calls))
        {
            Spread(context, exit, exit.Node, calls.Select(call => call.Outputs.GetValueOrDefault(exit.Node.Index)).OfType<FlowNode>());
        }
    }

    private void Return(Context caller, Fact argument, Fact exit)
    {
        if (argument.Node.Call!.Outputs.TryGetValue(exit.Node.Index, out FlowNode? output)) Reach(caller, new Fact(output, exit.Path, exit.Kinds, argument, exit));
    }

    /// <summary>Taint that belongs to no caller goes on in one shared context, at all of the given nodes.</summary>
    private void Spread(Context from, Fact fact, object start, IEnumerable<FlowNode> nodes)
    {
        if (!_contexts.TryGetValue((start, fact.Path, fact.Kinds, 0, 0), out Context? shared))
        {
            _contexts[(start, fact.Path, fact.Kinds, 0, 0)] = shared = new Context();
            foreach (FlowNode node in nodes) Reach(shared, new Fact(node, fact.Path, fact.Kinds, null));
        }
        from.Successors.TryAdd(shared, fact);
    }
}
