namespace Selah.Workspace;

internal static class Wildcards
{
    private static readonly EnumerationOptions AnyDepth = new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };

    /// <summary>In an absolute path, <c>*</c> stands for part of one name and <c>**</c> for any number of folders.</summary>
    public static IEnumerable<string> Expand(string pattern)
    {
        var star = pattern.IndexOf('*');
        if (star < 0)
            return [pattern];
        var segmentStart = pattern.LastIndexOf(Path.DirectorySeparatorChar, star) + 1;
        var segmentEnd = pattern.IndexOf(Path.DirectorySeparatorChar, star) is >= 0 and var end ? end : pattern.Length;
        var parent = Path.TrimEndingDirectorySeparator(pattern[..segmentStart]);
        if (!Directory.Exists(parent))
            return [];
        var matches =
            pattern[segmentStart..segmentEnd] is var segment && segment == "**"
                ? Directory.EnumerateDirectories(parent, "*", AnyDepth).Prepend(parent)
                : Directory.EnumerateFileSystemEntries(parent, segment, new EnumerationOptions());
        var rest = pattern[segmentEnd..];
        return matches.Order(StringComparer.Ordinal).SelectMany(match => match.Contains('*') ? [match + rest] : Expand(match + rest));
    }
}
