using Selah.Analysis;
using Selah.Frameworks;
using Selah.Symbols;
using Selah.Taint;

namespace Selah.Workspace;

public sealed record CheckedFile(FileResult Result, FileFlows? Flows)
{
    /// <summary>What plugins had to say of the file besides findings.</summary>
    public IReadOnlyList<PluginNote> Notes { get; init; } = [];
}

/// <summary>A project's symbols, frozen, with the packs that apply to them. Its files can be checked on any thread.</summary>
public sealed class LinkedProject
{
    private readonly Project project;
    private readonly AnalysisSettings settings;
    private readonly IssuePolicy policy;
    private readonly PluginHost plugins;

    internal LinkedProject(
        Project project,
        IReadOnlyList<FileDeclarations> files,
        IClassLocator locator,
        PluginHost plugins,
        DependencyLog? log = null
    )
    {
        (this.project, this.plugins, policy, Codebase) = (
            project,
            plugins,
            new IssuePolicy(project),
            Codebase.Link(files, locator, project.Config.Symbols, log)
        );
        Packs[] packs =
        [
            new(PhpStormMeta.Of(Codebase), null),
.. Framework.All.Where(each => project.Frameworks.Contains(each) || each.IsDeclaredIn(Codebase)).Select(each => each.Create(Codebase)),
            Framework.Libraries,
        ];
        if (!plugins.IsEmpty && new PluginPack(plugins, Codebase, () => settings!) is var pack)
            packs = [.. packs, new Packs(pack, pack)];
        settings = project.Config.Analysis with { Packs = [.. packs.Select(each => each.Types).OfType<IAnalysisPack>()] };
        Taint = settings.RunTaintAnalysis ? new TaintAnalysis(Codebase, [.. packs.SelectMany(each => each.AllTaint)]) : null;
    }

    public Codebase Codebase { get; }

    internal TaintAnalysis? Taint { get; }

    public CheckedFile Check(FileDeclarations file, IBodyPass? observer = null) =>
        plugins.Psalm is { } psalm && HookedFile.Suits(file)
            ? HookedFile.Check(psalm, file, this, (hooks, isFirst) => Check(file, isFirst ? observer : null, hooks))
            : Check(file, observer, null);

    public IReadOnlyList<Issue> IssuesAmong(IEnumerable<Finding> findings) => IssueFilter.Apply(findings, project, policy);

    private CheckedFile Check(FileDeclarations file, IBodyPass? observer, IFileHooks? hooks)
    {
        var summaries = Taint is null ? null : new SummaryPass(Taint);
        var inspection = plugins.IsEmpty ? null : new PluginInspection(plugins.Hooks, file, Codebase, project.Config.BaseDirectory);
        var result = FileChecker.Check(file, Codebase, settings, policy, [.. new[] { summaries, inspection, observer, hooks }.OfType<IBodyPass>()]);
        return new CheckedFile(inspection?.Complete(result) ?? result, summaries?.Finish(file));
    }
}
