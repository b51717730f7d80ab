using System.Text.Json.Nodes;

namespace Selah.Tests;

public sealed class CodeScanningTests : IDisposable
{
    private const string Code = "function f(mixed $a): void { echo $a + $a + $a; }\nexec((string) $_GET['a']);\nexec((string) $_GET['a']);\n";
    private readonly TemporaryProject project = new TemporaryProject().WithConfig("errorLevel=\"1\"").With("src/a.php", "<?php\n" + Code);

    public void Dispose() => project.Dispose();

    [Fact]
    public void Every_rule_has_help_and_only_taint_is_tagged_as_security()
    {
        var rules = Report("sarif")["runs"]![0]!["tool"]!["driver"]!["rules"]!.AsArray();
        Assert.All(rules, rule => Assert.StartsWith($"## {rule!["name"]}", (string?)rule["help"]!["markdown"], StringComparison.Ordinal));
        var security = Assert.Single(rules, rule => rule!["properties"]!["tags"]!.AsArray().Any(tag => (string?)tag == "security"))!;
        Assert.Equal(("TaintedShell", "9.0"), ((string?)security["name"], (string?)security["properties"]!["security-severity"]));
        Assert.True(rules.Count > 1);
    }

    [Theory]
    [InlineData("sarif")]
    [InlineData("codeclimate")]
    public void Fingerprints_are_distinct_and_outlast_moved_and_added_code(string format)
    {
        var before = Fingerprints(format);
        Assert.Distinct(before);
        project.With("src/a.php", "<?php\n\nexec((string) $_GET['b']);\n    " + Code.ReplaceLineEndings("\r\n\t"));
        Assert.ProperSuperset(before.ToHashSet(), Fingerprints(format).ToHashSet());
    }

    [Fact]
    public void A_link_leads_to_a_heading_of_the_manual()
    {
        var issue = Report("json")[0]!;
        var link = ((string)issue["link"]!).Split('#');
        Assert.Contains($"## {link[1]}", File.ReadAllLines(Path.Combine(Repository.Root, link[0])), StringComparer.OrdinalIgnoreCase);
        Assert.Equal((string?)issue["type"], link[1], ignoreCase: true);
    }

    private JsonNode Report(string format) => JsonNode.Parse(project.Run($"--output-format={format}").Output)!;

    private string[] Fingerprints(string format) =>
        format == "sarif"
            ? [.. Report(format)["runs"]![0]!["results"]!.AsArray().Select(each => (string)each!["partialFingerprints"]!["primaryLocationLineHash"]!)]
            : [.. Report(format).AsArray().Select(each => (string)each!["fingerprint"]!)];
}
