using Selah.Workspace;

namespace Selah.Reports;

/// <summary>One line for each finding, with its absolute path.</summary>
internal sealed class TextReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Terminal.Lines(issues.Select(issue => $"{issue.Finding.File.Path}:{issue.Line}:{issue.Column}:{issue.ErrorOrWarning} - {issue.Summary}"));
}
