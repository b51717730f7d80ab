using Selah.Cli;

namespace Selah.Tests;

public sealed class WatchTests : IDisposable
{
    private const string Faulty = "<?php new Missing();";
    private readonly TemporaryProject project = new TemporaryProject().WithConfig().With("src/a.php", "<?php");
    private readonly TemporaryProject outside = new TemporaryProject().With("lib/b.php", Faulty);

    public void Dispose()
    {
        project.Dispose();
        outside.Dispose();
    }

    [Fact]
    public void A_folder_that_is_moved_in_is_checked() =>
        Assert.Equal(2, StatusAfter(() => Directory.Move(outside.PathOf("lib"), project.PathOf("src/lib"))));

    [Fact]
    public void A_folder_that_is_moved_out_takes_its_errors_along()
    {
        project.With("src/old/b.php", Faulty);
        Assert.Equal(0, StatusAfter(() => Directory.Move(project.PathOf("src/old"), outside.PathOf("old"))));
    }

    [Fact]
    public void An_edited_baseline_is_read_again()
    {
        project.With("src/a.php", Faulty).Run("--set-baseline");
        Assert.Equal(2, StatusAfter(() => project.With("psalm-baseline.xml", "<files/>")));
    }

    [Fact]
    public void A_project_folder_outside_the_configuration_s_is_watched()
    {
        project.With("psalm.xml", $"<psalm><projectFiles><directory name=\"{outside.Root}\"/></projectFiles></psalm>");
        Assert.Equal(0, StatusAfter(() => outside.With("lib/b.php", "<?php")));
    }

    /// <summary>Makes the change after the first check, and gives the status of the second.</summary>
    private int StatusAfter(Action change)
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var checks = 0;
        using var errors = new LineListener(() => (++checks == 1 ? change : stop.Cancel)());
        var status = Application.Run(["--watch"], new Host(project.Root, TextWriter.Null, errors) { Stop = stop.Token });
        Assert.Equal(2, checks);
        return status;
    }
}
