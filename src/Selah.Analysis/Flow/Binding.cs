using Selah.Types;

namespace Selah.Analysis;

[Flags]
internal enum BindingState : byte
{
    None = 0,
    MaybeUndefined = 1,

    /// <summary>Assigned inside a <c>try</c> that may have thrown before it got there.</summary>
    MaybeSkipped = 2,

    /// <summary>Made a reference in a loop or a branch that has ended, which is easy to overlook.</summary>
    StrayReference = 4,
}

/// <summary>
/// What is known of a place. A narrowed binding links to the one it came from, so that when the branches of a condition
/// meet again they give back the original, and not a union of its pieces.
/// </summary>
internal sealed class Binding(PhpType type, BindingState state = BindingState.None, Binding? narrowedFrom = null)
{
    private readonly Binding? _narrowedFrom = narrowedFrom;
    private readonly int _depth = narrowedFrom is null ? 0 : narrowedFrom._depth + 1;

    public PhpType Type { get; } = type;
    public BindingState State { get; } = state;
    public bool MayBeUnset => (State & (BindingState.MaybeUndefined | BindingState.MaybeSkipped)) != 0;

    public Binding With(BindingState added) => (State & added) == added ? this : new Binding(Type, State | added);

    public static Binding Join(Binding a, Binding b, Subtyping types)
    {
        Binding? origin = CommonOrigin(a, b);
        if (origin == a || origin == b)
            return origin;
        PhpType union = a.Type.Or(b.Type, types.Classes);
        BindingState state = a.State | b.State;
        if (origin is not null && origin.State == state && types.IsSubtype(origin.Type, union))
            return origin;
        return origin is null && state == a.State && ReferenceEquals(union, a.Type) && a._narrowedFrom is null
            ? a
            : new Binding(union, state, origin);
    }

    private static Binding? CommonOrigin(Binding? a, Binding? b)
    {
        while (a is not null && b is not null && a != b)
        {
            if (a._depth >= b._depth)
                a = a._narrowedFrom;
            else
                b = b._narrowedFrom;
        }
        return a == b ? a : null;
    }
}
