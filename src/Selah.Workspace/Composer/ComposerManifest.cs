using System.Text;
using System.Text.Json;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>A project's composer.json, with the autoload rules of the packages in installed.json.</summary>
public sealed class ComposerManifest
{
    private readonly JsonElement root;
    private readonly string directory;

    private ComposerManifest(JsonElement root, string directory)
    {
        this.root = root;
        this.directory = directory;
        VendorDirectory = Disk.FullPath(Strings(Child(Child(root, "config"), "vendor-dir")).FirstOrDefault() ?? "vendor", directory);
    }

    public string VendorDirectory { get; }

    public PhpVersion? PhpVersion => Strings(Child(Child(root, "require"), "php")).Select(PhpVersions.LowestOf).FirstOrDefault();

    /// <summary>The folders and files that the project autoloads, those for development aside.</summary>
    public IReadOnlyList<string> SourcePaths =>
        [.. Rules(Child(root, "autoload"), directory).Select(rule => rule.Path).Where(Path.Exists).Distinct()];

    internal IEnumerable<AutoloadRule> OwnRules => Rules(Child(root, "autoload"), directory).Concat(Rules(Child(root, "autoload-dev"), directory));

    /// <summary>Empty if the folder has no composer.json.</summary>
    public static ComposerManifest Read(string directory) => new(ReadJson(Path.Combine(directory, "composer.json")), directory);

    public bool Requires(string package) =>
        Child(Child(root, "require"), package).ValueKind != JsonValueKind.Undefined
        || Child(Child(root, "require-dev"), package).ValueKind != JsonValueKind.Undefined;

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
        foreach (var path in Strings(Child(autoload, "classmap")))
            yield return new AutoloadRule(AutoloadKind.ScannedPath, "", Disk.FullPath(path, directory));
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
        if (!File.Exists(path))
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
