using System.Diagnostics;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// A loop's body is checked again until the state at its head stops growing; only the findings of the last round are kept. A variable
/// that keeps growing is widened in stages up to <c>mixed</c>, and clauses are only ever dropped, so the rounds are finite.
/// </summary>
internal static class Loops
{
    /// <summary>A loop inside this many others resumes from its last fixed point, or the rounds would multiply with the depth.</summary>
    private const int ResumingDepth = 2;

    public static void CheckWhile(Checker c, WhileStatement loop) => Run(c, loop, new JumpTarget(isLoop: true), target =>
        {
            FlowState exit = Enter(c, loop.Condition);
            CheckBody(c, loop.Body, target);
            return exit;
        });

    public static void CheckDoWhile(Checker c, DoWhileStatement loop) => Run(c, loop, new JumpTarget(isLoop: true), target =>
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
        Run(c, loop, new JumpTarget(isLoop: true) { Counters = counters }, target =>
        {
            foreach (Expr condition in loop.Conditions.SkipLast(1))
                c.Check(condition);
            FlowState exit = loop.Conditions is [.., var last] ? Enter(c, last) : c.Flow.DeadFork();
            CheckBody(c, loop.Body, target);
            foreach (Expr step in loop.Steps)
                c.Check(step);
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
    public static void Run(Checker c, Statement loop, JumpTarget target, Func<JumpTarget, FlowState> round)
    {
        FlowState head = c.Flow,
            exit;
        (int mark, int first) = (c.Issues.Mark, 1);
        bool resumes = c.Body.JumpTargets.Count(outer => outer.IsLoop) >= ResumingDepth;
        if (resumes && c.Body.LoopHeads.TryGetValue(loop, out FlowState? earlier))
            (head, first) = (c.Join(head, earlier), 2);
        c.Body.JumpTargets.Add(target);
        Dictionary<int, int> growth = [];
        for (int i = first; ; i++)
        {
            (target.Breaks, target.Continues, target.Round, target.OwesRound, c.Flow) = (null, null, i, false, head.Fork());
            exit = round(target);
            if (!head.Absorb(c.Flow, c.Types, growth) && !target.OwesRound)
                break;
            Debug.Assert(i < 1000, "Widening ends every loop.");
            c.Issues.Rewind(mark);
        }
        if (resumes)
            c.Body.LoopHeads[loop] = head;
        Debug.Assert(c.Body.JumpTargets[^1] == target, "Loops and switches end in the order in which they began.");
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
        levels = Math.Max(levels, 1);
        if (levels > targets.Count)
            c.Report(IssueKind.ContinueOutsideLoop, statement, "There is no loop here to jump out of");
        else if (targets[^levels] is { IsLoop: true } loop && statement.Kind == NodeKind.Continue)
            loop.Continues = c.Join(loop.Continues, c.Flow.Fork());
        else
            targets[^levels].Breaks = c.Join(targets[^levels].Breaks, c.Flow.Fork());
        c.Flow.IsDead = true;
    }

    private static FlowState Enter(Checker c, Expr condition)
    {
        Branches branches = Conditions.Check(
            c,
            condition,
            new Site(condition) { IsQuiet = condition is ConstantFetch or IntLiteral, AllowsRisk = true, IsFinerPoint = true }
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
