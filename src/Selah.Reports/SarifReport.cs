using System.Text.Json;
using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>SARIF 2.1.0, with what GitHub code scanning reads: help, security tags, fingerprints and code flows.</summary>
internal sealed class SarifReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) => JsonText.Of(options, json => json.Object(null, () =>
            {
                json.WriteString("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
                json.WriteString("version", "2.1.0");
                json.Objects("runs", [issues], run =>
                {
                    json.Object("tool", () => json.Object("driver", () =>
                        {
                            json.WriteString("name", "Selah");
                            json.WriteString("version", typeof(SarifReport).Assembly.GetName().Version!.ToString(3));
                            var explanations = Explanation.All().ToDictionary(each => each.Name);
                            json.Objects("rules", run.DistinctBy(RuleId), issue =>
                                WriteRule(json, issue, explanations[IssueCatalog.NameOf(issue.Kind)])
                            );
                        }));
                    json.WriteString("columnKind", "utf16CodeUnits");
                    json.Objects("results", Fingerprints.Of(run), each => WriteResult(json, each.Issue, each.Fingerprint, options));
                });
            }));

    private static string RuleId(Issue issue) => issue.Finding.PluginIssue ?? $"{IssueCatalog.ShortcodeOf(issue.Kind)}";

    private static void WriteRule(Utf8JsonWriter json, Issue issue, Explanation explanation)
    {
        json.WriteString("id", RuleId(issue));
        json.WriteString("name", issue.Name);

        // It must be absolute, and Selah has no site, so the URI holds the explanation itself.
        json.WriteString("helpUri", $"data:text/plain;charset=utf-8,{Uri.EscapeDataString(explanation.ToMarkdown())}");
        json.Object("shortDescription", () => json.WriteString("text", issue.Name));
        json.Object("fullDescription", () => json.WriteString("text", explanation.Meaning));
        json.Object("help", () =>
        {
            json.WriteString("text", $"{explanation.Meaning} Run `selah explain {explanation.Name}` for more.");
            json.WriteString("markdown", explanation.ToMarkdown());
        });
        json.Object("properties", () =>
        {
            var risk = SecurityRisk.Of(issue.Kind);
            json.WriteStartArray("tags");
            foreach (var tag in risk is null ? ["maintainability"] : (string[])["security", $"external/cwe/cwe-{risk.Cwe:d3}"])
                json.WriteStringValue(tag);
            json.WriteEndArray();
            if (risk is not null)
                json.WriteString("security-severity", risk.Severity);
        });
    }

    private static void WriteResult(Utf8JsonWriter json, Issue issue, string fingerprint, ReportOptions options)
    {
        json.WriteString("ruleId", RuleId(issue));
        json.WriteString("level", issue.IsError ? "error" : "note");
        json.Objects("locations", [issue.Excerpt], excerpt => WriteLocation(json, excerpt, options));
        json.Object("message", () => json.WriteString("text", issue.Message));

        // GitHub reads no other key.
        json.Object("partialFingerprints", () => json.WriteString("primaryLocationLineHash", fingerprint));
        if (issue.Finding.Trace is not { } trace)
            return;
        json.Object("properties", () => JsonReport.WriteConfidence(json, trace));
        json.Objects("codeFlows", [trace], flow =>
            json.Objects("threadFlows", [flow.Steps], steps => json.Objects("locations", steps, step => json.Object("location", () =>
                    {
                        WriteLocation(json, new Excerpt(step.File, step.Span), options);
                        json.Object("message", () => json.WriteString("text", ByteString.ToText(step.Label)));
                    })))
        );
    }

    private static void WriteLocation(Utf8JsonWriter json, Excerpt excerpt, ReportOptions options) => json.Object("physicalLocation", () =>
        {
            var uri = string.Join('/', options.RelativePath(excerpt.File).Split('/').Select(Uri.EscapeDataString));
            json.Object("artifactLocation", () => json.WriteString("uri", uri));
            json.Object("region", () =>
            {
                json.WriteNumber("startLine", excerpt.Line);
                json.WriteNumber("endLine", excerpt.EndLine);
                json.WriteNumber("startColumn", TextColumn(excerpt.File, excerpt.Selection.Start));
                json.WriteNumber("endColumn", TextColumn(excerpt.File, excerpt.Selection.End));
            });
        });

    private static int TextColumn(SourceFile file, int offset) =>
        ByteString.ToText(file.Text(new Span(offset - file.ColumnOf(offset) + 1, offset))).Length + 1;
}
