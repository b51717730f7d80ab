using System.Globalization;
using System.Text.RegularExpressions;

namespace Selah.Workspace;

/// <summary>The release of Psalm that a team has, whose defaults Selah follows.</summary>
/// <param name="Sign">Where it was found: a file's path, or the flag.</param>
public sealed partial record TeamPsalm(Version Release, string Sign)
{
    /// <summary>Stands for the last minor release of a major one.</summary>
    private const int Newest = 999;

    public static Version Latest { get; } = new(7, Newest);

    public string Name => Release.Minor == Newest ? $"Psalm {Release.Major}" : $"Psalm {Release}";

    /// <summary>Null for a branch name, or a major version outside 4 to 7.</summary>
    public static Version? Parse(string? version) =>
        Number().Match(version ?? "") is { Success: true, Index: <= 1 } found ? ReleaseOf(found, isPinned: true) : null;

    /// <summary>What Composer would install for a constraint today.</summary>
    internal static Version? HighestOf(string constraint) =>
        Number()
            .Matches(constraint)
            .Select(found => (found, before: constraint[..found.Index].TrimEnd(' ', 'v')))
            .Where(each => !each.before.EndsWith('<'))
            .Select(each =>
                ReleaseOf(
                    each.found,
                    isPinned: each.before is not [.., '^' or '>' or '='] && (each.before is not [.., '~'] || each.found.Groups[3].Success)
                )
            )
            .Max();

    private static Version? ReleaseOf(Match found, bool isPinned) =>
        int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture) is >= 4 and <= 7 and var major
            ? new Version(major, isPinned && found.Groups[2].Success ? int.Parse(found.Groups[2].Value, CultureInfo.InvariantCulture) : Newest)
            : null;

    [GeneratedRegex(@"(?<![\w.-])v?([0-9]{1,3})(?:\.([0-9]{1,3})(\.[\w*]+)?)?")]
    private static partial Regex Number();
}
