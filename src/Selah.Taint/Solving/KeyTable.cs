using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// Numbers by key. Keys are hashes already, so a lookup reads one place in memory, where a dictionary's reads two. It is a struct so
/// that an array of tables adds no third; the default is empty.
/// </summary>
internal struct KeyTable
{
    private const int FirstSize = 16,
        LargestKept = 512;

    // The lowest bit of a stored key is set, so that 0 is an empty slot.
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private struct Entry
    {
        public ulong Key;
        public int Value;
    }

    private Entry[]? _slots;
    private int _count;

    public readonly bool TryGet(Key key, out int value)
    {
        Entry found = _slots is null ? default : Find(_slots, key.Value | 1);
        value = found.Value;
        return found.Key != 0;
    }

    /// <summary>A new slot holds 0. The reference is good until the next one is made.</summary>
    public ref int Slot(Key key, out bool existed)
    {
        if (_slots is null || _count * 4L >= _slots.Length * 3L)
            Grow();
        ref Entry entry = ref Find(_slots!, key.Value | 1);
        existed = entry.Key != 0;
        _count += existed ? 0 : 1;
        entry.Key = key.Value | 1;
        return ref entry.Value;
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

    private static ref Entry Find(Entry[] slots, ulong key)
    {
        int mask = slots.Length - 1,
            index = (int)(key >> 32) & mask;
        while (slots[index].Key != key && slots[index].Key != 0)
            index = (index + 1) & mask;
        return ref slots[index];
    }

    private void Grow()
    {
        Entry[] old = _slots ?? [];
        _slots = new Entry[Math.Max(FirstSize, old.Length * (old.Length < 256 ? 4 : 2))];
        foreach (Entry entry in old)
            if (entry.Key != 0)
                Find(_slots, entry.Key) = entry;
    }
}
