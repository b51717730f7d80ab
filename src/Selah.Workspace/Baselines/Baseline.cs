using System.Xml;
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
    private const int OpeningBytes = 1 << 16;
    private static readonly string[] ConflictMarkers = ["<<<<<<<", "|||||||", "=======", ">>>>>>>"];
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

    /// <summary>Whether the file starts as a baseline does. One that a merge has left in conflict counts, as setting it anew is the cure.</summary>
    internal static bool IsIn(string path)
    {
        var source = XmlSource.Of(Disk.ReadStart(path, OpeningBytes));
        var lines = source.Text.Split('\n').Where(line => !ConflictMarkers.Any(marker => line.StartsWith(marker, StringComparison.Ordinal)));
        try
        {
            using var reader = (source with { Text = string.Join('\n', lines) }).Open();
            while (reader.Read())
            {
                if (reader.NodeType == XmlNodeType.Element && (reader.LocalName != "files" || reader.IsEmptyElement))
                    return reader.LocalName == "files" || (reader is { LocalName: "file", Depth: > 0 } && reader["src"] is not null);
                if (reader.NodeType is XmlNodeType.Text or XmlNodeType.EndElement)
                    return reader.NodeType == XmlNodeType.EndElement;
            }
            return false;
        }
        catch (XmlException)
        {
            return false;
        }
    }

    internal static void CheckReplaceable(string path)
    {
        if (Directory.Exists(path) || (Disk.IsFile(path) && Disk.ReadStart(path, 1) is not [] && !IsIn(path)))
            throw new InputException($"{path}: This is not a baseline, so no baseline is written over it. Name another with --set-baseline=FILE.");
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
        var files = FileNames(issues, project.Config.BaseDirectory);
        var unmatched = entries
            .GroupBy(entry => entry with { File = files[entry.File], Line = 0 })
            .ToDictionary(same => same.Key, same => new Queue<Entry>(same));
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

    /// <summary>Only over a baseline, or where no file is. A file that would not change is not touched.</summary>
    public void Write(string path)
    {
        CheckReplaceable(path);
        var bytes = System.Text.Encoding.UTF8.GetBytes(ToXml());
        if (!Disk.IsFile(path) || !Disk.Read(path).AsSpan().SequenceEqual(bytes))
            Disk.WriteAtomically(path, bytes);
    }

    /// <summary>The name that reports have for each file that the entries name, perhaps through a link or in another letter case.</summary>
    private Dictionary<string, string> FileNames(IReadOnlyList<Issue> issues, string baseDirectory)
    {
        var reported = issues.Select(issue => issue.RelativePath).ToHashSet();
        return entries
            .Select(entry => entry.File)
            .Distinct()
            .ToDictionary(file => file, file =>
                reported.Contains(file) || file.Contains('\0') ? file : Disk.RelativePath(FileIdentity.Of(file, baseDirectory), baseDirectory)
            );
    }

    private string ToXml() =>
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
