using Selah.Workspace;

namespace Selah.Reports;

/// <summary>For Emacs's compilation mode.</summary>
internal sealed class EmacsReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Terminal.Lines(
            issues.Select(issue =>
                $"{issue.Finding.File.Path}:{issue.Line}:{issue.Column}:{issue.ErrorOrWarning} - {issue.Summary} (see {issue.Link})"
            )
        );
}
