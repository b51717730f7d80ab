using System.CommandLine;
using Selah.Reports;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>The command line, under Psalm's names.</summary>
internal sealed class Flags
{
    private readonly Argument<string[]> paths = new("paths");
    private readonly Option<string[]> files = new("-f") { Description = "A file to check" };
    private readonly Option<string> config = new("--config", "-c") { Description = "The configuration file; by default the nearest psalm.xml" };
    private readonly Option<string> root = new("--root", "-r") { Description = "Run as if in this folder" };
    private readonly Option<string> phpVersion = new("--php-version") { Description = "The version of PHP that the code must run on" };
    private readonly Option<string> psalmVersion = new("--psalm-version")
    {
        Description = "The release of Psalm whose defaults apply, from 4 to 7; by default the one that the project has",
    };
    private readonly Option<int?> threads = new("--threads") { Description = "How many threads to use; by default one for each core" };
    private readonly Option<int?> errorLevel = new("--error-level") { Description = "From 1, the strictest, to 8" };
    private readonly Option<bool> showInfo = new("--show-info") { Description = "Also show the findings that are not errors" };
    private readonly Option<bool> unusedCode = new("--find-unused-code", "--find-dead-code") { Description = "Look for unused code" };
    private readonly Option<bool> unusedVariables = new("--find-unused-variables") { Description = "Look for unused variables and parameters" };
    private readonly Option<bool> unusedSuppress = new("--find-unused-psalm-suppress") { Description = "Look for needless @psalm-suppress tags" };
    private readonly Option<bool> noCache = new("--no-cache", "--no-diff") { Description = "Check every file, and leave the cache as it is" };
    private readonly Option<string[]> plugins = new("--plugin") { Description = "Also run this PHP file as a plugin" };
    private readonly Option<bool> noPlugins = new("--no-plugins") { Description = "Run no plugin, and so no PHP" };
    private readonly Option<string> phpBinary = new("--php-binary") { Description = "The PHP that runs plugins; by default php on the PATH" };
    private readonly Option<bool> taint = new("--taint-analysis", "--security-analysis", "--track-tainted-input")
    {
        Description = "Follow tainted input",
    };

    private readonly Option<string> taintConfidence = new Option<string>("--taint-confidence")
    {
        Description = "The lowest confidence at which a taint finding is an error: high, the default, or low",
    }.AcceptOnlyFromAmong("high", "low");

    public Flags()
    {
        Groups =
        [
            ("What to check", [files, config, root, CodeOwner, phpVersion, errorLevel, unusedCode, unusedVariables, unusedSuppress]),
            ("Setting up", [Init, Migrate, psalmVersion, plugins, noPlugins, phpBinary]),
            ("Security", [taint, taintConfidence, ShowCalls]),
            ("Output", [OutputFormat, showInfo, Reports, ReportShowInfo, ShowSnippet, PrettyPrint, Monochrome, NoProgress, ExitZero]),
            ("Baselines", [SetBaseline, UpdateBaseline, UseBaseline, IgnoreBaseline]),
            ("Fixing", [Alter, Issues, DryRun, SafeTypes, UnsafeFixes, AllowBreaks, ListSupportedIssues]),
            ("Editors and agents", [Watch, LanguageServer, MapFolder, Mcp]),
            ("Speed", [threads, noCache, ClearCache, ConsolidateCache]),
            ("Looking inside", [Stats, FindReferencesTo, DumpFlow, DumpTaintSummary, DumpTaintGraph, Debug]),
        ];
        Command = [paths];
        foreach (var option in Groups.SelectMany(group => group.Options))
            Command.Add(option);
        Command.Options.OfType<VersionOption>().Single().Aliases.Add("-v");
    }

    public RootCommand Command { get; }
    public (string Task, Option[] Options)[] Groups { get; }
    public Option<bool> Init { get; } = new("--init", "-i") { Description = "Write a psalm.xml for the given or the detected folders" };
    public Option<string> OutputFormat { get; } =
        new("--output-format") { Description = string.Join(", ", ReportFormats.All.Select(format => format.Name)) };
    public Option<string[]> Reports { get; } =
        new("--report") { Description = "Also write the findings to this file, in the format that its name ends with" };
    public Option<bool> ReportShowInfo { get; } =
        new("--report-show-info") { Description = "Keep findings that are not errors in --report files", DefaultValueFactory = _ => true };
    public Option<bool> ShowSnippet { get; } =
        new("--show-snippet") { Description = "Show the code of each finding", DefaultValueFactory = _ => true };
    public Option<bool> PrettyPrint { get; } = new("--pretty-print") { Description = "Indent JSON" };
    public Option<bool> Monochrome { get; } = new("--monochrome", "-m") { Description = "Use no colour" };
    public Option<bool> NoProgress { get; } = new("--no-progress") { Description = "Show no progress bar" };
    public Option<bool> Debug { get; } =
        new("--debug", "--debug-by-line", "--debug-performance")
        {
            Description = "List each file, with the time and the memory in use, and give stack traces",
        };
    public Option<bool> Stats { get; } = new("--stats") { Description = "Show how much of each file has a known type" };
    public Option<string> FindReferencesTo { get; } =
        new("--find-references-to") { Description = "List the uses of a class, function, Class::method, Class::$property or Class::CONSTANT" };
    public Option<string> DumpTaintGraph { get; } =
        new("--dump-taint-graph") { Description = "Write the flows of the taint findings to this file, in Graphviz's DOT" };
    public Option<string> DumpTaintSummary { get; } =
        new("--dump-taint-summary") { Description = "Print how taint moves through a function or a Class::method, and report nothing else" };
    public Option<string> DumpFlow { get; } =
        new("--dump-flow") { Description = "Print what the checker knows at FILE:LINE, and report nothing else" };
    public Option<bool> ShowCalls { get; } = new("--show-calls") { Description = "Put the calls that hand a value on or test it into taint chains" };
    public Option<bool> ClearCache { get; } = new("--clear-cache", "--clear-global-cache") { Description = "Remove the cache, and check nothing" };
    public Option<bool> ConsolidateCache { get; } = new("--consolidate-cache") { Hidden = true };
    public Option<bool> ExitZero { get; } =
        new("--exit-zero") { Description = "Exit with 0 even if there are errors, for a step that uploads a report" };
    public Option<string> MapFolder { get; } =
        new("--map-folder") { Description = "For --language-server: SERVER_FOLDER:EDITOR_FOLDER", Arity = ArgumentArity.ZeroOrOne };
    public Option<string[]> CodeOwner { get; } = new("--codeowner") { Description = "Keep to the files that CODEOWNERS gives to this owner" };
    public Option<bool> ListSupportedIssues { get; } = new("--list-supported-issues") { Description = "List the issues that --alter can fix" };
    public Option<bool> Watch { get; } = new("--watch") { Description = "Check again whenever a file is saved" };
    public Option<bool> LanguageServer { get; } = new("--language-server") { Description = "Serve an editor, on standard input and output" };
    public Option<bool> Mcp { get; } =
        new("--mcp") { Description = "Serve a coding agent over the Model Context Protocol, on standard input and output" };
    public Option<bool> Migrate { get; } =
        new("--migrate") { Description = "Say what becomes of the project's Psalm set-up, and record what still differs; also 'selah migrate'" };
    public Option<bool> Alter { get; } = new("--alter") { Description = "Fix the findings that --issues names" };
    public Option<string> Issues { get; } = new("--issues") { Description = "For --alter: issue names with commas between, or all" };
    public Option<bool> DryRun { get; } = new("--dry-run") { Description = "For --alter: print a diff, and change nothing" };
    public Option<bool> SafeTypes { get; } = new("--safe-types") { Description = "For --alter: declare no type that is known only from a docblock" };
    public Option<bool> UnsafeFixes { get; } =
        new("--unsafe-fixes") { Description = "For --alter: also make the edits that could change what the program does" };
    public Option<bool> AllowBreaks { get; } =
        new("--allow-backwards-incompatible-changes")
        {
            Description = "For --alter: also change what outside code could override",
            DefaultValueFactory = _ => true,
        };
    public Option<string> SetBaseline { get; } =
        new("--set-baseline") { Description = "Record the current errors in a baseline", Arity = ArgumentArity.ZeroOrOne };
    public Option<string> UseBaseline { get; } = new("--use-baseline") { Description = "Use this baseline instead of the configured one" };
    public Option<bool> UpdateBaseline { get; } = new("--update-baseline") { Description = "Remove the fixed errors from the baseline" };
    public Option<bool> IgnoreBaseline { get; } = new("--ignore-baseline") { Description = "Show the errors that the baseline hides" };

    public ParseResult Parse(IReadOnlyList<string> arguments) =>
        Command.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });

    public ProjectOptions ReadProjectOptions(ParseResult parsed, Host host)
    {
        string[] given = [.. parsed.GetValue(paths) ?? [], .. parsed.GetValue(files) ?? []];
        if (given.Contains("-"))
            given = [.. given.Where(path => path != "-"), .. ReadPaths(host.Input)];
        if (given.FirstOrDefault(path => path.StartsWith('-'))?.Split('=')[0] is { } unknown)
        {
            var known = Command.Options.Select(option => option.Name).Concat(PsalmArguments.WithoutEffect);
            throw new InputException($"There is no option {unknown}.{Spelling.Suggest(unknown, known)}");
        }
        return new ProjectOptions(FileIdentity.Of(parsed.GetValue(root) ?? ".", host.WorkingDirectory))
        {
            DefaultCacheDirectory = host.CacheDirectory,
            Composer = host.Composer,
            ConfigPath = parsed.GetValue(config),
            Paths = given,
            PhpVersion = parsed.GetValue(phpVersion) is not { } version
                ? null
                : PhpVersions.Parse(version) ?? throw new InputException(PhpVersions.Complaint(phpVersion.Name, version)),
            PsalmVersion = parsed.GetValue(psalmVersion) is not { } release
                ? null
                : TeamPsalm.Parse(release)
                    ?? throw new InputException($"{psalmVersion.Name} must be from 4 to 7, as in 5 or 6.8, not \"{release}\"."),
            Threads = Bounded(parsed, threads, 1024),
            ErrorLevel = Bounded(parsed, errorLevel, 8),
            ShowInfo = parsed.GetValue(showInfo),
            FindUnusedCode = parsed.GetValue(unusedCode),
            FindUnusedVariables = parsed.GetValue(unusedVariables),
            FindUnusedPsalmSuppress = parsed.GetValue(unusedSuppress),
            TaintAnalysis = parsed.GetValue(taint) || parsed.GetValue(DumpTaintSummary) is not null,
            TrustsLowConfidence = parsed.GetValue(taintConfidence) == "low",
            NoCache = parsed.GetValue(noCache),
            Plugins = parsed.GetValue(plugins) ?? [],
            NoPlugins = parsed.GetValue(noPlugins),
            PhpBinary = parsed.GetValue(phpBinary),
        };
    }

    private static string[] ReadPaths(TextReader input) => input.ReadToEnd().Split(['\n', '\r', '\0'], StringSplitOptions.RemoveEmptyEntries);

    private static int? Bounded(ParseResult parsed, Option<int?> option, int maximum) =>
        parsed.GetValue(option) is var number && (number < 1 || number > maximum)
            ? throw new InputException($"{option.Name} must be from 1 to {maximum}.")
            : number;
}
