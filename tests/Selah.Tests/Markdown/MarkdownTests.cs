using Selah.Analysis;
using Selah.Workspace;

namespace Selah.Tests;

public sealed class MarkdownTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "tests", "markdown");

    public static TheoryData<string, string> Cases()
    {
        TheoryData<string, string> cases = [];
        foreach (var path in Directory.EnumerateFiles(Folder, "*.md", SearchOption.AllDirectories))
            foreach (var each in MarkdownCase.In(path))
                cases.Add(Path.GetRelativePath(Folder, path), each.Title);
        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Findings_are_exactly_those_in_the_comments(string file, string title)
    {
        var example = MarkdownCase.In(Path.Combine(Folder, file)).Single(each => each.Title == title);
        using var project = new TemporaryProject().With("psalm.xml", example.Config).With("case.php", example.Code);

        var outcome = Analyzer.Run(Project.Open(new ProjectOptions(project.Root) { ShowInfo = true }));

        Assert.True(outcome.Faults.Count == 0, string.Join('\n', outcome.Faults.Select(fault => fault.Cause)));
        var found = outcome
            .Issues.Where(issue => issue.IsError || issue.Kind == IssueKind.Trace)
            .ToLookup(issue => $"line {issue.Line}: {(issue.Kind == IssueKind.Trace ? issue.Message : issue.Name)}");
        string[] differences =
        [
            .. example.Expectations.Where(expected => !found.Contains(expected)).Select(expected => $"missing    {expected}"),
            .. found.ExceptBy(example.Expectations, same => same.Key).Select(same => $"unexpected {same.Key} ({same.First().Message})"),
        ];
        Assert.True(differences.Length == 0, $"{file}, {title}\n{string.Join('\n', differences)}");
    }
}
