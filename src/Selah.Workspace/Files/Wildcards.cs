using System.Text.RegularExpressions;

namespace Selah.Workspace;

/// <summary>A shell's patterns: <c>*</c>, <c>?</c>, <c>[a-z]</c>, <c>[!a]</c> and <c>{a,b}</c>, and <c>**</c> for any folders.</summary>
internal static partial class Wildcards
{
    private static readonly EnumerationOptions AnyDepth = new() { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint },
        Everything = new() { AttributesToSkip = 0 };

    /// <summary>The existing paths that match. A name that exists as it is written is no pattern, and the base folder never is one.</summary>
    public static IEnumerable<string> Expand(string pattern, string baseDirectory)
    {
        if (Disk.FullPath(pattern, baseDirectory) is var literal && Path.Exists(literal) && !pattern.Contains('*'))
            return [literal];
        return Alternatives(pattern.Replace('\\', '/'))
            .SelectMany(each =>
            {
                var root = Path.GetPathRoot(each) ?? "";
                return each[root.Length..]
                    .Split('/', StringSplitOptions.RemoveEmptyEntries)
                    .Aggregate<string, IEnumerable<string>>([root == "" ? baseDirectory : root], (folders, segment) =>
                        folders.Where(Directory.Exists).SelectMany(folder => Matches(folder, segment))
                    );
            })
            .Select(path => Disk.FullPath(path, baseDirectory))
            .Distinct()
            .Order(StringComparer.Ordinal);
    }

    /// <summary>A regular expression for a pattern that has no slash.</summary>
    public static string ExpressionFor(string segment) =>
        Token()
            .Replace(segment, token =>
                token.Value switch
                {
                    ['*', ..] => "[^/]*",
                    "?" => "[^/]",
                    ['[', '!' or '^', _, .., ']'] => $"[^{Members(token.Value[2..^1])}]",
                    ['[', _, .., ']'] => $"[{Members(token.Value[1..^1])}]",
                    var plain => Regex.Escape(plain),
                }
            );

    // Ranges are spelt out, as a backward one is empty to a shell and an error to a regular expression. No name holds a NUL.
    private static string Members(string set) =>
        @"\0"
        + string.Concat(
            SetMember()
                .Matches(set)
                .Select(member => (From: (int)member.Value[0], To: (int)member.Value[^1]))
                .Where(range => range.From <= range.To)
                .Select(range => $@"\u{range.From:x4}-\u{range.To:x4}")
        );

    private static IEnumerable<string> Alternatives(string pattern) =>
        InnermostBraces().Match(pattern) is { Success: true } braces
            ? braces
                .Value[1..^1]
                .Split(',')
                .SelectMany(each => Alternatives(pattern[..braces.Index] + each + pattern[(braces.Index + braces.Length)..]))
            : [pattern];

    private static IEnumerable<string> Matches(string folder, string segment)
    {
        if (segment == "**")
            return Directory.EnumerateDirectories(folder, "*", AnyDepth).Prepend(folder);
        if (Path.Join(folder, segment) is var literal && Path.Exists(literal) && !segment.Contains('*'))
            return [literal];
        if (!segment.AsSpan().ContainsAny("*?["))
            return [];
        var name = new Regex($"^{(segment[0] == '.' ? "" : @"(?!\.)")}{ExpressionFor(segment)}$");
        return Directory.EnumerateFileSystemEntries(folder, "*", Everything).Where(path => name.IsMatch(Path.GetFileName(path)));
    }

    [GeneratedRegex(@"\*+|\[[!^]?\]?[^\]]*\]|.", RegexOptions.Singleline)]
    private static partial Regex Token();

    [GeneratedRegex(".-.|.", RegexOptions.Singleline)]
    private static partial Regex SetMember();

    [GeneratedRegex(@"\{[^{}]*,[^{}]*\}")]
    private static partial Regex InnermostBraces();
}
