namespace Selah.Tests;

public sealed class SummaryTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject().WithConfig("errorLevel=\"8\"");

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("function f($a) { return ['name' => $a['user']]; }", "$a[user] -> result[name]: input")]
    [InlineData("function f($a, $key) { return $a[$key]; }", "$a[$key] -> result: input")]
    [InlineData("function f($a) { return escapeshellarg($a); }", "$a -> result: input but shell")]
    [InlineData("function f($a, bool $raw) { return $raw ? $a : ''; }", "$a -> result: input, if argument 2 is true")]
    [InlineData("function g($b) { exec($b); } function f($a) { g($a); }", "$a -> sink exec()@[a.php:1]: shell")]
    [InlineData("function f() { return (int) $_GET['a']; }", "source $_GET['a']@[a.php:1] -> result: sleep")]
    [InlineData("function f($a) { return ctype_digit($a); }", "$a after true: nothing")]
    [InlineData("function f($a) { if (str_contains($a, '..')) exit; }", "$a -> $a after any return: input but include file")]
    [InlineData("function f() { return 1; }", "No taint passes through it.")]
    public void A_summary_can_be_printed(string code, string line) =>
        Assert.Contains(line, project.With("src/a.php", $"<?php {code}").Run("--dump-taint-summary=f").Output.Split('\n'));

    [Fact]
    public void A_method_is_named_with_its_class()
    {
        project.With("src/a.php", "<?php namespace App; final class Job { public $name; function put($a) { $this->name = $a; } }");
        Assert.Equal("$a -> $this->name: input\n", project.Run(@"--dump-taint-summary=\App\Job::PUT").Output);
        Assert.Contains("no body for put", project.Run("--dump-taint-summary=put").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Unrelated_code_and_threads_change_no_finding()
    {
        project.With("src/m.php", Crowd("Own", keys: 60));
        string[] Own(string threads) =>
            [
                .. project
                    .Run("--output-format=compact", "--show-info=true", "--no-cache", $"--threads={threads}")
                    .Output.Split('\n')
                    .Where(line => line.Contains("src/m.php", StringComparison.Ordinal) || line.Contains("Own", StringComparison.Ordinal)),
            ];
        var alone = Own("1");
        Assert.Contains(alone, line => line.Contains("TaintedShell", StringComparison.Ordinal));

        for (var i = 0; i < 20; i++)
            project.With($"src/{(char)('c' + i)}{i}.php", Crowd($"Other{i}", keys: 100));
        Assert.Equal(alone, Own("4"));
    }

    [Fact]
    public void What_is_crowded_out_is_still_followed_as_a_guess()
    {
        project.With("src/m.php", Crowd("Own", keys: 300));
        Assert.Contains("no longer told apart", project.Run("--show-info=true").Output, StringComparison.Ordinal);
        Assert.DoesNotContain("src/m.php:3 TaintedShell", project.Findings());
    }

    /// <summary>So many keys pass through one function that its bounds are reached.</summary>
    private static string Crowd(string name, int keys) =>
        $$"""
        <?php
        function first{{name}}(array $all) { exec($all['k0']); exec($all['k{{keys - 1}}']); }
        function second{{name}}(array $all) { exec($all['clean']); }
        function run{{name}}() {
            $all{{name}} = [{{string.Concat(Enumerable.Range(0, keys).Select(i => $"'k{i}' => $_GET['{name}'], "))}} 'clean' => getenv('A')];
            first{{name}}($all{{name}});
            second{{name}}($all{{name}});
        }
        """;
}
