namespace Selah.Tests;

public sealed class BaselineTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject().With("src/a.php", "<?php\nnew First();\nnew Second();").WithConfig();

    public void Dispose() => project.Dispose();

    [Fact]
    public void A_baseline_hides_known_errors_wherever_they_move_and_no_others()
    {
        Assert.Equal(0, project.Run("--set-baseline").Status);
        project.With("src/a.php", "<?php\nnew Third();\nnew Second();\nnew First();");
        Assert.Equal(["src/a.php:2 UndefinedClass"], project.Findings());
        Assert.Equal(3, project.Findings("--ignore-baseline").Length);
    }

    [Fact]
    public void A_fixed_error_is_reported_until_the_baseline_is_updated_which_adds_nothing()
    {
        project.Run("--set-baseline=known.xml");
        project.With("src/a.php", "<?php\nnew Second();\nnew Third();");
        Assert.Equal(["known.xml:5 UnusedBaselineEntry", "src/a.php:3 UndefinedClass"], project.Findings());
        project.Run("--update-baseline");
        Assert.Equal(["src/a.php:3 UndefinedClass"], project.Findings());
    }

    [Fact]
    public void Occurrences_match_any_code_and_entries_of_a_check_that_is_off_are_kept()
    {
        project
            .WithConfig("errorBaseline=\"old.xml\"")
            .With(
                "old.xml",
                """
                <files><file src="src\a.php"><UndefinedClass occurrences="2"/><UnusedClass><code>A</code></UnusedClass></file></files>
                """
            );
        Assert.Empty(project.Findings());
        project.Run("--update-baseline");
        Assert.Contains("<UnusedClass>", File.ReadAllText(project.PathOf("old.xml")), StringComparison.Ordinal);
    }
}
