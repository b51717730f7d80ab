using Selah.Analysis;
using Selah.Symbols;
using Selah.Taint;

namespace Selah.Workspace;

/// <summary>The path of a run: declare, link, check each file, run the whole-program passes, filter.</summary>
public static class Analyzer
{
    /// <param name="observer">Sees every checked body, from any thread, so nothing is taken from the cache.</param>
    public static Outcome Run(Project project, ProgressHandler? progress = null, IBodyPass? observer = null)
    {
        var workers = new Workers(project.Threads, progress);
        var autoloader = new ComposerAutoloader(project.Composer, project.Config.BaseDirectory, error => workers.Record(new Fault(project.Composer.VendorDirectory, error)));
        using var plugins = new PluginHost(project, autoloader);
        using var cache = observer is null && project.Config.CacheDirectory is { } folder ? new RunCache(project, folder, autoloader, plugins) : null;
        if (cache is not null) plugins.Locator = cache;
        var files = new DeclarationLoader(project, autoloader, plugins, workers, cache).Load();
        if (cache?.UnchangedIssues(files) is { } unchanged) return OutcomeOf(unchanged);

        var linked = new LinkedProject(project, files, (IClassLocator?)cache ?? autoloader, plugins, cache?.Log);
        cache?.Compare(files, linked.Codebase);
        foreach (var kind in cache?.TaintKinds ?? []) linked.Taint?.Kinds.Parse(kind);
        var results = CheckFiles(files.FindAll(file => file.Origin == SymbolOrigin.Project), linked, workers, cache, observer);
        var wholeProgram = workers.Map(Phase.WholeProgram, [results], _ => (project.Config.BaseDirectory, 0), (CheckedFile[] all) =>
            linked.CheckTogether(all, cache is null ? TaintAnalysis.Solve : cache.Solve));

        var issues = linked.IssuesAmong(results.SelectMany(each => each.Result.Findings).Concat(wholeProgram.SelectMany(each => each)));
        if (workers.Faults.Count == 0) cache?.Save(files, linked.Taint?.Kinds.Names ?? [], issues);
        return OutcomeOf(issues);

        Outcome OutcomeOf(IReadOnlyList<Issue> found) => new(found, workers.Faults) { Warnings = plugins.Warnings, PluginIssues = plugins.Issues };
    }

    private static CheckedFile[] CheckFiles(List<FileDeclarations> files, LinkedProject linked, Workers workers, RunCache? cache, IBodyPass? observer)
    {
        var isStored = files.ToLookup(file => cache?.Has(file) == true);
        var restored = workers.Map(Phase.Restoring, [.. isStored[true]], Describe, (FileDeclarations file) => cache!.Restore(file));
        var fresh = workers.Map(Phase.Checking, [.. isStored[false]], Describe, (FileDeclarations file) =>
            cache?.Keep(file, () => linked.Check(file)) ?? linked.Check(file, observer));
        var byFile = restored.Concat(fresh).ToDictionary(each => each.Result.File);
        return [.. files.Select(file => byFile.GetValueOrDefault(file.Source)).OfType<CheckedFile>()];

        static (string, long) Describe(FileDeclarations file) => (file.Source.Path, file.Source.Bytes.Length);
    }
}
