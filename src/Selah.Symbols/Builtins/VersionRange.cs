using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Written <c>8.0-8.2</c>. Both ends are included, and either may be left out.</summary>
internal readonly record struct VersionRange(PhpVersion? First, PhpVersion? Last)
{
    public static VersionRange Parse(ReadOnlySpan<byte> text)
    {
        var dash = text.IndexOf((byte)'-');
        return new VersionRange(ParseEnd(text[..dash]), ParseEnd(text[(dash + 1)..]));
    }

    public bool Contains(PhpVersion version) =>
        (First is not { } first || version.AtLeast(first.Major, first.Minor)) && (Last is not { } last || last.AtLeast(version.Major, version.Minor));

    private static PhpVersion? ParseEnd(ReadOnlySpan<byte> text) => text.IsEmpty ? null : new PhpVersion(text[0] - '0', text[2] - '0');
}
