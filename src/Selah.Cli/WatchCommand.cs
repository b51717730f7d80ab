using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Checks again whenever the project changes.</summary>
internal static class WatchCommand
{
    public static ExitStatus Run(ProjectOptions options, string? otherBaseline, Host host, Func<ExitStatus> check)
    {
        // It is left to the collector, as a change may still be on its way to it.
        var changed = new AutoResetEvent(initialState: false);
        using var watcher = new ProjectWatcher(options, otherBaseline is null ? [] : [otherBaseline], () => changed.Set());
        watcher.Follow(Project.Open(options));
        while (true)
        {
            var status = check();
            host.Errors.WriteLine("Watching for changes. Press Ctrl+C to stop.");
            if (WaitHandle.WaitAny([host.Stop.WaitHandle, changed]) == 0)
                return status;
            try
            {
                watcher.Follow(Project.Open(options));
            }
            catch (InputException)
            {
                // The check says what is wrong, and what was watched until now will show its repair.
            }
        }
    }
}
