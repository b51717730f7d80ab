using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>
/// A forward data-flow analysis over a body's syntax. It knows PHP's control flow; a subclass gives the state, its join,
/// and what expressions do to it. States must only grow, so that loops converge. Closures and classes are not entered.
/// </summary>
/// <param name="model">Tells which calls never return; null for a body that was not checked.</param>
public abstract class FlowWalker<TState>(SemanticModel? model) : SyntaxWalker
    where TState : class
{
    private sealed class Jumps
    {
        public TState? Breaks { get; set; }
        public TState? Continues { get; set; }
    }

    private const int MostRounds = 8;

    private readonly List<Jumps> _jumps = [];
    private readonly List<Jumps> _tries = [];
    private int _openFinallies;

    /// <summary>Null where no execution gets.</summary>
    protected TState? State { get; set; }

    /// <summary>The states at each <c>return</c>, joined.</summary>
    protected TState? Returned { get; set; }

    protected abstract TState Copy(TState state);

    /// <summary>Makes <paramref name="target"/> cover <paramref name="other"/> too; false if it already did.</summary>
    protected abstract bool Absorb(TState target, TState other);

    /// <summary>Any node that is not control flow. For a <c>foreach</c> it visits only the subject, and for a <c>catch</c> only the variable.</summary>
    protected abstract void Step(Node node);

    /// <summary>Evaluates a condition. An override may give the two outcomes different states.</summary>
    protected virtual (TState? True, TState? False) Test(Expr condition)
    {
        Recursion.Guard();
        if (condition is Unary { Operator: UnaryOperator.Not } not)
        {
            (TState? whenTrue, TState? whenFalse) = Test(not.Operand);
            return (whenFalse, whenTrue);
        }
        if (condition is Binary { Operator: BinaryOperator.And or BinaryOperator.Or } logical)
        {
            (TState? leftTrue, TState? leftFalse) = Test(logical.Left);
            State = logical.Operator == BinaryOperator.And ? leftTrue : leftFalse;
            (TState? rightTrue, TState? rightFalse) = Test(logical.Right);
            return logical.Operator == BinaryOperator.And ? (rightTrue, Join(leftFalse, rightFalse)) : (Join(leftTrue, rightTrue), rightFalse);
        }
        Visit(condition);
        return (Fork(), condition is ConstantFetch { Name.Resolved.Text: "true" } or IntLiteral { Value: not 0 } ? null : State);
    }

    /// <summary>At the start of each round of a <c>foreach</c>, whose subject has been visited: gives the key and value their values.</summary>
    protected abstract void BindEntry(ForeachStatement loop);

    protected TState? Fork() => State is null ? null : Copy(State);

    /// <summary>May reuse either argument.</summary>
    protected TState? Join(TState? a, TState? b)
    {
        if (a is not null && b is not null)
            Absorb(a, b);
        return a ?? b;
    }

    /// <summary>To be called after each change of state: an exception may carry it into a <c>catch</c>.</summary>
    protected void MayThrowHere()
    {
        foreach (Jumps open in _tries)
            open.Breaks = Join(open.Breaks, Fork());
    }

    public override void Visit(Node node)
    {
        Recursion.Guard();
        if (State is null && node.Kind is NodeKind.Label or NodeKind.Namespace)
            State = Restart();
        if (State is null)
            return;
        if (node is Expr expr)
            VisitExpression(expr);
        else
            VisitOther(node);
    }

    private void VisitExpression(Expr expr)
    {
        if (expr is Binary { Operator: BinaryOperator.And or BinaryOperator.Or })
        {
            (TState? whenTrue, TState? whenFalse) = Test(expr);
            State = Join(whenTrue, whenFalse);
            return;
        }

        Step(expr);
        if (
            expr.Kind is NodeKind.Throw or NodeKind.Exit
            || (
                expr.Kind is NodeKind.FunctionCall or NodeKind.MethodCall or NodeKind.StaticCall or NodeKind.New
                && expr is CallExpr { IsFirstClassCallable: false }
                && model?.TargetsOf(expr) is [FunctionSymbol { Signature.Return.IsNever: true }]
            )
        )
            State = null;
    }

    private void VisitOther(Node node)
    {
        switch (node)
        {
            case IfStatement branch:
                VisitIf(branch);
                break;
            case SwitchStatement choice:
                VisitSwitch(choice);
                break;
            case WhileStatement loop:
                VisitWhile(loop);
                break;
            case DoWhileStatement loop:
                VisitDoWhile(loop);
                break;
            case ForStatement loop:
                VisitFor(loop);
                break;
            case ForeachStatement loop:
                VisitForeach(loop);
                break;
            case BreakStatement jump when jump.Levels > 0 && jump.Levels <= _jumps.Count:
                (_jumps[^jump.Levels].Breaks, State) = (Join(_jumps[^jump.Levels].Breaks, State), null);
                break;
            case ContinueStatement jump when jump.Levels > 0 && jump.Levels <= _jumps.Count:
                (_jumps[^jump.Levels].Continues, State) = (Join(_jumps[^jump.Levels].Continues, State), null);
                break;
            case TryStatement attempt:
                VisitTry(attempt);
                break;
            case BlockStatement or NamespaceStatement or DeclareStatement:
                VisitChildren(node);
                break;
            case FunctionStatement or ClassStatement or ClassDeclaration:
                break;
            case ReturnStatement:
                Step(node);
                (Returned, State) = (Join(Returned, State), null);
                break;
            default:
                Step(node);
                break;
        }
    }

    /// <summary>The state at a label, where any <c>goto</c> may land.</summary>
    protected virtual TState? Restart() => Returned is null ? null : Copy(Returned);

    /// <summary>Runs two alternatives from the two outcomes of a condition.</summary>
    protected void Either(Expr condition, Action whenTrue, Action whenFalse)
    {
        (State, TState? otherwise) = Test(condition);
        if (State is not null)
            whenTrue();
        (TState? after, State) = (State, otherwise);
        if (State is not null)
            whenFalse();
        State = Join(after, State);
    }

    /// <summary>Runs something that may be skipped, such as the right side of <c>??</c>.</summary>
    protected void Maybe(Action action)
    {
        TState? skipped = Fork();
        if (State is not null)
            action();
        State = Join(skipped, State);
    }

    /// <summary>Runs the action for at most one of the alternatives, so that none sees what another has done.</summary>
    protected void MaybeOneOf<T>(IEnumerable<T> alternatives, Action<T> action)
    {
        (TState? entry, TState? after) = (Fork(), State);
        foreach (T each in entry is null ? [] : alternatives)
        {
            State = Copy(entry!);
            action(each);
            after = Join(after, State);
        }
        State = after;
    }

    private void VisitIf(IfStatement branch)
    {
        TState? after = Branch(branch.Condition, branch.Body);
        foreach (ElseIfClause clause in branch.ElseIfs)
            after = Join(after, Branch(clause.Condition, clause.Body));
        VisitAll(branch.Else?.Body ?? []);
        State = Join(after, State);
    }

    /// <summary>Gives the state after the body, and goes on as if the condition were false.</summary>
    private TState? Branch(Expr condition, Statement[] body)
    {
        (State, TState? otherwise) = Test(condition);
        VisitAll(body);
        (TState? after, State) = (State, otherwise);
        return after;
    }

    private void VisitSwitch(SwitchStatement choice)
    {
        Visit(choice.Subject);
        foreach (SwitchCase each in choice.Cases)
            if (each.Value is not null)
                Visit(each.Value);
        (TState? entry, State) = (State, null);
        var jumps = new Jumps();
        _jumps.Add(jumps);
        foreach (SwitchCase each in choice.Cases)
        {
            State = Join(State, entry is null ? null : EnterCase(choice, each, Copy(entry)));
            VisitAll(each.Body);
        }
        _jumps.Remove(jumps);
        State = Join(Join(State, Join(jumps.Breaks, jumps.Continues)), Array.Exists(choice.Cases, each => each.Value is null) ? null : Skipped());

        TState? Skipped() => entry is null ? null : EnterCase(choice, null, entry);
    }

    /// <summary>The state when a case is jumped to, and not fallen into; without a case, when none is.</summary>
    protected virtual TState EnterCase(SwitchStatement choice, SwitchCase? taken, TState state) => state;

    private void VisitWhile(WhileStatement loop) => Loop(jumps => Round(jumps, loop.Condition, loop.Body));

    private void VisitDoWhile(DoWhileStatement loop) =>
        Loop(jumps =>
        {
            Round(jumps, null, loop.Body);
            (State, TState? exit) = Test(loop.Condition);
            return exit;
        });

    private void VisitFor(ForStatement loop)
    {
        VisitAll(loop.Init);
        Loop(jumps =>
        {
            foreach (Expr condition in loop.Conditions.SkipLast(1))
                Visit(condition);
            TState? exit = Round(jumps, loop.Conditions.LastOrDefault(), loop.Body);
            VisitAll(loop.Steps);
            return exit;
        });
    }

    private void VisitForeach(ForeachStatement loop)
    {
        Step(loop);
        Loop(jumps =>
        {
            TState? exit = Fork();
            BindEntry(loop);
            Round(jumps, null, loop.Body);
            return exit;
        });
    }

    private TState? Round(Jumps jumps, Expr? condition, Statement[] body)
    {
        TState? exit = null;
        if (condition is not null)
            (State, exit) = Test(condition);
        VisitAll(body);
        (State, jumps.Continues) = (Join(State, jumps.Continues), null);
        return exit;
    }

    private void Loop(Func<Jumps, TState?> round)
    {
        if (State is not { } head)
            return;
        var jumps = new Jumps();
        _jumps.Add(jumps);
        TState? exit;
        int rounds = 0,
            most = _jumps.Count > 4 ? 2 : MostRounds;
        do
        {
            State = Copy(head);
            exit = round(jumps);
        } while (State is not null && Absorb(head, State) && ++rounds < most);
        _jumps.Remove(jumps);
        State = Join(exit, jumps.Breaks);
    }

    private void VisitTry(TryStatement attempt)
    {
        var thrown = new Jumps { Breaks = Fork() };
        _tries.Add(thrown);
        VisitAll(attempt.Body);
        (TState? after, TState interrupted) = (State, Copy(thrown.Breaks!));
        foreach (CatchClause clause in attempt.Catches)
        {
            State = Copy(interrupted);
            Step(clause);
            VisitAll(clause.Body);
            after = Join(after, State);
        }
        _tries.Remove(thrown);
        State = after;
        if (attempt.Finally is not { } block)
            return;

        // The block is walked for each way in. Inside another such block the ways are joined, or the walks would multiply.
        if (_openFinallies++ == 0)
        {
            State = thrown.Breaks;
            VisitAll(block);
        }
        State = _openFinallies > 1 ? Join(after, thrown.Breaks) : after;
        VisitAll(block);
        State = after is null ? null : State;
        _openFinallies--;
    }
}
