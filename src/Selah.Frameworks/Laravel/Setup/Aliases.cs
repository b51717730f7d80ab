using System.Text;
using System.Text.Json;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>The global names that <c>config/app.php</c> and the installed packages give to classes.</summary>
internal static class Aliases
{
    public const string Packages = "vendor/composer/installed.json";

    public static bool ListsPackages(SourceFile file) => file.Path.Replace('\\', '/').EndsWith(Packages, StringComparison.Ordinal);

    public static SourceFile? Stub(IReadOnlyList<FileDeclarations> files)
    {
        static bool IsName(string text) => text != "" && text.All(each => char.IsAsciiLetterOrDigit(each) || each is '_' or '\\');
        string[] calls =
        [
            .. files
                .Where(file => Registrations.IsConfig(file.Source, "app"))
                .SelectMany(Configured)
                .Concat(files.Where(file => ListsPackages(file.Source)).SelectMany(file => Discovered(file.Source.Translation!.Template)))
                .Where(each => IsName(each.Alias) && IsName(each.Class) && each.Alias != each.Class)
                .DistinctBy(each => each.Alias)
                .Select(each => $@"class_alias(\{each.Class.Trim('\\')}::class, '{each.Alias.Trim('\\')}');"),
        ];
        return calls is [] ? null : new SourceFile("(aliases.phpstub)", Encoding.ASCII.GetBytes("<?php\n" + string.Join('\n', calls)));
    }

    public static bool AreDefinedIn(SourceFile file) => Registrations.IsConfig(file, "app") || ListsPackages(file);

    /// <summary>A plain array, or one that is merged into the defaults.</summary>
    private static IEnumerable<(string Alias, string Class)> Configured(FileDeclarations file) =>
        from list in Registrations.SettingsOf(file).Entry("aliases") is { } aliases ? new Node[] { aliases }.Find<ArrayLiteral>() : []
        from entry in list.Entries()
        select (entry.Key, entry.Value.ClassName()?.Text ?? entry.Value.Text() ?? "");

    private static List<(string Alias, string Class)> Discovered(SourceFile installed)
    {
        static JsonElement Member(JsonElement owner, string name) =>
            owner.ValueKind == JsonValueKind.Object && owner.TryGetProperty(name, out JsonElement found) ? found : default;
        try
        {
            using var document = JsonDocument.Parse(installed.Bytes);
            JsonElement packages = Member(document.RootElement, "packages");
            return packages.ValueKind != JsonValueKind.Array
                ? []
                :
                [
                    .. from package in packages.EnumerateArray()
                    let aliases = Member(Member(Member(package, "extra"), "laravel"), "aliases")
                    where aliases.ValueKind == JsonValueKind.Object
                    from alias in aliases.EnumerateObject()
                    select (alias.Name, alias.Value.ToString()),
                ];
        }
        // Composer writes this file; without it the aliases are undefined, which is reported where they are used.
        catch (JsonException)
        {
            return [];
        }
    }
}
