using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// A loop's body is checked again until the state at its head stops growing. From the second round on, what keeps growing
/// is extrapolated, and the rounds are bounded. Only the findings of the last round are kept.
/// </summary>
internal static class Loops
{
    private const int MostRounds = 6,
        DeepLoop = 4,
        MostRoundsWhenDeep = 2;

    public static void CheckWhile(Checker c, WhileStatement loop) => Run(c, new JumpTarget(isLoop: true), target =>
        {
            FlowState exit = Enter(c, loop.Condition);
            CheckBody(c, loop.Body, target);
            return exit;
        });

    public static void CheckDoWhile(Checker c, DoWhileStatement loop) => Run(c, new JumpTarget(isLoop: true), target =>
        {
            CheckBody(c, loop.Body, target);
            return c.Flow.IsDead ? c.Flow.Fork() : Enter(c, loop.Condition);
        });

    public static void CheckFor(Checker c, ForStatement loop)
    {
        foreach (Expr init in loop.Init)
            c.Check(init);
        Name[] counters =
        [
            .. loop
                .Steps.Select(step => (step as IncDec)?.Target)
                .OfType<Variable>()
                .Select(counter => counter.Name)
                .Where(name => loop.Init.Any(init => init is Assignment { Target: Variable first } && first.Name == name)),
        ];
        bool runsOnce = loop.Conditions is [.., var first] && HoldsAtFirst(c, first);
        Run(c, new JumpTarget(isLoop: true) { Counters = counters }, target =>
        {
            foreach (Expr condition in loop.Conditions.SkipLast(1))
                c.Check(condition);
            FlowState exit = loop.Conditions is [.., var last] ? Enter(c, last) : c.Flow.DeadFork();
            CheckBody(c, loop.Body, target);
            foreach (Expr step in loop.Steps)
                Step(c, step, loop.Conditions.LastOrDefault());
            if (!runsOnce || exit.IsDead)
                return exit;

            // The loop cannot end before its body has run, so leave from the state after the steps.
            FlowState back = c.Flow.Fork();
            exit = back.IsDead ? back.Fork() : Enter(c, loop.Conditions[^1]);
            c.Flow = back;
            return exit;
        });
    }

    /// <param name="round">Checks one round from the head; it leaves the flow at the back edge and returns the state on leaving.</param>
    public static void Run(Checker c, JumpTarget target, Func<JumpTarget, FlowState> round)
    {
        FlowState head = c.Flow,
            exit;
        int mark = c.Issues.Mark,
            rounds = c.Body.JumpTargets.Count >= DeepLoop ? MostRoundsWhenDeep : MostRounds;
        c.Body.JumpTargets.Add(target);
        for (int i = 1; ; i++)
        {
            (target.Breaks, target.Continues, target.Round, target.OwesRound, c.Flow) = (null, null, i, false, head.Fork());
            exit = round(target);
            if (i == rounds || !(head.Absorb(c.Flow, c.Types, extrapolate: i > 1) || target.OwesRound))
                break;
            c.Issues.Rewind(mark);
        }
        c.Body.JumpTargets.Remove(target);
        c.Flow = c.Join(target.Breaks, exit);
    }

    public static void CheckBody(Checker c, Statement[] body, JumpTarget target)
    {
        Statements.CheckBlock(c, body);
        c.Flow = c.Join(target.Continues, c.Flow);
    }

    public static void Jump(Checker c, Statement statement, int levels)
    {
        List<JumpTarget> targets = c.Body.JumpTargets;
        if (levels < 1 || levels > targets.Count)
            c.Report(IssueKind.ContinueOutsideLoop, statement, "There is no loop here to jump out of");
        else if (targets[^levels] is { IsLoop: true } loop && statement.Kind == NodeKind.Continue)
            loop.Continues = c.Join(loop.Continues, c.Flow.Fork());
        else
            targets[^levels].Breaks = c.Join(targets[^levels].Breaks, c.Flow.Fork());
        c.Flow.IsDead = true;
    }

    /// <summary>A counter that goes up by one while it is below a limit gets no further than the limit.</summary>
    private static void Step(Checker c, Expr step, Expr? condition)
    {
        PhpType after = c.Check(step);
        if (
            step is not IncDec { Increment: true, Prefix: var prefix, Target: Variable counter }
            || condition is not Binary { Operator: BinaryOperator.Less or BinaryOperator.LessOrEqual, Left: Variable tested } test
            || tested.Name != counter.Name
            || c.TypeOf(test.Right).IntValue is not (< long.MaxValue and long limit)
        )
            return;
        long last = test.Operator == BinaryOperator.Less ? limit : limit + 1;
        if (prefix || after.Single is not IntAtom before || before.Max >= last)
            return;
        Variables.Bind(c, c.Body.Places.Variable(counter.Name), new IntAtom(before.Min + (before.Min == long.MinValue ? 0 : 1), last));
    }

    private static FlowState Enter(Checker c, Expr condition)
    {
        Branches branches = Conditions.Check(
            c,
            condition,
            new Site(condition) { IsQuiet = condition is ConstantFetch or IntLiteral, AllowsRisk = true }
        );
        c.Flow = branches.True;
        branches.False.IsDead |= condition is ConstantFetch or IntLiteral && Truthiness.Of(c.TypeOf(condition)) == true;
        c.Flow.IsDead |= condition is ConstantFetch or IntLiteral && Truthiness.Of(c.TypeOf(condition)) == false;
        return branches.False;
    }

    /// <summary>Whether a counter starts on the near side of its limit.</summary>
    private static bool HoldsAtFirst(Checker c, Expr condition)
    {
        if (
            condition is not Binary { Operator: >= BinaryOperator.Less and <= BinaryOperator.GreaterOrEqual } comparison
            || RangeOf(comparison.Left) is not { } left
            || RangeOf(comparison.Right) is not { } right
        )
            return false;
        return comparison.Operator switch
        {
            BinaryOperator.Less => left.Max < right.Min,
            BinaryOperator.LessOrEqual => left.Max <= right.Min,
            BinaryOperator.Greater => left.Min > right.Max,
            _ => left.Min >= right.Max,
        };

        IntAtom? RangeOf(Expr operand) =>
            operand is IntLiteral literal ? new IntAtom(literal.Value, literal.Value)
            : operand is Variable variable && c.Flow[c.Body.Places.Variable(variable.Name)]?.Type is { Kinds: Kinds.Int } type ? Widening.Hull(type)
            : null;
    }
}
