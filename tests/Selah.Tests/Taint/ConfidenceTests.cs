using System.Text.Json;

namespace Selah.Tests;

public sealed class ConfidenceTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject().WithConfig("errorLevel=\"8\"");

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("exec($_GET['a']);", null)]
    [InlineData("header('X-Name: ' . $_GET['a']);", "defuses")]
    [InlineData("setcookie('theme', $_GET['a']);", "only to the client")]
    [InlineData("function f($library) { exec($library->clean($_GET['a'])); }", "not installed")]
    [InlineData("header('Content-Type: text/csv'); echo $_GET['a'];", "other than HTML")]
    [InlineData("$a = $_GET['a']; gethostbyname(parse_url($a, PHP_URL_HOST)); curl_init($a);", "host is tested")]
    [InlineData("function f(Exception $e) { echo $e->getTraceAsString(); }", "stack trace")]
    [InlineData("mkdir(dirname($_SERVER['PHP_SELF']));", "command line")]
    [InlineData("echo $_SERVER['PHP_SELF'];", null)]
    [
        InlineData(
            "function f(PDO $d) { $d->prepare('UPDATE t SET a = ?')->execute([$_GET['a']]); unlink($d->query('SELECT a FROM t')->fetchColumn()); }",
            "setting"
        )
    ]
    public void A_finding_of_low_confidence_is_information_with_a_reason(string code, string? reason)
    {
        project.With("src/a.php", $"<?php {code}");
        var finding = TaintFindings("--show-info=true")[0];
        Assert.Equal(reason is null ? ("error", "high") : ("info", "low"), (Text(finding, "severity"), Text(finding, "confidence")));
        Assert.Contains(reason ?? "none", Text(finding, "confidence_reason") ?? "none", StringComparison.Ordinal);
        Assert.Equal(reason is null, TaintFindings().Length > 0);
        Assert.Equal("error", Text(TaintFindings("--taint-confidence=low")[0], "severity"));
    }

    [Fact]
    public void The_summary_counts_the_findings_that_are_hidden()
    {
        project.With("src/a.php", "<?php setcookie('theme', $_GET['a']);");
        Assert.Contains("Hidden: 1 taint finding of low confidence", project.Run().Output, StringComparison.Ordinal);
        var shown = project.Run("--show-info=true").Output;
        Assert.Contains("Low confidence: the value goes back", shown, StringComparison.Ordinal);
        Assert.DoesNotContain("Hidden", shown, StringComparison.Ordinal);
        Assert.Contains(
            "INFO src/a.php:1:26 TaintedCookie [direct]", project.Run("--show-info=true", "--output-format=compact").Output, StringComparison.Ordinal
        );
        Assert.Contains("\"confidence\":\"low\"", project.Run("--show-info=true", "--output-format=sarif").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_baseline_entry_is_not_stale_because_its_finding_is_of_low_confidence()
    {
        project.With("src/a.php", "<?php setcookie('theme', $_GET['a']);");
        project.Run("--taint-confidence=low", "--set-baseline=baseline.xml");
        Assert.Contains("TaintedCookie", File.ReadAllText(project.PathOf("baseline.xml")), StringComparison.Ordinal);
        Assert.Empty(project.Findings());
    }

    [Fact]
    public void A_sure_flow_is_reported_before_nearer_guesses()
    {
        project.With(
            "src/a.php", "<?php function f($l) { $a = $_GET['a']; $b = $a; exec($l->x($_GET['b']) . $l->x($_GET['c']) . $l->x($_GET['d']) . $b); }"
        );
        Assert.Equal("$_GET['a']", Text(Assert.Single(TaintFindings()).GetProperty("taint_trace")[0], "label"));
    }

    [Theory]
    [InlineData(10, 10)]
    [InlineData(11, 3)]
    public void One_value_that_reaches_many_places_is_an_error_at_the_nearest(int places, int errors)
    {
        var uses = string.Concat(Enumerable.Repeat("exec(base());\n", places));
        project.With("src/a.php", $"<?php function base() {{ return 'ls ' . $_GET['a']; }}\n{uses}");
        Assert.Equal((errors, places), (TaintFindings().Length, TaintFindings("--show-info=true").Length));
    }

    [Theory]
    [InlineData("function use#(string $a) { exec($a); } use#($given);", 3)]
    [InlineData("function put#() { Settings::$all['tool'] = $_GET['#']; } function get#() { exec(Settings::$all['tool']); }", 3)]
    [InlineData("exec($given);", 12)]
    public void So_is_one_that_is_passed_around_or_shared_but_not_one_that_stays_in_its_function(string use, int errors)
    {
        var uses = Enumerable.Range(0, 12).Select(n => use.Replace("#", $"{n}", StringComparison.Ordinal));
        project.With("src/a.php", $"<?php class Settings {{ public static $all = []; }} $given = $_GET['a'];\n{string.Join('\n', uses)}");
        Assert.Equal(errors, TaintFindings().DistinctBy(each => each.GetProperty("line_from").GetInt32()).Count());
    }

    [Theory]
    [InlineData(20, 1)]
    [InlineData(40, 0)]
    public void A_very_long_way_is_doubted(int steps, int errors)
    {
        var way = string.Concat(Enumerable.Range(0, steps).Select(n => $"$v{n + 1} = $v{n};\n"));
        project.With("src/a.php", $"<?php $v0 = $_GET['a'];\n{way}exec($v{steps});");
        Assert.Equal((errors, 1), (TaintFindings().Length, TaintFindings("--show-info=true").Length));
    }

    [Fact]
    public void Only_the_way_out_of_storage_is_measured()
    {
        var way = string.Concat(Enumerable.Range(0, 20).Select(n => $"$v{n + 1} = $v{n};\n"));
        project.With(
            "src/a.php",
            $"<?php function put(PDO $d) {{ $v0 = $_GET['a']; {way} $d->exec(\"UPDATE t SET a = {{$d->quote($v20)}}\"); }}\n"
                + $"function run(PDO $d) {{ $v0 = $d->query('SELECT a FROM t')->fetchColumn(); {way} exec($v20); }}"
        );
        Assert.Single(TaintFindings());
    }

    [Fact]
    public void Stored_text_is_an_error_wherever_it_is_used()
    {
        var uses = Enumerable.Range(0, 12).Select(n => $"function run{n}(PDO $d) {{ exec($d->query('SELECT a FROM t')->fetchColumn()); }}\n");
        project.With("src/a.php", "<?php function put(PDO $d) { $d->prepare('UPDATE t SET a = ?')->execute([$_GET['a']]); }\n" + string.Concat(uses));
        Assert.Equal(12, TaintFindings().Length);
    }

    private static string? Text(JsonElement finding, string name) => finding.GetProperty(name).GetString();

    private JsonElement[] TaintFindings(params string[] flags) =>
        [
            .. JsonElement
                .Parse(project.Run(["--output-format=json", .. flags]).Output)
                .EnumerateArray()
                .Where(each => Text(each, "type")!.StartsWith("Tainted", StringComparison.Ordinal)),
        ];
}
