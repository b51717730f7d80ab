using Selah.Analysis;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>The console format, with the issues that are errors at the most levels first.</summary>
internal sealed class ByIssueLevelReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        new ConsoleReport().Render(
            [
                .. issues
                    .OrderByDescending(issue => IssueCatalog.LevelOf(issue.Kind) is > 0 and var level ? level : int.MaxValue)
                    .ThenBy(issue => issue.Kind),
            ],
            options
        );
}
