using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>The environment variables that move Composer's files.</summary>
/// <param name="Manifest"><c>COMPOSER</c></param>
/// <param name="VendorDirectory"><c>COMPOSER_VENDOR_DIR</c></param>
public sealed record ComposerEnvironment(string? Manifest = null, string? VendorDirectory = null)
{
    public static ComposerEnvironment OfProcess() => new(Variable("COMPOSER"), Variable("COMPOSER_VENDOR_DIR"));

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name)?.Trim() is { Length: > 0 } value ? value : null;
}

/// <summary>Finds the Composer projects whose classes the checked code can load.</summary>
internal static class ComposerSearch
{
    private const int MaxBootstrapFiles = 32;

    /// <summary>The nearest comes first. There is always one, which may be empty.</summary>
    public static ComposerManifest[] Find(Config config, string workingDirectory, ComposerEnvironment environment)
    {
        IEnumerable<ComposerManifest> found =
        [
            .. Enclosing(config.BaseDirectory, environment),
            .. ((ComposerManifest[])[ComposerManifest.Read(workingDirectory, environment)]).Where(each => each.Exists || each.IsInstalled),
            .. VendorsLoadedBy(config.Autoloader).Select(ComposerManifest.OwnerOf),
        ];
        return [.. found.DistinctBy(each => (each.Directory, each.VendorDirectory)).DefaultIfEmpty(ComposerManifest.Read(config.BaseDirectory))];
    }

    /// <summary>A monorepo's package has a manifest of its own, and its dependencies are installed further up in the repository.</summary>
    private static IEnumerable<ComposerManifest> Enclosing(string directory, ComposerEnvironment environment)
    {
        for (var folder = directory; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            var manifest = ComposerManifest.Read(folder, environment);
            if (manifest.Exists || manifest.IsInstalled)
                yield return manifest;
            if (manifest.IsInstalled || Path.Exists(Path.Combine(folder, ".git")))
                yield break;
        }
    }

    /// <summary>The <c>autoloader</c> is a vendor folder's autoload.php, or a bootstrap file that comes to include some.</summary>
    private static IEnumerable<string> VendorsLoadedBy(string? autoloader)
    {
        List<string> files = autoloader is null ? [] : [autoloader];
        for (var i = 0; i < Math.Min(files.Count, MaxBootstrapFiles); i++)
        {
            if (Path.GetDirectoryName(files[i]) is { } folder && ComposerManifest.IsVendor(folder))
            {
                yield return folder;
                continue;
            }
            var tree = SyntaxTree.Parse(Disk.ReadSource(files[i]), PhpVersion.Latest);
            files.AddRange([.. FileDeclarations.Of(tree, SymbolOrigin.Library).IncludedPaths.Where(Disk.IsFile).Except(files)]);
        }
    }
}
