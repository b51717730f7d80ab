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
    private readonly List<BaselineEntry> entries;

    /// <summary>Null in a baseline that Selah has set.</summary>
    private readonly string? psalmVersion;

    private Baseline(IEnumerable<BaselineEntry> entries, string? psalmVersion) => (this.entries, this.psalmVersion) = ([.. entries], psalmVersion);

    public int Count => entries.Count;

    public static Baseline Of(IEnumerable<Issue> issues) => new(issues.Where(issue => issue.IsError).Select(BaselineEntry.For), null);

    /// <summary>What the project's baselines do not hide. Stale entries are not looked for.</summary>
    public static IReadOnlyList<Issue> Unknown(IReadOnlyList<Issue> issues, Project project)
    {
        var lenient = project with { Config = project.Config with { FindUnusedBaselineEntry = false } };
        return new[] { project.Config.ErrorBaseline, File.Exists(project.Config.OwnBaseline) ? project.Config.OwnBaseline : null }
            .OfType<string>()
            .Aggregate(issues, (rest, path) => Read(path).Apply(rest, lenient, out _));
    }

    public static Baseline Read(string path)
    {
        var root = XmlNode.Load(path);
        if (root.Name != "files")
            throw root.Error($"The root element of a baseline must be <files>, not <{root.Name}>.");
        return new Baseline(
            root.Children("file").SelectMany(file => file.Children().SelectMany(issue => EntriesIn(issue, file.Required("src").Replace('\\', '/')))),
            root["psalm-version"]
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
        var match = new BaselineMatch(
            entries,
            files,
            [.. issues.Where(issue => issue.IsError || IssueFilter.CountsUnshown(issue.Finding)).OrderBy(issue => !issue.IsError)],
            isLoose: psalmVersion is not null
        );
        var shown = issues
            .Where(issue => project.ShowsInfo || !match.Known.Contains(issue))
            .Select(issue => match.Known.Contains(issue) ? issue with { Severity = Severity.Info } : issue);

        var policy = new IssuePolicy(project);
        var isSought = match.Unused.ToLookup(entry =>
            project.IsWhole
            && (IssueCatalog.TryParse(entry.Issue, out var kind) ? policy.LooksFor(kind) : pluginIssues?.Contains(entry.Issue) == true)
        );
        var isStale = isSought[true]
            .GroupBy(entry => files[entry.File])
            .SelectMany(file => Judge(file, project))
            .ToLookup(each => each.IsStale, each => each.BaselineEntry);
        stillNeeded = new Baseline([.. match.Used, .. isSought[false], .. isStale[false]], psalmVersion);
        return
        [
            .. IssueFilter.Sort(
                shown
                    .Concat(Complaints(isStale[true], project.Config, policy, isCertain: true))
                    .Concat(Complaints(isStale[false], project.Config, policy, isCertain: false))
            ),
        ];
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
            .ToDictionary(
                file => file,
                file => reported.Contains(file) || file.Contains('\0') ? file : Disk.RelativePath(FileIdentity.Of(file, baseDirectory), baseDirectory)
            );
    }

    /// <summary>While the code of one of Psalm's entries still stands, Psalm may well still raise it, though Selah does not.</summary>
    private IEnumerable<(BaselineEntry BaselineEntry, bool IsStale)> Judge(IGrouping<string, BaselineEntry> unused, Project project)
    {
        var path = Path.Combine(project.Config.BaseDirectory, unused.Key);
        if (psalmVersion is null || unused.Key.Contains('\0') || !Disk.IsFile(path))
            return unused.Select(entry => (entry, true));
        var source = Disk.Read(path);
        return unused.Select(entry =>
            (
                entry,
                !IssueCatalog.TryParse(entry.Issue, out var kind) || IssueCatalog.IsExact(kind) || (entry.Code is not null && !entry.StandsIn(source))
            )
        );
    }

    private string ToXml() =>
        Document(
            new XElement(
                "files",
                psalmVersion is null ? null : Attribute("psalm-version", psalmVersion),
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

    private static IEnumerable<IGrouping<string, BaselineEntry>> Grouped(IEnumerable<BaselineEntry> entries, Func<BaselineEntry, string> key) =>
        entries.GroupBy(key).OrderBy(group => group.Key, StringComparer.Ordinal);

    private static IEnumerable<BaselineEntry> EntriesIn(XmlNode issue, string file)
    {
        BaselineEntry[] withCode =
        [
            .. issue.Children("code").Select(code => new BaselineEntry(file, issue.Name, BaselineEntry.Normalised(code.Text), code.Line)),
        ];
        var withoutCode = (issue.Number("occurrences", 0, 1_000_000) ?? 0) - withCode.Length;
        return withCode.Concat(Enumerable.Repeat(new BaselineEntry(file, issue.Name, null, issue.Line), Math.Max(0, withoutCode)));
    }

    private static IEnumerable<Issue> Complaints(IEnumerable<BaselineEntry> unused, Config config, IssuePolicy policy, bool isCertain)
    {
        if (!config.FindUnusedBaselineEntry || config.ErrorBaseline is not { } path)
            return [];
        var place = new XmlIssues(path, IssueKind.UnusedBaselineEntry, config, policy);
        var advice = isCertain ? "run with --update-baseline" : "Psalm may still raise them";
        return unused
            .GroupBy(entry => (entry.File, entry.Issue))
            .SelectMany(same =>
                place.At(
                    same.Min(entry => entry.Line),
                    $"The baseline lists {same.Count()} more {same.Key.Issue} than {same.Key.File} has; {advice}",
                    isCertain
                )
            );
    }
}
