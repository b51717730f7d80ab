using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Workspace;

/// <summary>
/// Gives a run what it can take from the last one. It goes by content, never by time. Class lookups go through it, so that
/// the vendor files which a run depended on are known.
/// </summary>
internal sealed class RunCache : IClassLocator, IDisposable
{
    private readonly Project project;
    private readonly IClassLocator locator;
    private readonly PluginHost plugins;
    private readonly string path;
    private readonly UInt128 key;
    private readonly bool bodiesMatter;
    private readonly Lazy<(Snapshot? Run, Dictionary<string, StoredFile> Files)> last;
    private readonly ConcurrentDictionary<string, UInt128> lookups = [];
    private readonly ConcurrentDictionary<string, StoredFile> current = [];
    private string[] paths = [];
    private Dependency[] keptDependencies = [];
    private (UInt128 Shape, IReadOnlyList<Trail> Trails) solved = (0, []);

    public RunCache(Project project, string folder, IClassLocator locator, PluginHost plugins)
    {
        var config = project.Config;
        (this.project, this.locator, this.plugins) = (project, locator, plugins);
        path = CacheFolder.FileFor(folder, HashOf([config.BaseDirectory, config.Path ?? "", .. project.IsWhole ? [] : project.CheckedFiles]));
        var settings = $"{config.Symbols} {config.Analysis} {config.ErrorLevel} {config.Psalm?.Release} {project.ShowsInfo} {project.IsWhole}";
        key = HashOf([
            CacheFolder.BuildStamp(),
            config.Text,
            settings,
            .. project.Frameworks.Select(each => each.Packages[0]),
            .. plugins.Fingerprint,
        ]);
        // A plugin's template may take its variables from the body of a method.
        bodiesMatter = config.Plugins.Any(each => each.Extension is not null);
        last = new(() => Snapshot.Read(path, key) is { } run ? (run, run.Files.ToDictionary(file => file.Path)) : (null, []));
    }

    public DependencyLog Log { get; } = new();

    /// <summary>The names of the kinds of taint, which must get the bits that the reused results give them.</summary>
    public IReadOnlyList<string> TaintKinds { get; private set; } = [];

    /// <summary>The classes for which Composer now gives something else.</summary>
    private Name[] Relocated =>
        field ??= [
            .. (last.Value.Run?.Lookups ?? [])
                .AsParallel()
                .WithDegreeOfParallelism(Math.Min(project.Threads, 512))
                .Where(each => HashOf(locator.Locate(Name.Of(each.Class))) != each.Content)
                .Select(each => Name.Of(each.Class)),
        ];

    public SourceFile? Locate(Name className)
    {
        var file = locator.Locate(className);
        lookups[className.Text] = HashOf(file);
        return file;
    }

    /// <summary>A file that is as it was is parsed only if it turns out to be needed.</summary>
    public FileDeclarations Declare(SourceFile source, SymbolOrigin origin, Func<SyntaxTree> parse)
    {
        var content = HashOf(source);
        if (last.Value.Files.GetValueOrDefault(source.Path) is { } old && old.Content == content && old.Origin == origin)
        {
            current[source.Path] = old;
            return FileDeclarations.Deferred(source, origin, old.Exports, parse);
        }
        var file = FileDeclarations.Of(parse(), origin);
        var isReadByAll = origin == SymbolOrigin.Stub || project.Frameworks.Any(each => each.IsReadByAll(source));
        var isWellFormed = file.Tree.Errors.Count == 0;
        var isOpaque = origin != SymbolOrigin.Project || isReadByAll || source.Translation is not null || !isWellFormed;
        var outline = isOpaque ? new Outline(content, []) : Outliner.Of(file, bodiesMatter);
        current[source.Path] = new StoredFile(source.Path, origin, content, outline, isReadByAll, file.Exports) { IsWellFormed = isWellFormed };
        return file;
    }

    /// <summary>The last run's issues, if nothing that it read has changed.</summary>
    public IReadOnlyList<Issue>? UnchangedIssues(IReadOnlyList<FileDeclarations> files)
    {
        if (last.Value.Run is not { } run || !run.Files.SequenceEqual(Stored(files), ReferenceEqualityComparer.Instance) || Relocated is not [])
            return null;
        var sources = files.ToDictionary(file => file.Source.Path, file => file.Source.Translation?.Template ?? file.Source);
        return ResultCodec.UnpackIssues(run.Issues, each =>
            sources.GetValueOrDefault(each) ?? (sources[each] = new SourceFile(each, Disk.Read(each)))
        );
    }

    /// <summary>Drops the results that the changes since the last run may have affected.</summary>
    public void Compare(IReadOnlyList<FileDeclarations> files, Codebase codebase)
    {
        paths = [.. Stored(files).Select(file => file.Path)];
        if (last.Value.Run is not { } run)
            return;

        // What is looked up here is on no one's behalf.
        var changes = Log.Record(() => new Invalidation(run, [.. files.Where(IsStored)], [.. Stored(files)], Relocated, codebase)).Result;
        // What a plugin's answers rest on is not known.
        var keepsAny = !changes.AffectsAll && (plugins.IsEmpty || !changes.AffectsDeclarations);
        foreach (var file in Stored(files).Where(file => !keepsAny || changes.Affects(file)))
            current[file.Path] = file with { Result = default };
        if (!keepsAny)
            return;
        foreach (var (name, content) in run.Lookups.Where(each => !Relocated.Contains(Name.Of(each.Class))))
            lookups.TryAdd(name, content);
        (TaintKinds, keptDependencies, solved) = (run.TaintKinds, [.. changes.KeptDependencies], (run.FlowShape, run.Trails));
    }

    public bool Has(FileDeclarations file) => !current[file.Source.Path].Result.IsEmpty;

    /// <summary>Known without parsing it.</summary>
    public bool IsWellFormed(FileDeclarations file) => current.GetValueOrDefault(file.Source.Path)?.IsWellFormed == true;

    public CheckedFile Restore(FileDeclarations file) => ResultCodec.Unpack(current[file.Source.Path].Result, file.Source);

    public CheckedFile Keep(FileDeclarations file, Func<CheckedFile> check)
    {
        var (result, needs) = Log.Record(check);
        current[file.Source.Path] = current[file.Source.Path] with { Needs = needs, Result = ResultCodec.Pack(result) };
        return result;
    }

    public void KeepMentions(IReadOnlyList<FileDeclarations> files, MentionIndex mentions)
    {
        foreach (var (file, found) in Log.Record(() => files.Where(IsStored).Select(file => (file, mentions.In(file))).ToArray()).Result)
            current[file.Source.Path] = current[file.Source.Path] with { Mentions = found };
    }

    public IReadOnlyList<Trail> Solve(FileFlows[] flows)
    {
        var shape = XxHash128.HashToUInt128(MemoryMarshal.AsBytes(Array.ConvertAll(flows, each => each.Shape).AsSpan()));
        if (shape != solved.Shape)
            solved = (shape, TaintAnalysis.Solve(flows, project.Threads));
        return solved.Trails;
    }

    public void Save(IEnumerable<string> taintKinds, IReadOnlyList<Issue> issues)
    {
        Dependency[] dependencies = [.. keptDependencies.Union(Log.Edges.Select(each => new Dependency(each.Dependent, each.Needed)))];
        (string, UInt128)[] located = [.. lookups.Select(each => (each.Key, each.Value))];
        new Snapshot(
            [.. paths.Select(each => current[each])],
            located,
            dependencies,
            [.. taintKinds],
            solved.Shape,
            solved.Trails,
            ResultCodec.Pack(issues)
        ).Write(path, key);
        CacheFolder.RemoveStale(Path.GetDirectoryName(path)!);
    }

    public void Dispose() => Log.Dispose();

    private static UInt128 HashOf(SourceFile? file) => file is null ? 0 : XxHash128.HashToUInt128((file.Translation?.Template ?? file).Bytes);

    private static UInt128 HashOf(IEnumerable<string> parts) => XxHash128.HashToUInt128(Encoding.UTF8.GetBytes(string.Join('\0', parts)));

    /// <summary>The stubs that are built in are not.</summary>
    private bool IsStored(FileDeclarations file) => current.ContainsKey(file.Source.Path);

    private IEnumerable<StoredFile> Stored(IEnumerable<FileDeclarations> files) => files.Where(IsStored).Select(file => current[file.Source.Path]);
}
