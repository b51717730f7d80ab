using System.Text;
using Selah.Workspace;

namespace Selah.Tests;

public sealed class ArgumentTests : IDisposable
{
    private const string Faulty = "<?php new Missing();";
    private readonly TemporaryProject project = new TemporaryProject()
        .With("src/a.php", Faulty)
        .With("src/old/b.php", Faulty)
        .With("src/clean.php", "<?php")
        .With(
            "psalm.xml",
            """<psalm><projectFiles><directory name="src"/><ignoreFiles><directory name="src/old"/></ignoreFiles></projectFiles></psalm>"""
        );

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData(0, "-v")]
    [InlineData(0, "--consolidate-cache")]
    [InlineData(0, "--exit-zero")]
    [InlineData(0, "-mfsrc/clean.php", "-c=psalm.xml")]
    [InlineData(0, "--memory-limit", "1G", "--disable-extension=a", "--", "src/clean.php")]
    [InlineData(2, "--show-info=1", "--show-snippet=0", "--report-show-info=0")]
    [InlineData(2, "--debug-by-line", "--debug-performance", "--debug-emitted-issues")]
    [InlineData(2, "--threads=0", "--threads", "2", "--no-cache", "--no-diff")]
    [InlineData(2, "--generate-stubs=all.phpstub")]
    [InlineData(0, "--alter", "--issues=all", "--dry-run", "--add-newline-between-docblock-annotations=false")]
    [InlineData(1, "--refactor", "--move", "A", "--into", "B")]
    [InlineData(1, "--exit-zero", "absent.php")]
    public void Psalm_s_spellings_are_understood(int status, params string[] arguments) => Assert.Equal(status, project.Run(arguments).Status);

    [Fact]
    public void A_digit_is_a_truth_value()
    {
        Assert.Contains('^', project.Run("--show-snippet=1").Output);
        Assert.DoesNotContain('^', project.Run("--show-snippet=0").Output);
    }

    [Fact]
    public void A_flag_whose_effect_is_missing_gets_a_warning() =>
        Assert.Contains("--generate-json-map has no effect", project.Run("--generate-json-map=a.json").Errors, StringComparison.Ordinal);

    [Fact]
    public void The_fixable_issues_are_listed() =>
        Assert.Contains("MissingReturnType", project.Run("--alter", "--list-supported-issues").Output.Split('\n'));

    [Fact]
    public void Ignored_and_other_files_among_the_arguments_are_skipped()
    {
        project.With("README.md", "Write " + Faulty).With("bin/tool", "#!/usr/bin/env php\n" + Faulty).With("bin/run", "#!/bin/sh\n" + Faulty);
        Assert.Equal(
            ["bin/tool:2 UndefinedClass", "src/a.php:1 UndefinedClass"],
            project.Findings("src/a.php", "src/old/b.php", "README.md", "bin/tool", "bin/run", "psalm.xml")
        );
        Assert.Empty(project.Findings("src/old", "README.md"));
    }

    [Fact]
    public void A_dash_reads_paths_from_the_input()
    {
        project.With("my file.php", Faulty).Input = "src/clean.php\nmy file.php\n";
        Assert.Equal(["my file.php:1 UndefinedClass"], project.Findings("-"));
    }

    [Theory]
    [InlineData("* @all\n/src/pay/ @team # money", "src/pay/c.php src/pay/deep/d.php")]
    [InlineData("* @team\npay @other", "src/a.php")]
    [InlineData("src/pay/* @Team", "src/pay/c.php")]
    [InlineData("**/deep @other @team", "src/pay/deep/d.php")]
    public void A_code_owner_limits_the_files(string rules, string files)
    {
        project.With("src/pay/c.php", Faulty).With("src/pay/deep/d.php", Faulty).With(".github/CODEOWNERS", rules);
        Assert.Equal(files, string.Join(' ', project.Findings("--codeowner=team").Select(finding => finding.Split(':')[0])));
    }

    [Theory]
    [InlineData("src/wide.php")]
    [InlineData("src/wide.php", "--exit-zero")]
    [InlineData("--set-baseline")]
    public void A_run_with_a_fault_claims_no_success(params string[] arguments)
    {
        File.WriteAllText(project.PathOf("src/wide.php"), Faulty, Encoding.Unicode);
        var result = project.Run(arguments);
        Assert.Equal((1, "The check is incomplete, so there may be errors.\n"), (result.Status, result.Output));
    }

    [Fact]
    public void Running_out_of_memory_is_told_apart_from_a_bug()
    {
        var wrapped = new AggregateException(new InvalidOperationException("", new InsufficientMemoryException()));
        Assert.StartsWith("Selah ran out of memory. Give it more", new Fault("a.php", wrapped).Message, StringComparison.Ordinal);
        Assert.Contains("bug in Selah", new Fault("a.php", new InvalidOperationException()).Message, StringComparison.Ordinal);
    }
}
