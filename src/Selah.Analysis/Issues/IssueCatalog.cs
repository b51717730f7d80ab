using System.Globalization;

namespace Selah.Analysis;

/// <summary>What <c>catalog.txt</c> declares of each issue. Its header gives the format.</summary>
public static class IssueCatalog
{
    /// <summary>The level of an issue that is an error at every level.</summary>
    public const int Always = -1;

    /// <summary>The level of an issue that is an error whenever the feature that finds it is on.</summary>
    public const int FeatureSpecific = -2;

    /// <summary>The level of an issue that only a handler makes an error.</summary>
    public const int Information = -3;

    private const string Indent = "    ";

    private static readonly List<Entry> Entries = Read();
    private static readonly Dictionary<string, IssueKind> KindsByName = All.ToDictionary(NameOf);
    private static readonly IssueKind?[] Parents = [.. Entries.Select(entry => entry.Parent is null ? (IssueKind?)null : KindsByName[entry.Parent])];

    public static IEnumerable<IssueKind> All => Enumerable.Range(0, Entries.Count).Select(index => (IssueKind)index);

    public static bool TryParse(string name, out IssueKind kind) => KindsByName.TryGetValue(name, out kind);

    public static string NameOf(IssueKind kind) => Entries[(int)kind].Name;

    /// <summary>The most lenient <c>errorLevel</c> at which the issue is an error, or one of the constants above.</summary>
    public static int LevelOf(IssueKind kind) => Entries[(int)kind].Level;

    public static int ShortcodeOf(IssueKind kind) => Entries[(int)kind].Shortcode;

    /// <summary>The issue whose suppression also covers this one.</summary>
    public static IssueKind? ParentOf(IssueKind kind) => Parents[(int)kind];

    /// <summary>As <see cref="LevelOf"/>, except that an issue is no error at a level where its parent is none.</summary>
    public static int EffectiveLevelOf(IssueKind kind) =>
        ParentOf(kind) is not { } parent || LevelOf(parent) <= 0 ? LevelOf(kind)
        : LevelOf(kind) == FeatureSpecific ? LevelOf(parent)
        : Math.Min(LevelOf(kind), LevelOf(parent));

    /// <summary>Whether two analysers that know the types a little differently may give these names to one mistake.</summary>
    public static bool AreSiblings(IssueKind a, IssueKind b) => a == b || (Entries[(int)a].Defect is { } defect && defect == Entries[(int)b].Defect);

    /// <summary>Whether the issue follows from declarations alone, so that Psalm is silent wherever Selah is.</summary>
    public static bool IsExact(IssueKind kind) => Entries[(int)kind].IsExact;

    public static bool IsAboutUnknownType(IssueKind kind) => kind == IssueKind.NoValue || NameOf(kind).StartsWith("Mixed", StringComparison.Ordinal);

    /// <summary>Whether what is inferred of a value decides the issue.</summary>
    public static bool GoesByTypes(IssueKind kind) =>
        IsAboutUnknownType(kind) || Entries[(int)kind].Defect is not (null or "variable");

    /// <summary>The first release of Psalm that has the issue; null if every release from 4.0 does.</summary>
    public static Version? Since(IssueKind kind) => Entries[(int)kind].Since;

    /// <returns>The settings are the attributes of psalm.xml that the example needs.</returns>
    public static (string Meaning, string Settings, string Example) Describe(IssueKind kind) =>
        (Entries[(int)kind].Meaning, Entries[(int)kind].Settings, Entries[(int)kind].Example);

    private static List<Entry> Read()
    {
        using var reader = new StreamReader(typeof(IssueCatalog).Assembly.GetManifestResourceStream("catalog.txt")!);
        List<Entry> entries = [];
        while (reader.ReadLine() is { } line)
        {
            if (line.StartsWith(Indent, StringComparison.Ordinal))
                entries[^1].Example += $"{line.AsSpan(Indent.Length)}\n";
            else if (line is [not '#', ..] && line.Split(": ", 2) is [var head, var meaning])
                entries.Add(new Entry(head.Split(' '), meaning));
        }
        return entries;
    }

    private sealed class Entry(string[] head, string meaning)
    {
        public string Name => head[0];
        public string Meaning => meaning;
        public string Example { get; set; } = "";
        public string Settings => string.Join(' ', head.Where(word => word.EndsWith('"')));
        public int Shortcode { get; } = int.Parse(Value(head, "code=")!, CultureInfo.InvariantCulture);
        public string? Parent => Value(head, "parent=");
        public string? Defect { get; } = Value(head, "defect=");
        public bool IsExact => Value(head, "verdict=") == "exact";
        public Version? Since { get; } = Value(head, "since=") is { } release ? Version.Parse(release) : null;

        public int Level { get; } =
            Value(head, "level=") switch
            {
                "always" => Always,
                "feature" => FeatureSpecific,
                "info" => Information,
                var number => int.Parse(number!, CultureInfo.InvariantCulture),
            };

        private static string? Value(string[] words, string key) =>
            Array.Find(words, word => word.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
    }
}
