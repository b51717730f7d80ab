using System.Collections.Concurrent;
using Selah.Analysis;

namespace Selah.Tests;

/// <summary>Two programs that mean the same get the same findings: every Markdown case must also hold when it is spelt differently.</summary>
public sealed class EquivalenceTests
{
    private static readonly string ExceptionsPath = Path.Combine(Repository.Root, "tests", "markdown", "equivalence-exceptions.txt");

    /// <summary>Each is <c>rewrite | document | heading</c>.</summary>
    private static readonly string[] Exceptions = [.. File.ReadLines(ExceptionsPath).Where(line => line is [not '#', ..])];

    public static TheoryData<string> Documents => [.. MarkdownReader.Documents.Where(document => MarkdownReader.CasesOf(document).Any(IsRewritable))];

    [Theory]
    [MemberData(nameof(Documents))]
    public void A_case_holds_however_it_is_spelt(string document)
    {
        ConcurrentBag<string> failures = [];
        Parallel.ForEach(MarkdownReader.CasesOf(document).Where(IsRewritable), example =>
        {
            foreach (var failure in Failures(document, example))
                failures.Add(failure);
        });
        Assert.True(failures.IsEmpty, string.Join('\n', failures.Order(StringComparer.Ordinal)));
    }

    [Fact]
    public void Every_exception_is_still_needed() =>
        Assert.All(Exceptions, exception =>
        {
            var parts = exception.Split(" | ");
            var rewrite = Rewrites.All.Single(each => each.Name == parts[0]);
            var cases = MarkdownReader.CasesOf(parts[1]).Where(example => example.Heading == parts[2]);
            Assert.True(cases.Any(example => Differences(example, rewrite) is not []), $"Remove the exception: {exception}");
        });

    [Theory]
    [InlineData("named-arguments", "echo str_repeat('a', 2);", "echo str_repeat(string: 'a', times: 2);")]
    [InlineData("increment", "$i++; echo $i++;", "++$i; echo $i++;")]
    [InlineData("swap-sides", "echo $a <= 1;", "echo 1 >= $a;")]
    [InlineData("else-if", "if ($a) {} elseif ($b) {}", "if ($a) {} else if ($b) {}")]
    [InlineData("invert-if", "if ($a || $b) { f(); }", "if (! ($a || $b)) {} else { f(); }")]
    [InlineData("braces", "if ($a) f(); while ($b) { g(); }", "if ($a) { f(); } while ($b)  g(); ")]
    [InlineData("parentheses", "$a = $b + 1;", "$a = (($b) + (1));")]
    [InlineData("variables", "$total = $_kept;", "$#########")]
    [InlineData("functions", "function total() {}", "function #########")]
    public void A_rewrite_changes_what_it_says(string name, string before, string after)
    {
        var example = Assert.Single(MarkdownReader.Parse(["```php", before, "```"]));
        var pattern = System.Text.RegularExpressions.Regex.Escape(after).Replace(@"\#", "[a-z]", StringComparison.Ordinal);
        Assert.Matches($"^{pattern}", Rewrites.All.Single(each => each.Name == name).Apply(example).Files[0].Lines[0]);
    }

    /// <summary>A fix, a message, a span and an error of syntax all speak of the text as it is written, and a framework goes by names.</summary>
    private static bool IsRewritable(MarkdownCase example) =>
        example is { IsFix: false, Framework: null }
        && !example
            .Files.SelectMany(file => file.Expectations)
            .Any(each => each.Sort is "message" or "at" || each.What is "ParseError" or "NewerSyntax");

    /// <summary>One run has all the rewrites. Only if it differs is each tried alone, to name the one at fault.</summary>
    private static IEnumerable<string> Failures(string document, MarkdownCase example)
    {
        var rewrites = Array.FindAll(Rewrites.All, rewrite => !Exceptions.Contains($"{rewrite.Name} | {document} | {example.Heading}"));
        if (Differences(example, rewrites) is not [_, ..] together || CaseRunner.Differences(example) is not [])
            return [];
        return rewrites
            .Select(rewrite => (rewrite.Name, Differences: Differences(example, rewrite)))
            .Where(each => each.Differences is not [])
            .DefaultIfEmpty((Name: "all together", Differences: together))
            .Select(each => $"{each.Name} | {document} | {example.Heading}\n    {string.Join("\n    ", each.Differences)}");
    }

    private static string[] Differences(MarkdownCase example, params (string Name, Func<MarkdownCase, MarkdownCase> Apply)[] rewrites) =>
        CaseRunner.Differences(
            rewrites.Aggregate(example, (rewritten, rewrite) => rewrite.Apply(rewritten)),
            Array.Exists(rewrites, rewrite => rewrite.Name == Rewrites.InvertIf) ? WithoutPolarity : null
        );

    /// <summary>A test that always passes becomes, inverted, one that never does.</summary>
    private static string WithoutPolarity(string name) =>
        IssueCatalog.TryParse(name, out var kind) && IssueCatalog.AreSiblings(kind, IssueKind.RedundantCondition) ? "a known condition" : name;
}
