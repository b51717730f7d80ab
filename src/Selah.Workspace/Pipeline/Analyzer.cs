using Selah.Analysis;
using Selah.Frameworks;
using Selah.Symbols;
using Selah.Taint;

namespace Selah.Workspace;

/// <summary>The path of a run: declare, link, check each file, run the whole-program passes, filter.</summary>
public static class Analyzer
{
    /// <param name="observer">Sees every checked body, from any thread.</param>
    public static Outcome Run(Project project, ProgressHandler? progress = null, IBodyPass? observer = null)
    {
        var config = project.Config;
        var workers = new Workers(project.Threads, progress);
        var policy = new IssuePolicy(project);
        var autoloader = new ComposerAutoloader(project.Composer, config.BaseDirectory, error => workers.Record(new Fault(project.Composer.VendorDirectory, error)));
        var files = new DeclarationLoader(project, autoloader, workers).Load();
        var codebase = Codebase.Link(files, autoloader, config.Symbols);
        Packs[] packs = [.. Framework.All.Where(each => project.Frameworks.Contains(each) || each.IsDeclaredIn(codebase)).Select(each => each.Create(codebase))];
        var settings = config.Analysis with { Packs = [.. packs.Select(each => each.Types).OfType<IAnalysisPack>()] };
        var taint = settings.RunTaintAnalysis ? new TaintAnalysis(codebase, [.. packs.Select(each => each.Taint).OfType<ITaintPack>()]) : null;

        var results = workers.Map(
            Phase.Checking,
            files.FindAll(file => file.Origin == SymbolOrigin.Project),
            file => (file.Source.Path, file.Source.Bytes.Length),
            file =>
            {
                var summaries = taint is null ? null : new SummaryPass(taint);
                return new CheckedFile(FileChecker.Check(file, codebase, settings, policy, [.. new[] { summaries, observer }.OfType<IBodyPass>()]), summaries?.Summaries ?? []);
            });
        var wholeProgram = workers.Map(Phase.WholeProgram, [results], _ => (config.BaseDirectory, 0), all => WholeProgram.Check(
            [.. all.Select(each => each.Result)], settings, policy, taint?.Solve(all.SelectMany(each => each.Summaries))));

        var findings = results.SelectMany(each => each.Result.Findings).Concat(wholeProgram.SelectMany(each => each));
        return new Outcome(IssueFilter.Apply(findings, project, policy), workers.Faults);
    }

    private sealed record CheckedFile(FileResult Result, IReadOnlyList<FlowSummary> Summaries);
}
