namespace Selah.Taint;

/// <summary>
/// The kinds with which one context has been at each place. Most contexts see a handful of places, and each has its own small
/// open-addressing table, which stays in the processor's cache while the context is worked on.
/// </summary>
internal struct SeenKinds
{
    private (long Place, KindChange Kinds)[]? _slots;
    private int _count;

    /// <summary>False if it has been there before, with all of these kinds. A place is any two numbers.</summary>
    public bool Learn(int first, int second, KindChange kinds)
    {
        if (_slots is null || 4 * _count >= 3 * _slots.Length)
            Grow();
        ref (long Place, KindChange Kinds) slot = ref Find(_slots!, ((long)first << 32) | (uint)second);
        var both = new KindChange(slot.Kinds.Kept | kinds.Kept, slot.Kinds.Added | kinds.Added);
        if (both == slot.Kinds)
            return false;
        if (slot.Kinds.LeavesNothing)
            _count++;
        slot.Kinds = both;
        return true;
    }

    private static ref (long Place, KindChange Kinds) Find((long Place, KindChange Kinds)[] slots, long place)
    {
        int mask = slots.Length - 1,
            at = (int)(((ulong)place * 0x9E3779B97F4A7C15) >> 36) & mask;
        while (slots[at].Place != place && !slots[at].Kinds.LeavesNothing)
            at = (at + 1) & mask;
        slots[at].Place = place;
        return ref slots[at];
    }

    private void Grow()
    {
        var larger = new (long, KindChange)[_slots is null ? 4 : 4 * _slots.Length];
        foreach ((long place, KindChange kinds) in _slots ?? [])
            if (!kinds.LeavesNothing)
                Find(larger, place).Kinds = kinds;
        _slots = larger;
    }
}
