using Selah.Analysis;
using Selah.Reports;

namespace Selah.Tests;

public sealed class ExplanationTests
{
    public static TheoryData<string> WithExamples => [.. Explanation.All().Where(each => each.Example != "").Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(WithExamples))]
    public void The_example_raises_its_issue(string name)
    {
        var explanation = Explanation.All().Single(each => each.Name == name);
        using var project = new TemporaryProject()
            .With("a.php", "<?php\n" + explanation.Example)
            .With(
                "psalm.xml",
                $"""<psalm errorLevel="1" {explanation.Settings}><projectFiles><file name="a.php"/></projectFiles><issueHandlers><{name} errorLevel="error"/></issueHandlers></psalm>"""
            );
        var found = project.Findings().Select(finding => finding.Split(' ')[1]).ToList();
        Assert.True(found.Contains(name), $"Found only: {string.Join(' ', found)}");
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
