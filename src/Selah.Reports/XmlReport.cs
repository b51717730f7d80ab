using System.Xml.Linq;
using Selah.Workspace;
using static Selah.Workspace.XmlText;

namespace Selah.Reports;

/// <summary>An item for each finding, with the fields of the JSON report.</summary>
internal sealed class XmlReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Document(
            new XElement(
                "report",
                issues.Select(issue => new XElement(
                    "item",
                    new XElement("severity", issue.SeverityName),
                    new XElement("line_from", issue.Line),
                    new XElement("line_to", issue.EndLine),
                    new XElement("type", issue.Name),
                    new XElement("message", Legal(issue.Message)),
                    new XElement("file_name", Legal(issue.RelativePath)),
                    new XElement("file_path", Legal(issue.Finding.File.Path)),
                    new XElement("snippet", Legal(issue.Excerpt.Snippet)),
                    new XElement("selected_text", Legal(issue.SelectedText)),
                    new XElement("from", issue.Finding.Span.Start),
                    new XElement("to", issue.Finding.Span.End),
                    new XElement("snippet_from", issue.Excerpt.Start),
                    new XElement("snippet_to", issue.Excerpt.End),
                    new XElement("column_from", issue.Column),
                    new XElement("column_to", issue.EndColumn),
                    new XElement("link", issue.Link)
                ))
            )
        );
}
