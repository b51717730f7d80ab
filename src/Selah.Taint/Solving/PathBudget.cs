using System.Runtime.InteropServices;

namespace Selah.Taint;

/// <summary>
/// Keeps the number of facts in check by giving up precision only where it is costly. A property that has been carried
/// through very many nodes is no longer tracked per instance, but through the one cell that all its instances share; and a
/// node where very many array keys meet, such as a registry, treats any more as an unknown key.
/// </summary>
internal sealed class PathBudget
{
    private const int MostFactsPerProperty = 150;

    // By the hash code of the property's key.
    private readonly Dictionary<int, int> _factsPerProperty = [];
    private readonly Buckets<int> _pathsAt = new();

    private int _facts;

    // The first facts cost nothing, so a small program keeps all its precision, and only one that floods loses much.
    private int MostPathsPerNode =>
        _facts switch
        {
            < 20_000 => 24,
            < 450_000 => 8,
            _ => 2,
        };

    public bool IsExhausted(int property) => _factsPerProperty.GetValueOrDefault(property) >= MostFactsPerProperty;

    /// <summary>Counts one fact; true for the one that uses up the property's budget.</summary>
    public bool Exhausts(int property) => ++CollectionsMarshal.GetValueRefOrAddDefault(_factsPerProperty, property, out _) == MostFactsPerProperty;

    /// <summary>The path to go on with; null if the taint is followed in another way.</summary>
    public AccessPath? Admit(int vertex, AccessPath path)
    {
        _facts++;
        if (path.ObjectKey is { } key)
            return IsExhausted(key.GetHashCode()) ? null : path;
        if (path.Length == 0)
            return path;
        int count = 0;
        foreach (int known in _pathsAt[vertex])
        {
            if (known == path.Id)
                return path;
            count++;
        }
        if (count >= MostPathsPerNode)
            return path.Shortened(0)!.Under(path.First == PathKeys.Keys ? PathKeys.Keys : PathKeys.AnyElement);
        _pathsAt.Add(vertex, path.Id);
        return path;
    }
}
