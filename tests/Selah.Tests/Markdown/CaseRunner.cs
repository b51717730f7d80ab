using System.Text.RegularExpressions;
using Selah.Analysis;
using Selah.Workspace;

namespace Selah.Tests;

/// <summary>Runs a case, and says how the outcome differs from what the case states.</summary>
internal static partial class CaseRunner
{
    public static string[] Differences(MarkdownCase example)
    {
        using var project = example.LayOut();
        return [.. example.IsFix ? InFixes(example, project) : InFindings(example, project)];
    }

    private static IEnumerable<string> InFindings(MarkdownCase example, TemporaryProject project)
    {
        var opened = Project.Open(new ProjectOptions(project.Root) { ShowInfo = true });
        var outcome = Analyzer.Run(opened);
        string[] expected = [.. example.Files.SelectMany(file => file.Expectations.Select(each => $"{Place(file.Path, each.Line)}: {each.What}"))];
        var found = outcome
            .Issues.Where(issue => issue.IsError || issue.Kind == IssueKind.Trace)
            .ToLookup(issue => $"{Place(PathOf(issue), issue.Line)}: {(issue.Kind == IssueKind.Trace ? issue.Message : issue.Name)}");
        return
        [
            .. outcome.Faults.Select(fault => $"fault      {fault.Cause}"),
            .. expected.Where(each => !found.Contains(each)).Select(each => $"missing    {each}"),
            .. found.ExceptBy(expected, same => same.Key).Select(same => $"unexpected {same.Key} ({same.First().Message})"),
        ];

        string PathOf(Issue issue) => Path.GetRelativePath(opened.Config.BaseDirectory, issue.Finding.File.Path).Replace('\\', '/');

        string Place(string path, int line) =>
            Array.Find(example.Files, file => file.Path == path) is { } file ? $"line {file.MarkdownLine(line)}" : $"{path}:{line}";
    }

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
