using System.Text.Json;

namespace Selah.Tests;

public sealed class ChainTests : IDisposable
{
    private const string Wrapper = """
        <?php
        final class Request {
            private array $query;
            public function __construct() { $this->query = $_GET; }
            public function raw(string $name): string { return $this->query[$name]; }
            public function text(string $name): string { return trim($this->raw($name)); }
        }
        function field(string $name): string { return $_POST[$name] ?? ''; }
        function greeting(): string { return 'Hi ' . $_POST['name']; }
        function logged(): string { error_log('x'); $text = $_POST['name']; unlink(basename($text)); return $text; }
        """;

    private readonly TemporaryProject project = new TemporaryProject().WithConfig("errorLevel=\"8\"").With("src/Request.php", Wrapper);

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("exec($request->text('a'));", "$request->text('a')@1 → exec()@1")]
    [InlineData("exec((new Request())->raw('a'));", "(new Request())->raw('a')@1 → exec()@1")]
    [InlineData("$a = field('a'); exec($a);", "field('a')@1 → $a → exec()@1")]
    [InlineData("exec(greeting());", "$_POST['name']@[Request.php:9] → exec()@1")]
    [InlineData("exec(logged());", "$_POST['name']@[Request.php:10] → $text → exec()@1")]
    [InlineData("exec(field('aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa'));", "field(…)@1 → exec()@1")]
    public void The_outermost_call_that_only_fetches_input_is_the_source(string code, string chain) =>
        Assert.Equal([chain], Chains($"function run(Request $request) {{ {code} }}"));

    [Fact]
    public void Each_call_of_a_wrapper_is_a_source_of_its_own_and_the_trace_goes_on_inside_it()
    {
        Assert.Equal(["field('a')@1 → exec()@1", "field('b')@1 → exec()@1"], Chains("exec(field('a') . field('b'));"));
        var trace = JsonElement.Parse(project.Run("--output-format=json").Output)[0].GetProperty("taint_trace");
        Assert.Equal(["field('a')", "$_POST[$name]", "exec()"], trace.EnumerateArray().Select(step => step.GetProperty("label").GetString()));
        Assert.Equal("request_input", trace[0].GetProperty("entry_path_type").GetString());
    }

    [Fact]
    public void Calls_show_only_on_request_and_are_no_hops()
    {
        const string code = """
            function slug(string $text): string { return strtolower($text); }
            function fits(string $text): bool { return $text !== 'x'; }
            function run() { $name = slug(trim($_GET['a'])); error_log($name); fits($name); if (strlen($name) < 9 && fits($name)) exec($name); }
            """;
        Assert.Equal(["$_GET['a']@3 → $name → exec()@3"], Chains(code));
        Assert.Equal(["$_GET['a']@3 → trim() → slug() → $name → strlen() → fits() → exec()@3"], Chains(code, "--show-calls"));
        Assert.Contains("TaintedShell [2]", project.Run("--output-format=compact", "--show-calls").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_shortest_chain_is_shown() =>
        Assert.Equal(["$_GET['a']@1 → $a → exec()@1"], Chains("$a = $_GET['a']; $b = $a; $c = $b; exec($c . $a);"));

    [Fact]
    public void A_chain_of_stored_input_starts_at_its_query() =>
        Assert.Equal(
            ["SELECT … FROM t → $row → exec()@1"],
            Chains(
                "function f(PDO $d) { $d->prepare('UPDATE t SET a = ?')->execute([$_GET['a']]); "
                    + "$row = $d->query('SELECT a FROM t')->fetch(); exec($row['a']); }"
            )
        );

    [Fact]
    public void Old_flaws_on_the_way_to_one_sink_hide_no_new_one()
    {
        var chains = Chains(
            """
            function send(string $command) { exec($command); }
            function old() { send('ls ' . $_GET['a'] . $_GET['b'] . $_GET['c'] . $_GET['d']); }
            function fresh() { $e = $_GET['e']; $f = $e; send('ps ' . $f); }
            """
        );
        Assert.Equal(["$_GET['a']", "$_GET['b']", "$_GET['c']", "$_GET['e']"], chains.Select(chain => chain.Split('@')[0]));
    }

    [Fact]
    public void The_three_nearest_sources_are_shown_and_the_others_counted()
    {
        const string code = "$a = $_GET['a']; $b = $_GET['b']; $c = $b; readfile($c . $a . $_GET['d'] . $_GET['e']);";
        Assert.Equal(["$_GET['d']", "$_GET['e']", "$_GET['a']"], Chains(code).Select(chain => chain.Split('@')[0]));
        var findings = JsonElement.Parse(project.Run("--output-format=json").Output).EnumerateArray();
        Assert.All(findings, finding => Assert.Equal(1, finding.GetProperty("other_sources").GetInt32()));
    }

    [Fact]
    public void A_nearer_source_of_another_kind_is_no_short_cut() =>
        Assert.Equal(
            ["$_GET['b']@1 → $b → $c → $all → exec()@1"],
            Chains("$b = $_GET['b']; $c = $b; $all = escapeshellarg($_GET['a']) . $c; exec($all);")
        );

    [Theory]
    [InlineData(10, 2)]
    [InlineData(13, 1)]
    public void A_second_source_is_shown_only_if_it_is_near(int steps, int shown)
    {
        var way = string.Concat(Enumerable.Range(0, steps).Select(n => $"$v{n + 1} = $v{n}; "));
        Assert.Equal(shown, Chains($"$v0 = $_GET['a']; {way}readfile($v{steps} . $_GET['b']);").Length);
    }

    [Fact]
    public void Each_function_that_feeds_a_shared_output_has_its_chain()
    {
        var chains = Chains(
            """
            function show(string $path) { readfile($path); }
            function old() { show($_GET['a'] . $_GET['b'] . $_GET['c'] . $_GET['d']); }
            function fresh() { $e = $_GET['e']; $f = $e; show($f); }
            """
        );
        Assert.Equal(["$_GET['a']", "$_GET['b']", "$_GET['c']", "$_GET['e']"], chains.Select(chain => chain.Split('@')[0]));
    }

    private string[] Chains(string code, params string[] flags) =>
        [
            .. project
                .With("src/a.php", $"<?php {code}")
                .Run(["--output-format=compact", .. flags])
                .Output.Split('\n')
                .Where(line => line.StartsWith("  ", StringComparison.Ordinal))
                .Select(line => line.Trim()),
        ];
}
