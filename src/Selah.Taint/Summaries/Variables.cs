using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// What is known at one point of a body: for each variable's slot the assignments that may have set it, and the facts that hold on
/// every path to here. Copies share their slots until one of them writes.
/// </summary>
public sealed class Variables
{
    private FlowNode[]?[] _slots = [];
    private bool _ownsSlots;

    internal Name[] Facts { get; set; } = [];

    internal int SlotCount => _slots.Length;

    internal FlowNode[] this[int slot]
    {
        get => (slot < _slots.Length ? _slots[slot] : null) ?? [];
        set
        {
            if (this[slot] == value) return;
            if (!_ownsSlots || slot >= _slots.Length)
            {
                var copy = new FlowNode[]?[slot < _slots.Length ? _slots.Length : slot + 6];
                _slots.CopyTo(copy, 0);
                (_slots, _ownsSlots) = (copy, true);
            }
            _slots[slot] = value;
        }
    }

    internal Variables Copy()
    {
        _ownsSlots = false;
        return new Variables { _slots = _slots, Facts = Facts };
    }

    internal bool Holds(Name fact) => Includes(Facts, fact);

    internal void Assume(Name fact) => Facts = Holds(fact) ? Facts : [.. Facts, fact];

    /// <summary>Makes this cover the other too; false if it already did.</summary>
    internal bool Absorb(Variables other)
    {
        int known = Facts.Length;
        if (Facts != other.Facts && known > 0) Facts = Array.FindAll(Facts, other.Holds);
        bool changed = Facts.Length < known;
        for (int slot = _slots == other._slots ? -1 : other._slots.Length - 1; slot >= 0; slot--)
        {
            FlowNode[] mine = this[slot], theirs = other[slot], both = mine;
            if (mine == theirs) continue;
            foreach (FlowNode write in theirs) if (!Includes(mine, write)) both = mine.Length == 0 ? theirs : [.. both, write];
            changed |= both != mine;
            this[slot] = both;
        }
        return changed;
    }

    private static bool Includes<T>(T[] items, T wanted) where T : class
    {
        foreach (T each in items) if (ReferenceEquals(each, wanted)) return true;
        return false;
    }
}
