using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// What is known at one point of a body: for each variable's slot the assignments that may have set it, and what is known of places
/// on every path to here. Copies share their slots until one of them writes.
/// </summary>
public sealed class Variables
{
    private FlowNode[]?[] _slots = [];
    private bool _ownsSlots;

    internal Knowledge[] Facts { get; set; } = [];

    internal int SlotCount => _slots.Length;

    internal FlowNode[] this[int slot]
    {
        get => (slot < _slots.Length ? _slots[slot] : null) ?? [];
        set
        {
            if (this[slot] == value)
                return;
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

    internal Knowledge? About(Key place)
    {
        foreach (Knowledge fact in Facts)
            if (fact.Place.Id == place)
                return fact;
        return null;
    }

    internal void Learn(Knowledge fact) =>
        Facts = [.. About(fact.Place.Id) is null ? Facts : Array.FindAll(Facts, each => each.Place.Id != fact.Place.Id), fact];

    /// <param name="part">The one part of the variable that changes, if only one does.</param>
    internal void Forget(Name variable, Key? part)
    {
        for (int i = Facts.Length - 1; i >= 0; i--)
            if (Facts[i].Place.DependsOn(variable, part))
                Facts = [.. Facts.AsSpan(..i), .. Facts.AsSpan((i + 1)..)];
    }

    /// <summary>Makes this cover the other too; false if it already did.</summary>
    internal bool Absorb(Variables other)
    {
        bool changed = Facts != other.Facts && Facts.Length > 0 && KeepCommonFacts(other);
        for (int slot = _slots == other._slots ? -1 : other._slots.Length - 1; slot >= 0; slot--)
        {
            FlowNode[] mine = this[slot],
                theirs = other[slot],
                both = mine;
            if (mine == theirs)
                continue;
            foreach (FlowNode write in theirs)
                if (!Includes(mine, write))
                    both = mine.Length == 0 ? theirs : [.. both, write];
            changed |= both != mine;
            this[slot] = both;
        }
        return changed;
    }

    private static bool Includes(FlowNode[] writes, FlowNode wanted)
    {
        foreach (FlowNode each in writes)
            if (each == wanted)
                return true;
        return false;
    }

    private bool KeepCommonFacts(Variables other)
    {
        List<Knowledge> common = [];
        foreach (Knowledge mine in Facts)
        {
            if (other.About(mine.Place.Id) is not { } theirs || (mine.Replacement ?? theirs.Replacement) != (theirs.Replacement ?? mine.Replacement))
                continue;
            common.Add(new Knowledge(mine.Place, mine.Kinds | theirs.Kinds, mine.Replacement ?? theirs.Replacement));
        }
        if (common.SequenceEqual(Facts))
            return false;
        Facts = [.. common];
        return true;
    }
}
