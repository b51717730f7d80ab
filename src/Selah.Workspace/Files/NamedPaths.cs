using System.Text;

namespace Selah.Workspace;

/// <summary>Chooses among the paths on a command line, where a pre-commit hook passes every staged file.</summary>
internal static class NamedPaths
{
    private const int OpeningBytes = 128;

    public static bool IsChecked(string path, Config config) =>
        (config.Path is null || !config.ProjectFiles.Ignores(path))
        && (Directory.Exists(path) || config.ProjectFiles.Roots.Contains(path) || IsPhp(path, config));

    /// <summary>By its ending or, like <c>bin/console</c>, by how it opens.</summary>
    public static bool IsPhp(string path, Config config)
    {
        if (FileSet.HasEnding(path, [.. config.FileExtensions, ".php", ".phtml"]))
            return true;
        var firstLine = Encoding.UTF8.GetString(Disk.ReadStart(path, OpeningBytes)).TrimStart('\uFEFF').Split('\n')[0];
        return firstLine.StartsWith("<?php", StringComparison.OrdinalIgnoreCase)
            || (firstLine.StartsWith("#!", StringComparison.Ordinal) && firstLine.Contains("php", StringComparison.Ordinal));
    }
}
