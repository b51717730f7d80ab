using System.Security;
using Selah.Analysis;

namespace Selah.Workspace;

/// <summary>Makes a first psalm.xml, and adds a baseline to an existing one.</summary>
public static class ConfigWriter
{
    private const int FilesForEachToleratedError = 10;
    private static readonly string[] UsualFolders = ["src", "app", "lib"];

    /// <param name="level">Null picks the strictest level whose own rules find next to nothing.</param>
    /// <returns>The level that was written.</returns>
    public static int Create(string directory, IReadOnlyList<string> givenPaths, int? level, ComposerEnvironment? environment = null)
    {
        (directory, environment) = (FileIdentity.Of(directory), environment ?? new());
        var path = Path.Combine(directory, "psalm.xml");
        if (File.Exists(path))
            throw new InputException($"{path} already exists.");
        var composer = ComposerManifest.Read(directory, environment);
        IReadOnlyList<string>[] candidates =
        [
            [.. givenPaths.Select(given => Disk.FullPath(given, directory))],
            composer.SourcePaths,
            [.. UsualFolders.Select(folder => Path.Combine(directory, folder)).Where(Directory.Exists)],
            [directory],
        ];
        var sources = candidates.First(paths => paths.Count > 0);
        if (sources.FirstOrDefault(source => !Path.Exists(source)) is { } missing)
            throw new InputException($"{missing}: There is no such file or folder.");

        Disk.WriteAtomically(path, Text(level ?? 1, sources, composer.VendorDirectory, directory));
        if (level is null)
            Disk.WriteAtomically(path, Text((level = FittingLevel(directory, environment)).Value, sources, composer.VendorDirectory, directory));
        return level.Value;
    }

    public static void SetBaseline(string configPath, string relativePath) =>
        Disk.WriteAtomically(configPath, XmlSource.Of(Disk.Read(configPath)).WithRootAttribute("errorBaseline", relativePath));

    private static int FittingLevel(string directory, ComposerEnvironment environment)
    {
        var project = Project.Open(new ProjectOptions(directory) { Composer = environment });
        int[] levels = [.. Analyzer.Run(project).Issues.Select(issue => IssueCatalog.LevelOf(issue.Kind))];
        return Enumerable
            .Range(1, 8)
            .First(level => level == 8 || levels.Count(each => each >= level) <= project.CheckedFiles.Count / FilesForEachToleratedError);
    }

    private static string Text(int level, IReadOnlyList<string> sources, string vendor, string directory)
    {
        var ignored = Directory.Exists(vendor) ? $"        <ignoreFiles>\n    {Line(vendor)}        </ignoreFiles>\n" : "";
        return $"""
            <?xml version="1.0"?>
            <psalm xmlns="https://getpsalm.org/schema/config" errorLevel="{level}">
                <projectFiles>
            {string.Concat(sources.Select(Line))}{ignored}    </projectFiles>
            </psalm>

            """;

        string Line(string path) =>
            $"        <{(Directory.Exists(path) ? "directory" : "file")} name=\"{SecurityElement.Escape(Disk.RelativePath(path, directory))}\"/>\n";
    }
}
