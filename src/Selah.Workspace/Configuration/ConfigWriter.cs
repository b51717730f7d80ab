using System.Security;
using System.Text.RegularExpressions;
using Selah.Analysis;

namespace Selah.Workspace;

/// <summary>Makes a first psalm.xml, and adds a baseline to an existing one.</summary>
public static partial class ConfigWriter
{
    private const int FilesForEachToleratedError = 10;
    private static readonly string[] UsualFolders = ["src", "app", "lib"];

    /// <param name="level">Null picks the strictest level whose own rules find next to nothing.</param>
    /// <returns>The level that was written.</returns>
    public static int Create(string directory, IReadOnlyList<string> givenPaths, int? level)
    {
        var path = Path.Combine(directory, "psalm.xml");
        if (File.Exists(path))
            throw new InputException($"{path} already exists.");
        var composer = ComposerManifest.Read(directory);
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
            Disk.WriteAtomically(path, Text((level = FittingLevel(directory)).Value, sources, composer.VendorDirectory, directory));
        return level.Value;
    }

    /// <summary>Edits the text rather than a parsed tree, so that the rest of the file keeps its bytes.</summary>
    public static void SetBaseline(string configPath, string relativePath)
    {
        var text = File.ReadAllText(configPath);
        var attribute = $"errorBaseline=\"{SecurityElement.Escape(relativePath)}\"";
        var existing = BaselineAttribute().Match(text);
        Disk.WriteAtomically(
            configPath,
            existing.Success
                ? text.Remove(existing.Index, existing.Length).Insert(existing.Index, attribute)
                : RootTag().Replace(text, tag => $"{tag.Value} {attribute}", 1)
        );
    }

    private static int FittingLevel(string directory)
    {
        var project = Project.Open(new ProjectOptions(directory));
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

    [GeneratedRegex("""errorBaseline\s*=\s*("[^"]*"|'[^']*')""")]
    private static partial Regex BaselineAttribute();

    [GeneratedRegex(@"<psalm(?=[\s>])")]
    private static partial Regex RootTag();
}
