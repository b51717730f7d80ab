using Selah.Analysis;

namespace Selah.Reports;

/// <summary>What an issue means, with code that raises it.</summary>
/// <param name="Example">Empty if no single PHP file can raise the issue.</param>
public sealed record Explanation(string Name, string Settings, string Meaning, string Example)
{
    public static IReadOnlyList<Explanation> All() => [.. IssueCatalog.All.Select(Of)];

    public static Explanation Of(IssueKind kind)
    {
        var (meaning, settings, example) = IssueCatalog.Describe(kind);
        return new Explanation(IssueCatalog.NameOf(kind), settings, meaning, example);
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
            IssueCatalog.Information => "Information at every level.",
            1 => "An error at level 1.",
            var lenient => $"An error at levels 1 to {lenient}.",
        };
        var parent = IssueCatalog.ParentOf(kind) is { } wider ? $" Suppressing `{IssueCatalog.NameOf(wider)}` covers it." : "";
        var example = Example == "" ? "" : $"{(Settings == "" ? "" : $" The example needs `{Settings}`.")}\n\n```php\n{Example}```";
        return $"## {Name}\n\n{Meaning}\n\n{level}{parent}{example}\n";
    }
}
