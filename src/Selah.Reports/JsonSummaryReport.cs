using Selah.Workspace;

namespace Selah.Reports;

/// <summary>How often each issue occurs, as JSON.</summary>
internal sealed class JsonSummaryReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        JsonText.Of(options, json => json.Object(null, () => json.Object("issue_counts", () =>
                {
                    foreach (var (name, count) in issues.CountBy(issue => issue.Name))
                        json.WriteNumber(name, count);
                })));
}
