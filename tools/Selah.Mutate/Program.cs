using System.Globalization;
using Selah.Mutate;

if (args is ["--serve", var served, var servedPattern])
{
    Worker.Serve(served, servedPattern);
    return 0;
}

Dictionary<string, string> options = new()
{
    ["--tests"] = "artifacts/bin/Selah.Tests/release",
    ["--projects"] = "Types,Symbols,Analysis,Taint",
    ["--classes"] = ".",
    ["--count"] = "100",
    ["--seed"] = "1",
};
foreach (var argument in args)
{
    if (argument.Split('=', 2) is not [var name, var value] || !options.ContainsKey(name))
        return Refuse($"{argument} is unknown. The options are: {string.Join(' ', options.Select(each => $"{each.Key}={each.Value}"))}");
    options[name] = value;
}
if (!int.TryParse(options["--count"], CultureInfo.InvariantCulture, out var count) || !int.TryParse(options["--seed"], out var seed))
    return Refuse("--count and --seed take numbers.");
string[] projects = options["--projects"].Split(',');
if (projects.Append("Tests").FirstOrDefault(each => !File.Exists(Path.Combine(options["--tests"], $"Selah.{each}.dll"))) is { } absent)
    return Refuse($"{options["--tests"]} has no Selah.{absent}.dll. From the repository's root, run: dotnet build tests/Selah.Tests -c Release");

var folder = Path.GetFullPath($"artifacts/mutants/{seed}");
var mutants = Weaver.Weave(options["--tests"], folder, projects, count, seed);
using var worker = new Worker(folder, options["--classes"]);
var names = worker.TestNames();
TestRun[] baseline = [.. names.Select((_, test) => worker.Run(test, Switchboard.None, Timeout.InfiniteTimeSpan))];
foreach (var failing in baseline.Where(run => !run.Passed))
    Console.WriteLine($"Left out, as it fails unmutated: {names[failing.Test]}");

var caught = 0;
foreach (var (mutant, description) in mutants.Index())
{
    TestRun[] reaching = [.. baseline.Where(run => run.Passed && run.Reached.Contains(mutant)).OrderBy(run => run.Time)];
    if (Array.Exists(reaching, run => Catches(run, mutant)) || (reaching is [var only] && CatchesFromTheStart(only, mutant)))
        caught++;
    else
        Console.WriteLine($"{(reaching is [] ? "Not reached" : "Survived")}: {description}");
}
Console.WriteLine($"The tests caught {caught} of {mutants.Length}.");
return 0;

bool Catches(TestRun unmutated, int mutant)
{
    if (worker.Run(unmutated.Test, mutant, LimitOf(unmutated)).Passed)
        return false;
    // A mutant may have spoilt static state, which must not count against the next one.
    if (!worker.Run(unmutated.Test, Switchboard.None, LimitOf(unmutated)).Passed)
        worker.Dispose();
    return true;
}

// Code that fills static state runs once in a process, so its mutant has to be on before any test.
bool CatchesFromTheStart(TestRun reaching, int mutant)
{
    if (worker.Run(reaching.Test, Switchboard.None, LimitOf(reaching)).Reached.Contains(mutant))
        return false;
    worker.Dispose();
    var isCaught = baseline.Any(run => run.Passed && !worker.Run(run.Test, mutant, LimitOf(run)).Passed);
    worker.Dispose();
    return isCaught;
}

static TimeSpan LimitOf(TestRun unmutated) => TimeSpan.FromSeconds(20) + (unmutated.Time * 5);

static int Refuse(string reason)
{
    Console.Error.WriteLine(reason);
    return 1;
}
