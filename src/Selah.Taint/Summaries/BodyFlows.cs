using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Walks one body and builds its summary. It keeps the variables and follows control flow; its parts know what expressions do.
/// </summary>
public sealed class BodyFlows : FlowWalker<Variables>
{
    // Variables that are bound by reference: every write may be seen by every read.
    private readonly Dictionary<Name, FlowNode> _shared = [];
    private readonly Dictionary<Name, int> _slots = [];
    private FlowNode _result;
    private (Node Last, Action Action)? _roundEnd;
    private Dictionary<object, object>? _packState;

    internal BodyFlows(TaintAnalysis analysis, CheckedBody body, NodeMemo made)
        : base(body.Model)
    {
        (Analysis, Body, Locals) = (analysis, body, new Locals(body.Statements));
        Graph = new GraphBuilder(new FlowSummary(body.Function is null ? default : KeyOf(body.Function)), body.File.Source, made);
        _result = new FlowNode(FlowOp.Output) { Index = FlowSummary.Result };
        (Values, Writes, Calls, Closures) = (new ValueFlows(this), new WriteFlows(this), new CallFlows(this), new ClosureFlows(this));
        (Guards, Checks, Exceptions) = (new Guards(this), new CheckFunctions(this), new ExceptionFlows(this));
    }

    public TaintAnalysis Analysis { get; }
    public CheckedBody Body { get; }
    public GraphBuilder Graph { get; }
    public Locals Locals { get; }

    public TypeScope Scope => field ??= new TypeScope(Analysis.Codebase, Body.File, Body.Self);
    public ValueFlows Values { get; }
    public WriteFlows Writes { get; }
    public CallFlows Calls { get; }
    public ClosureFlows Closures { get; }
    public Guards Guards { get; }
    internal CheckFunctions Checks { get; }
    internal ExceptionFlows Exceptions { get; }

    internal bool IsInClosure => Closure is not null;

    /// <summary>The innermost closure whose code is being walked.</summary>
    public Closure? Closure { get; private set; }

    internal Variables? Current => State;

    /// <summary>What packs need to remember while they see this body.</summary>
    public Dictionary<object, object> PackState => _packState ??= [];

    public static Key KeyOf(FunctionSymbol function) => function.Name.Folded.Key.And(function.Owner?.Name.Folded);

    public PhpType? TypeOf(Expr expr) => Body.Model.TypeOf(expr);

    internal FlowNode[] WritesOf(Name variable) => State is not null && _slots.TryGetValue(variable, out int slot) ? State[slot] : [];

    public FlowNode? Read(Node at, Name variable)
    {
        FlowNode[] writes = WritesOf(variable);
        FlowNode? shared = _shared.Count == 0 ? null : _shared.GetValueOrDefault(variable);
        if (writes.Length < 2 && (shared is null || writes.Length == 0))
            return writes.Length == 0 ? shared : writes[0];
        FlowNode join = Graph.Node(at, FlowOp.Pass, variable.Key).From(shared);
        foreach (FlowNode write in writes)
            join.From(write);
        return join;
    }

    /// <param name="part">The one part of the variable that changes, if only one does.</param>
    public void Bind(Name variable, FlowNode? value, Key? part = null)
    {
        if (State is null)
            return;
        State[SlotOf(variable)] = value is null ? [] : [value];
        if (_shared.TryGetValue(variable, out FlowNode? shared))
            shared.From(value);
        State.Forget(variable, part);
        MayThrowHere();
    }

    /// <summary>Makes a variable one with another or with a cell; returns the node that gathers all its values.</summary>
    public FlowNode Share(Node at, Name variable)
    {
        if (_shared.TryGetValue(variable, out FlowNode? known))
            return known;
        FlowNode? current = Read(at, variable);
        return _shared[variable] = new FlowNode().From(current);
    }

    /// <summary>Notes something that a pack knows to have happened. It holds only where it has on every path.</summary>
    public void Assume(Key fact) => State?.Learn(new Knowledge(new Place(fact), 0));

    public bool Holds(Key fact) => State?.About(fact) is not null;

    /// <summary>Goes on only with the paths on which a condition has this outcome.</summary>
    public void Require(Expr condition, bool outcome) => State = Test(condition) is var (whenTrue, whenFalse) && outcome ? whenTrue : whenFalse;

    /// <summary>What is left of the value of an element, a property or a call, after what has been shown about it.</summary>
    internal FlowNode? Narrowed(Expr expr, FlowNode value) =>
        State is { Facts.Length: > 0 } && Place.Of(this, expr) is { } place && State.About(place.Id) is { } known
            ? Graph.Join(expr, Graph.Keep(expr, value, known.Kinds, slot: 18), known.Replacement, slot: 18)
            : value;

    /// <summary>From here on the expression has only these of its kinds, or else is the replacement.</summary>
    internal void Narrow(Expr subject, ulong kinds, FlowNode? replacement = null)
    {
        if (State is null)
            return;
        if (subject is Variable variable)
        {
            FlowNode[] writes = kinds == 0 ? [] : WritesOf(variable.Name),
                left = replacement is null ? [] : [replacement];
            foreach (FlowNode write in writes)
                left = [.. left, Graph.Keep(variable, write, kinds, slot: 19)!];
            State[SlotOf(variable.Name)] = [.. left.Distinct()];
        }
        else if (Place.Of(this, subject) is { } place)
        {
            State.Learn(new Knowledge(place, kinds & (State.About(place.Id)?.Kinds ?? TaintKinds.All), replacement));
        }
    }

    /// <summary>Does something in another state than the current one, and gives that state as it is afterwards.</summary>
    internal Variables? In(Variables? state, Action action)
    {
        (Variables? current, State) = (State, state);
        if (State is not null)
            action();
        (state, State) = (State, current);
        return state;
    }

    /// <summary>A parameter's value, with whatever the packs say that a framework passes for it.</summary>
    internal FlowNode WithInjected(ParameterSyntax parameter, FlowNode value)
    {
        foreach (ITaintPack pack in Analysis.Packs)
            value.From(pack.Parameter(this, parameter));
        return value;
    }

    internal FlowSummary Summarise()
    {
        State = new Variables();
        if (Body.Function is { } function)
            Writes.BindParameters(function);
        foreach (ITaintPack pack in Analysis.Packs)
            pack.Enter(this);
        VisitAll(Body.Statements);
        Checks.Leave(null);
        State = Join(Returned, State);
        if (Body.Function is { } done)
            Writes.OutputReferences(done);
        return Graph.Summary;
    }

    internal void Yield(FlowNode? value) => _result.From(value);

    /// <summary>Walks a closure's body in place, with its own variables, sending what it returns to <paramref name="result"/>.</summary>
    internal void Inline(Closure closure, Variables? around, FlowNode result, Action bind)
    {
        (Variables? current, Variables? returned, FlowNode outer, Closure? enclosing) = (State, Returned, _result, Closure);
        KeyValuePair<Name, FlowNode>[] hidden =
        [
            .. _shared.Where(each => !closure.IsArrow && !Array.Exists(closure.Uses, use => use.Variable.Name == each.Key)),
        ];
        foreach ((Name name, _) in hidden)
            _shared.Remove(name);
        State =
            around is null ? new Variables()
            : closure.IsArrow ? around.Copy()
            : Captured(closure, around);
        (_result, Closure) = (result, closure);
        bind();
        VisitAll(closure.Function.Body ?? []);
        (State, Returned, _result, Closure) = (current, returned, outer, enclosing);
        foreach ((Name name, FlowNode node) in hidden)
            _shared[name] = node;
    }

    internal void Branch(Expr condition, Action whenTrue, Action whenFalse) => Either(condition, whenTrue, whenFalse);

    internal void Optionally(Action action) => Maybe(action);

    internal void EndPath() => State = null;

    public override void Visit(Node node)
    {
        if (State is null || node.Kind is not (NodeKind.Try or NodeKind.Foreach))
            base.Visit(node);
        else if (node is TryStatement attempt)
            Exceptions.Around(attempt, () => base.Visit(node));
        else
            ElementLoops.Around(this, (ForeachStatement)node, () => base.Visit(node));
        if (_roundEnd is var (last, action) && node == last && State is not null)
            action();
    }

    /// <summary>Walks a loop, doing something whenever the end of its body is reached.</summary>
    internal void AtEachRound(ForeachStatement loop, Action walk, Action action)
    {
        ((Node, Action)? outer, _roundEnd) = (_roundEnd, (loop.Body[^1], action));
        walk();
        _roundEnd = outer;
    }

    protected override Variables Copy(Variables state) => state.Copy();

    protected override bool Absorb(Variables target, Variables other) => target.Absorb(other);

    protected override Variables? Restart() => base.Restart() ?? new Variables();

    protected override (Variables? True, Variables? False) Test(Expr condition)
    {
        (Variables? whenTrue, Variables? whenFalse) = base.Test(condition);
        if (Guards.ShownBy(condition) is [_, ..] shown)
            (whenTrue, whenFalse) = (Showing(whenTrue, shown, true), Showing(whenFalse, shown, false));
        foreach (ITaintPack pack in Analysis.Packs)
            if (pack.ShownBy(this, condition) is var (fact, outcome))
                (outcome ? whenTrue : whenFalse)?.Learn(new Knowledge(new Place(fact), 0));
        if (FlagIndex(condition) is { } flag)
        {
            Graph.Summary.GuardedParameters |= 1UL << flag;
            Restrict(whenTrue, condition, flag, true);
            Restrict(whenFalse, condition, flag, false);
        }
        return (whenTrue, whenFalse);
    }

    protected override Variables EnterCase(SwitchStatement choice, SwitchCase taken, Variables state) =>
        taken.Value is null ? state : In(state, () => Guards.Select(choice.Subject, [taken.Value])) ?? new Variables();

    protected override void BindEntry(ForeachStatement loop)
    {
        FlowNode subject = Graph.Node(loop, FlowOp.Pass);
        if (loop.Key is not null)
            Writes.Assign(loop.Key, Graph.Apply(loop, FlowOp.Read, subject, PathKeys.Keys));
        Writes.Assign(loop.Value, Graph.Apply(loop, FlowOp.Read, subject, PathKeys.AnyElement));
        if (loop.Value is Variable item)
            Writes.Aliases.NoteElement(item, loop.Subject);
    }

    protected override void Step(Node node)
    {
        switch (node)
        {
            case Expr expr:
                Values.Of(expr);
                break;
            case ExpressionStatement { Expression: Assignment assignment, Docs: [.., var doc] }:
                Writes.Assign(assignment, AnnotatedModels.EscapedBy(Body.File.Read(doc), Analysis.Kinds));
                break;
            case ExpressionStatement statement:
                Visit(statement.Expression);
                break;
            case EchoStatement echo:
                foreach (Expr value in echo.Values)
                    Values.Output(value, "echo");
                break;
            case ReturnStatement statement:
                if (statement.Value is { } returned)
                    Return(statement, Values.Of(returned));
                Checks.Leave(statement.Value);
                break;
            case ForeachStatement loop:
                Graph.Node(loop, FlowOp.Pass).From(Calls.Iterate(loop.Subject));
                break;
            case CatchClause clause:
                Exceptions.Catch(clause);
                break;
            case GlobalStatement global:
                foreach (Variable each in global.Variables.OfType<Variable>())
                    Writes.BindCell(each, Cells.Global(each.Name.Text));
                break;
            case StaticStatement statics:
                foreach (StaticVariable each in statics.Variables)
                    Writes.BindCell(each.Variable, Cells.StaticVariable(Graph.Summary.Key, each.Variable.Name));
                break;
            case UnsetStatement unset:
                foreach (Expr target in unset.Targets)
                    Writes.Assign(target, null);
                break;
        }
    }

    private void Return(ReturnStatement statement, FlowNode? value)
    {
        if (statement.Docs is [.., var above])
            value = Graph.Keep(statement, value, ~AnnotatedModels.EscapedBy(Body.File.Read(above), Analysis.Kinds));
        if (statement.Value is Closure returned && !IsInClosure)
            Closures.Keep(returned, Graph.Summary.Key);
        _result.From(value);
        if (value is not null)
            foreach (ITaintPack pack in Analysis.Packs)
                pack.Return(this, statement.Value!, value);
    }

    private Variables? Showing(Variables? state, Vetting[] shown, bool outcome) => In(state, () =>
        {
            foreach (Vetting each in shown)
                if (each.WhenTrue == outcome)
                    Guards.Apply(each);
        });

    /// <summary>The position of the bool parameter that the condition is, if it still holds what was passed.</summary>
    private int? FlagIndex(Expr condition) =>
        Writes.UnchangedParameter(condition) is < 64 and int index && Body.Function!.Signature.Parameters[index].Type.Kinds == Kinds.Bool
            ? index
            : null;

    private int SlotOf(Name variable) => _slots.TryGetValue(variable, out int slot) ? slot : _slots[variable] = _slots.Count;

    private Variables Captured(Closure closure, Variables around)
    {
        var inside = new Variables { Facts = Array.FindAll(around.Facts, fact => fact.Place.Root is null) };
        foreach (int slot in closure.Uses.Select(use => use.Variable.Name).Append(Known.This).Select(SlotOf))
            inside[slot] = around[slot];
        return inside;
    }

    /// <summary>Under a test of a bool parameter, values flow only for the callers that can have passed that value.</summary>
    private void Restrict(Variables? state, Expr condition, int flag, bool value)
    {
        for (int slot = 0; slot < state?.SlotCount; slot++)
        {
            if (state[slot].Length == 0)
                continue;
            FlowNode guard = Graph.Indexed(condition, FlowOp.Guard, flag, value ? 1UL : 0UL, slot);
            foreach (FlowNode write in state[slot])
                guard.From(write);
            state[slot] = [guard];
        }
    }
}
