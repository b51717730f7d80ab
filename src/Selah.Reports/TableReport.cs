using Selah.Workspace;

namespace Selah.Reports;

/// <summary>A table for each file.</summary>
internal sealed class TableReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options) =>
        Terminal.Lines(
            issues
                .GroupBy(issue => issue.RelativePath)
                .SelectMany(file =>
                {
                    string[][] rows =
                    [
                        ["SEVERITY", "LINE", "ISSUE", "DESCRIPTION"],
                        .. file.Select(issue =>
                            new[] { issue.IsError ? "ERROR" : "INFO", $"{issue.Line}", issue.Name, Terminal.Safe(issue.Message) }
                        ),
                    ];
                    int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
                    var rule = $"+{string.Join('+', widths.Select(width => new string('-', width + 2)))}+";
                    string[] lines = [.. rows.Select(row => $"| {string.Join(" | ", row.Zip(widths, (cell, width) => cell.PadRight(width)))} |")];
                    return (string[])[$"FILE: {file.Key}", "", rule, lines[0], rule, .. lines[1..], rule, ""];
                })
        );
}
