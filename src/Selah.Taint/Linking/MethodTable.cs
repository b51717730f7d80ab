using System.Collections.Concurrent;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The functions of the files, and which of them a method's name may mean on a class or its heirs. Any thread may ask.</summary>
internal sealed class MethodTable
{
    private readonly Heritage _heritage;
    private readonly Dictionary<Key, (FileFlows File, int Number)> _functions;
    private readonly ConcurrentDictionary<Key, Key[]> _implementations = [];

    public MethodTable(FileFlows[] files, Heritage heritage)
    {
        (_heritage, _functions) = (heritage, new(files.Sum(file => file.Functions.Length)));
        foreach (FileFlows file in files)
            for (int i = 0; i < file.Functions.Length; i++)
                _functions.TryAdd(file.Functions[i].Key, (file, i));
    }

    public (FileFlows File, int Number) this[Key function] => _functions[function];

    public Key[] Implementations(Key owner, Key method) =>
        _implementations.TryGetValue(method.And(owner), out Key[]? known) ? known : _implementations[method.And(owner)] = Find(owner, method);

    private Key[] Find(Key owner, Key method)
    {
        List<Key> found = [];
        foreach (Key heir in _heritage.Family(owner))
        {
            foreach (Key ancestor in _heritage.Lineage(heir))
            {
                if (!_functions.ContainsKey(method.And(ancestor)))
                    continue;
                if (found is [] || found[^1] != method.And(ancestor))
                    found.Add(method.And(ancestor));
                break;
            }
        }

        return found.Count < 3 ? [.. found] : [.. found.Distinct()];
    }
}
