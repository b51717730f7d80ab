using System.CommandLine;
using System.CommandLine.Help;
using System.Globalization;
using Selah.Analysis;
using Selah.Fixer;
using Selah.LanguageServer;
using Selah.Mcp;
using Selah.Reports;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>The process's surroundings, so that tests can supply their own.</summary>
public sealed record Host(string WorkingDirectory, TextWriter Output, TextWriter Errors)
{
    public bool ShowsColour { get; init; }
    public bool ShowsProgress { get; init; }
    public bool ShowsTime { get; init; }
    public string? CacheDirectory { get; init; }
    public TextReader Input { get; init; } = TextReader.Null;
    public ComposerEnvironment Composer { get; init; } = new();

    /// <summary>Ends a command that would otherwise go on for ever.</summary>
    public CancellationToken Stop { get; init; }
}

internal enum ExitStatus
{
    Clean = 0,
    CouldNotRun = 1,
    FoundErrors = 2,
}

public static class Application
{
    public static int Run(IReadOnlyList<string> arguments, Host host)
    {
        if (arguments is ["explain", ..])
            return (int)Explain([.. arguments.Skip(1)], host);
        // A folder of that name is checked, as any other path is.
        if (arguments is ["migrate", ..] && !Path.Exists(Path.Combine(host.WorkingDirectory, "migrate")))
            arguments = ["--migrate", .. arguments.Skip(1)];
        var flags = new Flags();
        flags.Command.SetAction(parsed => (int)Guarded(host, () => Execute(flags, parsed, host)));
        var given = new PsalmArguments(arguments, flags.Command);
        var parsed = flags.Parse(given.Words);
        string[] errors = given.Refusal is { } refusal ? [refusal] : [.. parsed.Errors.Select(error => error.Message)];
        foreach (var line in given.Warnings.Select(warning => $"Warning: {warning}").Concat(errors))
            host.Errors.WriteLine(Terminal.Safe(line));
        if (errors is [] && parsed.Action is HelpAction)
            return (int)Say(Help.Of(flags.Groups), host);
        return errors.Length > 0
            ? (int)ExitStatus.CouldNotRun
            : parsed.Invoke(
                new InvocationConfiguration
                {
                    Output = host.Output,
                    Error = host.Errors,
                    ProcessTerminationTimeout = null,
                }
            );
    }

    private static ExitStatus Execute(Flags flags, ParseResult parsed, Host host)
    {
        var options = flags.ReadProjectOptions(parsed, host);
        if (parsed.GetValue(flags.ListSupportedIssues))
            return Say(string.Join('\n', FileFixer.FixableKinds.Select(IssueCatalog.NameOf).Order(StringComparer.Ordinal)), host);
        if (parsed.GetValue(flags.ConsolidateCache))
            return Say("The cache is always one file.", host);
        if (parsed.GetValue(flags.CodeOwner) is [_, ..] owners)
            options = options with { Paths = CodeOwners.FilesOf(owners, Project.Open(options)) };
        if (parsed.GetValue(flags.Init))
            return Initialise(options, host);
        if (parsed.GetValue(flags.LanguageServer))
            return Serve(options, parsed.GetResult(flags.MapFolder) is null ? null : ReadMap(parsed.GetValue(flags.MapFolder), options));
        if (parsed.GetValue(flags.Mcp))
            return ServeModel(options, host);
        if (parsed.GetValue(flags.Alter))
            return AlterCommand.Run(flags, parsed, options, host);
        if (parsed.GetValue(flags.Migrate))
            return MigrateCommand.Run(options, host);
        if (parsed.GetValue(flags.ClearCache))
            return ClearCache(options, host);
        if (parsed.GetValue(flags.DumpTaintSummary) is { } function)
            return Inspections.PrintTaintSummary(Project.Open(options), function, host);
        if (parsed.GetValue(flags.DumpFlow) is { } place)
            return Inspections.PrintFlow(options, place, host);
        if (parsed.GetValue(flags.FindReferencesTo) is { } symbol)
            return Inspections.ListReferences(Project.Open(options), symbol, host);
        return parsed.GetValue(flags.Watch)
            ? WatchCommand.Run(options, parsed.GetValue(flags.UseBaseline), host, () => Guarded(host, Check))
            : Check();

        ExitStatus Check() => new CheckCommand(flags, parsed, host).Run(options);
    }

    private static ExitStatus Say(string text, Host host)
    {
        host.Output.WriteLine(text);
        return ExitStatus.Clean;
    }

    // The colon of a drive letter separates nothing.
    private static FolderMap ReadMap(string? folders, ProjectOptions options) =>
        folders?.IndexOf(':', Math.Min(2, folders.Length)) is >= 0 and var colon
            ? new FolderMap(Disk.FullPath(folders[..colon], options.WorkingDirectory), folders[(colon + 1)..])
            : new FolderMap(Disk.FullPath(folders ?? ".", options.WorkingDirectory), null);

    private static ExitStatus Serve(ProjectOptions options, FolderMap? map)
    {
        using var server = new Server(options, new BufferedStream(Console.OpenStandardInput()), Console.OpenStandardOutput()) { FolderMap = map };
        return server.Run() ? ExitStatus.Clean : ExitStatus.CouldNotRun;
    }

    private static ExitStatus ServeModel(ProjectOptions options, Host host)
    {
        ToolServer.RunAsync(options, Console.OpenStandardInput(), Console.OpenStandardOutput(), host.Stop).GetAwaiter().GetResult();
        return ExitStatus.Clean;
    }

    private static ExitStatus ClearCache(ProjectOptions options, Host host)
    {
        var path = options.ConfigPath is { } given ? Disk.FullPath(given, options.WorkingDirectory) : ConfigReader.Find(options.WorkingDirectory);
        if (((path is null ? null : ConfigReader.Read(path, options.WorkingDirectory).CacheDirectory) ?? host.CacheDirectory) is { } folder)
            CacheFolder.Clear(folder);
        return Say("The cache is empty.", host);
    }

    private static ExitStatus Guarded(Host host, Func<ExitStatus> command)
    {
        try
        {
            return command();
        }
        catch (Exception error)
        {
            // A full disk or a folder that cannot be read is no bug.
            var isOutside = error is IOException or UnauthorizedAccessException;
            host.Errors.WriteLine(Terminal.Safe(isOutside ? error.Message : new Fault(host.WorkingDirectory, error).Message));
            return ExitStatus.CouldNotRun;
        }
    }

    private static ExitStatus Explain(string[] names, Host host)
    {
        if (Array.Find(names, name => !IssueCatalog.TryParse(name, out _)) is { } unknown)
        {
            host.Errors.WriteLine(
                Terminal.Safe($"There is no issue named {unknown}.{Spelling.Suggest(unknown, IssueCatalog.All.Select(IssueCatalog.NameOf))}")
            );
            return ExitStatus.CouldNotRun;
        }
        host.Output.Write(
            names is []
                ? Explanation.Reference()
                : string.Join('\n', Explanation.All().Where(each => names.Contains(each.Name)).Select(each => each.ToMarkdown()))
        );
        return ExitStatus.Clean;
    }

    // As with Psalm, the last argument may be a level.
    private static ExitStatus Initialise(ProjectOptions options, Host host)
    {
        var (paths, level) = options.Paths is [.., [>= '1' and <= '8'] last]
            ? ([.. options.Paths.SkipLast(1)], int.Parse(last, CultureInfo.InvariantCulture))
            : (options.Paths, options.ErrorLevel);
        var written = ConfigWriter.Create(options.WorkingDirectory, paths, level, options.Composer);
        return Say($"Wrote psalm.xml with errorLevel {written}. Run selah to check the project.", host);
    }
}
