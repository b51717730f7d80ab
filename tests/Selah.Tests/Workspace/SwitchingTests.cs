namespace Selah.Tests;

public sealed class SwitchingTests : IDisposable
{
    private const string Sum = "<?php function sum(int $a, float $b): float { return $a + $b; }";
    private const string Wider = "<?php function take(Error $e): void {}\nfunction give(Throwable $t): void { take($t); }\n";

    private readonly TemporaryProject project = new TemporaryProject().WithConfig();

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("composer.lock", """{"packages-dev": [{"name": "vimeo/psalm", "version": "5.26.1"}]}""", false)]
    [InlineData("composer.lock", """{"packages": [{"name": "vimeo/psalm", "version": "6.7.0"}]}""", true)]
    [InlineData("composer.lock", """{"packages": [{"name": "vimeo/psalm", "version": "dev-master"}]}""", true)]
    [InlineData("vendor/composer/installed.json", """{"packages": [{"name": "psalm/phar", "version": "6.5.0"}]}""", false)]
    [InlineData("tools/psalm/composer.lock", """{"packages": [{"name": "vimeo/psalm", "version": "v4.30.0"}]}""", false)]
    [InlineData("vendor-bin/qa/composer.json", """{"require": {"vimeo/psalm": "^4.30 || ^5.0"}}""", false)]
    [InlineData("tools/broken/composer.json", "{", true)]
    [InlineData("composer.json", """{"require-dev": {"vimeo/psalm": "^5.26 || ^6.0"}}""", true)]
    [InlineData("composer.json", """{"require-dev": {"vimeo/psalm": "~6.1.0"}}""", false)]
    [InlineData("composer.json", """{"require-dev": {"vimeo/psalm": ">=5.1 <6"}}""", false)]
    [InlineData(".phive/phars.xml", """<phive><phar name="psalm" version="^5.0" installed="5.4.0"/></phive>""", false)]
    [InlineData(".phive/phars.xml", """<phive><phar name="phpunit" installed="5.4.0"/></phive>""", true)]
    public void The_defaults_are_those_of_the_Psalm_that_the_project_has(string file, string text, bool isStrict) =>
        Assert.Equal(isStrict ? ["src/a.php:1 InvalidOperand"] : [], project.With("src/a.php", Sum).With(file, text).Findings());

    [Fact]
    public void The_baseline_names_a_version_and_the_flag_overrides_it()
    {
        WithBaseline("", "5.26.1@abc").With("src/a.php", Sum);
        Assert.Empty(project.Findings());
        Assert.Equal(["src/a.php:1 InvalidOperand"], project.Findings("--psalm-version=6"));
        Assert.Contains("must be from 4 to 7", project.Run("--psalm-version=3").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void An_issue_that_came_later_is_information()
    {
        project.With("src/a.php", "<?php function f(?string $a): int { return $a ? 1 : 0; }");
        Assert.Empty(project.Findings("--psalm-version=5.19"));
        Assert.Single(project.Findings("--psalm-version=5.19", "--show-info=true"));
        Assert.Equal(["src/a.php:1 RiskyTruthyFalsyComparison"], project.Findings("--psalm-version=5.20"));
    }

    [Fact]
    public void Taint_stays_on_and_the_summary_says_so()
    {
        project.With("src/a.php", "<?php system((string) $_COOKIE['a']);");
        Assert.Matches("TaintedShell[\\s\\S]*Psalm 6 has it off", project.Run("--psalm-version=6").Output);
        Assert.DoesNotContain("has it off", project.Run("--psalm-version=7").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("InvalidArgument", "$t", true)]
    [InlineData("ArgumentTypeCoercion", "take($t)", true)]
    [InlineData("ArgumentTypeCoercion", "Error $e", false)]
    [InlineData("UnusedVariable", "$t", false)]
    public void An_entry_of_Psalms_matches_the_same_defect_under_another_name_or_span(string issue, string code, bool matches)
    {
        WithBaseline($"<{issue}><code>{code}</code></{issue}>", "6.16.1").With("src/a.php", Wider);
        Assert.Equal(matches ? [] : ["src/a.php:2 ArgumentTypeCoercion"], project.Findings());
    }

    [Fact]
    public void An_entry_of_Selahs_matches_exactly()
    {
        WithBaseline("<InvalidArgument><code>$t</code></InvalidArgument>", null).With("src/a.php", Wider);
        Assert.Equal(["base.xml:1 UnusedBaselineEntry", "src/a.php:2 ArgumentTypeCoercion"], project.Findings());
    }

    [Theory]
    [InlineData("MixedOperand", "$a + $b", false)]
    [InlineData("MixedOperand", "$gone", true)]
    [InlineData("MissingReturnType", "sum", true)]
    public void An_entry_of_Psalms_is_stale_only_where_Psalm_must_agree(string issue, string code, bool isStale)
    {
        WithBaseline($"<{issue}><code>{code}</code></{issue}>", "6.5.0").With("src/a.php", Sum);
        Assert.Equal(isStale ? ["base.xml:1 UnusedBaselineEntry"] : [], project.Findings());
        Assert.Contains("base.xml:1 UnusedBaselineEntry", project.Findings("--show-info=true"));

        project.Run("--update-baseline");
        var updated = File.ReadAllText(project.PathOf("base.xml"));
        Assert.Equal(!isStale, updated.Contains(issue, StringComparison.Ordinal));
        Assert.Contains("psalm-version=\"6.5.0\"", updated, StringComparison.Ordinal);
    }

    [Fact]
    public void A_suppression_takes_a_sibling_only_if_it_hides_nothing_else()
    {
        const string head = "<?php function take(Error $e): void {}\n/** @psalm-suppress InvalidArgument */\n";
        project.With("src/a.php", head + "function give(Throwable $t): void { take($t); }");
        Assert.Empty(project.Findings("--find-unused-psalm-suppress"));
        project.With("src/a.php", head + "function give(Throwable $t): void { take($t); take([]); }");
        Assert.Equal(["src/a.php:3 ArgumentTypeCoercion"], project.Findings("--find-unused-psalm-suppress"));
    }

    [Fact]
    public void A_suppression_that_the_teams_Psalm_may_need_is_no_error()
    {
        project.With("src/a.php", "<?php /** @psalm-suppress MixedArgument */ echo 1;\n/** @psalm-suppress MissingReturnType */ echo 2;");
        Assert.Equal(2, project.Findings("--find-unused-psalm-suppress").Length);
        Assert.Equal(["src/a.php:2 UnusedPsalmSuppress"], project.Findings("--find-unused-psalm-suppress", "--psalm-version=6"));
    }

    [Fact]
    public void Migrate_records_the_rest_in_a_file_of_its_own()
    {
        WithBaseline("<MissingReturnType><code>gone</code></MissingReturnType>", "6.16.1").With("src/a.php", Wider);
        string Stored() => File.ReadAllText(project.PathOf("psalm.xml")) + File.ReadAllText(project.PathOf("base.xml"));
        var before = Stored();

        Assert.Matches(@"^Found Psalm 6\.16 by base\.xml[\s\S]*Recorded 2 errors in selah-baseline\.xml", project.Run("migrate").Output);

        Assert.Equal(before, Stored());
        Assert.Empty(project.Findings());
        Assert.Equal(["src/a.php:2 ArgumentTypeCoercion"], project.Findings("--ignore-baseline"));
        project.With("src/a.php", "<?php");
        Assert.Contains(project.Findings(), each => each.StartsWith("selah-baseline.xml", StringComparison.Ordinal));
        project.Run("--update-baseline");
        Assert.Empty(project.Findings());
    }

    [Theory]
    [InlineData("6.16.1", "MixedAssignment", 0)]
    [InlineData("6.16.1", "MissingParamType", 1)]
    [InlineData(null, "MixedAssignment", 1)]
    public void A_line_on_which_Psalm_lost_the_types_hides_what_follows_from_them(string? psalmVersion, string issue, int errors)
    {
        WithBaseline($"<{issue}><code>$length</code></{issue}>", psalmVersion)
            .With("src/a.php", "<?php\nfunction f(?string $text): int { $length = strlen($text); return $length; }");

        Assert.Equal(errors, project.Findings().Count(each => each.EndsWith("PossiblyNullArgument", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("PossiblyInvalidCast", "$text", 1)]
    [InlineData("InvalidOperand", "strlen($text)", 1)]
    [InlineData("InvalidOperand", "$other", 2)]
    [InlineData("MissingParamType", "$text", 2)]
    [InlineData("UnusedVariable", "$text", 2)]
    [InlineData("PossiblyNullArgument", "function f", 1)]
    public void An_entry_that_matches_nothing_covers_one_other_complaint_about_its_code(string issue, string code, int errors)
    {
        WithBaseline($"<{issue}><code>{code}</code></{issue}>", "6.16.1")
            .With("src/a.php", "<?php\nfunction f(?string $text): int { return strlen($text)\n + strlen($text); }");

        Assert.Equal(errors, project.Findings().Count(each => each.EndsWith("PossiblyNullArgument", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Cart", 0)]
    [InlineData("Other", 1)]
    public void A_class_that_Psalm_took_for_unused_hides_its_unused_members(string unused, int errors)
    {
        WithBaseline($"<UnusedClass><code>{unused}</code></UnusedClass>", "6.16.1")
            .With("src/a.php", "<?php namespace Shop; final class Cart { public function add(): void {} } echo Cart::class;");

        Assert.Equal(errors, project.Findings("--find-unused-code").Count(each => each.EndsWith("PossiblyUnusedMethod", StringComparison.Ordinal)));
    }

    [Fact]
    public void An_entry_for_a_finer_point_is_not_stale()
    {
        WithBaseline("<MissingReturnType><code>__serialize</code></MissingReturnType>", "6.16.1")
            .With("src/a.php", "<?php final class Cart { public function __serialize() { return []; } }");

        Assert.Empty(project.Findings());
    }

    [Theory]
    [InlineData("6", "src/a.php:1 TaintedShell")]
    [InlineData("7", "src/a.php:1 TaintedShell", "src/a.php:2 UndefinedClass")]
    public void A_configuration_that_asks_an_older_Psalm_for_taint_asks_for_nothing_else(string version, params string[] errors)
    {
        project.WithConfig("runTaintAnalysis=\"true\"").With("src/a.php", "<?php exec($_COOKIE['a']);\nnew Missing();");

        Assert.Equal(errors, project.Findings($"--psalm-version={version}"));
        Assert.Equal(version == "6", project.Run($"--psalm-version={version}").Output.Contains("Only taint findings", StringComparison.Ordinal));
    }

    private TemporaryProject WithBaseline(string entries, string? psalmVersion) =>
            project
                .WithConfig("errorBaseline=\"base.xml\"")
                .With(
                    "base.xml",
                    $"<files{(psalmVersion is null ? "" : $" psalm-version=\"{psalmVersion}\"")}><file src=\"src/a.php\">{entries}</file></files>"
                );
}
