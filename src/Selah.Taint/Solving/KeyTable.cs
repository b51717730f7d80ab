using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Numbers by key. Keys are hashes already, so a lookup reads one place in memory, where a dictionary's reads two. It is a struct so
/// that an array of tables adds no third; the default is empty.
/// </summary>
internal struct KeyTable
{
    private const int FirstSize = 4,
        LargestKept = 256;

    private (ulong Key, int Value, bool IsUsed)[]? _slots;

    private int _count,
        _mask;

    public readonly bool TryGet(Key key, out int value)
    {
        (_, value, bool isUsed) = _slots is null ? default : _slots[IndexOf(key.Value)];
        return isUsed;
    }

    /// <summary>A new slot holds 0. The reference is good until the next one is made.</summary>
    public ref int Slot(Key key, out bool existed)
    {
        if (_slots is null)
            Resize(FirstSize);
        int index = IndexOf(key.Value);
        if (!(existed = _slots![index].IsUsed))
        {
            if (++_count * 4L > _slots.Length * 3L)
            {
                Resize(_slots.Length * (_slots.Length < 64 ? 4 : 2));
                index = IndexOf(key.Value);
            }
            _slots[index] = (key.Value, 0, true);
        }
        return ref _slots[index].Value;
    }

    public void Clear()
    {
        // Clearing a table takes as long as it is large, and most uses are small.
        if (_slots?.Length > LargestKept)
            _slots = null;
        else if (_count > 0)
            Array.Clear(_slots!);
        _count = 0;
    }

    private readonly int IndexOf(ulong key)
    {
        int index = (int)key & _mask;
        while (_slots![index].IsUsed && _slots[index].Key != key)
            index = (index + 1) & _mask;
        return index;
    }

    private void Resize(int size)
    {
        (ulong Key, int Value, bool IsUsed)[] old = _slots ?? [];
        (_slots, _mask) = (new (ulong, int, bool)[size], size - 1);
        foreach ((ulong Key, int Value, bool IsUsed) slot in old)
            if (slot.IsUsed)
                _slots[IndexOf(slot.Key)] = slot;
    }
}
