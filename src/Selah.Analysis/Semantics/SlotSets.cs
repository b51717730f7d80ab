namespace Selah.Analysis;

/// <summary>For each variable's slot, the writes that may have set it. Copies share their slots until one of them writes.</summary>
public class SlotSets<T>
    where T : class
{
    // Wrapped, so that a store needs no check of the array's type.
    private readonly record struct Slot(T[]? Writes);

    private Slot[] _slots;
    private bool _ownsSlots;

    public SlotSets() => _slots = [];

    protected SlotSets(SlotSets<T> other) => (_slots, other._ownsSlots) = (other._slots, false);

    public T[] this[int slot]
    {
        get => (slot < _slots.Length ? _slots[slot].Writes : null) ?? [];
        set
        {
            if (this[slot] == value)
                return;
            if (!_ownsSlots || slot >= _slots.Length)
            {
                var copy = new Slot[slot < _slots.Length ? _slots.Length : slot + 6];
                _slots.AsSpan().CopyTo(copy);
                (_slots, _ownsSlots) = (copy, true);
            }

            _slots[slot] = new Slot(value);
        }
    }

    public SlotSets<T> Copy() => new(this);

    /// <summary>Makes this cover the other too; false if it already did.</summary>
    public bool Absorb(SlotSets<T> other)
    {
        bool changed = false;
        for (int slot = _slots == other._slots ? -1 : other._slots.Length - 1; slot >= 0; slot--)
        {
            T[]? mine = slot < _slots.Length ? _slots[slot].Writes : null,
                theirs = other._slots[slot].Writes;
            if (theirs is null || theirs.Length == 0 || mine == theirs || United(mine, theirs) is var both && both == mine)
                continue;
            (this[slot], changed) = (both, true);
        }

        return changed;
    }

    private static T[] United(T[]? mine, T[] theirs)
    {
        if (mine is null || mine.Length == 0)
            return theirs;
        int missing = 0;
        foreach (T write in theirs)
            missing += Includes(mine, write) ? 0 : 1;
        if (missing == 0)
            return mine;
        var both = new T[mine.Length + missing];
        mine.CopyTo(both, 0);
        foreach (T write in theirs)
            if (!Includes(mine, write))
                both[^missing--] = write;
        return both;
    }

    private static bool Includes(T[] writes, T wanted)
    {
        foreach (T each in writes)
            if (ReferenceEquals(each, wanted))
                return true;
        return false;
    }
}
