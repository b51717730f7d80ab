using Selah.Fixer;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>The lines that follow the findings in a format for people.</summary>
/// <param name="Issues">Those that no baseline hides.</param>
internal sealed record RunSummary(Project Project, Outcome Outcome, IReadOnlyList<Issue> Issues, IReadOnlyList<Issue> Shown)
{
    public IEnumerable<string> Lines(TimeSpan? time)
    {
        yield return Verdict();
        var left = new HashSet<Issue>(Issues, ReferenceEqualityComparer.Instance);
        if (Outcome.Faults.Count == 0 && Outcome.Issues.Count(issue => issue.IsError && !left.Contains(issue)) is > 0 and var known)
            yield return $"Hidden: {Counted(known, "known error")} in the baseline, which --ignore-baseline shows.";
        if (Issues.Count(IsDoubtful) - Shown.Count(IsDoubtful) is > 0 and var doubtful)
            yield return $"Hidden: {Counted(doubtful, "taint finding")} of low confidence, which --show-info shows.";
        if (Shown.Count(issue => FileFixer.FixableKinds.Contains(issue.Kind)) is > 0 and var fixable)
            yield return $"--alter can fix up to {Counted(fixable, "finding")}. To see how, add --alter --issues=all --dry-run.";
        if (Project.Config is { TaintIsUnasked: true, Psalm: { } psalm })
            yield return $"Taint analysis is on, where {psalm.Name} has it off. To turn it off, set runTaintAnalysis=\"false\" in psalm.xml.";
        if (Project.Config is { IsForTaintAlone: true, Psalm: { } older })
            yield return $"Only taint findings are errors, as in {older.Name} with runTaintAnalysis=\"true\". To check types too, remove that attribute.";
        if (time is { } taken)
            yield return $"The check took {taken.TotalSeconds:F2} s.";
    }

    private static bool IsDoubtful(Issue issue) => issue is { IsError: false, Finding.Trace.Doubt: not null };

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private string Verdict()
    {
        var errors = Shown.Count(issue => issue.IsError);
        var rest = Shown.Count == errors ? "" : $" and {Counted(Shown.Count - errors, "other finding")}";
        if (Outcome.Faults.Count == 0)
            return $"{(errors == 0 ? "No errors" : Counted(errors, "error"))}{rest} found in {Counted(Project.CheckedFiles.Count, "file")}.";
        return Shown.Count == 0
            ? "The check is incomplete, so there may be errors."
            : $"The check is incomplete, so there may be more than {Counted(errors, "error")}{rest}.";
    }
}
