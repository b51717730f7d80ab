using Selah.Workspace;

namespace Selah.Reports;

/// <summary>Code Climate's format, which GitLab's code quality report reads.</summary>
internal sealed class CodeClimateReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        JsonText.Of(options, json => json.Objects(null, Fingerprints.Of(issues), each =>
            {
                var issue = each.Issue;
                json.WriteString("type", "issue");
                json.WriteString("check_name", issue.Name);
                json.WriteString("description", issue.Message);
                json.WriteStartArray("categories");
                json.WriteStringValue(issue.Finding.Trace is null ? "Bug Risk" : "Security");
                json.WriteEndArray();
                json.WriteString("severity", issue.IsError ? "critical" : "info");
                json.WriteString("fingerprint", each.Fingerprint);
                json.Object("location", () =>
                {
                    json.WriteString("path", issue.RelativePath);
                    json.Object("lines", () =>
                    {
                        json.WriteNumber("begin", issue.Line);
                        json.WriteNumber("end", issue.EndLine);
                    });
                });
            }));
}
