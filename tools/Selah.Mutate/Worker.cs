using System.Diagnostics;
using System.Globalization;

namespace Selah.Mutate;

/// <summary>
/// Runs tests in a process of its own, which a mutant may hang or crash. It answers each request with one line:
/// a test and a mutant with 1 if it passed, its milliseconds and the mutants reached; an empty request with the names of the tests.
/// </summary>
internal sealed class Worker(string folder, string classPattern) : IDisposable
{
    private Process? process;

    public static void Serve(string folder, string classPattern)
    {
        // Finding the tests already runs code under test, so it waits for the first request and counts as part of it.
        var (suite, answers) = (new Lazy<TestSuite>(() => new TestSuite(folder, classPattern)), Console.Out);
        Console.SetOut(TextWriter.Null);
        while (Console.ReadLine() is { } request)
        {
            if (Numbers(request) is not [var test, var mutant])
            {
                answers.WriteLine(string.Join('\0', Enumerable.Range(0, suite.Value.Count).Select(suite.Value.NameOf)));
                continue;
            }
            Switchboard.Active = mutant;
            var clock = Stopwatch.StartNew();
            answers.WriteLine($"{(suite.Value.Passes(test) ? 1 : 0)} {clock.ElapsedMilliseconds} {string.Join(' ', Switchboard.Reached.Keys)}");
            Switchboard.Reached.Clear();
        }
    }

    public string[] TestNames() => Ask("", Timeout.InfiniteTimeSpan)?.Split('\0') ?? throw new IOException($"The tests in {folder} do not load.");

    /// <summary>A crash or a time-out is a failure, and the next request gets a new process.</summary>
    public TestRun Run(int test, int mutant, TimeSpan limit) =>
        Numbers(Ask($"{test} {mutant}", limit) ?? "") is [var passed, var milliseconds, .. var reached]
            ? new TestRun(test, passed == 1, TimeSpan.FromMilliseconds(milliseconds), [.. reached])
            : new TestRun(test, Passed: false, limit, []);

    public void Dispose()
    {
        process?.Kill(entireProcessTree: true);
        process?.Dispose();
        process = null;
    }

    private static int[] Numbers(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => int.Parse(word, CultureInfo.InvariantCulture))];

    private string? Ask(string request, TimeSpan limit)
    {
        if (process is null)
        {
            var start = new ProcessStartInfo(Environment.ProcessPath!, ["--serve", folder, classPattern])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            // A mutant that loops may also allocate without end.
            start.Environment["DOTNET_GCHeapHardLimit"] = "0x80000000";
            process = Process.Start(start)!;
            process.BeginErrorReadLine();
        }
        process.StandardInput.WriteLine(request);
        var answer = process.StandardOutput.ReadLineAsync();
        if (answer.Wait(limit) && answer.Result is { } line)
            return line;
        Dispose();
        return null;
    }
}

internal sealed record TestRun(int Test, bool Passed, TimeSpan Time, HashSet<int> Reached);
