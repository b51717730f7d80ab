using Selah.Workspace;

namespace Selah.Reports;

/// <param name="FileEnding">What a <c>--report</c> file's name ends with to ask for this format.</param>
/// <param name="IsForPeople">A summary may follow it without breaking a program that reads it.</param>
public sealed record ReportFormat(string Name, IReport Report, string? FileEnding = null, bool IsForPeople = false);

public static class ReportFormats
{
    public static IReadOnlyList<ReportFormat> All { get; } =
    [
        new("console", new ConsoleReport(), ".console", IsForPeople: true),
        new("by-issue-level", new ByIssueLevelReport(), IsForPeople: true),
        new("checkstyle", new CheckstyleReport(), "checkstyle.xml"),
        new("codeclimate", new CodeClimateReport(), "codeclimate.json"),
        new("compact", new CompactReport()),
        new("count", new CountReport(), "count.txt"),
        new("dot", new DotReport(), ".dot"),
        new("emacs", new EmacsReport(), ".emacs"),
        new("github", new GithubReport()),
        new("html", new HtmlReport(), ".html"),
        new("json", new JsonReport(), ".json"),
        new("json-summary", new JsonSummaryReport(), "summary.json"),
        new("junit", new JunitReport(), "junit.xml"),
        new("phpstorm", new ConsoleReport(placeOnOwnLine: true), IsForPeople: true),
        new("pylint", new PylintReport(), ".pylint"),
        new("sarif", new SarifReport(), ".sarif"),
        new("sonarqube", new SonarqubeReport(), "sonarqube.json"),
        new("table", new TableReport(), IsForPeople: true),
        new("text", new TextReport(), ".txt"),
        new("xml", new XmlReport(), ".xml"),
    ];

    public static ReportFormat Named(string name) =>
        All.FirstOrDefault(format => format.Name == name)
        ?? throw new InputException($"There is no output format named {name}.{Spelling.Suggest(name, All.Select(format => format.Name))}");

    public static ReportFormat ForFile(string path) =>
        All.Where(format => format.FileEnding is { } ending && path.EndsWith(ending, StringComparison.Ordinal))
            .MaxBy(format => format.FileEnding!.Length)
        ?? throw new InputException(
            $"{path}: A report's name must end with one of {string.Join(", ", All.Select(format => format.FileEnding).OfType<string>())}."
        );
}
