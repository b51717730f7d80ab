using System.Globalization;
using System.Text.RegularExpressions;
using Selah.Syntax;

namespace Selah.Workspace;

public static partial class PhpVersions
{
    private static readonly PhpVersion Oldest = new(5, 4);

    /// <summary>Null unless the text is a supported version, such as <c>8.2</c> or <c>8.2.7</c>.</summary>
    public static PhpVersion? Parse(string text) =>
        Number().Match(text) is { Success: true, Index: 0 } match
        && match.Length == text.Length
        && match.Groups[2].Success
        && VersionOf(match) is var version
        && Clamp(version) == version
            ? version
            : null;

    public static string Complaint(string option, string text) =>
        $"{option} must be a PHP version from {Oldest} to {PhpVersion.Latest}, not \"{text}\".";

    /// <summary>The oldest version that a Composer constraint such as <c>^7.4 || ^8.0</c> names as allowed.</summary>
    public static PhpVersion? LowestOf(string constraint) =>
        Number()
            .Matches(constraint)
            .Where(match => constraint.AsSpan(0, match.Index).TrimEnd(" =") is not [.., '<' or '!'])
            .Select(match => (PhpVersion?)Clamp(VersionOf(match)))
            .MinBy(version => (version?.Major, version?.Minor));

    private static PhpVersion Clamp(PhpVersion version) =>
        !version.AtLeast(Oldest.Major, Oldest.Minor) ? Oldest
        : PhpVersion.Latest.AtLeast(version.Major, version.Minor) ? version
        : PhpVersion.Latest;

    private static PhpVersion VersionOf(System.Text.RegularExpressions.Match match) =>
        new(
            int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture),
            match.Groups[2].Success ? int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture) : 0
        );

    [GeneratedRegex(@"([0-9]{1,2})(?:\.([0-9]{1,2}))?(?:\.[0-9]+)*")]
    private static partial Regex Number();
}
