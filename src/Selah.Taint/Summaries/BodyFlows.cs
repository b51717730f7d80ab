using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;
using Variables = System.Collections.Generic.Dictionary<Selah.Syntax.Name, Selah.Taint.FlowNode[]>;

namespace Selah.Taint;

/// <summary>
/// Walks one body and builds its summary. The state maps each variable to the assignments that may have set it. A key that
/// starts with <c>$</c> is instead a piece of source text, such as <c>$_GET['id']</c>, that a condition has shown to be harmless.
/// </summary>
public sealed class BodyFlows : FlowWalker<Variables>
{
    private const string FactPrefix = "$ ";

    // Variables that are bound by reference: every write may be seen by every read.
    private readonly Dictionary<Name, FlowNode> _shared = [];
    private FlowNode _result;
    private bool _hasVetted;

    internal BodyFlows(TaintAnalysis analysis, CheckedBody body) : base(body.Model)
    {
        (Analysis, Body, Locals) = (analysis, body, new Locals(body.Statements));
        Graph = new GraphBuilder(new FlowSummary(body.Function is null ? null : KeyOf(body.Function)), body.File.Source);
        _result = new FlowNode(Graph.Summary, FlowOp.Output) { Index = FlowSummary.Result };
        (Values, Writes, Calls, Closures) = (new ValueFlows(this), new WriteFlows(this), new CallFlows(this), new ClosureFlows(this));
    }

    public TaintAnalysis Analysis { get; }
    public CheckedBody Body { get; }
    public GraphBuilder Graph { get; }
    public Locals Locals { get; }
    public ValueFlows Values { get; }
    public WriteFlows Writes { get; }
    public CallFlows Calls { get; }
    public ClosureFlows Closures { get; }

    /// <summary>What packs need to remember while they see this body.</summary>
    public Dictionary<object, object> PackState { get; } = [];

    public static Name KeyOf(FunctionSymbol function) => function.Id;

    public PhpType? TypeOf(Expr expr) => Body.Model.TypeOf(expr);

    public FlowNode? Read(Node at, Name variable)
    {
        FlowNode[] writes = State?.GetValueOrDefault(variable) ?? [];
        FlowNode? shared = _shared.GetValueOrDefault(variable);
        if (writes.Length < 2 && (shared is null || writes.Length == 0)) return writes.Length == 0 ? shared : writes[0];
        FlowNode join = Graph.Node(at, FlowOp.Pass, variable).From(shared);
        foreach (FlowNode write in writes) join.From(write);
        return join;
    }

    public bool IsBound(Name variable) => State?.ContainsKey(variable) == true;

    public void Bind(Name variable, FlowNode? value)
    {
        if (State is null) return;
        State[variable] = value is null ? [] : [value];
        if (_shared.TryGetValue(variable, out FlowNode? shared)) shared.From(value);
        if (_hasVetted) foreach (Name vetted in State.Keys) if (vetted.Text.StartsWith('$') && vetted.Text.AsSpan(1).StartsWith(variable.Text)) State.Remove(vetted);
        MayThrowHere();
    }

    /// <summary>Makes a variable one with another or with a cell; returns the node that gathers all its values.</summary>
    public FlowNode Share(Node at, Name variable)
    {
        if (_shared.TryGetValue(variable, out FlowNode? known)) return known;
        FlowNode? current = Read(at, variable);
        return _shared[variable] = new FlowNode(Graph.Summary, FlowOp.Pass).From(current);
    }

    public bool IsVetted(Expr expr) => State is not null && Guards.CanBeVetted(expr) && _hasVetted && State.ContainsKey(Name.Of(Graph.File.Text(expr.Span)));

    /// <summary>From here on the expression is known to be harmless.</summary>
    public void Vet(Expr expr) => Vet(State, expr);

    /// <summary>Names something that a pack knows to have happened. It holds only where it has on every path.</summary>
    public static Name Fact(string description) => Name.Of(FactPrefix + description);

    public void Assume(Name fact) => Assume(State, fact);

    public bool Holds(Name fact) => IsBound(fact);

    /// <summary>A parameter's value, with whatever the packs say that a framework passes for it.</summary>
    internal FlowNode WithInjected(ParameterSyntax parameter, FlowNode value) => Analysis.Packs.Aggregate(value, (node, pack) => node.From(pack.Parameter(this, parameter)));

    internal FlowSummary Summarise()
    {
        State = [];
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
        State = around is null ? [] : new Variables(around.Where(each => closure.IsArrow || each.Key == Known.This || each.Key.Text.StartsWith(FactPrefix, StringComparison.Ordinal) || Array.Exists(closure.Uses, use => use.Variable.Name == each.Key)));
        _result = result;
        bind();
        VisitAll(closure.Function.Body ?? []);
        (State, Returned, _result) = (around, returned, outer);
        foreach ((Name name, FlowNode node) in hidden) _shared[name] = node;
    }

    internal void Branch(Expr condition, Action whenTrue, Action whenFalse) => Either(condition, whenTrue, whenFalse);

    internal void Optionally(Action action) => Maybe(action);

    internal void EndPath() => State = null;

    protected override Variables Copy(Variables state) => new(state);

    protected override bool Absorb(Variables target, Variables other)
    {
        bool changed = false;
        if (_hasVetted) foreach (Name key in target.Keys) if (key.Text.StartsWith('$') && !other.ContainsKey(key)) changed |= target.Remove(key);
        foreach ((Name name, FlowNode[] theirs) in other)
        {
            FlowNode[] mine = target.GetValueOrDefault(name, []);
            if (mine == theirs) continue;
            FlowNode[] both = mine;
            foreach (FlowNode write in theirs) if (!Includes(mine, write)) both = [.. both, write];
            if (both == mine) continue;
            target[name] = both;
            changed = true;
        }
        return changed;
    }

    protected override Variables? Restart() => base.Restart() ?? [];

    protected override (Variables? True, Variables? False) Test(Expr condition)
    {
        (Variables? whenTrue, Variables? whenFalse) = base.Test(condition);
        if (Guards.Vetted(this, condition) is var (subject, holdsWhenTrue)) Vet(holdsWhenTrue ? whenTrue : whenFalse, subject);
        foreach (ITaintPack pack in Analysis.Packs) if (pack.ShownBy(this, condition) is var (fact, outcome)) Assume(outcome ? whenTrue : whenFalse, fact);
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
                foreach (Variable each in global.Variables.OfType<Variable>()) Writes.BindCell(each, WriteFlows.GlobalCell(each.Name.Text));
                break;
            case StaticStatement statics:
                foreach (StaticVariable each in statics.Variables) Writes.BindCell(each.Variable, Name.Of($"static {Graph.Summary.Key} {each.Variable.Name}"));
                break;
            case UnsetStatement unset:
                foreach (Expr target in unset.Targets) Writes.Assign(target, null);
                break;
        }
    }

    private static bool Includes(FlowNode[] writes, FlowNode write)
    {
        foreach (FlowNode each in writes) if (each == write) return true;
        return false;
    }

    private void Assume(Variables? state, Name fact)
    {
        _hasVetted = true;
        state?[fact] = [];
    }

    private void Vet(Variables? state, Expr expr)
    {
        if (state is null || !(expr is Variable || Guards.CanBeVetted(expr))) return;
        _hasVetted |= expr is not Variable;
        state[expr is Variable variable ? variable.Name : Name.Of(Graph.File.Text(expr.Span))] = [];
    }

    /// <summary>Under a test of a bool parameter, values flow only for the callers that can have passed that value.</summary>
    private void Restrict(Variables? state, Expr condition, int flag, bool value)
    {
        foreach ((Name name, FlowNode[] writes) in state?.ToArray() ?? [])
        {
            if (writes.Length == 0) continue;
            FlowNode guard = Graph.Node(condition, FlowOp.Guard, Name.Of($"{value} {name}"), flag, value ? 1UL : 0UL);
            foreach (FlowNode write in writes) guard.From(write);
            state![name] = [guard];
        }
    }
}
