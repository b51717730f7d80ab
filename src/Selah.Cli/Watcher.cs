using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Checks again whenever a source, a folder of sources, the configuration or the baseline changes.</summary>
internal sealed class Watcher(ProjectOptions options, string? otherBaseline) : IDisposable
{
    // An editor's save, or a checkout, is a burst of events.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(100);

    private readonly SemaphoreSlim changes = new(initialCount: 0);
    private readonly List<FileSystemWatcher> watchers = [];
    private volatile Scope scope = new([], [], []);

    public ExitStatus Run(Host host, Func<ExitStatus> check)
    {
        Follow(Project.Open(options));
        while (true)
        {
            var status = check();
            host.Errors.WriteLine("Watching for changes. Press Ctrl+C to stop.");
            if (WaitHandle.WaitAny([host.Stop.WaitHandle, changes.AvailableWaitHandle]) == 0)
                return status;
            while (changes.Wait(Quiet))
                continue;
            try
            {
                Follow(Project.Open(options));
            }
            catch (InputException)
            {
                // The check says what is wrong, and what was watched until now will show its repair.
            }
        }
    }

    // The semaphore is left to the collector, as an event may still be on its way to it.
    public void Dispose() => watchers.ForEach(watcher => watcher.Dispose());

    private static bool HoldsSources(string folder, IReadOnlyList<string> extensions)
    {
        try
        {
            return Directory.Exists(folder) && new FileSet([folder], []).List(extensions).Count > 0;
        }
        catch (InputException)
        {
            return true;
        }
    }

    private void Follow(Project project)
    {
        string[] settings = otherBaseline is null
            ? [.. project.SettingsFiles]
            : [.. project.SettingsFiles, FileIdentity.Of(otherBaseline, options.WorkingDirectory)];
        scope = new Scope(project.Config.FileExtensions, settings, project.CheckedFiles);
        var roots = project.Config.ProjectFiles.Roots.Concat(options.Paths.Select(path => FileIdentity.Of(path, options.WorkingDirectory)));
        foreach (var path in roots.Append(project.Config.BaseDirectory).Concat(settings).Order(StringComparer.Ordinal))
            Watch(path);
    }

    private void Watch(string path)
    {
        var isFolder = Directory.Exists(path);
        var folder = isFolder ? path : Path.GetDirectoryName(path)!;
        if (
            !Directory.Exists(folder)
            || watchers.Any(each => each.IncludeSubdirectories ? FileIdentity.IsWithin(folder, each.Path) : !isFolder && each.Path == folder)
        )
            return;
        var watcher = new FileSystemWatcher(folder) { IncludeSubdirectories = isFolder };
        watchers.Add(watcher);
        watcher.Created += OnEvent;
        watcher.Changed += OnEvent;
        watcher.Deleted += OnEvent;
        watcher.Renamed += OnEvent;
        watcher.Error += (_, _) => changes.Release();
        try
        {
            watcher.EnableRaisingEvents = true;
        }
        catch (IOException error)
        {
            throw new InputException($"{folder}: The folder cannot be watched. {error.Message}");
        }
    }

    // A folder that is moved in or out gives one event, and none for its files.
    private void OnEvent(object sender, FileSystemEventArgs change)
    {
        var (extensions, settings, sources) = scope;
        string[] paths = change is RenamedEventArgs renamed ? [renamed.OldFullPath, renamed.FullPath] : [change.FullPath];
        var matters = paths.Any(path =>
            FileSet.HasEnding(path, extensions)
            || settings.Contains(path)
            || (change.ChangeType == WatcherChangeTypes.Changed ? sources.Contains(path) : sources.Any(each => FileIdentity.IsWithin(each, path)))
            || (change.ChangeType != WatcherChangeTypes.Changed && HoldsSources(path, extensions))
        );
        if (matters)
            changes.Release();
    }

    private sealed record Scope(IReadOnlyList<string> Extensions, IReadOnlyList<string> Settings, IReadOnlyList<string> Sources);
}
