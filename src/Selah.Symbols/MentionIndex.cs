using System.Collections.Concurrent;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Something that a file says and that no declaration shows, such as that it renders a certain template.</summary>
/// <param name="Detail">A hash of what it says of the subject.</param>
public readonly record struct Mention(Key Subject, Key Detail = default);

/// <summary>
/// The files by what they mention. A check that asks about a subject depends on that subject alone, so an edit concerns it only if a
/// mention of the subject comes, goes or changes. And a rerun need not parse the other files to answer.
/// </summary>
public sealed class MentionIndex
{
    private readonly DependencyLog? _log;
    private readonly List<Func<FileDeclarations, IEnumerable<Mention>>> _finders = [];
    private readonly ConcurrentDictionary<FileDeclarations, Mention[]> _byFile = [];
    private readonly Lazy<ILookup<Key, FileDeclarations>> _bySubject;

    internal MentionIndex(IReadOnlyList<FileDeclarations> files, DependencyLog? log) =>
        (_log, _bySubject) = (
            log,
            new(() => files.SelectMany(file => In(file).Select(each => (each.Subject, File: file))).ToLookup(each => each.Subject, each => each.File))
        );

    /// <summary>To be called before checking starts. Besides its file, a finder may read only what every check depends on.</summary>
    public void AddFinder(Func<FileDeclarations, IEnumerable<Mention>> finder) => _finders.Add(finder);

    public Mention[] In(FileDeclarations file) =>
        _finders is [] ? [] : _byFile.GetOrAdd(file, static (each, finders) => [.. finders.SelectMany(find => find(each)).Distinct()], _finders);

    /// <summary>Takes what an earlier run found in a file that has not changed.</summary>
    public void Restore(FileDeclarations file, Mention[] mentions) => _byFile[file] = mentions;

    public IEnumerable<FileDeclarations> Of(Key subject)
    {
        DependOn(subject);
        return _bySubject.Value[subject];
    }

    public void DependOn(Key subject) => _log?.Note(subject);
}
