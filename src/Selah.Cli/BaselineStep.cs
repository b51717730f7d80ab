using System.CommandLine;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Does what the baseline flags ask. It is made before the analysis, so that a mistake in them costs no wait.</summary>
internal sealed class BaselineStep
{
    private readonly Project project;
    private readonly TextWriter log;
    private readonly string? path;
    private readonly Baseline? existing;
    private readonly Baseline? own;
    private readonly bool sets;
    private readonly bool updates;

    public BaselineStep(Flags flags, ParseResult parsed, Project project, string workingDirectory, TextWriter log)
    {
        (this.project, this.log) = (project, log);
        sets = parsed.GetResult(flags.SetBaseline) is not null;
        updates = parsed.GetValue(flags.UpdateBaseline);
        var given = parsed.GetValue(sets ? flags.SetBaseline : flags.UseBaseline);
        path = given is null ? project.Config.ErrorBaseline : Disk.FullPath(given, workingDirectory);
        if (sets)
            path ??= Path.Combine(project.Config.BaseDirectory, "psalm-baseline.xml");
        var ownPath = project.Config.OwnBaseline;
        if (
            File.Exists(ownPath)
            && (path is null || FileIdentity.Of(path) != FileIdentity.Of(ownPath))
            && (updates || !parsed.GetValue(flags.IgnoreBaseline))
        )
            own = Baseline.Read(ownPath);
        if (own is not null && (sets || updates))
            Destinations.CheckBaseline(ownPath, project, workingDirectory);
        if (updates && path is null && own is null)
            throw new InputException("There is no baseline to update. Make one with --set-baseline.");
        if (sets && !project.IsWhole)
            throw new InputException("A baseline covers the whole project, so --set-baseline takes no paths.");
        if (path is not null && (sets || updates))
            Destinations.CheckBaseline(path, project, workingDirectory);
        if (!sets && path is not null && (updates || !parsed.GetValue(flags.IgnoreBaseline)))
            existing = Baseline.Read(path);
    }

    public IReadOnlyList<Issue> Apply(Outcome outcome)
    {
        var issues = ApplyConfigured(outcome);
        if (own is null)
            return issues;
        var writes = (sets || updates) && outcome.Faults.Count == 0;
        var config = project.Config with
        {
            ErrorBaseline = project.Config.OwnBaseline,
            FindUnusedBaselineEntry = project.Config.FindUnusedBaselineEntry && !writes && outcome.Faults.Count == 0,
        };
        issues = own.Apply(issues, project with { Config = config }, out var needed, outcome.PluginIssues);
        if (writes)
            needed.Write(config.OwnBaseline);
        return issues;
    }

    private IReadOnlyList<Issue> ApplyConfigured(Outcome outcome)
    {
        if (path is null || (sets ? Baseline.Of(outcome.Issues) : existing) is not { } baseline)
            return outcome.Issues;

        // A file that could not be checked has no findings, which must not be taken to mean that they were fixed.
        var isComplete = outcome.Faults.Count == 0;
        var config = project.Config with
        {
            ErrorBaseline = path,
            FindUnusedBaselineEntry = project.Config.FindUnusedBaselineEntry && !updates && isComplete,
        };
        var issues = baseline.Apply(outcome.Issues, project with { Config = config }, out var needed, outcome.PluginIssues);
        if ((sets || updates) && !isComplete)
            log.WriteLine($"{path} is not written, because the check is incomplete.");
        if (!(sets || updates) || !isComplete)
            return issues;

        needed.Write(path);
        if (sets && config.Path is { } configPath && !IsConfigured(path))
            ConfigWriter.SetBaseline(configPath, Disk.RelativePath(path, config.BaseDirectory));
        log.WriteLine($"Wrote {path} with {needed.Count} known errors.");
        return issues;
    }

    private bool IsConfigured(string file) => project.Config.ErrorBaseline is { } configured && FileIdentity.Of(configured) == FileIdentity.Of(file);
}
