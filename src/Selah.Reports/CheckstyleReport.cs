using System.Xml.Linq;
using Selah.Workspace;
using static Selah.Workspace.XmlText;

namespace Selah.Reports;

/// <summary>Checkstyle's XML.</summary>
internal sealed class CheckstyleReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Document(
            new XElement(
                "checkstyle",
                issues
                    .GroupBy(issue => issue.RelativePath)
                    .Select(file => new XElement(
                        "file",
                        Attribute("name", file.Key),
                        file.Select(issue => new XElement(
                            "error",
                            Attribute("line", issue.Line),
                            Attribute("column", issue.Column),
                            Attribute("severity", issue.SeverityName),
                            Attribute("message", issue.Summary)
                        ))
                    ))
            )
        );
}
