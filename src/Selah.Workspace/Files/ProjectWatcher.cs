namespace Selah.Workspace;

/// <summary>Says when a source, a folder of sources, the configuration or the baseline has changed.</summary>
/// <param name="otherFiles">Also watched.</param>
/// <param name="onChange">Called on another thread, once the changes have paused.</param>
public sealed class ProjectWatcher(ProjectOptions options, string[] otherFiles, Action onChange) : IDisposable
{
    // An editor's save, or a checkout, is a burst of events.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(100);

    private readonly Timer pause = new(_ => onChange());
    private readonly List<FileSystemWatcher> watchers = [];
    private volatile Scope scope = new([], [], []);

    public void Dispose()
    {
        watchers.ForEach(watcher => watcher.Dispose());
        pause.Dispose();
    }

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

    public void Follow(Project project)
    {
        string[] settings = [.. project.SettingsFiles, .. otherFiles.Select(path => FileIdentity.Of(path, options.WorkingDirectory))];
        string[] endings = [.. project.Config.FileExtensions, .. project.Frameworks.SelectMany(each => each.DataEndings)];
        scope = new Scope(endings, settings, project.CheckedFiles);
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
        watcher.Error += (_, _) => pause.Change(Quiet, Timeout.InfiniteTimeSpan);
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
            pause.Change(Quiet, Timeout.InfiniteTimeSpan);
    }

    private sealed record Scope(IReadOnlyList<string> Extensions, IReadOnlyList<string> Settings, IReadOnlyList<string> Sources);
}
