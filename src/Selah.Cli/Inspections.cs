using System.Globalization;
using Selah.Analysis;
using Selah.Reports;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>Prints what checking found out, other than its findings.</summary>
internal static class Inspections
{
    public static ExitStatus ListReferences(Project project, string symbol, Host host)
    {
        var search = new ReferenceSearch(symbol);
        var faults = Analyzer.Run(project, observer: search).Faults;
        foreach (var (file, span) in search.References)
            host.Output.WriteLine(Terminal.Safe(ReferenceSearch.Quote(file, span, project)));
        if (!search.References.Any())
            host.Errors.WriteLine(
                Terminal.Safe($"Nothing refers to {symbol}. A name must have its namespace, and a member the class that declares it.")
            );
        foreach (var fault in faults)
            host.Errors.WriteLine(Terminal.Safe(fault.Message));
        return faults.Count > 0 ? ExitStatus.CouldNotRun : ExitStatus.Clean;
    }

    public static ExitStatus PrintTaintSummary(Project project, string function, Host host)
    {
        var (lines, faults) = Analyzer.SummariseTaint(project, function);
        foreach (var fault in faults)
            host.Errors.WriteLine(Terminal.Safe(fault.Message));
        if (lines is null)
            throw new InputException($"The checked files have no body for {function}. A name must have its namespace, and a method its class.");
        foreach (var line in lines is [] ? ["No taint passes through it."] : lines)
            host.Output.WriteLine(Terminal.Safe(ByteString.ToText(line)));
        return faults.Count > 0 ? ExitStatus.CouldNotRun : ExitStatus.Clean;
    }

    /// <param name="place">As in <c>src/a.php:12</c>.</param>
    public static ExitStatus PrintFlow(ProjectOptions options, string place, Host host)
    {
        var colon = place.LastIndexOf(':');
        if (colon < 1 || !int.TryParse(place.AsSpan(colon + 1), CultureInfo.InvariantCulture, out var line))
            throw new InputException($"--dump-flow takes a file and a line, as in src/a.php:12, not {place}.");
        var probe = new FlowProbe(FileIdentity.Of(place[..colon], options.WorkingDirectory), line);
        var faults = Analyzer.Run(Project.Open(options with { Paths = [place[..colon]] }), observer: probe).Faults;
        foreach (var fault in faults)
            host.Errors.WriteLine(Terminal.Safe(fault.Message));
        foreach (var text in probe.Lines ?? throw new InputException($"{place}: No statement that can be reached starts on this line."))
            host.Output.WriteLine(Terminal.Safe(ByteString.ToText(text)));
        return faults.Count > 0 ? ExitStatus.CouldNotRun : ExitStatus.Clean;
    }

    public static void PrintCoverage(TypeCoverage coverage, Project project, TextWriter output)
    {
        var files = coverage.Files.ToList();
        foreach (var (path, mixed, total) in files)
            output.WriteLine(Row(mixed, total, Terminal.Safe(Disk.RelativePath(path, project.Config.BaseDirectory))));
        if (files.Count > 0)
            output.WriteLine(Row(files.Sum(file => file.Mixed), files.Sum(file => file.Total), "of all expressions have a known type"));
    }

    private static string Row(int mixed, int total, string label) => $"{100.0 * (total - mixed) / total,6:F1}% {label} ({mixed} mixed)";
}
