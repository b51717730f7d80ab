using Selah.Analysis;

namespace Selah.Workspace;

/// <summary>Turns findings into the issues to show, once each and in an order that no thread can affect.</summary>
internal static class IssueFilter
{
    /// <param name="elsewhere">Findings that count although their files are not checked.</param>
    public static IReadOnlyList<Issue> Apply(IEnumerable<Finding> findings, Project project, IssuePolicy policy, params Finding[] elsewhere)
    {
        var paths = project.CheckedFiles.Union(elsewhere.Select(each => each.File.Path));
        var relativePaths = paths.ToDictionary(path => path, path => Disk.RelativePath(path, project.Config.BaseDirectory));
        HashSet<HandlerRule> usedRules = [];
        List<Issue> issues = [];
        foreach (
            var finding in findings
                .Concat(elsewhere)
                .Where(each => !IsIgnoredFlow(each, project.Config))
                .Select(each => TemplateFindings.Relocate(each, project.Config))
                .OfType<Finding>()
        )
        {
            if (!relativePaths.TryGetValue(finding.File.Path, out var relativePath))
                continue;
            var severity = policy.SeverityOf(finding, out var rule);
            if (rule is not null)
                usedRules.Add(rule);
            if (policy.IsShown(severity) || (severity == Severity.Info && CountsUnshown(finding)))
                issues.Add(new Issue(finding, severity, relativePath));
        }
        if (policy.TracksRuleUse)
            issues.AddRange(UnusedRules(project.Config, policy, usedRules));

        // Taint findings at one place differ by their source; other findings there say the same thing twice.
        List<Issue> distinct = [];
        foreach (var issue in Sort(issues))
        {
            var earlier = distinct.Count - 1;
            while (earlier >= 0 && StartsAlike(distinct[earlier], issue) && !Repeats(distinct[earlier].Finding, issue.Finding))
                earlier--;
            if (earlier < 0 || !StartsAlike(distinct[earlier], issue))
                distinct.Add(issue);
        }
        return distinct;
    }

    /// <summary>The summary counts taint findings of low confidence, and a finer point keeps its baseline entry from being stale.</summary>
    public static bool CountsUnshown(Finding finding) =>
        finding.Trace is { Doubt: not null } || (finding.IsFinerPoint && IssueCatalog.IsExact(finding.Kind));

    public static IEnumerable<Issue> Sort(IEnumerable<Issue> issues) =>
        issues
            .GroupBy(issue => issue.RelativePath)
            .OrderBy(file => file.Key, StringComparer.Ordinal)
            .SelectMany(file => file.OrderBy(issue => ((long)issue.Finding.Span.Start << 32) | (uint)issue.Kind));

    private static bool StartsAlike(Issue a, Issue b) =>
        a.Finding.Span.Start == b.Finding.Span.Start && a.Kind == b.Kind && a.RelativePath == b.RelativePath;

    private static bool Repeats(Finding a, Finding b) =>
        a.Span == b.Span && a.PluginIssue == b.PluginIssue && a.Message == b.Message && a.Trace == b.Trace;

    private static bool IsIgnoredFlow(Finding finding, Config config) =>
        finding.Trace is { } trace && !config.TaintIgnoredFiles.IsEmpty && trace.Steps.Any(step => config.TaintIgnoredFiles.Contains(step.File.Path));

    private static IEnumerable<Issue> UnusedRules(Config config, IssuePolicy policy, HashSet<HandlerRule> used)
    {
        if (config.Path is not { } path)
            return [];
        var place = new XmlIssues(path, IssueKind.UnusedIssueHandlerSuppression, config, policy);
        return config
            .IssueHandlers.Where(handler => policy.LooksFor(handler.Key))
            .SelectMany(handler =>
                handler
                    .Value.Rules.Where(rule => rule.Severity == Severity.Suppressed && !used.Contains(rule))
                    .SelectMany(rule =>
                        policy.PsalmMayRaise(handler.Key)
                            ? place.At(rule.Line, $"This rule suppresses no {handler.Key}, though Psalm may need it", isCertain: false)
                            : place.At(rule.Line, $"This rule suppresses no {handler.Key}, so it can be removed", isCertain: true)
                    )
            );
    }
}
