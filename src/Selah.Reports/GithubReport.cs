using Selah.Workspace;

namespace Selah.Reports;

/// <summary>Workflow commands that annotate a pull request.</summary>
internal sealed class GithubReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Terminal.Lines(
            issues.Select(issue =>
                $"::{issue.ErrorOrWarning} file={Property(issue.RelativePath)},line={issue.Line},col={issue.Column},title={issue.Name}::{Data($"{issue.Place}: {issue.Summary}")}"
            )
        );

    private static string Data(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");

    private static string Property(string text) => Data(text).Replace(":", "%3A").Replace(",", "%2C");
}
