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
        {
            var line = file.LineOf(span.Start);
            var code = ByteString.ToText(file.Text(file.SpanOfLine(line))).Trim();
            host.Output.WriteLine(
                Terminal.Safe($"{Disk.RelativePath(file.Path, project.Config.BaseDirectory)}:{line}:{file.ColumnOf(span.Start)} {code}")
            );
        }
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
