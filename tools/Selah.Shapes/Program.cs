using System.Diagnostics;
using Selah.Shapes;

if (args is not [var selah])
{
    Console.Error.WriteLine("Usage: Selah.Shapes SELAH\nTimes that binary on each shape of code, at one size and at ten times that.");
    return 1;
}

var folder = Directory.CreateTempSubdirectory("selah-shapes");
try
{
    File.WriteAllText(
        Path.Combine(folder.FullName, "psalm.xml"),
        """<psalm errorLevel="1"><projectFiles><file name="a.php"/></projectFiles></psalm>"""
    );
    foreach (var shape in Shape.All)
        Console.WriteLine(
            $"{shape.Name,-18} {shape.Size,6}: {Time(shape.Code(shape.Size)),-10} {shape.Size * 10,6}: {Time(shape.Code(shape.Size * 10))}"
        );
    return 0;
}
finally
{
    folder.Delete(recursive: true);
}

string Time(string code)
{
    File.WriteAllText(Path.Combine(folder.FullName, "a.php"), "<?php " + code);
    var start = new ProcessStartInfo(Path.GetFullPath(selah), ["--no-cache", "--threads=1", "--output-format=count"])
    {
        WorkingDirectory = folder.FullName,
        RedirectStandardOutput = true,
    };
    var clock = Stopwatch.StartNew();
    using var run = Process.Start(start)!;
    if (run.WaitForExit(TimeSpan.FromSeconds(30)))
        return run.ExitCode is 0 or 2 ? $"{clock.Elapsed.TotalSeconds:F2} s" : "failed";
    run.Kill();
    return "over 30 s";
}
