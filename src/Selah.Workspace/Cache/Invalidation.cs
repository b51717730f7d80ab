using Selah.Frameworks;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>Works out which of the last run's results the changes since then may have affected.</summary>
internal sealed class Invalidation
{
    private readonly Snapshot last;
    private readonly HashSet<Key> changed = [];
    private readonly HashSet<Key> bodies = [];
    private readonly HashSet<Key> rewritten = [];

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
        foreach (var (file, stored) in AffectsAll ? [] : files.Zip(current))
        {
            if (before.GetValueOrDefault(stored.Path) is { } old && old.Content != stored.Content && old.Outline.Frame == stored.Outline.Frame)
                CompareParts(file, old.Outline.Parts, stored.Outline.Parts, codebase);
        }
        Spread();
        if (AffectsAll)
            return;
        changed.UnionWith(last.Files.Where(file => !after.ContainsKey(file.Path)).SelectMany(file => file.Mentions).Select(each => each.Subject));

        var isEdited = files.Zip(current).ToLookup(pair => !ReferenceEquals(before.GetValueOrDefault(pair.Second.Path), pair.Second));
        foreach (var (file, stored) in isEdited[true])
            CompareMentions(codebase.Mentions.In(file), before.GetValueOrDefault(stored.Path)?.Mentions ?? []);
        // What a file mentions may rest on what all checks depend on.
        if (AffectsAll)
            return;
        foreach (var (file, stored) in isEdited[false])
            codebase.Mentions.Restore(file, stored.Mentions);
        foreach (var file in files.Where(file => file.Origin == SymbolOrigin.Project && changed.Contains(DependencyLog.OfFile(file.Source.Path))))
            changed.UnionWith(ClassesIn(file, codebase).SelectMany(each => each.Lineage.Ancestors).Select(each => DependencyLog.OfHeirs(each.Name)));
    }

    public bool AffectsAll => changed.Contains(DependencyLog.Everything);

    public bool AffectsDeclarations => changed.Count > 0;

    /// <summary>Those of a file whose outline has changed are found again, as all that depends on it is checked again.</summary>
    public IEnumerable<Dependency> KeptDependencies => last.Dependencies.Where(each => !rewritten.Contains(each.Dependent));

    public bool Affects(StoredFile file) =>
        changed.Contains(DependencyLog.OfFile(file.Path)) || Array.Exists(file.Needs, key => changed.Contains(key) || bodies.Contains(key));

    private static IEnumerable<ClassSymbol> ClassesIn(FileDeclarations file, Codebase codebase) =>
        file.Tree.Classes.Select(each => codebase.ClassOf(file, each));

    private static IEnumerable<ClassSymbol> WithHeirs(IEnumerable<ClassSymbol> classes, Codebase codebase) =>
        classes.SelectMany(each => codebase.Descendants(each).Prepend(each));

    private void NoteChange(StoredFile file, StoredFile? other)
    {
        if (file.Origin == other?.Origin && file.Outline.Frame == other.Outline.Frame)
            return;
        rewritten.Add(DependencyLog.OfFile(file.Path));
        changed.Add(DependencyLog.OfFile(file.Path));
        changed.UnionWith(file.Exports.Names.Select(DependencyLog.OfName));
        if (file.IsReadByAll || (file.Origin != other?.Origin && Framework.IsFoundBySearch(file.Path)))
            changed.Add(DependencyLog.Everything);
    }

    private void CompareParts(FileDeclarations file, OutlinePart[] before, OutlinePart[] after, Codebase codebase)
    {
        bodies.Add(DependencyLog.OfText(file.Source.Path));
        var (old, now) = (before.ToLookup(part => (part.Owner, part.Name)), after.ToLookup(part => (part.Owner, part.Name)));
        var classes = ClassesIn(file, codebase).ToLookup(each => DependencyLog.OfName(each.Name));
        foreach (var key in old.Concat(now).Select(same => same.Key).Distinct().Where(key => !old[key].SequenceEqual(now[key])))
        {
            bodies.Add(DependencyLog.OfBody(file.Source.Path, key.Name));
            if (old[key].Select(part => part.Contract).SequenceEqual(now[key].Select(part => part.Contract)))
                continue;
            if (key.Owner == default)
                changed.Add(key.Name);
            foreach (var heir in WithHeirs(classes[key.Owner], codebase))
            {
                // Whether a method is overridden matters to those who call it on an ancestor.
                ClassSymbol[] concerned = [heir, .. old.Contains(key) == now.Contains(key) ? [] : heir.Lineage.Ancestors];
                changed.UnionWith(concerned.Select(each => DependencyLog.OfMethod(each.Name, key.Name)));
                changed.Add(DependencyLog.OfMethods(heir.Name));
            }
        }
        // Those who go through all methods may heed their order.
        if (!before.Select(part => part.Name).SequenceEqual(after.Select(part => part.Name)))
            changed.UnionWith(WithHeirs(classes.SelectMany(same => same), codebase).Select(heir => DependencyLog.OfMethods(heir.Name)));
    }

    // No symbol depends on a mention, so these spread no further.
    private void CompareMentions(Mention[] now, Mention[] old) =>
        changed.UnionWith(now.Except(old).Concat(old.Except(now)).Select(each => each.Subject));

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
