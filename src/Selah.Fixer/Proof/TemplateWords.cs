using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Fixer;

/// <summary>The words of the templates and configuration files of a project, any of which may name a member.</summary>
internal static partial class TemplateWords
{
    private static readonly string[] Endings = [".blade.php", ".twig", ".phtml", ".latte", ".tpl", ".mustache", ".volt", ".stub", ".yaml", ".yml"];

    public static bool IsTemplate(string path) => Array.Exists(Endings, ending => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase));

    public static HashSet<string> Read(string directory)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint };
        var paths = new FileSystemEnumerable<string>(directory, static (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = static (ref entry) => !entry.IsDirectory && IsTemplate(entry.FileName.ToString()),

            // A `vendor` further down holds the project's own versions of a package's templates.
            ShouldRecursePredicate = static (ref entry) =>
                entry.FileName is not (['.', ..] or "node_modules")
                && !(entry.FileName is "vendor" && entry.Directory.SequenceEqual(entry.RootDirectory)),
        };
        return paths
            .SelectMany(path => Word().Matches(ByteString.From(Disk.Read(path))).Select(word => word.Value))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Twig and its like read <c>user.name</c> through <c>getName()</c>, <c>isName()</c> or <c>hasName()</c>.</summary>
    public static bool Mention(this HashSet<string> words, string member) => words.Contains(member) || words.Contains(Getter().Replace(member, ""));

    [GeneratedRegex(@"[\w\x80-\xff]+")]
    private static partial Regex Word();

    [GeneratedRegex("^(get|is|has)", RegexOptions.IgnoreCase)]
    private static partial Regex Getter();
}
