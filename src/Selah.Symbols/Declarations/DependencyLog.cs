using System.Collections.Concurrent;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>
/// What was looked up in a codebase, and on whose behalf. The parts of a symbol are worked out once, by whichever check needs them
/// first, so what they look up is charged to the symbol's file, and a check that uses the symbol depends on it through that file.
/// </summary>
public sealed class DependencyLog : IDisposable
{
    private readonly ConcurrentDictionary<Key, HashSet<Key>> _needs = [];
    private readonly ThreadLocal<HashSet<Key>?> _check = new();

    /// <summary>Needs whatever was looked up outside any check or symbol.</summary>
    public static Key Everything => default;

    /// <summary>Complete once all checks have ended.</summary>
    public IEnumerable<(Key Dependent, Key Needed)> Edges => _needs.SelectMany(each => each.Value.Select(needed => (each.Key, needed)));

    public static Key OfName(Name name) => name.Folded.Key;

    public static Key OfFile(string path) => Key.Of(path);

    /// <summary>Stands for which classes descend from this one.</summary>
    public static Key OfHeirs(Name name) => OfName(name).And(1);

    /// <summary>Stands for the method that a class has or inherits under that folded name, or for its having none.</summary>
    public static Key OfMethod(Name owner, Key method) => OfName(owner).And(2).And(method);

    /// <summary>Stands for all the methods that a class has or inherits.</summary>
    public static Key OfMethods(Name owner) => OfName(owner).And(3);

    /// <summary>Stands for the statements of the methods that a file has under that folded name.</summary>
    public static Key OfBody(string path, Key method) => OfText(path).And(method);

    /// <summary>Stands for the functions and methods of a file, where <see cref="OfFile"/> stands for what lies around them.</summary>
    public static Key OfText(string path) => OfFile(path).And(1);

    /// <summary>Runs a check, or a part of one, on this thread, and gives what it looked up.</summary>
    public (T Result, Key[] Needs) Record<T>(Func<T> check)
    {
        HashSet<Key>? outer = _check.Value;
        HashSet<Key> needs = _check.Value = [];
        try
        {
            return (check(), [.. needs]);
        }
        finally
        {
            _check.Value = outer;
        }
    }

    public void Dispose() => _check.Dispose();

    internal void Note(Key needed)
    {
        if (_check.Value is { } needs)
            needs.Add(needed);
        else
            Note(Everything, needed);
    }

    internal void Note(Key dependent, Key needed)
    {
        HashSet<Key> needs = _needs.GetOrAdd(dependent, static _ => []);
        lock (needs)
            needs.Add(needed);
    }
}
