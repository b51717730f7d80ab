using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>One line for a finding, and a second with the chain for a taint finding.</summary>
internal sealed class CompactReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) => Terminal.Lines(issues.SelectMany(issue => LinesOf(issue, options)));

    private static string[] LinesOf(Issue issue, ReportOptions options)
    {
        var head = issue.IsError ? issue.Place : $"INFO {issue.Place}";
        if (issue.Finding.Trace?.Chain is not { Count: > 1 } chain)
            return [$"{head} {issue.Summary}"];
        var hops = chain.Count == 2 ? "direct" : $"{chain.Count - 1}";
        var shown = options.ShowCalls ? issue.Finding.Trace.ChainWithCalls : chain;
        var index = 0;
        var nodes = shown.Select(step => step.Role == StepRole.Call ? ByteString.ToText(step.Label) : Node(chain, index++, issue.Finding.File.Path));
        return [$"{head} {issue.Name} [{hops}]", "  " + string.Join(" → ", nodes)];
    }

    private static string Node(IReadOnlyList<TaintStep> chain, int index, string findingPath)
    {
        var step = chain[index];
        var (label, line, fileName) = (ByteString.ToText(step.Label), step.File.LineOf(step.Span.Start), Path.GetFileName(step.File.Path));
        var isInFindingFile = step.File.Path == findingPath;
        if (step.Role == StepRole.Stored)
            return label;
        if (index == 0)
            return isInFindingFile ? $"{label}@{line}" : $"{label}@[{fileName}:{line}]";
        if (step.Role == StepRole.Sink)
            return $"{label}@{line}";
        return step.File.Path == chain[index - 1].File.Path || (index == 1 && isInFindingFile) ? label : $"[{fileName}] {label}";
    }
}
