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
    /// <param name="IsCall">Taint that came from a caller returns only to it.</param>
    /// <param name="True">The bool parameters that are known to be true.</param>
    /// <param name="Key">
    /// What the key parameter is: as the caller passed it, or as it must be for this taint to be read. Such a context lies in one function.
    /// </param>
    private readonly record struct Start(int Vertex, int Path, Key Key = default, bool IsCall = false, ulong True = 0, ulong False = 0);

    private readonly Vertex[] _vertices = graph.Vertices;
    private readonly Solution _solution = new();
    private readonly (AccessPath Text, AccessPath Opaque) _roots = AccessPath.Roots();
    private readonly PathBudget _budget = new();
    private readonly List<Start> _starts = [];
    private readonly Dictionary<Start, int> _contexts = [];
    private readonly List<SeenKinds> _seen = [];

    // By context, the facts at the arguments that enter it and at its outputs.
    private readonly Buckets<int> _callers = new(),
        _exits = new();

    // By property, the contexts of its cells, which start only once instances are no longer told apart.
    private readonly Dictionary<int, List<int>> _waitingFields = [];
    private readonly List<Queue<int>> _pendingByHops = [];
    private int _fewestHops;

    public Solution Run()
    {
        foreach (int source in graph.Sources)
        {
            if ((_vertices[source].Value & _vertices[source].RelevantKinds) == 0)
                continue;
            Open(new Start(source, _roots.Text.Id));
            Reach(_starts.Count - 1, source, _roots.Text, new KindChange(_vertices[source].Value, 0));
        }
        _solution.SourceCount = _starts.Count;
        while (_fewestHops < _pendingByHops.Count)
        {
            if (_pendingByHops[_fewestHops].TryDequeue(out int next))
                Advance(next);
            else
                _fewestHops++;
        }
        _solution.ContextCount = _starts.Count;
        return _solution;
    }

    private void Reach(int context, int vertex, AccessPath path, KindChange kinds, int previous = -1, int detour = -1)
    {
        Recursion.Guard();
        kinds = kinds.Then(new KindChange(_vertices[vertex].RelevantKinds, 0));
        if (kinds.LeavesNothing || _budget.Admit(vertex, path) is not { } admitted)
            return;
        if (!AsSpan(_seen)[context].Learn(vertex, admitted.Id, kinds))
            return;

        int fact = Record(context, vertex, admitted, kinds, previous, detour),
            hops = _solution[fact].Hops;
        while (_pendingByHops.Count <= hops)
            _pendingByHops.Add([]);
        _pendingByHops[hops].Enqueue(fact);
        _fewestHops = Math.Min(_fewestHops, hops);
        if (
            admitted.ObjectKey?.GetHashCode() is { } property
            && _budget.Exhausts(property)
            && _waitingFields.Remove(property, out List<int>? waiting)
        )
        {
            waiting.ForEach(Seed);
        }
    }

    private int Record(int context, int vertex, AccessPath path, KindChange kinds, int previous, int detour = -1) =>
        _solution.Add(
            new Fact(
                kinds,
                context,
                vertex,
                path.Id,
                previous,
                detour,
                (previous < 0 ? 0 : _solution[previous].Hops) + (_vertices[vertex].IsHop ? 1 : 0)
            )
        );

    private void Advance(int number)
    {
        Fact fact = _solution[number];
        switch (_vertices[fact.Vertex].Op)
        {
            case FlowOp.Sink:
                _solution.Hits.Add(number);
                break;
            case FlowOp.Argument:
                Enter(number);
                break;
            case FlowOp.Output:
                Leave(number);
                break;
            case FlowOp.Store or FlowOp.StoreField:
                Spread(number, graph.FirstStoreFor(fact.Vertex));
                break;
            default:
                Flow(fact.Context, fact.Vertex, PathOf(fact.Path), fact.Kinds, number);
                break;
        }
    }

    private void Flow(int context, int vertex, AccessPath path, KindChange kinds, int trail)
    {
        Recursion.Guard();
        foreach (int next in graph.Successors(vertex))
        {
            ref readonly Vertex user = ref _vertices[next];
            KindChange after = kinds.Then(user.Change);
            if ((after.ApplyTo(TaintKinds.All) & user.RelevantKinds) == 0 || Transfer(user, path, context) is not { } moved)
                continue;
            if (user.Op == FlowOp.ReadKeyed && _starts[context] is { IsCall: false, Key.Value: 0 } && PathKeys.IsExact(path.First))
            {
                Suppose(path.First, Record(context, next, moved, after, trail));
            }
            else if (user.IsMerge)
                Reach(context, next, moved, after, trail);
            else
                Flow(context, next, moved, after, user.Step < 0 ? trail : Record(context, next, moved, after, trail));
        }
    }

    private AccessPath? Transfer(in Vertex vertex, AccessPath path, int context) =>
        vertex.Op switch
        {
            FlowOp.Mix or FlowOp.Sink => path.EntersObject ? null : _roots.Text,
            FlowOp.Convert => path.EntersObject ? null : _roots.Opaque,
            FlowOp.Dump => _roots.Opaque,
            FlowOp.Read => path.At(vertex.Key),
            FlowOp.Wrap => path.Under(vertex.Key),
            FlowOp.ReadKeyed => path.At(KeyIn(context)),
            FlowOp.WrapKeyed => path.Under(KeyIn(context)),
            FlowOp.Kill => path.First == vertex.Key ? null : path,
            FlowOp.Guard => (((vertex.Value == 1 ? _starts[context].False : _starts[context].True) >> vertex.Index) & 1) == 0 ? path : null,
            _ => path,
        };

    private AccessPath PathOf(int id) => _roots.Text.WithId(id);

    private Key KeyIn(int context) => _starts[context].Key == default ? PathKeys.AnyElement : _starts[context].Key;

    /// <summary>Goes on from a fact that holds only for the callers which can pass this key.</summary>
    private void Suppose(Key key, int via)
    {
        Fact fact = _solution[via];
        if (HandOver(via, new Start(fact.Vertex, fact.Path, key), out int supposed))
            Reach(supposed, fact.Vertex, PathOf(fact.Path), KindChange.None);
    }

    private void Enter(int argument)
    {
        Fact fact = _solution[argument];
        if (graph.Successors(fact.Vertex) is not [int parameter] || _budget.Admit(parameter, PathOf(fact.Path)) is not { } path)
            return;
        (Key key, ulong yes, ulong no) = graph.PassedAt(fact.Vertex);
        if (key == KeyParameters.Forwarded)
            key = _starts[fact.Context].Key;
        if (HandOver(argument, new Start(parameter, path.Id, key, IsCall: true, yes, no), out int inside))
            Reach(inside, parameter, path, KindChange.None);
        _callers.Add(inside, argument);
        foreach (int exit in _exits[inside])
            Return(argument, exit);
    }

    private void Leave(int exit)
    {
        int context = _solution[exit].Context;
        if (!_starts[context].IsCall)
        {
            Spread(exit, _solution[exit].Vertex, _starts[context].Key);
            return;
        }
        _exits.Add(context, exit);
        foreach (int argument in _callers[context])
            Return(argument, exit);
    }

    private void Return(int argument, int exit)
    {
        (Fact entered, Fact left) = (_solution[argument], _solution[exit]);
        if (graph.ArrivalOf(entered.Vertex, left.Vertex) is >= 0 and int arrival)
        {
            Reach(entered.Context, arrival, PathOf(left.Path), entered.Kinds.Then(left.Kinds), argument, exit);
        }
    }

    /// <summary>Taint that belongs to no caller goes on in one shared context, wherever the vertex leads.</summary>
    private void Spread(int fact, int start, Key key = default)
    {
        if (!HandOver(fact, new Start(start, _solution[fact].Path, key), out int shared))
            return;
        int property = _vertices[start].Index;
        if (_vertices[start].Op != FlowOp.StoreField || _budget.IsExhausted(property))
            Seed(shared);
        else
            (GetValueRefOrAddDefault(_waitingFields, property, out _) ??= []).Add(shared);
    }

    private void Seed(int shared)
    {
        Start start = _starts[shared];
        AccessPath path = PathOf(start.Path);
        foreach (int next in graph.Successors(start.Vertex))
        {
            Key passed = start.Key == default ? default : graph.PassedAt(next).Key;
            if (passed == KeyParameters.Forwarded)
                Suppose(start.Key, Record(shared, next, path, KindChange.None, -1));
            else if (passed != default && passed != start.Key)
                continue;
            // Past the call the key says nothing, so the taint goes on in a context without it.
            else if (start.Key != default)
                Suppose(default, Record(shared, next, path, KindChange.None, -1));
            else
                Reach(shared, next, path, KindChange.None);
        }
    }

    private void Open(Start start)
    {
        _starts.Add(start);
        _seen.Add(default);
    }

    /// <summary>True if the context is new.</summary>
    private bool HandOver(int via, Start start, out int context)
    {
        ref int number = ref GetValueRefOrAddDefault(_contexts, start, out bool isKnown);
        context = isKnown ? number : number = _starts.Count;
        if (!isKnown)
            Open(start);
        ref readonly Fact fact = ref _solution[via];
        if (AsSpan(_seen)[fact.Context].Learn(-1, context, fact.Kinds))
            _solution.Handovers.Add(new Handover(fact.Context, context, via, fact.Hops, fact.Kinds));
        return !isKnown;
    }
}
