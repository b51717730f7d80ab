using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// Follows taint forward from the sources, by tabulation: a function is explored once for each access path that enters it,
/// and the outcome is applied at every such call, so callers never mix. Facts are taken shortest chain first, and are
/// remembered only where ways can meet.
/// </summary>
internal sealed class Solver(ProgramGraph graph)
{
    private readonly AccessPath _whole = new();
    private readonly PathBudget _budget = new(graph.NodeCount);
    private readonly Dictionary<Name, List<Action>> _waitingFields = [];
    private readonly Dictionary<(int Node, int Path, ulong True, ulong False), Context> _contexts = [];
    private readonly List<Queue<(Context, Fact)>> _pendingByHops = [];
    private int _fewestHops;

    /// <summary>Returns the contexts of the sources, from which all the others are reached.</summary>
    public List<Context> Run()
    {
        var roots = new List<Context>();
        foreach (FlowNode source in graph.Sources.Where(each => (each.Kinds & each.RelevantKinds) != 0))
        {
            roots.Add(new Context { Source = source });
            Reach(roots[^1], source, _whole, new KindChange(source.Kinds, 0), null);
        }
        while (_fewestHops < _pendingByHops.Count)
        {
            if (_pendingByHops[_fewestHops].TryDequeue(out (Context Context, Fact Fact) next)) Advance(next.Context, next.Fact);
            else _fewestHops++;
        }
        return roots;
    }

    private void Reach(Context context, FlowNode node, AccessPath path, KindChange kinds, Fact? previous, Fact? detour = null)
    {
        kinds = kinds.Then(new KindChange(node.RelevantKinds, 0));
        if (kinds.LeavesNothing || _budget.Admit(node, path) is not { } admitted || !context.Learn(node, admitted, kinds)) return;
        var fact = new Fact(node, admitted, kinds, previous, detour);
        while (_pendingByHops.Count <= fact.Hops) _pendingByHops.Add([]);
        _pendingByHops[fact.Hops].Enqueue((context, fact));
        _fewestHops = Math.Min(_fewestHops, fact.Hops);
        if (admitted.ObjectKey is { } key && _budget.Exhausts(key) && _waitingFields.Remove(key, out List<Action>? waiting)) waiting.ForEach(seed => seed());
    }

    private void Advance(Context context, Fact fact)
    {
        switch (fact.Node.Op)
        {
            case FlowOp.Sink: context.Sinks.Add(fact); break;
            case FlowOp.Argument: Enter(context, fact); break;
            case FlowOp.Output: Leave(context, fact); break;
            case FlowOp.Store or FlowOp.StoreField: Spread(context, fact, graph.FirstStoreOf(fact.Node.Key!)); break;
            default: Flow(context, fact.Node, fact.Path, fact.Kinds, fact); break;
        }
    }

    private void Flow(Context context, FlowNode node, AccessPath path, KindChange kinds, Fact trail)
    {
        foreach (FlowNode user in node.Users)
        {
            KindChange after = kinds.Then(user.Change);
            if ((after.ApplyTo(TaintKinds.All) & user.RelevantKinds) == 0 || Transfer(user, path, context) is not { } moved) continue;
            if (user.IsMerge) Reach(context, user, moved, after, trail);
            else Flow(context, user, moved, after, user.Step is null ? trail : new Fact(user, moved, after, trail));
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
        if (ProgramGraph.ParameterFor(argument.Node) is not { } parameter || _budget.Admit(parameter, argument.Path) is not { } path) return;
        (ulong yes, ulong no) = (call.Flags.True & parameter.Summary.GuardedParameters, call.Flags.False & parameter.Summary.GuardedParameters);
        if (!_contexts.TryGetValue((parameter.Id, path.Id, yes, no), out Context? inside))
        {
            _contexts[(parameter.Id, path.Id, yes, no)] = inside = new Context { Callers = [], Flags = (yes, no) };
            Reach(inside, parameter, path, KindChange.None, null);
        }
        caller.Successors.TryAdd((inside, argument.Kinds), argument);
        inside.Callers!.Add((caller, argument));
        foreach (Fact exit in inside.Exits) Return(caller, argument, exit);
    }

    private void Leave(Context context, Fact exit)
    {
        if (context.Callers is not { } callers)
        {
            Spread(context, exit, exit.Node);
            return;
        }
        context.Exits.Add(exit);
        foreach ((Context caller, Fact argument) in callers) Return(caller, argument, exit);
    }

    private void Return(Context caller, Fact argument, Fact exit)
    {
        if (argument.Node.Call!.Outputs[exit.Node.Index] is { } output) Reach(caller, output, exit.Path, argument.Kinds.Then(exit.Kinds), argument, exit);
    }

    /// <summary>Taint that belongs to no caller goes on in one shared context, wherever the node leads.</summary>
    private void Spread(Context from, Fact fact, FlowNode start)
    {
        if (!_contexts.TryGetValue((start.Id, fact.Path.Id, 0, 0), out Context? shared))
        {
            _contexts[(start.Id, fact.Path.Id, 0, 0)] = shared = new Context();
            if (fact.Node.Property is { } key && !_budget.IsExhausted(key)) (GetValueRefOrAddDefault(_waitingFields, key, out _) ??= []).Add(() => Seed(shared, fact));
            else Seed(shared, fact);
        }
        from.Successors.TryAdd((shared, fact.Kinds), fact);
    }

    private void Seed(Context shared, Fact stored)
    {
        foreach (FlowNode node in graph.Destinations(stored.Node)) Reach(shared, node, stored.Path, KindChange.None, null);
    }
}
