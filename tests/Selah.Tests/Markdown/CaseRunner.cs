using System.Text.RegularExpressions;
using Selah.Analysis;
using Selah.Workspace;

namespace Selah.Tests;

/// <summary>Runs a case, and says how the outcome differs from what the case states.</summary>
internal static partial class CaseRunner
{
    /// <param name="nameOf">Maps the names of issues that are to count as one.</param>
    /// <param name="snapshot">Gets a line for each finding that counts.</param>
    public static string[] Differences(MarkdownCase example, Func<string, string>? nameOf = null, List<string>? snapshot = null)
    {
        using var project = example.LayOut();
        return [.. example.IsFix ? InFixes(example, project) : InFindings(example, project, nameOf ?? (name => name), snapshot)];
    }

    private static IEnumerable<string> InFindings(MarkdownCase example, TemporaryProject project, Func<string, string> nameOf, List<string>? snapshot)
    {
        var opened = Project.Open(new ProjectOptions(project.Root) { ShowInfo = true, Threads = 1 });
        var outcome = Analyzer.Run(opened);
        if (opened.Config.ErrorBaseline is { } baseline)
            outcome = outcome with { Issues = Baseline.Read(baseline).Apply(outcome.Issues, opened, out _) };
        var stated = example.Files.SelectMany(file => file.Expectations.Select(each => (Place: Place(file.Path, each.Line), each.Sort, each.What)));
        var statesInformation = stated.Any(each => each.Sort == "info");
        string[] expected = [.. stated.Where(each => each.Sort is not ("message" or "at")).Select(each => Line(each.Place, each.Sort, each.What))];
        var statesDoubts = stated.Any(each => each.Sort == "low");
        var found = outcome
            .Issues.Where(issue => issue.IsError || issue.Kind == IssueKind.Trace || statesInformation || (statesDoubts && IsDoubted(issue)))
            .ToLookup(LineOf);
        snapshot?.AddRange(
            found
                .SelectMany(same => same)
                .Where(issue => issue.Kind != IssueKind.Trace)
                .Select(issue => Snapshots.LineOf(issue, opened.Config.BaseDirectory))
        );
        return
        [
            .. outcome.Faults.Select(fault => $"fault      {fault.Cause}"),
            .. expected.Where(each => !found.Contains(each)).Select(each => $"missing    {each}"),
            .. found.ExceptBy(expected, same => same.Key).Select(same => $"unexpected {same.Key} ({same.First().Message})"),
            .. stated
                .Where(each => each.Sort is "message" or "at")
                .Where(each => !outcome.Issues.Any(issue => PlaceOf(issue) == each.Place && Shows(issue, each.Sort, each.What)))
                .Select(each => $"missing    {Line(each.Place, each.Sort, each.What)}"),
        ];

        string Line(string place, string sort, string what) => $"{place}: {(sort == "expect" ? nameOf(what) : $"{sort} {what}")}";

        string LineOf(Issue issue) =>
            issue.Kind == IssueKind.Trace
                ? Line(PlaceOf(issue), "type", issue.Message.Split(": ", 2)[1])
                : Line(
                    PlaceOf(issue),
                    issue.IsError ? "expect"
                        : statesDoubts && IsDoubted(issue) ? "low"
                        : "info",
                    issue.Name
                );

        static bool IsDoubted(Issue issue) => issue.Finding.Trace?.Doubt is not null;

        string PlaceOf(Issue issue) =>
            Place(Path.GetRelativePath(opened.Config.BaseDirectory, issue.Finding.File.Path).Replace('\\', '/'), issue.Line);

        string Place(string path, int line) =>
            Array.Find(example.Files, file => file.Path == path) is { } file ? $"line {file.MarkdownLine(line)}" : $"{path}:{line}";
    }

    private static bool Shows(Issue issue, string sort, string text) =>
        sort == "at" ? issue.SelectedText == text : issue.Message.Contains(text, StringComparison.Ordinal);

    private static IEnumerable<string> InFixes(MarkdownCase example, TemporaryProject project)
    {
        var result = project.Run(["--alter", .. example.AlterArguments]);
        if (result.Status != 0)
            yield return $"status {result.Status}: {result.Errors}";
        foreach (var file in example.Files)
        {
            var text = File.ReadAllText(project.PathOf(file.Path));
            if (text != file.FixedText)
                yield return $"{file.Path} is not as stated:\n{text}";
            var declined = DeclinedLine().Matches(result.Errors).Where(each => each.Groups["path"].Value == file.Path).ToArray();
            foreach (var (line, words) in file.Declines.Where(stated => !declined.Any(each => Says(each, stated))))
                yield return $"missing    {file.Path}:{line} declined: {words}";
            foreach (var each in declined.Where(each => !file.Declines.Any(stated => Says(each, stated))))
                yield return $"unexpected {each.Value.Trim()}";
        }
    }

    private static bool Says(Match declined, (int Line, string Words) stated) =>
        declined.Groups["line"].Value == $"{stated.Line}" && declined.Value.Contains(stated.Words, StringComparison.Ordinal);

    [GeneratedRegex(@"^  (?<path>\S+):(?<line>\d+) .*$", RegexOptions.Multiline)]
    private static partial Regex DeclinedLine();
}
