using System.Text.Json;
using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>An array of findings with Psalm's fields.</summary>
public sealed class JsonReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) => JsonText.Of(options, json => json.Objects(null, issues, issue =>
            {
                json.WriteString("link", issue.Link);
                json.WriteString("severity", issue.SeverityName);
                json.WriteString("type", issue.Name);
                json.WriteString("message", issue.Message);
                WritePlace(json, issue.Excerpt, issue.RelativePath);
                json.WriteNumber("shortcode", IssueCatalog.ShortcodeOf(issue.Kind));
                json.WriteNumber("error_level", IssueCatalog.LevelOf(issue.Kind));
                if (issue.Finding.Trace is { } trace)
                    WriteTrace(json, trace, options);
                else
                    json.WriteNull("taint_trace");
                json.WriteNull("other_references");
            }));

    internal static void WriteConfidence(Utf8JsonWriter json, TaintTrace trace)
    {
        json.WriteString("confidence", trace.Doubt is null ? "high" : "low");
        json.WriteString("confidence_reason", trace.Doubt);
    }

    private static void WriteTrace(Utf8JsonWriter json, TaintTrace trace, ReportOptions options)
    {
        json.Objects("taint_trace", trace.Steps.Index(), step =>
        {
            json.WriteString("label", ByteString.ToText(step.Item.Label));
            json.WriteString("entry_path_type", step.Index == 0 ? trace.EntryType : "");
            WritePlace(json, new Excerpt(step.Item.File, step.Item.Span), options.RelativePath(step.Item.File));
        });
        json.WriteNumber("other_sources", trace.OtherSources);
        WriteConfidence(json, trace);
    }

    private static void WritePlace(Utf8JsonWriter json, Excerpt excerpt, string relativePath)
    {
        json.WriteNumber("line_from", excerpt.Line);
        json.WriteNumber("line_to", excerpt.EndLine);
        json.WriteString("file_name", relativePath);
        json.WriteString("file_path", excerpt.File.Path);
        json.WriteString("snippet", excerpt.Snippet);
        json.WriteString("selected_text", excerpt.Selected);
        json.WriteNumber("from", excerpt.Selection.Start);
        json.WriteNumber("to", excerpt.Selection.End);
        json.WriteNumber("snippet_from", excerpt.Start);
        json.WriteNumber("snippet_to", excerpt.End);
        json.WriteNumber("column_from", excerpt.Column);
        json.WriteNumber("column_to", excerpt.EndColumn);
    }
}
