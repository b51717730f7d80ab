using Selah.Analysis;
using Selah.Workspace;

namespace Selah.Tests;

public sealed class MarkdownTests
{
    public static TheoryData<string> Documents => [.. MarkdownReader.Documents];

    [Theory]
    [MemberData(nameof(Documents))]
    public void Every_case_comes_out_as_it_states(string document)
    {
        var cases = MarkdownReader.CasesOf(document);
        Assert.NotEmpty(cases);
        var (failures, snapshots) = (new string?[cases.Length], Array.ConvertAll(cases, _ => new List<string>()));
        Parallel.For(0, cases.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            failures[i] = Failure(cases[i], snapshots[i])
        );
        Assert.True(Array.TrueForAll(failures, each => each is null), $"{document}\n{string.Join('\n', failures.OfType<string>())}");
        Snapshots.Compare(
            document,
            cases.Zip(snapshots).SelectMany(each => each.Second is [] ? [] : each.Second.Prepend($"## {each.First.Heading}"))
        );
    }

    [Fact]
    public void Every_issue_is_raised_by_some_case()
    {
        IssueKind[] neverRaised = [IssueKind.ConfigIssue, IssueKind.TaintedInput, IssueKind.UnrecognizedExpression];
        // These need a plugin or hundreds of lines, and every type comment is a trace.
        IssueKind[] testedOtherwise = [IssueKind.PluginIssue, IssueKind.ComplexFunction, IssueKind.ComplexMethod, IssueKind.Trace];
        var raised = MarkdownReader
            .Documents.SelectMany(MarkdownReader.CasesOf)
            .SelectMany(example => example.Files)
            .SelectMany(file => file.Expectations)
            .Select(expectation => expectation.What);
        string[] lacking = [.. IssueCatalog.All.Except([.. neverRaised, .. testedOtherwise]).Select(IssueCatalog.NameOf).Except(raised)];
        Assert.True(lacking.Length == 0, $"No case raises {string.Join(", ", lacking)}");
    }

    [Theory]
    [InlineData("```php\n1 + 1; // type: 3\n```", "unexpected line 2: type 2")]
    [InlineData("```php\necho 1; // info: NullArgument\n```", "missing    line 2: info NullArgument")]
    [InlineData("```php\nstrlen(null); // expect: NullArgument // at: strlen\n```", "missing    line 2: at strlen")]
    [InlineData("```php\nstrlen(null); // expect: NullArgument // message: fine\n```", "missing    line 2: message fine")]
    [InlineData("```php\nstrlen(null);\n```", "unexpected line 2: NullArgument")]
    [InlineData("```php file=a.php\necho 1; // expect: NullArgument\n```\n```php file=b.php\nstrlen(null);\n```", "missing    line 2: NullArgument")]
    [InlineData("```php --issues=MissingReturnType\nfunction f() {}\n```", "case.php is not as stated")]
    [InlineData("```diff --issues=UnusedVariable\n-function f() {}\n+function g() {}\n```", "case.php is not as stated")]
    [InlineData("```php --issues=UnusedVariable\necho 1; // declined: why\n```", "missing    case.php:2 declined: why")]
    public void A_case_that_states_something_false_fails(string markdown, string difference) =>
        Assert.Contains(difference, Failure(Assert.Single(MarkdownReader.Parse(markdown.Split('\n')))), StringComparison.Ordinal);

    private static string? Failure(MarkdownCase example, List<string>? snapshot = null)
    {
        try
        {
            return CaseRunner.Differences(example, snapshot: snapshot) is [_, ..] differences
                ? $"## {example.Title}\n{string.Join('\n', differences)}"
                : null;
        }
        catch (InputException refusal)
        {
            return $"## {example.Title}\n{refusal.Message}";
        }
    }
}
