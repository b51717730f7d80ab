using Selah.Frameworks;
using static Selah.Workspace.SettingsReader;

namespace Selah.Workspace;

public static class ConfigReader
{
    /// <summary>The configuration in a folder or the nearest one above it.</summary>
    public static string? Find(string directory)
    {
        for (var folder = directory; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            foreach (var name in (string[])["psalm.xml", "psalm.xml.dist", "psalm.dist.xml"])
                if (Path.Combine(folder, name) is var path && File.Exists(path))
                    return path;
        }
        return null;
    }

    public static Config Read(string path, string workingDirectory) => Read(path, workingDirectory, _ => null);

    /// <param name="findPsalm">Is given the configuration with the newest defaults.</param>
    internal static Config Read(string path, string workingDirectory, Func<Config, TeamPsalm?> findPsalm)
    {
        // A configuration that is a link to a shared one still describes the folder that the link is in.
        path = Path.Combine(FileIdentity.Of(Path.GetDirectoryName(path) ?? path), Path.GetFileName(path));
        var root = XmlNode.Load(path);
        if (root.Name != "psalm")
            throw root.Error($"The root element must be <psalm>, not <{root.Name}>.");
        root.AllowChildren(ConfigSchema.Elements);
        var baseDirectory = root.Flag("resolveFromConfigFile") ?? true ? Path.GetDirectoryName(path)! : FileIdentity.Of(workingDirectory);
        string[] extensions = [.. Items(root, "fileExtensions", "extension").Select(item => "." + item.Required("name").TrimStart('.'))];
        extensions = extensions.Length > 0 ? extensions : [".php"];
        var files = new FileSetReader(baseDirectory, extensions);
        PluginSource[] plugins = [.. PluginReader.Read(root, files)];
        var (handlers, pluginHandlers) = IssueHandlerReader.Read(root, files);
        var config = new Config(baseDirectory)
        {
            Path = path,
            Text = root.ToString(),
            Files = [.. root.Files],
            Warnings =
            [
                .. root.AttributesBesides(ConfigSchema.Attributes),
                .. IssueHandlerReader.Warnings(root),
                .. root.Children("exitFunctions")
                    .Select(node => node.Located("<exitFunctions> is retired. Give those functions the return type never instead.")),
            ],
            CacheDirectory = root["cacheDirectory"] is { Length: > 0 } cache ? files.Resolve(cache) : null,
            NoCache = root.Flag("noCache") ?? false,
            ProjectFiles = files.Read(root.Children("projectFiles").Concat(root.Children("inspectFiles"))),
            ExtraFiles = files.Read(root.Children("extraFiles")),
            TaintIgnoredFiles = files.Read(Items(root, "taintAnalysis", "ignoreFiles")),
            UnenteredIncludes = files.Read(root.Children("includeHandler")),
            Stubs =
            [
                .. Items(root, "stubs", "file").Select(item => files.ExistingFile(item, "name")),
                .. root.Flag("usePhpStormMetaPath") == false ? [] : MetaFiles(baseDirectory),
            ],
            FileExtensions = extensions,
            PluginClasses = [.. plugins.Where(item => item.IsClass).Select(item => item.Name)],
            Plugins = plugins,
            Autoloader = root["autoloader"] is null ? null : files.ExistingFile(root, "autoloader"),
            ErrorBaseline = root["errorBaseline"] is { Length: > 0 } baseline ? files.Resolve(baseline) : null,
            ErrorLevel = root.Number("errorLevel", 1, 8) ?? (root.Flag("totallyTyped") == true ? 1 : 2),
            Threads = root.Number("threads", int.MinValue, int.MaxValue) is > 0 and var threads ? Math.Min(threads, 1024) : null,
            PhpVersion = root["phpVersion"] is not { } version
                ? null
                : PhpVersions.Parse(version) ?? throw root.Error(PhpVersions.Complaint("phpVersion", version)),
            ReportMixedIssues = root.Flag("reportMixedIssues"),
            ReportInfo = root.Flag("reportInfo") ?? true,
            StopOnFirstError = root.Flag("stopOnFirstError") ?? false,
            IssueHandlers = handlers,
            PluginIssueHandlers = pluginHandlers,
        };
        var psalm = findPsalm(config);
        var release = psalm?.Release ?? TeamPsalm.Latest;
        return config with
        {
            Psalm = psalm,
            TaintIsUnasked = release.Major < 7 && root.Flag("runTaintAnalysis") is null,
            IsForTaintAlone = release.Major < 7 && root.Flag("runTaintAnalysis") == true,
            FindUnusedBaselineEntry = root.Flag("findUnusedBaselineEntry") ?? release.Major >= 6,
            FindUnusedIssueHandlerSuppression = root.Flag("findUnusedIssueHandlerSuppression") ?? release.Major >= 6,
            Analysis = ReadAnalysisSettings(root, release),
            Symbols = ReadSymbolSettings(root, release) with
            {
                KnowsNewerBuiltins = psalm is not null,
                GlobalAliases = PhpstanAliases.In(config.BaseDirectory),
            },
        };
    }

    /// <summary>PhpStorm's metadata is one file, or a folder of that name.</summary>
    private static IEnumerable<string> MetaFiles(string baseDirectory) =>
        Path.Combine(baseDirectory, PhpStormMeta.FileName) is var path && Directory.Exists(path)
            ? Directory.GetFiles(path, "*.meta.php").Order(StringComparer.Ordinal)
            : new[] { path }.Where(Disk.IsFile);
}
