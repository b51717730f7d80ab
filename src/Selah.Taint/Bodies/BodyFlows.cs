using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Walks one body and builds its graph. It keeps the variables and follows control flow; its parts know what expressions do.</summary>
/// <remarks>
/// A variable holds the nodes of the writes that may have set it. Each of those belongs to a piece of syntax, so there are finitely many
/// and a loop settles. The walk reads nothing of other bodies but their outlines: what a callee does is left to the solver.
/// </remarks>
public sealed class BodyFlows : FlowWalker<ReachingWrites>
{
    // Variables that are bound by reference: every write may be seen by every read.
    private readonly Dictionary<Name, FlowNode> _shared = [];
    private readonly NameMap<int> _slots = [];
    private FlowNode _result = new(FlowOp.Output) { Index = Ports.Result };
    private (Node Last, Action Action)? _roundEnd;
    private Dictionary<object, object>? _packState;

    internal BodyFlows(TaintAnalysis analysis, CheckedBody body, Key key, NodeMemo made, FlowPacker packer)
        : base(body.Model)
    {
        (Analysis, Body, Locals) = (analysis, body, new Locals(body.Statements));
        Graph = new GraphBuilder(new BodyGraph(key, body.Function?.Owner?.Name.Folded.Key ?? default), body.File.Source, made);
        (Values, Writes, Calls, Closures) = (new ValueFlows(this), new WriteFlows(this), new CallFlows(this), new ClosureFlows(this));
        (Guards, Checks, Exceptions, Texts) = (new Guards(this), new CheckFunctions(this), new ExceptionFlows(this), new TextFlows(this));
        (Keys, Tests, Includes, Classes) = (new KeyFlows(this), new ParameterTests(this), new IncludeFlows(this), new ClassFlows(this, packer));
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

    public TextFlows Texts { get; }

    /// <summary>The innermost closure whose code is being walked.</summary>
    public Closure? Closure { get; private set; }

    /// <summary>What packs need to remember while they see this body.</summary>
    public Dictionary<object, object> PackState => _packState ??= [];

    internal CheckFunctions Checks { get; }

    internal ExceptionFlows Exceptions { get; }

    public KeyFlows Keys { get; }

    internal ParameterTests Tests { get; }

    internal IncludeFlows Includes { get; }

    internal StoredColumns Columns => field ??= new StoredColumns(this);

    internal ClassFlows Classes { get; }

    /// <summary>The simple statement that is being walked, outside any closure.</summary>
    internal Statement? Statement { get; private set; }

    internal ReachingWrites? Current => State;

    /// <summary>The variables that have been bound so far, on any path.</summary>
    internal IEnumerable<Name> BoundNames => _slots.Keys;

    public static Key KeyOf(FunctionSymbol function) => function.Name.Folded.Key.And(function.Owner?.Name.Folded);

    public PhpType? TypeOf(Expr expr) => Body.Model.TypeOf(expr);

    public FlowNode? Read(Node at, Name variable)
    {
        FlowNode[] writes = WritesOf(variable);
        FlowNode? shared = _shared.Count == 0 ? null : _shared.GetValueOrDefault(variable);
        if (writes.Length < 2 && (shared is null || writes.Length == 0))
            return writes.Length == 0 ? shared : writes[0];
        FlowNode join = Graph.Gather(at, Purpose.Reading, variable.Key).From(shared);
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

    /// <summary>Notes something that is known to have happened. It holds only where it has on every path.</summary>
    public void Assume(Key happening) => State?.Learn(new Knowledge(new StableValue(happening), 0));

    public bool Holds(Key happening) => State?.About(happening) is not null;

    /// <summary>Goes on only with the paths on which a condition has this outcome.</summary>
    public void Require(Expr condition, bool outcome)
    {
        (Statement? branching, Tests.Branching) = (Tests.Branching, null);
        State = Test(condition) is var (whenTrue, whenFalse) && outcome ? whenTrue : whenFalse;
        Tests.Branching = branching;
    }

    public override void Visit(Node node)
    {
        Statement? outer = Tests.Branching;
        if (node is Statement statement)
            Tests.Branching = node.Kind is NodeKind.If or NodeKind.Switch ? statement : null;
        if (State is null || node.Kind is not (NodeKind.Try or NodeKind.Foreach))
            base.Visit(node);
        else
            VisitAround(node);
        if (State is not null && node is ForStatement counted)
            ElementLoops.After(this, counted);
        Tests.Branching = outer;
        if (_roundEnd is var (last, action) && node == last && State is not null)
            action();
    }

    internal FlowNode[] WritesOf(Name variable) => State is not null && _slots.TryGetValue(variable, out int slot) ? State[slot] : [];

    /// <summary>What is left of the value of an element, a property or a call, after what has been shown about it.</summary>
    internal FlowNode? Narrowed(Expr expr, FlowNode value) =>
        State is { Known.Length: > 0 } && StableValue.Of(this, expr) is { } subject && State.About(subject.Id) is { } known
            ? value.Keep(known.Kinds).Or(known.Replacement)
            : value;

    /// <summary>From here on the expression has only these of its kinds.</summary>
    internal void Narrow(Expr subject, ulong kinds)
    {
        if (subject is Variable variable && !Superglobals.IsInput(this, variable))
            Refine(variable, variable.Name, new Key(kinds), value => value.Keep(kinds));
        else if (State is not null && StableValue.Of(this, subject) is { } stable)
        {
            Knowledge? known = State.About(stable.Id);
            State.Learn(new Knowledge(stable, kinds & (known?.Kinds ?? TaintKinds.All), known?.Replacement.Keep(kinds)));
        }
    }

    /// <summary>From here on the expression is what a function makes of it.</summary>
    /// <param name="how">Tells apart the functions that are used on one piece of syntax.</param>
    internal void Narrow(Expr subject, Key how, Func<FlowNode, FlowNode?> change)
    {
        if (subject is Variable variable)
            Refine(variable, variable.Name, how, change);
        else if (State is not null && StableValue.Of(this, subject) is { } stable && Values.Of(subject) is { } value)
            State?.Learn(new Knowledge(stable, 0, change(Graph.Gather(subject, Purpose.Narrowed, how).From(value))));
    }

    /// <summary>Changes what a variable holds without counting as a write to it.</summary>
    internal void Refine(Node at, Name variable, Key how, Func<FlowNode, FlowNode?> change)
    {
        if (WritesOf(variable) is not [_, ..] writes)
            return;
        FlowNode all = Graph.Gather(at, Purpose.Narrowed, how.And(variable));
        FlowNode? left = change(all);
        foreach (FlowNode write in left is null ? [] : writes)
            all.From(write);
        State![SlotOf(variable)] = left is null ? [] : [left];
    }

    /// <summary>Does something in another state than the current one, and gives that state as it is afterwards.</summary>
    internal ReachingWrites? In(ReachingWrites? state, Action action)
    {
        (ReachingWrites? current, State) = (State, state);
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

    internal BodyGraph Walk()
    {
        State = new ReachingWrites();
        if (Body.Function is { } function)
            Writes.BindParameters(function);
        else
            Includes.EnterFile();
        foreach (ITaintPack pack in Analysis.Packs)
            pack.Enter(this);
        if (!PropertyHooks.WalkShortSetter(this))
            VisitAll(Body.Statements);
        Checks.Leave(null);
        State = Join(Returned, State);
        foreach (ITaintPack pack in Analysis.Packs)
            pack.Leave(this);
        if (Body.Function is { } done)
            Writes.OutputReferences(done);
        else
            Includes.LeaveFile();
        Checks.Finish();
        Classes.Finish();
        return Graph.Body;
    }

    internal void Yield(FlowNode? value) => _result.From(value);

    /// <summary>Walks a closure's body in place, with its own variables, sending what it returns to <paramref name="result"/>.</summary>
    internal void Inline(Closure closure, ReachingWrites? around, FlowNode result, Action bind)
    {
        (ReachingWrites? current, ReachingWrites? returned, FlowNode outer, Closure? enclosing) = (State, Returned, _result, Closure);
        KeyValuePair<Name, FlowNode>[] hidden =
        [
            .. _shared.Where(each => !closure.IsArrow && !Array.Exists(closure.Uses, use => use.Variable.Name == each.Key)),
        ];
        foreach ((Name name, _) in hidden)
            _shared.Remove(name);
        State =
            around is null ? new ReachingWrites()
            : closure.IsArrow ? around.Copy()
            : Captured(closure, around);
        (_result, Closure, Returned) = (result, closure, null);
        bind();
        VisitAll(closure.Function.Body ?? []);
        (State, Returned, _result, Closure) = (current, returned, outer, enclosing);
        foreach ((Name name, FlowNode node) in hidden)
            _shared[name] = node;
    }

    internal void Branch(Expr condition, Action whenTrue, Action whenFalse)
    {
        (Statement? branching, Tests.Branching) = (Tests.Branching, null);
        Either(condition, whenTrue, whenFalse);
        Tests.Branching = branching;
    }

    public void Optionally(Action action) => Maybe(action);

    internal void Alternatively<T>(IEnumerable<T> alternatives, Action<T> action) => MaybeOneOf(alternatives, action);

    internal void EndPath() => State = null;

    /// <summary>Walks a loop, doing something whenever the end of its body is reached.</summary>
    internal void AtEachRound(ForeachStatement loop, Action walk, Action action)
    {
        ((Node, Action)? outer, _roundEnd) = (_roundEnd, (loop.Body[^1], action));
        walk();
        _roundEnd = outer;
    }

    protected override ReachingWrites Copy(ReachingWrites state) => state.Copy();

    protected override bool Absorb(ReachingWrites target, ReachingWrites other) => target.Absorb(other);

    protected override ReachingWrites? Restart() => base.Restart() ?? new ReachingWrites();

    protected override (ReachingWrites? True, ReachingWrites? False) Test(Expr condition)
    {
        (ReachingWrites? whenTrue, ReachingWrites? whenFalse) = base.Test(condition);
        Vetting[] shown = Guards.ShownBy(condition);
        ParameterTest? test = Tests.Of(condition);
        CallExpr? tester = Guards.TestingCall(condition);
        if (shown is not [] || test is not null || tester is not null)
        {
            ReachingWrites? current = State;
            (whenTrue, whenFalse) = (Learn(whenTrue, true), Learn(whenFalse, false));
            State = current;
        }

        foreach (ITaintPack pack in Analysis.Packs)
            if (pack.ShownBy(this, condition) is var (happening, outcome))
                (outcome ? whenTrue : whenFalse)?.Learn(new Knowledge(new StableValue(happening), 0));
        return (whenTrue, whenFalse);

        ReachingWrites? Learn(ReachingWrites? state, bool outcome)
        {
            if ((State = state) is null)
                return null;
            Guards.ShowTest(tester, outcome);
            Guards.Apply(shown, outcome);
            if (test is { } passed)
                Tests.Assume(condition, passed with { Is = passed.Is == outcome });
            return State;
        }
    }

    protected override ReachingWrites EnterCase(SwitchStatement choice, SwitchCase? taken, ReachingWrites state) => In(state, () =>
        {
            if (taken?.Value is { } value)
                Guards.Select(choice.Subject, [value]);

            // Labels that share a body are taken together, as what they show must hold where they meet.
            int first = Array.IndexOf(choice.Cases, taken),
                last = first;
            while (first > 0 && choice.Cases[first - 1].Body is [])
                first--;
            while (last >= 0 && last < choice.Cases.Length - 1 && choice.Cases[last].Body is [])
                last++;
            Expr[] group = taken is null ? [] : [.. choice.Cases[first..(last + 1)].Select(each => each.Value).OfType<Expr>()];
            if (taken?.Value is not null || group is [])
                Tests.Select(choice.Subject, group, choice.Cases.Select(each => each.Value).OfType<Expr>());
        }) ?? new ReachingWrites();

    protected override void BindEntry(ForeachStatement loop)
    {
        FlowNode subject = Graph.Gather(loop, Purpose.Subject);
        if (loop.Key is not null)
            Writes.Assign(loop.Key, subject.At(PathKeys.Keys));
        Writes.Assign(loop.Value, subject.At(Keys.OfEntries(loop)));
        Classes.Assign(loop.Value, loop.Subject);
        if (loop.Value is Variable item)
            Writes.Aliases.NoteElement(item, loop.Subject);
    }

    protected override void Step(Node node)
    {
        if (node is Expr expr)
        {
            Values.Of(expr);
            return;
        }
        if (Closure is null)
            Statement = node is ExpressionStatement or EchoStatement or ReturnStatement ? (Statement)node : null;
        switch (node)
        {
            case ExpressionStatement { Expression: Assignment assignment, Docs: [.., var doc] }:
                Writes.Assign(assignment, AnnotatedModels.EscapedBy(Body.File.Read(doc), Analysis.Kinds));
                break;
            case ExpressionStatement statement:
                Visit(statement.Expression);
                Texts.NoteContentType(statement);
                break;
            case EchoStatement echo:
                foreach (Expr value in echo.Values)
                    Texts.Print(value, "echo");
                break;
            case InlineHtml html:
                Texts.PrintMarkup(html);
                break;
            case ReturnStatement statement:
                if (statement.Value is { } returned)
                    Return(statement, Values.Of(returned));
                Checks.Leave(statement.Value);
                break;
            case ForeachStatement loop:
                Graph.Gather(loop, Purpose.Subject).From(Calls.Iterate(loop.Subject));
                break;
            case CatchClause clause:
                Exceptions.Catch(clause);
                break;
            case GlobalStatement global:
                foreach (Variable each in global.Variables.OfType<Variable>())
                    Writes.BindGlobal(each);
                break;
            case StaticStatement statics:
                foreach (StaticVariable each in statics.Variables)
                    Writes.BindCell(each.Variable, Cells.StaticVariable(Graph.Body.Key, each.Variable.Name));
                break;
            case UnsetStatement unset:
                foreach (Expr target in unset.Targets)
                    Writes.Assign(target, null);
                break;
        }
    }

    private void VisitAround(Node node)
    {
        if (node is TryStatement attempt)
            Exceptions.Around(attempt, () => base.Visit(node));
        else
            ElementLoops.Around(this, (ForeachStatement)node, () => base.Visit(node));
    }

    private void Return(ReturnStatement statement, FlowNode? value)
    {
        Expr returned = statement.Value!;
        if (statement.Docs is [.., var above])
            value = value.Keep(~AnnotatedModels.EscapedBy(Body.File.Read(above), Analysis.Kinds));
        if (Closure is null && Body.Function is { } function)
        {
            Classes.Return(function, returned);
            if (TypeOf(returned)?.HasMixed == true)
                value = Values.WithAnyInstance(value, function.Signature.Return);
        }
        _result.From(value);
        if (value is not null)
            foreach (ITaintPack pack in Analysis.Packs)
                pack.Return(this, returned, value);
    }

    private int SlotOf(Name variable) => _slots.TryGetValue(variable, out int slot) ? slot : _slots[variable] = _slots.Count;

    private ReachingWrites Captured(Closure closure, ReachingWrites around)
    {
        var inside = new ReachingWrites { Known = Array.FindAll(around.Known, each => each.Subject.Root is null) };
        foreach (int slot in closure.Uses.Select(use => use.Variable.Name).Append(Known.This).Select(SlotOf))
            inside[slot] = around[slot];
        return inside;
    }
}
