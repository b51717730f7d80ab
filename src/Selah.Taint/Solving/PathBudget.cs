using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Keeps the number of facts in check by giving up precision only where it is costly. A property that has been carried
/// through very many nodes is no longer tracked per instance, but through the one cell that all its instances share; and a
/// node where very many array keys meet, such as a registry, treats any more as an unknown key.
/// </summary>
internal sealed class PathBudget(int nodeCount)
{
    private const int MostFactsPerProperty = 150, MostPathsPerNode = 3;

    // So few facts cost nothing, and a small program keeps all its precision.
    private const int FreeFacts = 20_000;

    private readonly Dictionary<Name, int> _factsPerProperty = [];
    private readonly List<AccessPath>?[] _pathsAt = new List<AccessPath>?[nodeCount];

    private int _facts;

    public bool IsExhausted(Name key) => _factsPerProperty.GetValueOrDefault(key) >= MostFactsPerProperty;

    /// <summary>Counts one fact; true for the one that uses up the property's budget.</summary>
    public bool Exhausts(Name key) => ++CollectionsMarshal.GetValueRefOrAddDefault(_factsPerProperty, key, out _) == MostFactsPerProperty;

    /// <summary>The path to go on with; null if the taint is followed in another way.</summary>
    public AccessPath? Admit(FlowNode node, AccessPath path)
    {
        _facts++;
        if (path.ObjectKey is { } key) return IsExhausted(key) ? null : path;
        if (path.First is null) return path;
        List<AccessPath> known = _pathsAt[node.Id] ??= [];
        if (known.Contains(path)) return path;
        if (known.Count >= (_facts < FreeFacts ? MostPathsPerNode * 8 : MostPathsPerNode)) return path.Shortened(0)!.Under(path.First == PathKeys.Keys ? PathKeys.Keys : PathKeys.AnyElement);
        known.Add(path);
        return path;
    }
}
