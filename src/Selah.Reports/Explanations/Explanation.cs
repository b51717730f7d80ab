using Selah.Analysis;

namespace Selah.Reports;

/// <summary>
/// What an issue means. In <c>issues.txt</c> an entry is <c>Name [attributes of psalm.xml]: meaning</c>, and the indented lines
/// below it are code that raises the issue.
/// </summary>
/// <param name="Example">Empty if no single PHP file can raise the issue.</param>
public sealed record Explanation(string Name, string Settings, string Meaning, string Example)
{
    private const string Indent = "    ";

    public static IReadOnlyList<Explanation> All()
    {
        List<Explanation> all = [];
        foreach (var line in Resources.Read("issues.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.StartsWith(Indent, StringComparison.Ordinal))
                all[^1] = all[^1] with { Example = $"{all[^1].Example}{line[Indent.Length..]}\n" };
            else if (line.Split(": ", 2) is [var head, var meaning])
                all.Add(new Explanation(head.Split(' ')[0], head.Split(' ', 2).ElementAtOrDefault(1) ?? "", meaning, ""));
        }
        return all;
    }

    /// <summary>The text of <c>docs/issues.md</c>.</summary>
    public static string Reference() =>
        "# Issues\n\n`selah explain IssueName` prints one of these entries, and `selah explain` this page. The tests run every example.\n\n"
        + string.Join('\n', All().Select(each => each.ToMarkdown()));

    public string ToMarkdown()
    {
        var kind = IssueCatalog.All.First(each => IssueCatalog.NameOf(each) == Name);
        var level = IssueCatalog.EffectiveLevelOf(kind) switch
        {
            IssueCatalog.Always => "An error at every level.",
            IssueCatalog.FeatureSpecific => "An error whenever its check is on.",
            1 => "An error at level 1.",
            var lenient => $"An error at levels 1 to {lenient}.",
        };
        var parent = IssueCatalog.ParentOf(kind) is { } wider ? $" Suppressing `{IssueCatalog.NameOf(wider)}` covers it." : "";
        var example = Example == "" ? "" : $"{(Settings == "" ? "" : $" The example needs `{Settings}`.")}\n\n```php\n{Example}```";
        return $"## {Name}\n\n{Meaning}\n\n{level}{parent}{example}\n";
    }
}
