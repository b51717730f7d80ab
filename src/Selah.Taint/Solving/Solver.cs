using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Follows taint forward from the sources, by tabulation: a function is explored once for each access path
/// that enters it, and the outcome is applied at every such call, so callers never mix. Code that no source reaches costs nothing.
/// </summary>
internal sealed class Solver
{
    private readonly AccessPath _whole = new();
    private readonly PathBudget _budget = new();
    private readonly Dictionary<Name, List<Action>> _waitingFields = [];
    private readonly Dictionary<Name, FlowSummary> _functions = [];
    private readonly Dictionary<Name, List<FlowCall>> _callsOf = [];
    private readonly Dictionary<Name, List<FlowNode>> _loadsOf = [];
    private readonly List<FlowNode> _sources = [];
    private readonly Dictionary<(object Start, AccessPath, ulong True, ulong False), Context> _contexts = [];
    private readonly Dictionary<(Context, FlowNode, AccessPath), KindChange> _seen = [];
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
            Reach(roots[^1], new Fact(source, _whole, new KindChange(source.Kinds, 0), null));
        }
        while (_queue.TryDequeue(out (Context Context, Fact Fact) next, out _)) Advance(next.Context, next.Fact);
        return roots;
    }

    private static List<T> ListOf<T>(Dictionary<Name, List<T>> index, Name key) => CollectionsMarshal.GetValueRefOrAddDefault(index, key, out _) ??= [];

    private void Reach(Context context, Fact fact)
    {
        if (_budget.Admit(fact.Node, fact.Path) is not { } path) return;
        ref KindChange seen = ref CollectionsMarshal.GetValueRefOrAddDefault(_seen, (context, fact.Node, path), out _);
        KindChange both = new(seen.Kept | fact.Kinds.Kept, seen.Added | fact.Kinds.Added);
        if (both == seen) return;
        seen = both;
        _queue.Enqueue((context, path == fact.Path ? fact : fact with { Path = path }), (fact.Hops, _order++));
        if (path.ObjectKey is { } key && _budget.Exhausts(key) && _waitingFields.Remove(key, out List<Action>? waiting)) waiting.ForEach(seed => seed());
    }

    private void Advance(Context context, Fact fact)
    {
        switch (fact.Node.Op)
        {
            case FlowOp.Sink: context.Sinks.Add(fact); return;
            case FlowOp.Argument: Enter(context, fact); return;
            case FlowOp.Output: Leave(context, fact); return;
            case FlowOp.Store or FlowOp.StoreField: Spread(context, fact, fact.Node.Key!, _loadsOf.GetValueOrDefault(fact.Node.Key!) ?? []); return;
        }
        foreach (FlowNode user in fact.Node.Users ?? [])
        {
            KindChange kinds = fact.Kinds.Then(user.Op switch { FlowOp.Keep or FlowOp.Sink => new(user.Kinds, 0), FlowOp.Restore => new(TaintKinds.All, user.Kinds), _ => KindChange.None });
            if (!kinds.LeavesNothing && Transfer(user, fact.Path, context) is { } path) Reach(context, new Fact(user, path, kinds, fact));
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
        if (!_contexts.TryGetValue((parameter, argument.Path, yes, no), out Context? inside))
        {
            _contexts[(parameter, argument.Path, yes, no)] = inside = new Context { Callers = [], Flags = (yes, no) };
            Reach(inside, new Fact(parameter, argument.Path, KindChange.None, null));
        }
        caller.Successors.TryAdd((inside, argument.Kinds), argument);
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
        if (argument.Node.Call!.Outputs.TryGetValue(exit.Node.Index, out FlowNode? output)) Reach(caller, new Fact(output, exit.Path, argument.Kinds.Then(exit.Kinds), argument, exit));
    }

    /// <summary>Taint that belongs to no caller goes on in one shared context, at all of the given nodes.</summary>
    private void Spread(Context from, Fact fact, object start, IEnumerable<FlowNode> nodes)
    {
        if (!_contexts.TryGetValue((start, fact.Path, 0, 0), out Context? shared))
        {
            _contexts[(start, fact.Path, 0, 0)] = shared = new Context();
            if (fact.Node.Property is { } key && !_budget.IsExhausted(key)) ListOf(_waitingFields, key).Add(Seed);
            else Seed();
        }
        from.Successors.TryAdd((shared, fact.Kinds), fact);

        void Seed()
        {
            foreach (FlowNode node in nodes) Reach(shared, new Fact(node, fact.Path, KindChange.None, null));
        }
    }
}
