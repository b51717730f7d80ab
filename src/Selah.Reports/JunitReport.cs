using System.Xml.Linq;
using Selah.Workspace;
using static Selah.Workspace.XmlText;

namespace Selah.Reports;

/// <summary>A test suite for each file, in which an error fails and any other finding is skipped.</summary>
internal sealed class JunitReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Document(
            new XElement(
                "testsuites",
                Totals("selah", issues),
                issues.GroupBy(issue => issue.RelativePath).Select(file => new XElement("testsuite", Totals(file.Key, [.. file]), file.Select(Case))),
                issues.Count > 0 ? null : new XElement("testsuite", Totals("selah", issues), new XElement("testcase", Attribute("name", "selah")))
            )
        );

    // A clean run is one passing test, because consumers take a report without tests for a failure.
    private static XAttribute[] Totals(string name, IReadOnlyList<Issue> issues) =>
        [
            Attribute("name", name),
            Attribute("tests", Math.Max(1, issues.Count)),
            Attribute("failures", issues.Count(issue => issue.IsError)),
            Attribute("errors", 0),
        ];

    private static XElement Case(Issue issue) =>
        new(
            "testcase",
            Attribute("name", $"{issue.RelativePath}:{issue.Line}"),
            Attribute("classname", issue.Name),
            new XElement(
                issue.IsError ? "failure" : "skipped",
                issue.IsError ? Attribute("type", issue.Name) : null,
                Legal($"{issue.Message}\n{issue.Excerpt.Snippet}")
            )
        );
}
