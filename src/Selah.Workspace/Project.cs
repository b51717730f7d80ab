using Selah.Frameworks;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>What the command line can say. Null leaves a choice to the configuration; paths are relative to the working directory.</summary>
public sealed record ProjectOptions(string WorkingDirectory)
{
    public string? ConfigPath { get; init; }
    public IReadOnlyList<string> Paths { get; init; } = [];
    public PhpVersion? PhpVersion { get; init; }
    public Version? PsalmVersion { get; init; }
    public int? Threads { get; init; }
    public int? ErrorLevel { get; init; }
    public bool ShowInfo { get; init; }
    public bool FindUnusedCode { get; init; }
    public bool FindUnusedVariables { get; init; }
    public bool FindUnusedPsalmSuppress { get; init; }
    public bool TaintAnalysis { get; init; }

    /// <summary>Taint findings of low confidence are errors too.</summary>
    public bool TrustsLowConfidence { get; init; }
    public bool NoCache { get; init; }
    public IReadOnlyList<string> Plugins { get; init; } = [];
    public bool NoPlugins { get; init; }
    public string? PhpBinary { get; init; }
    public ComposerEnvironment Composer { get; init; } = new();

    /// <summary>Used unless the configuration names a folder.</summary>
    public string? DefaultCacheDirectory { get; init; }
}

/// <summary>Everything that a run is given: the configuration, with the command line applied, and the files to check.</summary>
/// <param name="IsWhole">All the project's files are checked, so what is never seen to be used is unused.</param>
public sealed record Project(Config Config, ComposerManifest Composer, IReadOnlyList<string> CheckedFiles, bool IsWhole, bool ShowsInfo)
{
    /// <summary>Text that stands in for what is on disk, by path.</summary>
    public IReadOnlyDictionary<string, byte[]> UnsavedFiles { get; init; } = new Dictionary<string, byte[]>();

    /// <summary>For a project that is analysed again and again without the cache.</summary>
    public ParsedFiles? Parsed { get; init; }

    public int Threads => Config.Threads ?? Environment.ProcessorCount;

    /// <summary>The Composer projects whose classes can be loaded, <see cref="Composer"/> first.</summary>
    public IReadOnlyList<ComposerManifest> Manifests { get; private init; } = [Composer];

    /// <summary>Those that a composer.json requires, or whose Psalm plugin the configuration names.</summary>
    public IReadOnlyList<Framework> Frameworks { get; private init; } = FrameworksOf(Config, [Composer]);

    /// <summary>The base directory or, if that is a subfolder or a package, the Composer project around it.</summary>
    public string Root =>
        Manifests
            .Select(each => each.Directory)
            .Append(Config.BaseDirectory)
            .Where(each => FileIdentity.IsWithin(Config.BaseDirectory, each))
            .Min(StringComparer.Ordinal)!;

    /// <summary>The files, other than sources, that decide what a run reports.</summary>
    public IEnumerable<string> SettingsFiles =>
        Config
            .Files.Concat(Config.Stubs)
            .Append(Config.ErrorBaseline)
            .Append(Config.OwnBaseline)
            .Concat(Manifests.Select(each => each.FilePath))
            .OfType<string>()
            .Select(path => FileIdentity.Of(path));

    internal SourceFile Read(string path) => UnsavedFiles.TryGetValue(path, out var unsaved) ? new SourceFile(path, unsaved) : Disk.ReadSource(path);

    public static Project Open(ProjectOptions options)
    {
        var directory = FileIdentity.Of(options.WorkingDirectory, Environment.CurrentDirectory);
        if (!Directory.Exists(directory))
            throw new InputException($"{directory}: There is no such folder.");
        var configPath = options.ConfigPath is { } given ? Disk.FullPath(given, directory) : ConfigReader.Find(directory);
        ComposerManifest[]? found = null;
        var config = configPath is null ? new Config(directory) : ConfigReader.Read(configPath, directory, FindPsalm);
        config = options.NoPlugins ? WithoutPlugins(config) : WithPlugins(config, options, directory);
        var manifests = found ?? ComposerSearch.Find(config, directory, options.Composer);
        var composer = manifests[0];
        if (configPath is null)
        {
            string[] sources = [.. composer.SourcePaths.Select(path => FileIdentity.Of(path))];
            config = config with { ProjectFiles = new FileSet(sources, [FileIdentity.Of(composer.VendorDirectory)]) };
        }

        string[] paths = [.. options.Paths.Select(path => Disk.FullPath(path, directory))];
        if (paths.FirstOrDefault(path => !Path.Exists(path)) is { } missing)
            throw new InputException($"{missing}: There is no such file or folder.");
        var isWhole = paths.Length == 0;
        if (isWhole && config.ProjectFiles.IsEmpty)
        {
            throw new InputException(
                configPath is null
                    ? $"{directory} has no psalm.xml and no composer.json with autoload folders. Name the paths to check, or run selah --init."
                    : $"{configPath}: <projectFiles> names nothing to check."
            );
        }
        var frameworks = FrameworksOf(config, manifests);
        config = config with { FileExtensions = [.. config.FileExtensions.Union(frameworks.SelectMany(each => each.TemplateEndings))] };
        string[] named = [.. paths.Select(path => FileIdentity.Of(path)).Where(path => Disk.Exists(path) && NamedPaths.IsChecked(path, config))];
        if (!isWhole && named.Length == 0)
            config = config with { Warnings = [.. config.Warnings, "every given path is ignored or is not PHP, so nothing is checked."] };
        var files = (isWhole ? config.ProjectFiles : config.ProjectFiles.Retargeted(named)).List(config.FileExtensions);
        return new Project(WithOptions(config, options, manifests, isWhole), composer, files, isWhole, options.ShowInfo && config.ReportInfo)
        {
            Manifests = manifests,
            Frameworks = frameworks,
        };

        TeamPsalm? FindPsalm(Config read)
        {
            found = ComposerSearch.Find(read, directory, options.Composer);
            string[] folders = [.. found.Select(each => each.Directory).Prepend(Path.GetDirectoryName(read.Path)!).Distinct()];
            return options.PsalmVersion is { } release
                ? new TeamPsalm(release, "--psalm-version")
                : PsalmSearch.Find(folders, read.ErrorBaseline, options.Composer);
        }
    }

    /// <summary>With an editor's buffers in place of their files. One that has never been saved is checked if its file would be.</summary>
    public Project WithUnsaved(IReadOnlyDictionary<string, byte[]> buffers)
    {
        string[] added =
        [
            .. buffers
                .Keys.Where(path => IsWhole && Config.ProjectFiles.Contains(path) && FileSet.HasEnding(path, Config.FileExtensions))
                .Where(path => !CheckedFiles.Contains(path)),
        ];
        return this with
        {
            UnsavedFiles = buffers,
            CheckedFiles = added is [] ? CheckedFiles : [.. CheckedFiles.Concat(added).Order(StringComparer.Ordinal)],
        };
    }

    /// <summary>For a run that is after types or references.</summary>
    public Project WithoutWholeProgram() =>
        this with
        {
            Config = Config with
            {
                Analysis = Config.Analysis with { RunTaintAnalysis = false, FindUnusedCode = false },
                FindUnusedIssueHandlerSuppression = false,
            },
        };

    private static Framework[] FrameworksOf(Config config, ComposerManifest[] manifests) =>
        [.. Framework.All.Where(each => manifests.Any(manifest => each.Packages.Any(manifest.Requires)) || config.PluginClasses.Any(each.Replaces))];

    // A template makes no sense without its plugin.
    private static Config WithoutPlugins(Config config) =>
        config with
        {
            Plugins = [],
            FileExtensions = [.. config.FileExtensions.Where(each => !config.Plugins.Any(plugin => plugin.Extension == each))],
        };

    private static Config WithPlugins(Config config, ProjectOptions options, string directory) =>
        config with
        {
            Plugins = [.. config.Plugins.Concat(options.Plugins.Select(path => new PluginSource(Disk.FullPath(path, directory))))],
            PhpBinary =
                options.PhpBinary is not { } php ? config.PhpBinary
                : Path.GetFileName(php) == php ? php
                : Disk.FullPath(php, directory),
        };

    private static Config WithOptions(Config config, ProjectOptions options, ComposerManifest[] manifests, bool isWhole)
    {
        PhpVersion? target =
            options.PhpVersion ?? config.PhpVersion ?? manifests.Select(each => each.PhpVersion).FirstOrDefault(version => version is not null);
        return config with
        {
            Threads = options.Threads ?? config.Threads,
            CacheDirectory = options.NoCache || config.NoCache ? null : config.CacheDirectory ?? options.DefaultCacheDirectory,
            ErrorLevel = options.ErrorLevel ?? config.ErrorLevel,
            TaintIsUnasked = config.TaintIsUnasked && !options.TaintAnalysis,
            Symbols = config.Symbols with { PhpVersion = target ?? PhpVersion.Latest },
            Analysis = config.Analysis with
            {
                IsPhpVersionAssumed = target is null,
                FindUnusedCode = options.FindUnusedCode || (config.Analysis.FindUnusedCode && isWhole),
                FindUnusedVariablesAndParams =
                    options.FindUnusedVariables || config.Analysis.FindUnusedVariablesAndParams || config.Analysis.FindUnusedCode,
                FindUnusedPsalmSuppress = options.FindUnusedPsalmSuppress || config.Analysis.FindUnusedPsalmSuppress,
                RunTaintAnalysis = options.TaintAnalysis || config.Analysis.RunTaintAnalysis,
                TrustsLowConfidence = options.TrustsLowConfidence,
            },
        };
    }
}
