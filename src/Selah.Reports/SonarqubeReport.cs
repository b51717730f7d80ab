using Selah.Workspace;

namespace Selah.Reports;

/// <summary>SonarQube's generic issue format.</summary>
internal sealed class SonarqubeReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        JsonText.Of(options, json => json.Object(null, () => json.Objects("issues", issues, issue =>
                {
                    json.WriteString("engineId", "Selah");
                    json.WriteString("ruleId", issue.Name);
                    json.WriteString("type", issue.Finding.Trace is null ? "CODE_SMELL" : "VULNERABILITY");
                    json.WriteString("severity", issue.IsError ? "CRITICAL" : "MINOR");
                    json.Object("primaryLocation", () =>
                    {
                        json.WriteString("message", issue.Message);
                        json.WriteString("filePath", issue.RelativePath);
                        json.Object("textRange", () =>
                        {
                            json.WriteNumber("startLine", issue.Line);
                            json.WriteNumber("endLine", issue.EndLine);
                            json.WriteNumber("startColumn", issue.Column - 1);
                            json.WriteNumber("endColumn", issue.EndColumn - 1);
                        });
                    });
                })));
}
