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
        var issues = baseline.Apply(outcome);
        if (project.Config.StopOnFirstError)
            issues = [.. issues.Where(issue => issue.IsError).Take(1)];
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
        if (format.IsForPeople)
            host.Output.Write(Summary(errors.Length, shown.Count - errors.Length, project.CheckedFiles.Count, isComplete: outcome.Faults.Count == 0));
        if (format.IsForPeople && shown != issues && issues.Count(issue => issue is { IsError: false, Finding.Trace.Doubt: not null }) is > 0 and var hidden)
            host.Output.WriteLine($"Hidden: {Counted(hidden, "taint finding")} of low confidence, which --show-info shows.");
        if (format.IsForPeople && project.Config is { TaintIsUnasked: true, Psalm: { } psalm })
            host.Output.WriteLine($"Taint analysis is on, where {psalm.Name} has it off. To turn it off, set runTaintAnalysis=\"false\" in psalm.xml.");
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

    private static string Summary(int errors, int others, int files, bool isComplete)
    {
        var rest = others == 0 ? "" : $" and {Counted(others, "other finding")}";
        return isComplete ? $"{(errors == 0 ? "No errors" : Counted(errors, "error"))}{rest} found in {Counted(files, "file")}.\n"
            : errors + others == 0 ? "The check is incomplete, so there may be errors.\n"
            : $"The check is incomplete, so there may be more than {Counted(errors, "error")}{rest}.\n";
    }

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private void PrintTimeline(Timeline timeline)
    {
        var (total, shift) = (clock.Elapsed, clock.Elapsed - timeline.Now);
        foreach (var (phase, start, length) in timeline.Stretches)
            host.Errors.WriteLine($"Timeline: {phase.ToString().ToLowerInvariant(),-12} from {(start + shift).TotalMilliseconds,6:F0} ms for {length.TotalMilliseconds,6:F0} ms");
        var between = total - TimeSpan.FromTicks(timeline.Stretches.Sum(each => each.Length.Ticks));
        host.Errors.WriteLine($"Timeline: outside these, on one thread: {between.TotalMilliseconds:F0} of {total.TotalMilliseconds:F0} ms ({between / total:P1})");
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
