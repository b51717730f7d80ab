using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Finds a class's file as Composer's autoloader would.</summary>
internal sealed class ComposerAutoloader : IClassLocator
{
    private readonly ILookup<(AutoloadKind Kind, string Key), string> paths;
    private readonly AutoloadRule[] psr0;
    private readonly OwnLoaders ownLoaders;
    private readonly Action<InputException> onUnreadable;

    public ComposerAutoloader(IEnumerable<ComposerManifest> manifests, Action<InputException> onUnreadable)
    {
        this.onUnreadable = onUnreadable;
        AutoloadRule[] rules = [.. manifests.SelectMany(RulesOf)];
        paths = rules.ToLookup(rule => (rule.Kind, rule.Key), rule => rule.Path);
        psr0 = [.. rules.Where(rule => rule.Kind == AutoloadKind.Psr0)];
        var eager = rules
            .Where(rule => rule.Kind is AutoloadKind.File or AutoloadKind.ScannedPath)
            .Select(rule => rule.Path)
            .Where(Path.IsPathRooted);
        EagerFiles = new FileSet([.. eager.Where(Disk.Exists).Select(path => FileIdentity.Of(path))], []).List([".php", ".inc"]);
        string[] vendors = [.. manifests.Select(each => FileIdentity.Of(each.VendorDirectory) + Path.DirectorySeparatorChar)];
        ownLoaders = new OwnLoaders(EagerFiles.Where(path => vendors.Any(vendor => path.StartsWith(vendor, StringComparison.Ordinal))));
    }

    /// <summary>The files whose symbols cannot be found by name: those always loaded, and classmap folders that have no generated map.</summary>
    public IReadOnlyList<string> EagerFiles { get; }

    /// <summary>Those in the class map. Others cannot be listed without reading every folder.</summary>
    public IEnumerable<string> MappedClasses => paths.Where(each => each.Key.Kind == AutoloadKind.Class).Select(each => each.Key.Key);

    public SourceFile? Locate(Name className)
    {
        try
        {
            return Candidates(ByteString.ToText(className.Text)).Where(Path.IsPathRooted).FirstOrDefault(Disk.IsFile) is { } path
                ? Disk.ReadSource(Path.GetFullPath(path))
                : ownLoaders.Locate(className);
        }
        catch (InputException error)
        {
            onUnreadable(error);
            return null;
        }
    }

    private static IEnumerable<AutoloadRule> RulesOf(ComposerManifest manifest)
    {
        var vendor = manifest.VendorDirectory;
        return
        [
            .. GeneratedMaps.AreIn(vendor)
                ? new GeneratedMaps(vendor, manifest.Directory).Rules().Concat(manifest.OwnRules.Where(rule => rule.Kind != AutoloadKind.ScannedPath))
                : manifest.OwnRules.Concat(manifest.InstalledRules()),
            // Composer loads its own classes without a map.
            new(AutoloadKind.Class, @"Composer\Autoload\ClassLoader", Path.Combine(vendor, "composer", "ClassLoader.php")),
            new(AutoloadKind.Class, @"Composer\InstalledVersions", Path.Combine(vendor, "composer", "InstalledVersions.php")),
        ];
    }

    private IEnumerable<string> Candidates(string name)
    {
        // A class name can come from any string in the analysed code, and must not lead out of the autoloaded folders.
        if (name.Length == 0 || name.AsSpan().ContainsAny('.', '/', '\0'))
            yield break;
        foreach (var path in paths[(AutoloadKind.Class, name)])
            yield return path;

        var asPath = name.Replace('\\', '/');
        var shortNameStart = name.LastIndexOf('\\') + 1;
        for (var prefixLength = shortNameStart; prefixLength >= 0; prefixLength--)
        {
            if (prefixLength > 0 && name[prefixLength - 1] != '\\')
                continue;
            foreach (var folder in paths[(AutoloadKind.Psr4, name[..prefixLength])])
                yield return $"{folder}/{asPath[prefixLength..]}.php";
        }
        foreach (var rule in psr0.Where(rule => name.StartsWith(rule.Key, StringComparison.Ordinal)))
            yield return $"{rule.Path}/{asPath[..shortNameStart]}{asPath[shortNameStart..].Replace('_', '/')}.php";
    }
}
