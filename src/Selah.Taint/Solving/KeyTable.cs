using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Numbers by key. Keys are hashes already, so a lookup reads one place in memory, where a dictionary's reads two.</summary>
internal sealed class KeyTable
{
    private const int FirstSize = 8,
        LargestKept = 256;

    private (ulong Key, int Value, bool IsUsed)[] _slots = new (ulong, int, bool)[FirstSize];
    private int _count;

    public bool TryGet(Key key, out int value)
    {
        (_, value, bool isUsed) = _slots[IndexOf(key.Value)];
        return isUsed;
    }

    /// <summary>A new slot holds 0. The reference is good until the next one is made.</summary>
    public ref int Slot(Key key, out bool existed)
    {
        int index = IndexOf(key.Value);
        if (!(existed = _slots[index].IsUsed))
        {
            if (++_count * 4L > _slots.Length * 3L)
            {
                Grow();
                index = IndexOf(key.Value);
            }
            _slots[index] = (key.Value, 0, true);
        }
        return ref _slots[index].Value;
    }

    public void Clear()
    {
        // Clearing a table takes as long as it is large, and most uses are small.
        if (_slots.Length > LargestKept)
            _slots = new (ulong, int, bool)[LargestKept];
        else if (_count > 0)
            Array.Clear(_slots);
        _count = 0;
    }

    private int IndexOf(ulong key)
    {
        int mask = _slots.Length - 1,
            index = (int)key & mask;
        while (_slots[index].IsUsed && _slots[index].Key != key)
            index = (index + 1) & mask;
        return index;
    }

    private void Grow()
    {
        (ulong Key, int Value, bool IsUsed)[] old = _slots;
        _slots = new (ulong, int, bool)[old.Length * 2];
        foreach ((ulong Key, int Value, bool IsUsed) slot in old)
            if (slot.IsUsed)
                _slots[IndexOf(slot.Key)] = slot;
    }
}
