using System.Text;
using System.Text.Json;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>A project's composer.json, with the autoload rules of the packages in installed.json.</summary>
public sealed class ComposerManifest
{
    private readonly JsonElement root;

    private ComposerManifest(string path, string? vendorDirectory)
    {
        (FilePath, Directory, root) = (path, FileIdentity.Of(Path.GetDirectoryName(path)!), ReadJson(path));
        var vendor = vendorDirectory ?? Strings(Child(Child(root, "config"), "vendor-dir")).FirstOrDefault() ?? "vendor";
        VendorDirectory = Disk.FullPath(vendor, Directory);
    }

    public string FilePath { get; }
    public string Directory { get; }
    public string VendorDirectory { get; }

    public PhpVersion? PhpVersion =>
        ((string[])["php", "php-64bit"])
            .SelectMany(name => Strings(Child(Child(root, "require"), name)))
            .Select(PhpVersions.LowestOf)
            .FirstOrDefault();

    internal bool Exists => root.ValueKind != JsonValueKind.Undefined;
    internal bool IsInstalled => IsVendor(VendorDirectory);

    /// <summary>The folders and files that the project autoloads, those for development aside.</summary>
    public IReadOnlyList<string> SourcePaths =>
        [.. Rules(Child(root, "autoload"), Directory).Select(rule => rule.Path).Where(Disk.Exists).Distinct()];

    internal IEnumerable<AutoloadRule> OwnRules => Rules(Child(root, "autoload"), Directory).Concat(Rules(Child(root, "autoload-dev"), Directory));

    /// <summary>Empty if the folder has no composer.json.</summary>
    public static ComposerManifest Read(string directory) => Read(directory, new ComposerEnvironment());

    internal static ComposerManifest Read(string directory, ComposerEnvironment environment) =>
        new(Disk.FullPath(environment.Manifest ?? "composer.json", directory), environment.VendorDirectory);

    /// <summary>The project that a vendor folder was installed for.</summary>
    internal static ComposerManifest OwnerOf(string vendorDirectory) =>
        new(Path.Combine(GeneratedMaps.BaseDirectoryOf(vendorDirectory), "composer.json"), vendorDirectory);

    internal static bool IsVendor(string folder) => GeneratedMaps.AreIn(folder) || File.Exists(Path.Combine(folder, "composer", "installed.json"));

    public bool Requires(string package) => ConstraintOn(package) is not null;

    internal string? ConstraintOn(string package) =>
        Strings(Child(Child(root, "require"), package)).Concat(Strings(Child(Child(root, "require-dev"), package))).FirstOrDefault();

    internal IEnumerable<AutoloadRule> InstalledRules()
    {
        var folder = Path.Combine(VendorDirectory, "composer");
        var installed = ReadJson(Path.Combine(folder, "installed.json"));
        var packages = installed.ValueKind == JsonValueKind.Array ? installed : Child(installed, "packages");
        if (packages.ValueKind != JsonValueKind.Array)
            return [];
        return packages
            .EnumerateArray()
            .SelectMany(package =>
                Rules(
                    Child(package, "autoload"),
                    Disk.FullPath(
                        Strings(Child(package, "install-path")).FirstOrDefault() ?? $"../{Strings(Child(package, "name")).FirstOrDefault()}",
                        folder
                    )
                )
            );
    }

    private static IEnumerable<AutoloadRule> Rules(JsonElement autoload, string directory)
    {
        foreach (var (key, kind) in ((string, AutoloadKind)[])[("psr-4", AutoloadKind.Psr4), ("psr-0", AutoloadKind.Psr0)])
        {
            if (Child(autoload, key) is not { ValueKind: JsonValueKind.Object } prefixes)
                continue;
            foreach (var prefix in prefixes.EnumerateObject())
                foreach (var path in Strings(prefix.Value))
                    yield return new AutoloadRule(kind, prefix.Name, Disk.FullPath(path, directory));
        }
        foreach (var path in Strings(Child(autoload, "classmap")).SelectMany(pattern => Wildcards.Expand(pattern, directory)))
            yield return new AutoloadRule(AutoloadKind.ScannedPath, "", path);
        foreach (var path in Strings(Child(autoload, "files")))
            yield return new AutoloadRule(AutoloadKind.File, "", Disk.FullPath(path, directory));
    }

    private static JsonElement Child(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : default;

    private static IEnumerable<string> Strings(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => [value.GetString()!],
            JsonValueKind.Array => value.EnumerateArray().SelectMany(Strings),
            _ => [],
        };

    private static JsonElement ReadJson(string path)
    {
        if (!Disk.IsFile(path))
            return default;
        try
        {
            var bytes = Disk.Read(path).AsSpan();
            return JsonElement.Parse(bytes.StartsWith(Encoding.UTF8.Preamble) ? bytes[3..] : bytes);
        }
        catch (JsonException error)
        {
            throw new InputException($"{path}:{error.LineNumber + 1}: This is not valid JSON. {error.Message}");
        }
    }
}
