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
        var failures = new string?[cases.Length];
        Parallel.For(0, cases.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            failures[i] = Failure(cases[i])
        );
        Assert.True(Array.TrueForAll(failures, each => each is null), $"{document}\n{string.Join('\n', failures.OfType<string>())}");
    }

    [Theory]
    [InlineData("```php\nstrlen(null);\n```", "unexpected line 2: NullArgument")]
    [InlineData("```php file=a.php\necho 1; // expect: NullArgument\n```\n```php file=b.php\nstrlen(null);\n```", "missing    line 2: NullArgument")]
    [InlineData("```php --issues=MissingReturnType\nfunction f() {}\n```", "case.php is not as stated")]
    [InlineData("```diff --issues=UnusedVariable\n-function f() {}\n+function g() {}\n```", "case.php is not as stated")]
    [InlineData("```php --issues=UnusedVariable\necho 1; // declined: why\n```", "missing    case.php:2 declined: why")]
    public void A_case_that_states_something_false_fails(string markdown, string difference) =>
        Assert.Contains(difference, Failure(Assert.Single(MarkdownReader.Parse(markdown.Split('\n')))), StringComparison.Ordinal);

    private static string? Failure(MarkdownCase example)
    {
        try
        {
            return CaseRunner.Differences(example) is [_, ..] differences ? $"## {example.Title}\n{string.Join('\n', differences)}" : null;
        }
        catch (InputException refusal)
        {
            return $"## {example.Title}\n{refusal.Message}";
        }
    }
}
