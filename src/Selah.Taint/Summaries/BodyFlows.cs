using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>
/// Walks one body and builds its summary. A fact in its state is either a pack's, or a piece of source text, such as
/// <c>$_GET['id']</c>, that a condition has shown to be harmless.
/// </summary>
public sealed class BodyFlows : FlowWalker<Variables>
{
    private const string FactPrefix = "$ ";

    // Variables that are bound by reference: every write may be seen by every read.
    private readonly Dictionary<Name, FlowNode> _shared = [];
    private readonly Dictionary<Name, int> _slots = [];
    private FlowNode _result;
    private Dictionary<object, object>? _packState;

    internal BodyFlows(TaintAnalysis analysis, CheckedBody body, NodeMemo made) : base(body.Model)
    {
        (Analysis, Body, Locals) = (analysis, body, new Locals(body.Statements));
        Graph = new GraphBuilder(new FlowSummary(body.Function is null ? default : KeyOf(body.Function)), body.File.Source, made);
        _result = new FlowNode(FlowOp.Output) { Index = FlowSummary.Result };
        (Values, Writes, Calls, Closures) = (new ValueFlows(this), new WriteFlows(this), new CallFlows(this), new ClosureFlows(this));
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

    /// <summary>What packs need to remember while they see this body.</summary>
    public Dictionary<object, object> PackState => _packState ??= [];

    public static Key KeyOf(FunctionSymbol function) => function.Name.Folded.Key.And(function.Owner?.Name.Folded);

    public PhpType? TypeOf(Expr expr) => Body.Model.TypeOf(expr);

    public FlowNode? Read(Node at, Name variable)
    {
        FlowNode[] writes = State is not null && _slots.TryGetValue(variable, out int slot) ? State[slot] : [];
        FlowNode? shared = _shared.Count == 0 ? null : _shared.GetValueOrDefault(variable);
        if (writes.Length < 2 && (shared is null || writes.Length == 0)) return writes.Length == 0 ? shared : writes[0];
        FlowNode join = Graph.Node(at, FlowOp.Pass, variable.Key).From(shared);
        foreach (FlowNode write in writes) join.From(write);
        return join;
    }

    public void Bind(Name variable, FlowNode? value)
    {
        if (State is null) return;
        State[SlotOf(variable)] = value is null ? [] : [value];
        if (_shared.TryGetValue(variable, out FlowNode? shared)) shared.From(value);
        if (State.Facts.Length > 0) ForgetVetted(State, variable);
        MayThrowHere();
    }

    /// <summary>Makes a variable one with another or with a cell; returns the node that gathers all its values.</summary>
    public FlowNode Share(Node at, Name variable)
    {
        if (_shared.TryGetValue(variable, out FlowNode? known)) return known;
        FlowNode? current = Read(at, variable);
        return _shared[variable] = new FlowNode().From(current);
    }

    public bool IsVetted(Expr expr) => State is { Facts.Length: > 0 } && Guards.CanBeVetted(expr) && State.Holds(TextOf(expr));

    /// <summary>From here on the expression is known to be harmless.</summary>
    public void Vet(Expr expr) => Vet(State, expr);

    /// <summary>Names something that a pack knows to have happened. It holds only where it has on every path.</summary>
    public static Name Fact(string description) => Name.Of(FactPrefix + description);

    public void Assume(Name fact) => State?.Assume(fact);

    public bool Holds(Name fact) => State?.Holds(fact) == true;

    /// <summary>A parameter's value, with whatever the packs say that a framework passes for it.</summary>
    internal FlowNode WithInjected(ParameterSyntax parameter, FlowNode value)
    {
        foreach (ITaintPack pack in Analysis.Packs) value.From(pack.Parameter(this, parameter));
        return value;
    }

    internal FlowSummary Summarise()
    {
        State = new Variables();
        if (Body.Function is { } function) Writes.BindParameters(function);
        foreach (ITaintPack pack in Analysis.Packs) pack.Enter(this);
        VisitAll(Body.Statements);
        State = Join(Returned, State);
        if (Body.Function is { } done) Writes.OutputReferences(done);
        return Graph.Summary;
    }

    internal void Yield(FlowNode? value) => _result.From(value);

    /// <summary>Walks a closure's body in place, with its own variables, sending what it returns to <paramref name="result"/>.</summary>
    internal void Inline(Closure closure, FlowNode result, Action bind)
    {
        (Variables? around, Variables? returned, FlowNode outer) = (State, Returned, _result);
        KeyValuePair<Name, FlowNode>[] hidden = [.. _shared.Where(each => !closure.IsArrow && !Array.Exists(closure.Uses, use => use.Variable.Name == each.Key))];
        foreach ((Name name, _) in hidden) _shared.Remove(name);
        State = around is null ? new Variables() : closure.IsArrow ? around.Copy() : Captured(closure, around);
        _result = result;
        bind();
        VisitAll(closure.Function.Body ?? []);
        (State, Returned, _result) = (around, returned, outer);
        foreach ((Name name, FlowNode node) in hidden) _shared[name] = node;
    }

    internal void Branch(Expr condition, Action whenTrue, Action whenFalse) => Either(condition, whenTrue, whenFalse);

    internal void Optionally(Action action) => Maybe(action);

    internal void EndPath() => State = null;

    protected override Variables Copy(Variables state) => state.Copy();

    protected override bool Absorb(Variables target, Variables other) => target.Absorb(other);

    protected override Variables? Restart() => base.Restart() ?? new Variables();

    protected override (Variables? True, Variables? False) Test(Expr condition)
    {
        (Variables? whenTrue, Variables? whenFalse) = base.Test(condition);
        if (Guards.Vetted(this, condition) is var (subject, holdsWhenTrue)) Vet(holdsWhenTrue ? whenTrue : whenFalse, subject);
        foreach (ITaintPack pack in Analysis.Packs) if (pack.ShownBy(this, condition) is var (fact, outcome)) (outcome ? whenTrue : whenFalse)?.Assume(fact);
        if (Guards.FlagIndex(this, condition) is { } flag)
        {
            Graph.Summary.GuardedParameters |= 1UL << flag;
            Restrict(whenTrue, condition, flag, true);
            Restrict(whenFalse, condition, flag, false);
        }
        return (whenTrue, whenFalse);
    }

    protected override void BindEntry(ForeachStatement loop)
    {
        FlowNode subject = Graph.Node(loop, FlowOp.Pass);
        if (loop.Key is not null) Writes.Assign(loop.Key, Graph.Apply(loop, FlowOp.Read, subject, PathKeys.Keys));
        Writes.Assign(loop.Value, Graph.Apply(loop, FlowOp.Read, subject, PathKeys.AnyElement));
        if (loop is { ByReference: true, Value: Variable alias }) Writes.Add(loop.Subject, Graph.Apply(loop, FlowOp.Wrap, Share(alias, alias.Name), PathKeys.AnyElement));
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
                foreach (Expr value in echo.Values) Values.Output(value, "echo");
                break;
            case ReturnStatement { Value: { } value } statement:
                _result.From(Graph.Keep(statement, Values.Of(value), statement.Docs is [.., var above] ? ~AnnotatedModels.EscapedBy(Body.File.Read(above), Analysis.Kinds) : TaintKinds.All));
                break;
            case ForeachStatement loop:
                Graph.Node(loop, FlowOp.Pass).From(Calls.Iterate(loop.Subject));
                break;
            case CatchClause { Variable: { } variable }:
                Bind(variable.Name, null);
                break;
            case GlobalStatement global:
                foreach (Variable each in global.Variables.OfType<Variable>()) Writes.BindCell(each, Cells.Global(each.Name.Text));
                break;
            case StaticStatement statics:
                foreach (StaticVariable each in statics.Variables) Writes.BindCell(each.Variable, Cells.StaticVariable(Graph.Summary.Key, each.Variable.Name));
                break;
            case UnsetStatement unset:
                foreach (Expr target in unset.Targets) Writes.Assign(target, null);
                break;
        }
    }

    private static void ForgetVetted(Variables state, Name variable) =>
        state.Facts = Array.FindAll(state.Facts, fact => !fact.Text.AsSpan(1).StartsWith(variable.Text));

    private Name TextOf(Expr expr) => Name.Of(Graph.File.Bytes.AsSpan(expr.Start, expr.Span.Length));

    private int SlotOf(Name variable) => _slots.TryGetValue(variable, out int slot) ? slot : _slots[variable] = _slots.Count;

    private Variables Captured(Closure closure, Variables around)
    {
        var inside = new Variables { Facts = Array.FindAll(around.Facts, fact => fact.Text.StartsWith(FactPrefix, StringComparison.Ordinal)) };
        foreach (int slot in closure.Uses.Select(use => use.Variable.Name).Append(Known.This).Select(SlotOf)) inside[slot] = around[slot];
        return inside;
    }

    private void Vet(Variables? state, Expr expr)
    {
        if (expr is Variable variable) state?[SlotOf(variable.Name)] = [];
        else if (Guards.CanBeVetted(expr)) state?.Assume(TextOf(expr));
    }

    /// <summary>Under a test of a bool parameter, values flow only for the callers that can have passed that value.</summary>
    private void Restrict(Variables? state, Expr condition, int flag, bool value)
    {
        for (int slot = 0; slot < state?.SlotCount; slot++)
        {
            if (state[slot].Length == 0) continue;
            FlowNode guard = Graph.Indexed(condition, FlowOp.Guard, flag, value ? 1UL : 0UL, slot);
            foreach (FlowNode write in state[slot]) guard.From(write);
            state[slot] = [guard];
        }
    }
}
