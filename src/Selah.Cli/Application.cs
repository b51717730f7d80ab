using System.CommandLine;
using System.Globalization;
using Selah.Analysis;
using Selah.LanguageServer;
using Selah.Reports;
using Selah.Workspace;

namespace Selah.Cli;

/// <summary>The process's surroundings, so that tests can supply their own.</summary>
public sealed record Host(string WorkingDirectory, TextWriter Output, TextWriter Errors)
{
    public bool ShowsColour { get; init; }
    public bool ShowsProgress { get; init; }
    public string? CacheDirectory { get; init; }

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
        var flags = new Flags();
        flags.Command.SetAction(parsed => (int)Guarded(host, () => Execute(flags, parsed, host)));
        var parsed = flags.Parse(arguments);
        foreach (var error in parsed.Errors)
            host.Errors.WriteLine(Terminal.Safe(error.Message));
        return parsed.Errors.Count > 0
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
        var options = flags.ReadProjectOptions(parsed, host.WorkingDirectory) with { DefaultCacheDirectory = host.CacheDirectory };
        if (parsed.GetValue(flags.Init))
            return Initialise(options, host);
        if (parsed.GetValue(flags.LanguageServer))
            return Serve(options);
        if (parsed.GetValue(flags.Alter))
            return AlterCommand.Run(flags, parsed, options, host);
        if (parsed.GetValue(flags.ClearCache))
            return ClearCache(options, host);
        if (parsed.GetValue(flags.FindReferencesTo) is { } symbol)
            return Inspections.ListReferences(Project.Open(options), symbol, host);
        return parsed.GetValue(flags.Watch) ? Watcher.Run(Project.Open(options).Config, host, () => Guarded(host, Check)) : Check();

        ExitStatus Check() => new CheckCommand(flags, parsed, host).Run(options);
    }

    private static ExitStatus Serve(ProjectOptions options)
    {
        using var server = new Server(options, new BufferedStream(Console.OpenStandardInput()), Console.OpenStandardOutput());
        return server.Run() ? ExitStatus.Clean : ExitStatus.CouldNotRun;
    }

    private static ExitStatus ClearCache(ProjectOptions options, Host host)
    {
        var path = options.ConfigPath is { } given ? Disk.FullPath(given, options.WorkingDirectory) : ConfigReader.Find(options.WorkingDirectory);
        if (((path is null ? null : ConfigReader.Read(path, options.WorkingDirectory).CacheDirectory) ?? host.CacheDirectory) is { } folder)
            CacheFolder.Clear(folder);
        host.Output.WriteLine("The cache is empty.");
        return ExitStatus.Clean;
    }

    private static ExitStatus Guarded(Host host, Func<ExitStatus> command)
    {
        try
        {
            return command();
        }
        catch (InputException error)
        {
            host.Errors.WriteLine(Terminal.Safe(error.Message));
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
        host.Output.WriteLine(
            $"Wrote psalm.xml with errorLevel {ConfigWriter.Create(options.WorkingDirectory, paths, level)}. Run selah to check the project."
        );
        return ExitStatus.Clean;
    }
}
