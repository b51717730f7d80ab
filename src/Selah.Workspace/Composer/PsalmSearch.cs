using System.Text.RegularExpressions;

namespace Selah.Workspace;

/// <summary>Finds which Psalm a project uses. What is installed counts before what is locked, asked for, or last ran.</summary>
internal static partial class PsalmSearch
{
    private static readonly string[] Packages = ["vimeo/psalm", "psalm/phar"];
    private static readonly string[] ToolFolders = ["tools", "vendor-bin", ".tools", "dev-tools"];

    public static TeamPsalm? Find(string[] folders, string? baseline, ComposerEnvironment environment)
    {
        ComposerManifest[] manifests =
        [
            .. folders.Select(folder => ComposerManifest.Read(folder, environment)),
            .. ToolManifests(folders),
        ];
        IEnumerable<(Version? Release, string Sign)> signs = manifests
            .Select(each => Path.Combine(each.VendorDirectory, "composer", "installed.json"))
            .Concat(manifests.Select(each => Path.ChangeExtension(each.FilePath, ".lock")))
            .Select(path => (Read(path, Installed()), path))
            .Concat(
                folders
                    .SelectMany(folder => (string[])[Path.Combine(folder, ".phive", "phars.xml"), Path.Combine(folder, "phive.xml")])
                    .Select(path => (Read(path, Phar()), path))
            )
            .Concat(manifests.Select(each => (Packages.Select(each.ConstraintOn).OfType<string>().Select(TeamPsalm.HighestOf).Max(), each.FilePath)))
            .Concat(baseline is null ? [] : new[] { baseline }.Select(path => (Read(path, Header()), path)));
        return signs.Where(each => each.Release is not null).Select(each => new TeamPsalm(each.Release!, each.Sign)).FirstOrDefault();
    }

    /// <summary>The Composer projects that hold tools apart from the project's own dependencies.</summary>
    public static IEnumerable<ComposerManifest> ToolManifests(IEnumerable<string> folders) => folders.SelectMany(ToolInstalls).SelectMany(Readable);

    private static IEnumerable<string> ToolInstalls(string folder) =>
        ToolFolders
            .Select(name => Path.Combine(folder, name))
            .Where(Directory.Exists)
            .SelectMany(tools => Directory.EnumerateDirectories(tools, "*", new EnumerationOptions()).Order(StringComparer.Ordinal).Prepend(tools));

    /// <summary>Another tool's broken manifest is no reason to stop.</summary>
    private static ComposerManifest[] Readable(string folder)
    {
        try
        {
            return [ComposerManifest.Read(folder)];
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>These files are large and written by tools, so one is searched and not parsed.</summary>
    private static Version? Read(string path, Regex pattern) =>
        Disk.IsFile(path) && Disk.Read(path) is var bytes && bytes.AsSpan().IndexOf("psalm"u8) >= 0
            ? TeamPsalm.Parse(pattern.Match(System.Text.Encoding.UTF8.GetString(bytes)).Groups["version"].Value)
            : null;

    [GeneratedRegex("""
        "name"\s*:\s*"(?:vimeo\\?/psalm|psalm\\?/phar)"[^{}]*?"version"\s*:\s*"(?<version>[^"]*)
        """)]
    private static partial Regex Installed();

    [GeneratedRegex("""<phar(?=[^>]*\sname="(?:vimeo/)?psalm")[^>]*\sinstalled="(?<version>[^"]*)""")]
    private static partial Regex Phar();

    [GeneratedRegex("""<files[^>]*\spsalm-version="(?<version>[^"]*)""")]
    private static partial Regex Header();
}
