using System.Runtime.CompilerServices;
using Selah.Analysis;
using Selah.Symbols;
using Selah.Taint;

namespace Selah.Workspace;

/// <summary>The path of a run: declare, link, check each file, run the whole-program passes, filter.</summary>
public sealed class Analyzer
{
    private readonly Project project;
    private readonly Workers workers;
    private readonly RunCache? cache;
    private TaintKinds? taintKinds;
    private Finding[] uncheckedErrors = [];
    private PsalmRun? psalm;
    private KnownNames? names;

    private Analyzer(Project project, Workers workers, RunCache? cache) => (this.project, this.workers, this.cache) = (project, workers, cache);

    /// <param name="observer">Sees every checked body, from any thread, so nothing is taken from the cache.</param>
    public static Outcome Run(Project project, ProgressHandler? progress = null, IBodyPass? observer = null)
    {
        var workers = new Workers(project.Threads, progress);
        var autoloader = AutoloaderFor(project, workers);
        using var plugins = new PluginHost(project, autoloader);
        using var cache = observer is null && project.Config.CacheDirectory is { } folder ? new RunCache(project, folder, autoloader, plugins) : null;
        if (cache is not null)
            plugins.Locator = cache;

        var analyzer = new Analyzer(project, workers, cache);
        var results = analyzer.CheckEach(autoloader, plugins, observer, out var unchanged);
        Issue[] issues = [.. (unchanged ?? analyzer.Conclude(results)).Select(analyzer.names!.WithHint)];
        var outcome = new Outcome(issues, workers.Faults)
        {
            Warnings = [.. project.Config.Warnings, .. plugins.Warnings],
            PluginIssues = plugins.Issues,
            Timeline = workers.Timeline,
        };
        return analyzer.psalm?.Finish(outcome, results) ?? outcome;
    }

    /// <summary>The lines of a function's taint summary, as byte strings; null if the checked files have no such function.</summary>
    public static (string[]? Lines, IReadOnlyList<Fault> Faults) SummariseTaint(Project project, string function)
    {
        var workers = new Workers(project.Threads, null);
        var autoloader = AutoloaderFor(project, workers);
        using var plugins = new PluginHost(project, autoloader);
        var analyzer = new Analyzer(project, workers, null);
        FileFlows[] flows = [.. analyzer.CheckEach(autoloader, plugins, null, out _).Select(each => each.Flows!)];
        return (TaintAnalysis.Summarise(flows, Syntax.ByteString.FromText(function), analyzer.taintKinds!, project.Threads), workers.Faults);
    }

    private static ComposerAutoloader AutoloaderFor(Project project, Workers workers) =>
        new(project.Manifests, error => workers.Record(new Fault(project.Composer.VendorDirectory, error)));

    private static (string, long) Describe(FileDeclarations file) => (file.Source.Path, file.Source.Bytes.Length);

    /// <summary>Trees and symbols live no longer than this call, so that the collector need not trace them while taint is solved.</summary>
    /// <param name="unchanged">The last run's issues, if nothing has changed since.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private CheckedFile[] CheckEach(ComposerAutoloader autoloader, PluginHost plugins, IBodyPass? observer, out IReadOnlyList<Issue>? unchanged)
    {
        var loader = new DeclarationLoader(project, autoloader, plugins, workers, cache);
        var files = loader.Load();
        names = new KnownNames(files, autoloader, project.Config.Symbols.PhpVersion);
        // Hooks of Psalm's have more to give than issues, and one may run at the end.
        if ((unchanged = plugins.Psalm is null ? cache?.UnchangedIssues(files) : null) is not null)
            return [];

        var linked = new LinkedProject(project, files, (IClassLocator?)cache ?? autoloader, plugins, cache?.Log);
        cache?.Compare(files, linked.Codebase);
        taintKinds = linked.Taint?.Kinds;
        foreach (var kind in cache?.TaintKinds ?? [])
            taintKinds?.Parse(kind);

        var own = files.FindAll(file => file.Origin == SymbolOrigin.Project);
        psalm = plugins.Psalm is null ? null : new PsalmRun(plugins.Psalm, linked, workers);
        if (psalm is { NeedsOrder: true })
            return psalm.CheckInOrder(own, observer);
        var isStored = own.ToLookup(file => cache?.Has(file) == true);
        var restored = workers.Map(Phase.Restoring, [.. isStored[true]], Describe, (FileDeclarations file) => WithLines(cache!.Restore(file)));
        var fresh = workers.Map(Phase.Checking, [.. isStored[false]], Describe, (FileDeclarations file) =>
            WithLines(cache?.Keep(file, () => linked.Check(file)) ?? linked.Check(file, observer))
        );
        if (psalm is { NeedsOrder: true })
            return psalm.CheckInOrder(own, null);
        cache?.KeepMentions(files, linked.Codebase.Mentions);
        uncheckedErrors = project.IsWhole ? [.. loader.FrameworkFiles.SyntaxErrorsIn(files.Where(file => cache?.IsWellFormed(file) != true))] : [];
        var byFile = restored.Concat(fresh).ToDictionary(each => each.Result.File);
        return [.. own.Select(file => byFile.GetValueOrDefault(file.Source)).OfType<CheckedFile>()];
    }

    /// <summary>Indexes the lines here, on all threads, and not on the one that prints.</summary>
    private static CheckedFile WithLines(CheckedFile file)
    {
        if (file.Result.Findings.Count > 0)
            _ = file.Result.File.LineOf(0);
        return file;
    }

    private IReadOnlyList<Issue> Conclude(CheckedFile[] all)
    {
        var (settings, policy) = (project.Config.Analysis, new IssuePolicy(project));
        FileResult[] results = [.. all.Select(each => each.Result)];
        Func<List<Finding>>[] passes = [() => FindTainted(all), () => settings.FindUnusedCode ? [.. UnusedCode.Find(results)] : []];
        var found = workers.Map(Phase.WholeProgram, passes, _ => (project.Config.BaseDirectory, 0), pass => pass());
        var together = WholeProgram.Suppress(found.SelectMany(each => each), results, settings, policy);
        var issues = IssueFilter.Apply(
            results.SelectMany(each => each.Findings).Concat(psalm?.Sift(together) ?? together),
            project,
            policy,
            uncheckedErrors
        );
        if (workers.Faults.Count == 0 && psalm is not { NeedsOrder: true })
            cache?.Save(taintKinds?.Names ?? [], issues);
        return issues;
    }

    private List<Finding> FindTainted(CheckedFile[] all)
    {
        if (taintKinds is null)
            return [];
        FileFlows[] flows = [.. all.Select(each => each.Flows!)];
        return [.. (cache?.Solve(flows) ?? TaintAnalysis.Solve(flows, project.Threads)).Select(trail => trail.Describe(flows, taintKinds))];
    }
}
