using System.Diagnostics;
using System.Runtime.InteropServices;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>
/// What is known at one point of a body. A variable without a binding is undefined; any other place without one has
/// the type that its declaration or its container gives. Forks share their slots until one of them writes.
/// </summary>
internal sealed class FlowState(PlaceTable places)
{
    private Binding?[] _slots = [];
    private bool _ownsSlots;

    /// <summary>No execution gets here. The bindings stay, so that code after a <c>throw</c> can still be typed.</summary>
    public bool IsDead { get; set; }
    public Fact[][] Clauses { get; set; } = [];

    /// <summary>Pairs of places that are one value, through <c>=&amp;</c>.</summary>
    public (Place A, Place B)[] Aliases { get; set; } = [];

    public Binding? this[Place place]
    {
        get => place.Slot < _slots.Length ? _slots[place.Slot] : null;
        set
        {
            Debug.Assert(place.Slot < places.All.Count && places.All[place.Slot] == place, "A place belongs to one body.");
            if (this[place] != value)
                Store(place.Slot, value);
        }
    }

    public FlowState Fork()
    {
        _ownsSlots = false;
        return new FlowState(places)
        {
            _slots = _slots,
            IsDead = IsDead,
            Clauses = Clauses,
            Aliases = Aliases,
        };
    }

    public FlowState DeadFork()
    {
        FlowState fork = Fork();
        fork.IsDead = true;
        return fork;
    }

    /// <summary>A new value: whatever was known of the old one, or of its parts, no longer holds.</summary>
    public void Replace(Place place, Binding? binding)
    {
        this[place] = binding;
        ForgetParts(place);
        Clauses = Analysis.Clauses.Forget(Clauses, place);
    }

    public void ForgetParts(Place place)
    {
        Recursion.Guard();
        if (place.Dependents is null)
            return;
        foreach (Place part in place.Dependents)
        {
            this[part] = null;
            ForgetParts(part);
        }
    }

    /// <summary>The state where two paths meet. It may be either argument, so neither is to be used again.</summary>
    public static FlowState Join(FlowState? a, FlowState b, Subtyping types)
    {
        if (a is null || (a.IsDead && !b.IsDead))
            return b;
        if (b.IsDead)
            return a;
        a.Clauses = Analysis.Clauses.Join(a.Clauses, b.Clauses);
        if (a._slots != b._slots)
            a.JoinSlots(b, types);
        if (a.Aliases != b.Aliases)
            a.JoinAliases(b);
        return a;
    }

    /// <summary>Takes in the state at the end of a loop's body; false if that taught nothing new.</summary>
    /// <param name="growth">How often the type in each slot has grown so far.</param>
    public bool Absorb(FlowState back, Subtyping types, Dictionary<int, int> growth)
    {
        if (back.IsDead)
            return false;
        bool changed = false;
        for (int i = 0; i < Math.Max(_slots.Length, back._slots.Length); i++)
        {
            Binding? old = At(i),
                joined = old == back.At(i) ? old : JoinSlot(i, old, back.At(i), types);
            if (joined == old || (old is not null && joined is not null && old.State == joined.State && old.Type.Equals(joined.Type)))
                continue;
            if (old is not null && joined is not null && !old.Type.Equals(joined.Type))
            {
                PhpType widened = Widening.AfterGrowing(old.Type, joined.Type, ++CollectionsMarshal.GetValueRefOrAddDefault(growth, i, out _));
                if (widened.Equals(old.Type) && old.State == joined.State)
                    continue;
                // A few literals are as evident after a round as before it.
                if (!ReferenceEquals(widened, joined.Type) || widened.Has(Kinds.AnyObject))
                    joined = new Binding(widened.AsDeduced(), joined.State);
            }
            Store(i, joined);
            changed = true;
        }
        Fact[][] kept = Array.FindAll(Clauses, clause => Array.IndexOf(back.Clauses, clause) >= 0);
        changed |= kept.Length < Clauses.Length;
        Clauses = kept;
        return changed;
    }

    /// <summary>Lets each variable that both states define have the other's type too.</summary>
    public void Admit(FlowState other, Subtyping types)
    {
        for (int i = 0; i < other._slots.Length; i++)
            if (At(i) is { } mine && other.At(i) is { MayBeUnset: false } theirs && mine != theirs)
                Store(i, Binding.Join(mine, theirs, types));
    }

    private Binding? At(int slot) => slot < _slots.Length ? _slots[slot] : null;

    private void Store(int slot, Binding? binding)
    {
        if (!_ownsSlots || slot >= _slots.Length)
        {
            var copy = new Binding?[slot < _slots.Length ? _slots.Length : slot + 8 + (slot / 4)];
            _slots.CopyTo(copy, 0);
            (_slots, _ownsSlots) = (copy, true);
        }
        _slots[slot] = binding;
    }

    private void JoinSlots(FlowState other, Subtyping types)
    {
        for (int i = Math.Max(_slots.Length, other._slots.Length) - 1; i >= 0; i--)
        {
            Binding? mine = At(i),
                theirs = other.At(i);
            if (mine != theirs && JoinSlot(i, mine, theirs, types) is var joined && joined != mine)
                Store(i, joined);
        }
    }

    private Binding? JoinSlot(int slot, Binding? a, Binding? b, Subtyping types) =>
        a is not null && b is not null ? Binding.Join(a, b, types)
        : places.All[slot].Kind == PlaceKind.Variable ? (a ?? b)!.With(BindingState.MaybeUndefined)
        : null;

    private void JoinAliases(FlowState other)
    {
        foreach ((Place reference, _) in Aliases.Except(other.Aliases).Concat(other.Aliases.Except(Aliases)))
        {
            if (reference.Kind == PlaceKind.Variable)
                this[reference] = this[reference]?.With(BindingState.StrayReference);
        }
        Aliases = [.. Aliases.Intersect(other.Aliases)];
    }
}
