using Selah.Analysis;

namespace Selah.Workspace;

/// <summary>Pairs errors with entries. Every exact pair is made first, so that no looser one takes an entry away from it.</summary>
internal sealed class BaselineMatch
{
    private readonly Dictionary<BaselineEntry, Queue<BaselineEntry>> unmatched;

    /// <param name="files">The name that reports have for each file of the entries.</param>
    /// <param name="isLoose">Psalm wrote the entries, and may name or mark a defect otherwise than Selah does.</param>
    public BaselineMatch(IEnumerable<BaselineEntry> entries, Dictionary<string, string> files, Issue[] errors, bool isLoose)
    {
        unmatched = entries
            .GroupBy(entry => entry with { File = files[entry.File], Line = 0 })
            .ToDictionary(same => same.Key, same => new Queue<BaselineEntry>(same));
        foreach (var error in errors)
        {
            if (BaselineEntry.For(error) is var wanted && (Take(wanted) ?? Take(wanted with { Code = null })) is not null)
                Pair(error, wanted);
        }
        if (isLoose)
            PairLoosely(errors);
    }

    public HashSet<Issue> Known { get; } = new(ReferenceEqualityComparer.Instance);
    public List<BaselineEntry> Used { get; } = [];
    public IEnumerable<BaselineEntry> Unused => unmatched.Values.SelectMany(rest => rest);

    private static bool IsSameDefect(Issue a, Issue b) =>
        a.Finding.Span.Start < b.Finding.Span.End
        && b.Finding.Span.Start < a.Finding.Span.End
        && a.Finding.Trace is null
        && IssueCatalog.AreSiblings(a.Kind, b.Kind);

    private void PairLoosely(Issue[] errors)
    {
        var left = unmatched.Keys.ToLookup(entry => entry.File);
        foreach (var file in errors.GroupBy(error => error.RelativePath))
        {
            PairWhere(file, left[file.Key], (entry, error) => entry.MayDescribe(error));
            Issue[] paired = [.. file.Where(Known.Contains)];
            Known.UnionWith([
                .. file.Where(error =>
                    !Known.Contains(error)
                    && (
                        Array.Exists(paired, other =>
                            IsSameDefect(error, other) || (error.Line == other.Line && BaselineEntry.For(other).Obscures(error))
                        ) || left[file.Key].Any(entry => unmatched[entry].Count > 0 && entry.Obscures(error))
                    )
                ),
            ]);
            PairWhere(file, left[file.Key], (entry, error) => entry.IsBeside(error) || entry.MayStandFor(error));
        }
    }

    private void PairWhere(IEnumerable<Issue> errors, IEnumerable<BaselineEntry> entries, Func<BaselineEntry, Issue, bool> suits)
    {
        foreach (var error in errors.Where(each => !Known.Contains(each)))
        {
            if (entries.FirstOrDefault(entry => unmatched[entry].Count > 0 && suits(entry, error)) is { } similar)
                Pair(error, Take(similar)!);
        }
    }

    private void Pair(Issue error, BaselineEntry entry)
    {
        Known.Add(error);
        Used.Add(entry);
    }

    private BaselineEntry? Take(BaselineEntry wanted) => unmatched.TryGetValue(wanted, out var rest) && rest.TryDequeue(out var entry) ? entry : null;
}
