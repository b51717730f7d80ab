using Selah.Syntax;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>A node, a call, a function or a step: its file's number, and its own within that file.</summary>
internal readonly record struct InFile(int File, int Number);

/// <summary>What the keys in the summaries refer to: functions, the calls of each, and the loads of each cell.</summary>
internal sealed class Links
{
    private readonly Dictionary<Key, int> _functionNumbers,
        _cellNumbers = [];
    private readonly List<InFile> _functions = [];
    private readonly Buckets<InFile> _calls = new(),
        _loads = new();
    private readonly int[][] _callees;

    public Links(FileFlows[] files)
    {
        _functionNumbers = new(files.Sum(file => file.Functions.Length));
        for (int file = 0; file < files.Length; file++)
        {
            for (int i = 0; i < files[file].Functions.Length; i++)
            {
                if (_functionNumbers.TryAdd(files[file].Functions[i].Key, _functions.Count))
                    _functions.Add(new InFile(file, i));
            }
        }
        _callees = [.. files.Select(LinkCalls)];
        for (int file = 0; file < files.Length; file++)
            LinkRoots(files[file], file);
    }

    public List<InFile> Sources { get; } = [];

    public int CellCount => _cellNumbers.Count;

    public InFile? CalleeOf(InFile call) => _callees[call.File][call.Number] is >= 0 and int callee ? _functions[callee] : null;

    /// <summary>Of two functions with one name, only the first is ever called.</summary>
    public Buckets<InFile>.Enumerator CallsOf(InFile function, Key key) =>
        _calls[_functionNumbers[key] is int number && _functions[number] == function ? number : int.MaxValue];

    /// <summary>Negative if nothing loads the cell.</summary>
    public int NumberOfCell(Key cell) => _cellNumbers.GetValueOrDefault(cell, -1);

    public Buckets<InFile>.Enumerator LoadsOf(int cell) => _loads[cell];

    private int[] LinkCalls(FileFlows flows, int file)
    {
        int[] callees = new int[flows.Calls.Length];
        for (int i = 0; i < callees.Length; i++)
        {
            if (_functionNumbers.TryGetValue(flows.Calls[i].Target, out callees[i]))
                _calls.Add(callees[i], new InFile(file, i));
            else
                callees[i] = -1;
        }
        return callees;
    }

    private void LinkRoots(FileFlows flows, int file)
    {
        foreach (int root in flows.Roots)
        {
            PackedNode node = flows.Nodes[root];
            if (node.Op == FlowOp.Source)
                Sources.Add(new InFile(file, root));
            else if (node.Index == 0 || !_calls[_functionNumbers[flows.Functions[node.Index - 1].Key]].MoveNext())
            {
                ref int cell = ref GetValueRefOrAddDefault(_cellNumbers, new Key(node.Value), out bool isKnown);
                _loads.Add(isKnown ? cell : cell = _cellNumbers.Count - 1, new InFile(file, root));
            }
        }
    }
}
