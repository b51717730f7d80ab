using Selah.Workspace;

namespace Selah.Reports;

/// <summary>How often each issue occurs, the most frequent first.</summary>
internal sealed class CountReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Terminal.Lines(issues.CountBy(issue => issue.Name).OrderByDescending(count => count.Value).Select(count => $"{count.Key}: {count.Value}"));
}
