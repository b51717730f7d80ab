using System.Text;
using System.Text.RegularExpressions;

namespace Selah.Workspace;

/// <summary>Reads GitHub's CODEOWNERS file, in which the last line that matches a file names its owners.</summary>
public static class CodeOwners
{
    /// <param name="owners">With or without their <c>@</c>.</param>
    public static string[] FilesOf(IReadOnlyList<string> owners, Project project)
    {
        var path =
            ((string[])[".github", "", "docs"]).Select(folder => Path.Combine(project.Root, folder, "CODEOWNERS")).FirstOrDefault(Disk.IsFile)
            ?? throw new InputException($"{project.Root} has no CODEOWNERS file.");
        var wanted = owners.Select(owner => owner.TrimStart('@')).ToHashSet(StringComparer.OrdinalIgnoreCase);
        (Regex Files, bool IsWanted)[] rules =
        [
            .. Encoding
                .UTF8.GetString(Disk.Read(path))
                .Split('\n')
                .Select(line => line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                .Where(words => words.Length > 0)
                .Select(words => (Matcher(words[0]), words.Skip(1).Any(owner => wanted.Contains(owner.TrimStart('@'))))),
        ];
        string[] files =
        [
            .. project.CheckedFiles.Where(file =>
                rules.LastOrDefault(rule => rule.Files.IsMatch("/" + Disk.RelativePath(file, project.Root))).IsWanted
            ),
        ];
        return files.Length > 0 ? files : throw new InputException($"{path}: None of the files to check belongs to {string.Join(" or ", owners)}.");
    }

    private static Regex Matcher(string pattern)
    {
        var segments = pattern.Split('/', StringSplitOptions.RemoveEmptyEntries);
        var start = pattern.TrimEnd('/').Contains('/') ? "^" : "";
        var end = segments is [_, .., "*"] ? "$" : "(/|$)";
        return new Regex(start + string.Concat(segments.Select(each => each == "**" ? "(/[^/]+)*" : "/" + Wildcards.ExpressionFor(each))) + end);
    }
}
