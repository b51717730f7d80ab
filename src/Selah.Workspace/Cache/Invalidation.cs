using Selah.Frameworks;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Works out which of the last run's results the changes since then may have affected.</summary>
internal sealed class Invalidation
{
    private readonly Snapshot last;
    private readonly HashSet<Key> changed = [];
    private readonly HashSet<Key> rewritten = [];
    private readonly HashSet<string> followers = [];

    /// <param name="current">For each of <paramref name="files"/>, what is stored of it now.</param>
    /// <param name="relocated">The classes for which Composer gives another file than it did.</param>
    public Invalidation(Snapshot last, FileDeclarations[] files, StoredFile[] current, IEnumerable<Name> relocated, Codebase codebase)
    {
        this.last = last;
        var (before, after) = (last.Files.ToDictionary(file => file.Path), current.ToDictionary(file => file.Path));
        foreach (var file in last.Files)
            NoteChange(file, after.GetValueOrDefault(file.Path));
        foreach (var file in current)
            NoteChange(file, before.GetValueOrDefault(file.Path));
        changed.UnionWith(relocated.Select(DependencyLog.OfName));

        // Of two declarations of a name the first counts.
        var keepsOrder = last
            .Files.Select(file => file.Path)
            .Where(after.ContainsKey)
            .SequenceEqual(current.Select(file => file.Path).Where(before.ContainsKey));
        if (!keepsOrder)
            changed.Add(DependencyLog.Everything);
        Spread();
        if (AffectsAll)
            return;
        changed.UnionWith(last.Files.Where(file => !after.ContainsKey(file.Path)).SelectMany(file => file.Mentions).Select(each => each.Subject));

        foreach (var (file, stored) in files.Zip(current))
            CompareMentions(file, before.GetValueOrDefault(stored.Path), stored, codebase.Mentions);
        foreach (var (file, stored) in files.Zip(current).Where(pair => pair.First.Origin == SymbolOrigin.Project))
        {
            if (changed.Contains(DependencyLog.OfFile(stored.Path)))
            {
                changed.UnionWith(
                    ClassesIn(file, codebase).SelectMany(each => each.Lineage.Ancestors).Select(each => DependencyLog.OfHeirs(each.Name))
                );
            }
            else if (before[stored.Path].Content != stored.Content)
            {
                // A constructor is followed into the methods that it inherits.
                followers.UnionWith(ClassesIn(file, codebase).SelectMany(codebase.Descendants).Select(heir => heir.File.Source.Path));
            }
        }
    }

    public bool AffectsAll => changed.Contains(DependencyLog.Everything);

    public bool AffectsDeclarations => changed.Count > 0;

    /// <summary>Those of a file whose outline has changed are found again, as all that depends on it is checked again.</summary>
    public IEnumerable<Dependency> KeptDependencies => last.Dependencies.Where(each => !rewritten.Contains(each.Dependent));

    public bool Affects(StoredFile file) =>
        followers.Contains(file.Path)
        || (AffectsDeclarations && (changed.Contains(DependencyLog.OfFile(file.Path)) || Array.Exists(file.Needs, changed.Contains)));

    private static IEnumerable<ClassSymbol> ClassesIn(FileDeclarations file, Codebase codebase) =>
        file.Tree.Classes.Select(each => codebase.ClassOf(file, each));

    private void NoteChange(StoredFile file, StoredFile? other)
    {
        if (file.Origin == other?.Origin && file.Outline == other.Outline)
            return;
        rewritten.Add(DependencyLog.OfFile(file.Path));
        changed.Add(DependencyLog.OfFile(file.Path));
        changed.UnionWith(file.Exports.Names.Select(DependencyLog.OfName));
        if (file.IsReadByAll || (file.Origin != other?.Origin && Framework.IsTemplate(file.Path)))
            changed.Add(DependencyLog.Everything);
    }

    // No symbol depends on a mention, so these spread no further.
    private void CompareMentions(FileDeclarations file, StoredFile? old, StoredFile stored, MentionIndex mentions)
    {
        if (ReferenceEquals(old, stored))
        {
            mentions.Restore(file, stored.Mentions);
            return;
        }

        var differing = mentions.In(file).ToHashSet();
        differing.SymmetricExceptWith(old?.Mentions ?? []);
        changed.UnionWith(differing.Select(each => each.Subject));
    }

    private void Spread()
    {
        if (changed.Count == 0)
            return;
        var dependents = last.Dependencies.ToLookup(each => each.Needed, each => each.Dependent);
        for (var pending = new Queue<Key>(changed); pending.TryDequeue(out var next);)
        {
            foreach (var dependent in dependents[next].Where(changed.Add))
                pending.Enqueue(dependent);
        }
    }
}
