namespace Selah.Analysis;

/// <summary>Applies each file's suppressions to what the whole-program passes have found, and then finds those that nothing needed.</summary>
public static class WholeProgram
{
    public static IReadOnlyList<Finding> Suppress(
        IEnumerable<Finding> found,
        IReadOnlyList<FileResult> results,
        AnalysisSettings settings,
        IIssuePolicy policy
    )
    {
        Dictionary<string, FileResult> byPath = results.ToDictionary(result => result.File.Path);
        var used = new HashSet<(FileResult, Suppression)>();
        var open = new List<(Finding Finding, FileResult? Home)>();
        foreach (Finding finding in found)
        {
            FileResult? home = byPath.GetValueOrDefault(finding.File.Path);
            if (home?.Suppressions.FirstOrDefault(each => each.Hides(finding.Kind, finding.Span)) is { } suppression)
                used.Add((home, suppression));
            else
                open.Add((finding, home));
        }
        var exact = used.ToHashSet();
        var findings = new List<Finding>();
        foreach ((Finding finding, FileResult? home) in open)
        {
            if (home?.Suppressions.FirstOrDefault(each => each.MayMean(finding.Kind, finding.Span) && !exact.Contains((home, each))) is { } sibling)
                used.Add((home, sibling));
            else if (policy.IsReported(finding.Kind, finding.File.Path))
                findings.Add(finding);
        }
        if (!settings.FindUnusedPsalmSuppress)
            return findings;
        foreach (FileResult result in results.Where(each => policy.IsReported(IssueKind.UnusedPsalmSuppress, each.File.Path)))
        {
            findings.AddRange(
                result
                    .Suppressions.Where(each =>
                        each.Kind is not (null or IssueKind.UnusedPsalmSuppress)
                        && !result.UsedSuppressions.Contains(each)
                        && !used.Contains((result, each))
                    )
                    .Where(each =>
                        !result.Suppressions.Any(other =>
                            other.Kind == IssueKind.UnusedPsalmSuppress && other.Hides(IssueKind.UnusedPsalmSuppress, each.NameSpan)
                        )
                    )
                    .Select(each => new Finding(
                        IssueKind.UnusedPsalmSuppress,
                        result.File,
                        each.NameSpan,
                        $"Nothing here raises {each.PluginIssue ?? each.Kind.ToString()}, so it needs no suppression",
                        each.Kind.ToString()
                    )
                    {
                        IsFinerPoint = each.IsUntracked,
                    })
            );
        }
        return findings;
    }
}
