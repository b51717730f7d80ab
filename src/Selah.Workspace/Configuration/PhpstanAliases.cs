using System.Text.RegularExpressions;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>The <c>typeAliases</c> of PHPStan's configuration, which a project's docblocks use without declaring them.</summary>
internal static partial class PhpstanAliases
{
    private static readonly string[] FileNames = ["phpstan.neon", "phpstan.neon.dist", "phpstan.dist.neon"];

    /// <returns>One <c>@phpstan-type</c> tag to a line, as a byte string.</returns>
    public static string In(string folder)
    {
        if (FileNames.Select(name => Path.Combine(folder, name)).FirstOrDefault(Disk.IsFile) is not { } path)
            return "";
        var section = Section().Match(ByteString.From(Disk.Read(path)));
        return string.Concat(
            from entry in Entry().Matches(section.Groups["entries"].Value)
            select $"@phpstan-type {entry.Groups["name"].Value} = {entry.Groups["type"].Value.Replace("''", "'", StringComparison.Ordinal)}\n"
        );
    }

    [GeneratedRegex(@"^(?<indent>[ \t]+)typeAliases:.*\n(?<entries>(?:(?:\k<indent>[ \t].*|[ \t\r]*(?:#.*)?)(?:\n|\z))*)", RegexOptions.Multiline)]
    private static partial Regex Section();

    [GeneratedRegex(@"^[ \t]+(?<name>\w+):[ \t]*(?:'(?<type>(?:[^'\n]|'')*)'|""(?<type>[^""\n]*)""|(?<type>[^#\r\n]+))", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
