using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>
/// Decides what a run can take from the last one. It goes by content, never by time. Class lookups go through it, so that
/// the vendor files which a run depended on are known.
/// </summary>
internal sealed class RunCache : IClassLocator
{
    private readonly Project project;
    private readonly IClassLocator locator;
    private readonly string path;
    private readonly UInt128 key;
    private readonly ParallelOptions parallel;
    private readonly ConcurrentDictionary<string, UInt128> lookups = [];
    private readonly ConcurrentDictionary<string, ArraySegment<byte>> results = [];
    private readonly Snapshot? last;
    private StoredFile[] current = [];

    /// <param name="listedFiles">Every file that is read whether or not something includes it.</param>
    public RunCache(Project project, string folder, IClassLocator locator, IEnumerable<string> listedFiles, PluginHost plugins)
    {
        var config = project.Config;
        (this.project, this.locator, parallel) = (project, locator, new ParallelOptions { MaxDegreeOfParallelism = project.Threads });
        path = CacheFolder.FileFor(folder, HashOf([config.BaseDirectory, config.Path ?? "", .. project.IsWhole ? [] : project.CheckedFiles]));
        key = HashOf([CacheFolder.BuildStamp(), config.Text, $"{config.Symbols} {config.Analysis} {config.ErrorLevel} {project.ShowsInfo} {project.IsWhole}", .. project.Frameworks.Select(each => each.PluginClass), .. plugins.Fingerprint, .. listedFiles]);
        last = Snapshot.Read(path, key) is { } stored && !stored.AbsentIncludes.Any(File.Exists) && All(stored.Lookups, each => HashOf(locator.Locate(Name.Of(each.Class))) == each.Content) ? stored : null;
    }

    /// <summary>The names of the kinds of taint, which must get the bits that the reused results give them.</summary>
    public IReadOnlyList<string> TaintKinds { get; private set; } = [];

    public SourceFile? Locate(Name className)
    {
        var file = locator.Locate(className);
        lookups[className.Text] = HashOf(file);
        return file;
    }

    /// <summary>The last run's issues, if nothing that it read has changed.</summary>
    public IReadOnlyList<Issue>? UnchangedIssues()
    {
        var sources = new ConcurrentDictionary<string, SourceFile>();
        return last is not null && All(last.Files, file => TryRead(file.Path) is { } source && HashOf(sources[file.Path] = source) == file.Content)
            ? ResultCodec.UnpackIssues(last.Issues, each => sources.GetOrAdd(each, static other => new SourceFile(other, Disk.Read(other))))
            : null;
    }

    /// <summary>Keeps the results that the changes since the last run cannot have affected.</summary>
    public void Compare(IReadOnlyList<FileDeclarations> files, Codebase codebase, PluginHost plugins)
    {
        FileDeclarations[] onDisk = [.. files.Where(file => Path.IsPathRooted(file.Source.Path))];
        var before = last?.Files.ToDictionary(file => file.Path) ?? [];
        var bodiesMatter = plugins.Templates.ReadBodies || project.Frameworks.Any(each => each.ReadsBodies);
        current = new StoredFile[onDisk.Length];
        Parallel.For(0, onDisk.Length, parallel, i =>
        {
            var (file, content) = (onDisk[i], HashOf(onDisk[i].Source));
            current[i] = before.GetValueOrDefault(file.Source.Path) is { } old && old.Content == content ? old
                : new StoredFile(file.Source.Path, content, file.Origin == SymbolOrigin.Project && !bodiesMatter ? Outlines.Of(file) : content, default);
        });
        if (last is null || !current.Select(file => (file.Path, file.Outline)).SequenceEqual(last.Files.Select(file => (file.Path, file.Outline)))) return;

        foreach (var file in current.Where(each => each.Result.Count > 0)) results[file.Path] = file.Result;
        foreach (var edited in onDisk.Where((file, i) => current[i].Content != last.Files[i].Content))
        {
            foreach (var heir in Outlines.HeirsOf(edited, codebase)) results.TryRemove(heir.Source.Path, out _);
        }
        foreach (var (name, content) in last.Lookups) lookups[name] = content;
        TaintKinds = last.TaintKinds;
    }

    public bool Has(FileDeclarations file) => results.ContainsKey(file.Source.Path);

    public CheckedFile Restore(FileDeclarations file) => ResultCodec.Unpack(results[file.Source.Path], file.Source);

    public void Keep(CheckedFile file) => results[file.Result.File.Path] = ResultCodec.Pack(file);

    public void Save(IReadOnlyList<FileDeclarations> files, IEnumerable<string> taintKinds, IReadOnlyList<Issue> issues)
    {
        new Snapshot(
            [.. current.Select(file => file with { Result = results.GetValueOrDefault(file.Path) })],
            [.. lookups.Select(each => (each.Key, each.Value))],
            [.. files.SelectMany(file => file.IncludedPaths).Except(current.Select(file => file.Path)).Where(each => !File.Exists(each))],
            [.. taintKinds],
            ResultCodec.Pack(issues)).Write(path, key);
        CacheFolder.RemoveStale(Path.GetDirectoryName(path)!);
    }

    private SourceFile? TryRead(string file)
    {
        try
        {
            return project.Read(file);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static UInt128 HashOf(SourceFile? file) => file is null ? 0 : XxHash128.HashToUInt128((file.Translation?.Template ?? file).Bytes);

    private static UInt128 HashOf(IEnumerable<string> parts) => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(string.Join('\0', parts)));

    private bool All<T>(T[] items, Func<T, bool> holds) => Parallel.ForEach(items, parallel, (item, loop) =>
    {
        if (!holds(item)) loop.Stop();
    }).IsCompleted;
}
