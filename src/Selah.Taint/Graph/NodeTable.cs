namespace Selah.Taint;

/// <summary>Nodes by the index of a parameter or an output. There are millions of these, nearly all with one or two entries.</summary>
internal sealed class NodeTable
{
    private (int Index, FlowNode Node)[] _entries = [];

    public ReadOnlySpan<(int Index, FlowNode Node)> Entries => _entries;

    [System.Diagnostics.CodeAnalysis.DisallowNull]
    public FlowNode? this[int index]
    {
        get
        {
            foreach ((int each, FlowNode node) in _entries)
                if (each == index)
                    return node;
            return null;
        }
        set => _entries = [.. _entries, (index, value)];
    }
}
