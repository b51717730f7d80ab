using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// The nodes made so far for one body, by what they were made for. It is asked for every node, so it is a bare open-addressing
/// table that all the bodies of a file use in turn.
/// </summary>
internal sealed class NodeMemo
{
    private (Key Purpose, FlowNode? Node)[] _slots = new (Key, FlowNode?)[256];
    private readonly List<int> _filled = [];

    /// <summary>The slot for a purpose, which the caller fills if it is empty.</summary>
    public ref FlowNode? For(Key purpose)
    {
        Recursion.Guard();
        if (2 * _filled.Count > _slots.Length)
            Grow();
        int mask = _slots.Length - 1,
            at = purpose.GetHashCode() & mask;
        while (_slots[at].Node is not null && _slots[at].Purpose != purpose)
            at = (at + 1) & mask;
        if (_slots[at].Node is null)
            _filled.Add(at);
        _slots[at].Purpose = purpose;
        return ref _slots[at].Node;
    }

    public void Clear()
    {
        foreach (int at in _filled)
            _slots[at].Node = null;
        _filled.Clear();
    }

    private void Grow()
    {
        (Key Purpose, FlowNode? Node)[] old = _slots;
        _slots = new (Key, FlowNode?)[4 * old.Length];
        _filled.Clear();
        foreach ((Key purpose, FlowNode? node) in old)
            if (node is not null)
                For(purpose) = node;
    }
}
