using System.Collections.Concurrent;
using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>Which classes are which, as the files' <see cref="Ancestry"/> rows say. Classes are known by the keys of their folded names.</summary>
internal sealed class Heritage
{
    private readonly Dictionary<Key, Key[]> _lineages = [];
    private readonly Dictionary<Key, List<Key>> _heirs = [];
    private readonly ConcurrentDictionary<Key, HashSet<Key>> _related = [];

    public Heritage(FileFlows[] files)
    {
        foreach (FileFlows file in files)
        {
            for (int first = 0, end; first < file.Ancestries.Length; first = end)
            {
                Key heir = file.Ancestries[first].Class;
                for (end = first; end < file.Ancestries.Length && file.Ancestries[end].Class == heir;)
                    end++;
                if (_lineages.ContainsKey(heir))
                    continue;
                foreach (Key ancestor in _lineages[heir] = Array.ConvertAll(file.Ancestries[first..end], row => row.Ancestor))
                    (GetValueRefOrAddDefault(_heirs, ancestor, out _) ??= []).Add(heir);
            }
        }
    }

    /// <summary>The class and its ancestors, in the order in which a method is looked up.</summary>
    public Key[] Lineage(Key owner) => _lineages.GetValueOrDefault(owner) ?? [owner];

    /// <summary>The class and all that extend or implement it.</summary>
    public List<Key> Family(Key owner) => _heirs.GetValueOrDefault(owner) ?? [owner];

    public bool IsA(Key owner, Key ancestor) => Key.IsAmong(ancestor, Lineage(owner));

    /// <summary>All that an object of this class may be as well.</summary>
    public HashSet<Key> Related(Key owner) => _related.GetOrAdd(owner, static (key, self) => [.. self.Family(key).SelectMany(self.Lineage)], this);
}
