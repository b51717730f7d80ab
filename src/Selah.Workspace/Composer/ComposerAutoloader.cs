using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Finds a class's file as Composer's autoloader would.</summary>
internal sealed class ComposerAutoloader : IClassLocator
{
    private readonly ILookup<(AutoloadKind Kind, string Key), string> paths;
    private readonly AutoloadRule[] psr0;
    private readonly Action<InputException> onUnreadable;

    public ComposerAutoloader(ComposerManifest manifest, string baseDirectory, Action<InputException> onUnreadable)
    {
        this.onUnreadable = onUnreadable;
        var generated = new GeneratedMaps(manifest.VendorDirectory, baseDirectory);
        AutoloadRule[] rules = generated.Exist
            ? [.. generated.Rules(), .. manifest.OwnRules.Where(rule => rule.Kind != AutoloadKind.ScannedPath)]
            : [.. manifest.OwnRules, .. manifest.InstalledRules()];
        paths = rules.ToLookup(rule => (rule.Kind, rule.Key), rule => rule.Path);
        psr0 = [.. rules.Where(rule => rule.Kind == AutoloadKind.Psr0)];
        var eager = rules
            .Where(rule => rule.Kind is AutoloadKind.File or AutoloadKind.ScannedPath)
            .Select(rule => Path.GetFullPath(rule.Path, baseDirectory));
        EagerFiles = new FileSet([.. eager.Where(Path.Exists)], []).List([".php", ".inc"]);
    }

    /// <summary>The files whose symbols cannot be found by name: those always loaded, and classmap folders that have no generated map.</summary>
    public IReadOnlyList<string> EagerFiles { get; }

    public SourceFile? Locate(Name className)
    {
        try
        {
            return Candidates(ByteString.ToText(className.Text)).FirstOrDefault(File.Exists) is { } path
                ? Disk.ReadSource(Path.GetFullPath(path))
                : null;
        }
        catch (InputException error)
        {
            onUnreadable(error);
            return null;
        }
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
