using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A value of unknown type is reported where it is stored, unless a guard or an assertion then gives it one.</summary>
internal static class MixedAssignments
{
    public static void Report(Checker c, Expr target, PhpType value)
    {
        bool finer = value.IsExcused || c.Body.OpenArgumentLists > 0;
        Expr root = target;
        while (root is ArrayFetch element)
            root = element.Array;
        if (root is not Variable { Name.Text: not ['_', ..] } variable)
            return;
        if (root != target)
        {
            c.Report(IssueKind.MixedAssignment, target, $"The type of the value put into ${variable.Name} is unknown", finer: finer);
            return;
        }
        c.Report(IssueKind.MixedAssignment, variable, $"The type of the value assigned to ${variable.Name} is unknown", finer: finer);
        Place place = c.Body.Places.Variable(variable.Name);
        if (c.Issues.IsEnabled(IssueKind.MixedAssignment) && c.Flow[place] is not { MayBeUnset: false })
        {
            (c.Body.UnvettedVariables ??= []).TryAdd(place, variable);
        }
    }

    /// <summary>The state before a test, kept only if the test may vouch for something.</summary>
    public static FlowState? BeforeTest(Checker c) => c.Body.UnvettedVariables is { Count: > 0 } ? c.Flow.Fork() : null;

    /// <summary>To be called where the flow goes on only if the test has passed.</summary>
    public static void WithdrawVetted(Checker c, FlowState? before)
    {
        if (before is null || c.Body.UnvettedVariables is not { } unvetted)
            return;
        foreach ((Place place, Span assigned) in unvetted)
        {
            if (before[place] is not { Type.HasMixed: true } || c.Flow[place] is not { Type.HasMixed: false })
                continue;
            c.Issues.Withdraw(IssueKind.MixedAssignment, assigned);
            unvetted.Remove(place);
        }
    }
}
