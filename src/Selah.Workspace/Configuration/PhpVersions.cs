using System.Globalization;
using System.Text.RegularExpressions;
using Selah.Syntax;

namespace Selah.Workspace;

public static partial class PhpVersions
{
    private static readonly PhpVersion Oldest = new(5, 4);

    /// <summary>Null unless the text is a supported version, such as <c>8.2</c>, <c>8.2.7</c> or <c>8.2.x</c>.</summary>
    public static PhpVersion? Parse(string text) =>
        Exact().Match(text) is { Success: true } match && VersionOf(match) is var version && Clamp(version) == version ? version : null;

    public static string Complaint(string option, string text) =>
        $"{option} must be a PHP version from {Oldest} to {PhpVersion.Latest}, not \"{text}\".";

    /// <summary>The oldest version that a Composer constraint such as <c>^7.4 || >=8.1.0-RC1 &lt;9</c> allows. Null if it names no version.</summary>
    public static PhpVersion? LowestOf(string constraint) =>
        constraint.Split('|', StringSplitOptions.RemoveEmptyEntries).Select(LowestOfAll).MinBy(Rank);

    /// <summary>Of terms that must all hold, the highest lower bound decides.</summary>
    private static PhpVersion? LowestOfAll(string terms) =>
        Term()
            .Matches(terms.Split(" as ")[0])
            .Select(term => (PhpVersion?)(term.Groups["operator"].Value is ['<' or '!' or '-', ..] ? Oldest : Clamp(VersionOf(term))))
            .MaxBy(Rank);

    private static int? Rank(PhpVersion? version) => (version?.Major * 100) + version?.Minor;

    private static PhpVersion Clamp(PhpVersion version) =>
        !version.AtLeast(Oldest.Major, Oldest.Minor) ? Oldest
        : PhpVersion.Latest.AtLeast(version.Major, version.Minor) ? version
        : PhpVersion.Latest;

    private static PhpVersion VersionOf(System.Text.RegularExpressions.Match match) =>
        new(
            int.Parse(match.Groups["major"].ValueSpan, CultureInfo.InvariantCulture),
            match.Groups["minor"].Success ? int.Parse(match.Groups["minor"].ValueSpan, CultureInfo.InvariantCulture) : 0
        );

    [GeneratedRegex(@"^(?<major>[0-9]{1,2})\.(?<minor>[0-9]{1,2})(\..*)?$")]
    private static partial Regex Exact();

    // The operator "-" stands before the upper end of a range. What follows the minor number is a patch, a wildcard or a stability.
    [GeneratedRegex(@"(?<![^\s,])(?<operator>[<>=!~^]*|-)\s*[vV]?(?<major>[0-9]{1,2})(\.(?<minor>[0-9]{1,2}))?[^\s,]*")]
    private static partial Regex Term();
}
