using Selah.Syntax;

namespace Selah.Taint;

/// <summary>
/// What is known at one point of a body: for each variable's slot the assignments that may have set it, and what is known of other values
/// on every path to here. Copies share their slots until one of them writes.
/// </summary>
public sealed class ReachingWrites
{
    private FlowNode[]?[] _slots = [];
    private bool _ownsSlots;

    internal Knowledge[] Known { get; set; } = [];

    /// <summary>The tests of parameters that every path to here has passed.</summary>
    internal ParameterTest[] Tests { get; set; } = [];

    internal Verdicts Verdicts { get; set; } = Verdicts.None;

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

    internal ReachingWrites Copy()
    {
        _ownsSlots = false;
        return new ReachingWrites { _slots = _slots, Known = Known, Tests = Tests, Verdicts = Verdicts };
    }

    internal Knowledge? About(Key subject)
    {
        foreach (Knowledge known in Known)
            if (known.Subject.Id == subject)
                return known;
        return null;
    }

    internal void Learn(Knowledge known) =>
        Known = [.. About(known.Subject.Id) is null ? Known : Array.FindAll(Known, each => each.Subject.Id != known.Subject.Id), known];

    /// <param name="part">The one part of the variable that changes, if only one does.</param>
    internal void Forget(Name variable, Key? part)
    {
        Verdicts = Verdicts.Forgetting(variable);
        for (int i = Known.Length - 1; i >= 0; i--)
            if (Known[i].Subject.DependsOn(variable, part))
                Known = [.. Known.AsSpan(..i), .. Known.AsSpan((i + 1)..)];
    }

    /// <summary>Makes this cover the other too; false if it already did.</summary>
    internal bool Absorb(ReachingWrites other)
    {
        bool changed = Known != other.Known && Known.Length > 0 && KeepCommonKnowledge(other);
        Verdicts = Verdicts.Meeting(other.Verdicts);
        if (Tests != other.Tests && !Tests.All(other.Tests.Contains))
            (Tests, changed) = (Array.FindAll(Tests, other.Tests.Contains), true);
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

    private bool KeepCommonKnowledge(ReachingWrites other)
    {
        List<Knowledge> common = [];
        foreach (Knowledge mine in Known)
        {
            if (
                other.About(mine.Subject.Id) is not { } theirs || (mine.Replacement ?? theirs.Replacement) != (theirs.Replacement ?? mine.Replacement)
            )
                continue;
            common.Add(new Knowledge(mine.Subject, mine.Kinds | theirs.Kinds, mine.Replacement ?? theirs.Replacement));
        }
        if (common.SequenceEqual(Known))
            return false;
        Known = [.. common];
        return true;
    }
}
