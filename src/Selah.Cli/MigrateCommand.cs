using Selah.Reports;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Finishes a move from Psalm. It writes only Selah's own baseline, so both tools can go on running side by side.</summary>
internal static class MigrateCommand
{
    public static ExitStatus Run(ProjectOptions options, Host host)
    {
        var project = Project.Open(options with { ShowInfo = false });
        var config = project.Config;
        if (config.Path is null || !project.IsWhole)
            throw new InputException("selah migrate needs the project's psalm.xml, and takes no paths.");
        Destinations.CheckBaseline(config.OwnBaseline, project, options.WorkingDirectory);
        var theirs = config.ErrorBaseline is { } path ? Baseline.Read(path) : null;
        var outcome = Analyzer.Run(project);
        foreach (var line in Describe(project, outcome).Concat(outcome.Warnings.Select(warning => $"Warning: {warning}")))
            host.Output.WriteLine(Terminal.Safe(line));
        foreach (var fault in outcome.Faults)
            host.Errors.WriteLine(Terminal.Safe(fault.Message));
        if (outcome.Faults.Count > 0)
            throw new InputException("Nothing is recorded, because the check is incomplete.");

        Issue[] left = [.. (theirs?.Apply(outcome.Issues, project, out _, outcome.PluginIssues) ?? outcome.Issues).Where(issue => issue.IsError)];
        if (left.Length > 0 || File.Exists(config.OwnBaseline))
            Baseline.Of(left).Write(config.OwnBaseline);
        foreach (var line in Summarise(left, Disk.RelativePath(config.OwnBaseline, options.WorkingDirectory)))
            host.Output.WriteLine(Terminal.Safe(line));
        return ExitStatus.Clean;
    }

    private static IEnumerable<string> Describe(Project project, Outcome outcome)
    {
        var config = project.Config;
        yield return config.Psalm is { } psalm
            ? $"Found {psalm.Name} by {(Path.IsPathRooted(psalm.Sign) ? Disk.RelativePath(psalm.Sign, project.Root) : psalm.Sign)}; its defaults apply."
            : "Found no Psalm, so the defaults of Psalm 7 apply. --psalm-version names another.";
        foreach (var plugin in config.Plugins)
        {
            var isWarnedOf = outcome.Warnings.Any(each => each.StartsWith($"the plugin {plugin.Name} ", StringComparison.Ordinal));
            var fate =
                project.Frameworks.Any(each => each.Replaces(plugin.Name)) ? "replaced by a built-in pack"
                : isWarnedOf ? "does not run in full; see the warning"
                : "runs in PHP";
            yield return $"Plugin {(plugin.IsClass ? plugin.Name : Disk.RelativePath(plugin.Name, project.Root))}: {fate}.";
        }
    }

    private static IEnumerable<string> Summarise(Issue[] left, string file)
    {
        yield return left is [] ? "Nothing differs: the build is green." : $"Recorded {left.Length} errors in {file}, which Selah reads from now on:";
        foreach (
            var same in left.GroupBy(issue => issue.Name).OrderByDescending(same => same.Count()).ThenBy(same => same.Key, StringComparer.Ordinal)
        )
            yield return $"{same.Count(),6} {same.Key}";
        if (Array.Exists(left, issue => issue.Finding.Trace is not null))
            yield return "The taint findings among them may be security holes. Read them with: selah --ignore-baseline --output-format=compact";
    }
}
