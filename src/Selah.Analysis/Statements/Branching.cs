using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>if</c>, <c>switch</c>, <c>match</c> and the ternary operator.</summary>
internal static class Branching
{
    public static void CheckIf(Checker c, IfStatement statement)
    {
        FlowState? before = MixedAssignments.BeforeTest(c);
        if (before is not null && statement is { ElseIfs: [], Else.Body: [.., ReturnStatement or ExpressionStatement { Expression: Throw or Exit }] })
        {
            CheckVettingIf(c, statement, before);
            return;
        }
        FlowState after = Arm(c, statement.Condition, statement.Body);
        foreach (ElseIfClause clause in statement.ElseIfs)
            after = c.Join(after, Arm(c, clause.Condition, clause.Body));
        if (after.IsDead && statement.ElseIfs is [])
            MixedAssignments.WithdrawVetted(c, before);
        if (statement.Else is not null)
            Statements.CheckBlock(c, statement.Else.Body);
        c.Flow = c.Join(after, c.Flow);
    }

    /// <summary>Only what passes the condition goes on.</summary>
    private static void CheckVettingIf(Checker c, IfStatement statement, FlowState before)
    {
        Branches branches = Conditions.Check(c, statement.Condition);
        c.Flow = branches.True;
        MixedAssignments.WithdrawVetted(c, before);
        Statements.CheckBlock(c, statement.Body);
        (FlowState after, c.Flow) = (c.Flow, branches.False);
        Statements.CheckBlock(c, statement.Else!.Body);
        c.Flow = c.Join(after, c.Flow);
    }

    /// <summary>Returns the state after the body, and leaves the flow where the condition was false.</summary>
    private static FlowState Arm(Checker c, Expr condition, Statement[] body)
    {
        Branches branches = Conditions.Check(c, condition);
        c.Flow = branches.True;
        Statements.CheckBlock(c, body);
        (FlowState after, c.Flow) = (c.Flow, branches.False);
        return after;
    }

    public static PhpType CheckTernary(Checker c, Ternary ternary)
    {
        Branches branches = Conditions.Check(c, ternary.Condition);
        c.Flow = branches.True;
        PhpType first = ternary.Then is null ? Truthiness.Keep(c.TypeOf(ternary.Condition), true) : c.Check(ternary.Then);
        (FlowState afterFirst, c.Flow) = (c.Flow, branches.False);
        PhpType second = c.Check(ternary.Else);
        c.Flow = c.Join(afterFirst, c.Flow);
        return Truthiness.Of(c.TypeOf(ternary.Condition)) switch
        {
            true => first,
            false => second,
            null => c.Union(first, second),
        };
    }

    public static void CheckSwitch(Checker c, SwitchStatement statement)
    {
        var subject = new CaseSubject(c, statement.Subject, null);
        var entries = new FlowState?[statement.Cases.Length];
        for (int i = 0; i < entries.Length; i++)
            if (statement.Cases[i].Value is { } value)
                entries[i] = subject.Test(value);

        // Whatever its position, the default is taken only after every case has failed.
        int fallback = Array.FindIndex(statement.Cases, each => each.Value is null);
        FlowState unmatched = c.Flow;
        bool standsAlone = fallback == 0 || (fallback > 0 && statement.Cases[fallback - 1].Body is not []);
        if (standsAlone && subject.IsExhausted && statement.Cases[fallback].Body is not [ExpressionStatement { Expression: Throw }])
            c.Report(
                IssueKind.ParadoxicalCondition,
                statement.Cases[fallback],
                "The cases cover every value, so the default is never taken",
                finer: subject.IsDeduced || subject.FromDocblock || subject.IsEnum
            );
        if (fallback >= 0)
            entries[fallback] = unmatched;

        var target = new JumpTarget(isLoop: false);
        c.Body.JumpTargets.Add(target);
        c.Flow = unmatched.DeadFork();
        for (int i = 0; i < entries.Length; i++)
        {
            c.Flow = c.Join(c.Flow, entries[i] ?? unmatched.Fork());
            Statements.CheckBlock(c, statement.Cases[i].Body);
        }
        c.Body.JumpTargets.Remove(target);
        c.Flow = c.Join(target.Breaks, c.Flow);
        if (fallback < 0 && !subject.IsExhausted)
            c.Flow = c.Join(unmatched, c.Flow);
    }

    public static PhpType CheckMatch(Checker c, Match match)
    {
        var subject = new CaseSubject(c, match.Subject, match);
        var result = new UnionBuilder(c.Symbols);
        FlowState? after = null;
        foreach (MatchArm arm in match.Arms.OrderBy(arm => arm.Conditions.Length == 0))
        {
            FlowState? entry = null;
            foreach (Expr condition in arm.Conditions)
                entry = c.Join(entry, subject.Test(condition, arm));
            if (entry is null && subject.IsExhausted && arm.Body is not Throw && !subject.FromDocblock)
                c.Report(
                    IssueKind.TypeDoesNotContainType,
                    arm.Body,
                    "The other arms cover every value, so the default is never taken",
                    finer: subject.IsDeduced || subject.IsEnum
                );
            FlowState rest = c.Flow;
            c.Flow = entry ?? rest.Fork();
            if (c.Body.Discarded == match)
                c.Body.Discarded = null;
            result.Add(Closures.CheckInPlace(c, arm.Body));
            (after, c.Flow) = (c.Join(after, c.Flow), rest);
        }
        if (!Array.Exists(match.Arms, arm => arm.Conditions.Length == 0) && (match.Arms.Length == 0 || subject.HasListableRest))
        {
            c.Report(IssueKind.UnhandledMatchCondition, match.Subject, $"No arm handles {subject.Rest}");
        }
        c.Flow = after ?? c.Flow;
        return match.Arms.Length == 0 ? PhpType.Mixed : result.Build();
    }
}
