using Selah.Workspace;

namespace Selah.Reports;

/// <summary>Pylint's parseable format, which many CI servers read.</summary>
internal sealed class PylintReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Terminal.Lines(
            issues.Select(issue => $"{issue.RelativePath}:{issue.Line}: [{(issue.IsError ? 'E' : 'W')}0001] {issue.Summary} (column {issue.Column})")
        );
}
