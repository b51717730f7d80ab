using System.Xml.Linq;
using Selah.Analysis;
using static Selah.Workspace.XmlText;

namespace Selah.Workspace;

/// <summary>
/// Known errors, in Psalm's file format. An entry matches on file, issue and the selected code, never on a line, so it
/// survives edits elsewhere. An entry of the older <c>occurrences</c> form has no code and matches any.
/// </summary>
public sealed class Baseline
{
    private readonly List<Entry> entries;

    private Baseline(IEnumerable<Entry> entries) => this.entries = [.. entries];

    public int Count => entries.Count;

    public static Baseline Of(IEnumerable<Issue> issues) => new(issues.Where(issue => issue.IsError).Select(EntryFor));

    public static Baseline Read(string path)
    {
        var root = XmlNode.Load(path);
        if (root.Name != "files")
            throw root.Error($"The root element of a baseline must be <files>, not <{root.Name}>.");
        return new Baseline(
            root.Children("file").SelectMany(file => file.Children().SelectMany(issue => EntriesIn(issue, file.Required("src").Replace('\\', '/'))))
        );
    }

    /// <summary>Turns the known errors into information.</summary>
    /// <param name="stillNeeded">The entries that matched, and those that this run could not have matched.</param>
    /// <param name="pluginIssues">Those that the run's plugins looked for.</param>
    public IReadOnlyList<Issue> Apply(
        IReadOnlyList<Issue> issues,
        Project project,
        out Baseline stillNeeded,
        IReadOnlySet<string>? pluginIssues = null
    )
    {
        var unmatched = entries.GroupBy(entry => entry with { Line = 0 }).ToDictionary(same => same.Key, same => new Queue<Entry>(same));
        List<Entry> needed = [];
        List<Issue> shown = [];
        foreach (var issue in issues)
        {
            var wanted = EntryFor(issue);
            var isKnown = issue.IsError && (Take(wanted) || Take(wanted with { Code = null }));
            if (isKnown)
                needed.Add(wanted);
            if (!isKnown || project.ShowsInfo)
                shown.Add(isKnown ? issue with { Severity = Severity.Info } : issue);
        }

        var policy = new IssuePolicy(project);
        var isStale = unmatched
            .Values.SelectMany(rest => rest)
            .ToLookup(entry =>
                project.IsWhole
                && (IssueCatalog.TryParse(entry.Issue, out var kind) ? policy.LooksFor(kind) : pluginIssues?.Contains(entry.Issue) == true)
            );
        stillNeeded = new Baseline(needed.Concat(isStale[false]));
        return [.. IssueFilter.Sort(shown.Concat(Complaints([.. isStale[true]], project.Config, policy)))];

        bool Take(Entry entry) => unmatched.TryGetValue(entry, out var rest) && rest.TryDequeue(out _);
    }

    public void Write(string path) =>
        Disk.WriteAtomically(
            path,
            Document(
                new XElement(
                    "files",
                    Grouped(entries, entry => entry.File)
                        .Select(file => new XElement(
                            "file",
                            Attribute("src", file.Key),
                            Grouped(file, entry => entry.Issue)
                                .Select(issue => new XElement(
                                    issue.Key,
                                    issue.Any(entry => entry.Code is null) ? Attribute("occurrences", issue.Count()) : null,
                                    issue
                                        .Select(entry => entry.Code)
                                        .OfType<string>()
                                        .Order(StringComparer.Ordinal)
                                        .Select(code => new XElement("code", new XCData(code)))
                                ))
                        ))
                )
            )
        );

    private static IEnumerable<IGrouping<string, Entry>> Grouped(IEnumerable<Entry> entries, Func<Entry, string> key) =>
        entries.GroupBy(key).OrderBy(group => group.Key, StringComparer.Ordinal);

    private static Entry EntryFor(Issue issue) => new(issue.RelativePath, issue.Name, Normalised(issue.SelectedText), 0);

    private static string Normalised(string code) => Legal(code).ReplaceLineEndings("\n").Trim();

    private static IEnumerable<Entry> EntriesIn(XmlNode issue, string file)
    {
        Entry[] withCode = [.. issue.Children("code").Select(code => new Entry(file, issue.Name, Normalised(code.Text), code.Line))];
        var withoutCode = (issue.Number("occurrences", 0, 1_000_000) ?? 0) - withCode.Length;
        return withCode.Concat(Enumerable.Repeat(new Entry(file, issue.Name, null, issue.Line), Math.Max(0, withoutCode)));
    }

    private static IEnumerable<Issue> Complaints(Entry[] stale, Config config, IssuePolicy policy)
    {
        if (stale.Length == 0 || !config.FindUnusedBaselineEntry || config.ErrorBaseline is not { } path)
            return [];
        var place = new XmlIssues(path, IssueKind.UnusedBaselineEntry, config, policy);
        return stale
            .GroupBy(entry => (entry.File, entry.Issue))
            .SelectMany(same =>
                place.At(
                    same.Min(entry => entry.Line),
                    $"The baseline lists {same.Count()} more {same.Key.Issue} than {same.Key.File} has; run with --update-baseline"
                )
            );
    }

    private sealed record Entry(string File, string Issue, string? Code, int Line);
}
