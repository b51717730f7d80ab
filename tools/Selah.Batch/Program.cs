using Selah.Reports;
using Selah.Workspace;

// Reads project folders, one a line, and answers each with one line: its findings as JSON, or null if the run failed.
using var output = new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true };
while (Console.ReadLine() is { } folder)
{
    try
    {
        var project = Project.Open(new ProjectOptions(folder) { Threads = 1 });
        var outcome = Analyzer.Run(project);
        foreach (var fault in outcome.Faults)
            Console.Error.WriteLine($"{fault.Path}: {fault.Cause}");
        output.Write(outcome.Faults.Count > 0 ? "null\n" : new JsonReport().Render(outcome.Issues, new ReportOptions()));
    }
    catch (InputException error)
    {
        Console.Error.WriteLine(error.Message);
        output.Write("null\n");
    }
}
