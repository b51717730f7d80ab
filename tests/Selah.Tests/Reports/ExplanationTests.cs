using Selah.Analysis;
using Selah.Reports;

namespace Selah.Tests;

public sealed class ExplanationTests
{
    public static TheoryData<string> WithExamples => [.. Explanation.All().Where(each => each.Example != "").Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(WithExamples))]
    public void The_example_raises_its_issue_and_only_those_others_that_it_names(string name)
    {
        var explanation = Explanation.All().Single(each => each.Name == name);
        var settings = explanation
            .Settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => setting.Split('='))
            .Select(pair => KeyValuePair.Create(pair[0], pair[1].Trim('"')));
        KeyValuePair<string, string>[] needs = name == "NewerSymbol" ? [new("psalm", "7")] : [];
        var lines = explanation.Example.Split('\n');
        var file = new CaseFile("a.php", IsPhp: true, FenceLine: 0, lines, lines);
        using var project = new MarkdownCase(name, [file], [.. settings, .. needs, new("raise", name)], []).LayOut();
        var others = explanation.Example.Split("// Also raises ") is [_, var list] ? list.Trim().Split(", ") : [];
        var found = project.Findings().Select(finding => finding.Split(' ')[1]).ToHashSet();
        Assert.True(found.SetEquals([name, .. others]), $"The example of {name} raises: {string.Join(", ", found)}");
    }

    [Fact]
    public void The_reference_page_is_what_explain_prints()
    {
        using var project = new TemporaryProject();
        Assert.True(
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "issues.md")) == project.Run("explain").Output,
            "Run: selah explain > docs/issues.md"
        );
    }

    [Fact]
    public void One_issue_is_explained_and_a_misspelt_one_corrected()
    {
        using var project = new TemporaryProject();
        Assert.Matches(@"^## NullArgument\n[^#]*strlen\(null\)[^#]*$", project.Run("explain", "NullArgument").Output);
        Assert.Contains("Did you mean NullArgument?", project.Run("explain", "NulArgument").Errors, StringComparison.Ordinal);
    }
}
