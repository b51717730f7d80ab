using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Checks again whenever a source or configuration file is saved.</summary>
internal static class Watcher
{
    // An editor's save, or a checkout, is a burst of events.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(100);

    public static ExitStatus Run(Config config, Host host, Func<ExitStatus> check)
    {
        using var changed = new AutoResetEvent(initialState: false);
        using var watcher = new FileSystemWatcher(config.BaseDirectory) { IncludeSubdirectories = true };
        watcher.Created += OnEvent;
        watcher.Changed += OnEvent;
        watcher.Deleted += OnEvent;
        watcher.Renamed += OnEvent;
        watcher.Error += (_, _) => changed.Set();
        try
        {
            watcher.EnableRaisingEvents = true;
        }
        catch (IOException error)
        {
            throw new InputException($"{config.BaseDirectory}: The folder cannot be watched. {error.Message}");
        }
        while (true)
        {
            var status = check();
            host.Errors.WriteLine("Watching for changes. Press Ctrl+C to stop.");
            if (WaitHandle.WaitAny([host.Stop.WaitHandle, changed]) == 0)
                return status;
            while (changed.WaitOne(Quiet))
                continue;
        }

        void OnEvent(object sender, FileSystemEventArgs change)
        {
            var isSource = config.FileExtensions.Any(extension => change.FullPath.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
            var movesFolder = change.ChangeType == WatcherChangeTypes.Renamed && Directory.Exists(change.FullPath);
            if (isSource || movesFolder || change.FullPath == config.Path || config.Stubs.Contains(change.FullPath))
                changed.Set();
        }
    }
}
