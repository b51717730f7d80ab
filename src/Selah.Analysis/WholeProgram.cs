namespace Selah.Analysis;

/// <summary>The checks that need every file's result. They read nothing else.</summary>
public static class WholeProgram
{
    /// <param name="others">Findings of other whole-program passes, which suppressions have not yet been applied to.</param>
    public static IReadOnlyList<Finding> Check(IReadOnlyList<FileResult> results, AnalysisSettings settings, IIssuePolicy policy, IEnumerable<Finding>? others = null)
    {
        Dictionary<string, FileResult> byPath = results.ToDictionary(result => result.File.Path);
        var used = new HashSet<(FileResult, Suppression)>();
        var findings = new List<Finding>();
        foreach (Finding finding in (settings.FindUnusedCode ? UnusedCode.Find(results) : []).Concat(others ?? []))
        {
            FileResult? home = byPath.GetValueOrDefault(finding.File.Path);
            if (home?.Suppressions.FirstOrDefault(each => each.Hides(finding.Kind, finding.Span)) is { } suppression) used.Add((home, suppression));
            else if (policy.IsReported(finding.Kind, finding.File.Path)) findings.Add(finding);
        }
        if (!settings.FindUnusedPsalmSuppress) return findings;
        foreach (FileResult result in results.Where(each => policy.IsReported(IssueKind.UnusedPsalmSuppress, each.File.Path)))
        {
            findings.AddRange(result.Suppressions
                .Where(each => each.Kind is not (null or IssueKind.UnusedPsalmSuppress) && !result.UsedSuppressions.Contains(each) && !used.Contains((result, each)))
                .Where(each => !result.Suppressions.Any(other => other.Kind == IssueKind.UnusedPsalmSuppress && other.Hides(IssueKind.UnusedPsalmSuppress, each.NameSpan)))
                .Select(each => new Finding(IssueKind.UnusedPsalmSuppress, result.File, each.NameSpan, $"Nothing here raises {each.PluginIssue ?? each.Kind.ToString()}, so it needs no suppression")));
        }
        return findings;
    }
}
