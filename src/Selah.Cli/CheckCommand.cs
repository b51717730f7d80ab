using System.CommandLine;
using System.Diagnostics;
using Selah.Reports;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Checks a project and prints the findings.</summary>
internal sealed class CheckCommand(Flags flags, ParseResult parsed, Host host)
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly bool isDebug = parsed.GetValue(flags.Debug);
    private readonly TypeCoverage? coverage = parsed.GetValue(flags.Stats) ? new() : null;

    public ExitStatus Run(ProjectOptions options)
    {
        var format = ReportFormats.Named(parsed.GetValue(flags.OutputFormat) ?? "console");
        var reportFiles = (parsed.GetValue(flags.Reports) ?? [])
            .Select(path => (Disk.FullPath(path, options.WorkingDirectory), ReportFormats.ForFile(path)))
            .ToList();
        if (parsed.GetValue(flags.DumpTaintGraph) is { } graph)
            reportFiles.Add((Disk.FullPath(graph, options.WorkingDirectory), ReportFormats.Named("dot")));
        var reportsShowInfo = reportFiles.Count > 0 && parsed.GetValue(flags.ReportShowInfo);
        var project = Project.Open(options with { ShowInfo = options.ShowInfo || reportsShowInfo });
        foreach (var (path, _) in reportFiles)
            Destinations.CheckReport(path, project, options.WorkingDirectory);

        var baseline = new BaselineStep(flags, parsed, project, options.WorkingDirectory, host.Errors);
        var outcome = Analyse(project);
        foreach (var line in outcome.Warnings.Select(warning => $"Warning: {warning}").Concat(outcome.PluginOutput))
            host.Errors.WriteLine(Terminal.Safe(line));
        var unknown = baseline.Apply(outcome);
        var issues = project.Config.StopOnFirstError ? [.. unknown.Where(issue => issue.IsError).Take(1)] : unknown;
        Issue[] errors = [.. issues.Where(issue => issue.IsError)];

        var style = new ReportOptions
        {
            BaseDirectory = project.Config.BaseDirectory,
            ShowSnippets = parsed.GetValue(flags.ShowSnippet),
            PrettyPrint = parsed.GetValue(flags.PrettyPrint),
            ShowCalls = parsed.GetValue(flags.ShowCalls),
        };
        foreach (var (path, fileFormat) in reportFiles)
            Disk.WriteAtomically(path, fileFormat.Report.Render(reportsShowInfo && project.ShowsInfo ? issues : errors, style));
        var shown = options.ShowInfo && project.ShowsInfo ? issues : errors;
        host.Output.Write(format.Report.Render(shown, style with { UseColour = host.ShowsColour && !parsed.GetValue(flags.Monochrome) }));
        foreach (var line in format.IsForPeople ? new RunSummary(project, outcome, unknown, shown).Lines(host.ShowsTime ? clock.Elapsed : null) : [])
            host.Output.Write(line + "\n");
        if (coverage is not null)
            Inspections.PrintCoverage(coverage, project, format.IsForPeople ? host.Output : host.Errors);
        host.Output.Flush();

        if (isDebug)
            PrintTimeline(outcome.Timeline);
        foreach (var fault in outcome.Faults)
            host.Errors.WriteLine(isDebug ? $"{Terminal.Safe(fault.Message)}\n{fault.Cause.StackTrace}" : Terminal.Safe(fault.Message));
        return outcome.Faults.Count > 0 ? ExitStatus.CouldNotRun
            : errors.Length > 0 && !parsed.GetValue(flags.ExitZero) ? ExitStatus.FoundErrors
            : ExitStatus.Clean;
    }

    private void PrintTimeline(Timeline timeline)
    {
        var (total, shift) = (clock.Elapsed, clock.Elapsed - timeline.Now);
        foreach (var (phase, start, length) in timeline.Stretches)
            host.Errors.WriteLine(
                $"Timeline: {phase.ToString().ToLowerInvariant(),-12} from {(start + shift).TotalMilliseconds,6:F0} ms for {length.TotalMilliseconds,6:F0} ms"
            );
        var between = total - TimeSpan.FromTicks(timeline.Stretches.Sum(each => each.Length.Ticks));
        host.Errors.WriteLine(
            $"Timeline: outside these, on one thread: {between.TotalMilliseconds:F0} of {total.TotalMilliseconds:F0} ms ({between / total:P1})"
        );
    }

    private Outcome Analyse(Project project)
    {
        if (isDebug)
        {
            var log = TextWriter.Synchronized(host.Errors);
            return Analyzer.Run(
                project,
                (phase, path, _, _) =>
                    log.WriteLine(
                        $"{clock.ElapsedMilliseconds,6} ms {GC.GetTotalMemory(forceFullCollection: false) >> 20,5} MB  {phase} {Terminal.Safe(path)}"
                    ),
                coverage
            );
        }
        if (!host.ShowsProgress || parsed.GetValue(flags.NoProgress))
            return Analyzer.Run(project, observer: coverage);
        using var bar = new ProgressBar(host.Errors, clock);
        return Analyzer.Run(project, bar.Update, coverage);
    }
}
