using Selah.Cli;
using Selah.Syntax;

namespace Selah.Tests;

public sealed class ConsoleTests : IDisposable
{
    private const string Library = """
        <?php
        final class Box {
            public int $width = 0;
            public function __construct(public int $depth = 0) {}
            public function resize(string $unit, int $height): void {}
        }
        """;

    private readonly TemporaryProject project = new TemporaryProject().WithConfig("cacheDirectory=\"cache\"").With("src/Box.php", Library);

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("(new Box())->resize('m', []);", "src/Box.php:5:42")]
    [InlineData("(new Box())->resize('m');", "src/Box.php:5:21")]
    [InlineData("$box = new Box(); $box->width = [];", "src/Box.php:3:16")]
    [InlineData("$box = new Box(); $box->depth = [];", "src/Box.php:4:33")]
    [InlineData("function f(): int {\nif (rand()) return [];\nreturn 1; }", "src/a.php:1:21")]
    public void The_declaration_that_a_finding_goes_against_is_marked(string code, string place) =>
        Assert.Matches($@"  Declared at {place}\n.*\n +\| +-+\n", project.With("src/a.php", $"<?php {code}").Run().Output);

    [Theory]
    [InlineData("echo strlen([]);")]
    [InlineData("function f() { return 1; }")]
    public void A_built_in_or_the_place_itself_is_not(string code) =>
        Assert.DoesNotContain("Declared at", project.With("src/a.php", $"<?php {code}").Run().Output, StringComparison.Ordinal);

    [Fact]
    public void Marks_and_hints_follow_edits_to_other_files_through_the_cache()
    {
        project.With("src/a.php", "<?php (new Box())->resize('m', []); new Crate();").Run();
        project
            .With("src/Box.php", Library.Replace("= 0) {}", "= 0) {\n\n}", StringComparison.Ordinal))
            .With("src/b.php", "<?php final class Crates {}");
        Assert.Matches(@"Declared at src/Box.php:7:(?s:.*)Did you mean Crates\?", project.Run().Output);
    }

    [Theory]
    [InlineData("use Lib\\Generator; new Generator();", "named Lib\\Generator\n")]
    [InlineData("use App\\Old\\Cart; new Cart();", "Did you mean \\App\\Shop\\Cart?\n")]
    public void An_imported_name_gets_only_a_namesake_of_its_own_vendor(string code, string ending)
    {
        project.With("src/a.php", $"<?php {code}").With("src/b.php", "<?php namespace App\\Shop; final class Cart {}");
        Assert.EndsWith(ending, project.Run("--output-format=compact").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_mismatch_names_the_difference_and_not_the_shapes()
    {
        project.With(
            "src/a.php",
            "<?php /** @param array{width: int, unit: string} $a */ function f(array $a): void {} f(['width' => 'wide', 'unit' => 'm']);"
        );
        Assert.EndsWith(
            "Argument 1 of f: key ['width'] should be int, but is 'wide'\n",
            project.Run("--output-format=compact").Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("colour", "color", "color collar")]
    [InlineData("lenght", "length", "length lengths")]
    [InlineData("cart", "card", "part card")]
    [InlineData("id", null, "if")]
    [InlineData("width", null, "height")]
    public void Only_a_near_name_is_offered(string written, string? offered, string names) =>
        Assert.Equal(offered, Likeness.Nearest(written, names.Split(' '), Likeness.SlipsIn(written)));

    [Fact]
    public void The_summary_counts_what_is_hidden_and_what_can_be_fixed()
    {
        project.With("src/a.php", "<?php new Gone(); new Lost();").Run("--set-baseline");
        project.With("src/b.php", "<?php function f() { return 1; }");
        using StringWriter output = new();
        Application.Run([], new Host(project.Root, output, TextWriter.Null) { ShowsTime = true });
        Assert.Matches(
            @"1 error found in 3 files.\nHidden: 2 known errors in the baseline.*\n--alter can fix up to 1 finding.*\nThe check took \d+\.\d\d s.\n$",
            output.ToString()
        );
    }

    [Fact]
    public void Help_shows_the_commands_and_groups_the_options() =>
        Assert.Matches(@"selah explain(?s:.*)selah migrate(?s:.*)\nBaselines:\n  --set-baseline\[=…\] +Record", project.Run("--help").Output);
}
