using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What can be made of a value. One that cannot be tainted is null, and so is whatever is made of it.</summary>
public static class Flow
{
    public static FlowNode? Or(this FlowNode? a, FlowNode? b) => a is null || b is null || a == b ? a ?? b : a.JoinedWith(b);

    public static FlowNode? Union(this IEnumerable<FlowNode?> values) => values.Aggregate((FlowNode?)null, Or);

    public static FlowNode? At(this FlowNode? value, Key key) => value?.Derive(FlowOp.Read, key.Value);

    public static FlowNode? Under(this FlowNode? value, Key key) => value?.Derive(FlowOp.Wrap, key.Value);

    public static FlowNode? Without(this FlowNode? value, Key key) => value?.Derive(FlowOp.Kill, key.Value);

    /// <summary>An array with nothing but what the value has under this key, such as its keys alone.</summary>
    public static FlowNode? Only(this FlowNode? value, Key key) => value.At(key).Under(key);

    public static FlowNode? Elements(this FlowNode? value) => value.At(PathKeys.AnyElement);

    public static FlowNode? AsElement(this FlowNode? value) => value.Under(PathKeys.AnyElement);

    /// <summary>Only the taint that lies in objects.</summary>
    public static FlowNode? Objects(this FlowNode? value) => value?.Derive(FlowOp.Objects);

    public static FlowNode? AsText(this FlowNode? value) => value?.Derive(FlowOp.Mix);

    /// <summary>Something that unseen code has made of the value, which may be an object.</summary>
    public static FlowNode? Converted(this FlowNode? value) => value?.Derive(FlowOp.Convert, (ulong)Opacity.Any);

    /// <summary>Like <see cref="Converted"/>, but never an instance of a class of the project.</summary>
    public static FlowNode? Decoded(this FlowNode? value) => value?.Derive(FlowOp.Convert, (ulong)Opacity.Data);

    /// <summary>Like <see cref="Decoded"/>, with the contents of objects too.</summary>
    public static FlowNode? Dumped(this FlowNode? value) => value?.Derive(FlowOp.Dump);

    public static FlowNode? Keep(this FlowNode? value, ulong kinds) =>
        kinds == 0 ? null
        : kinds == TaintKinds.All ? value
        : value?.Derive(FlowOp.Keep, kinds);

    /// <summary>Decoding brings back what encoding removed, but not what a conversion to a number did.</summary>
    public static FlowNode? Restore(this FlowNode? value, ulong kinds) =>
        kinds == 0 ? value : value?.Derive(FlowOp.Restore, TaintKinds.Unplaced(kinds));

    /// <summary>The same value, of low confidence for the kinds that the reason concerns, or for those of them that are given.</summary>
    public static FlowNode? Doubted(this FlowNode? value, Doubt doubt, ulong kinds = TaintKinds.All) =>
        doubt == Doubt.None ? value : value.Keep(~(kinds &= doubt.Concerns())).Or(value.Keep(kinds)?.Derive(FlowOp.Doubt, (ulong)doubt));

    internal static FlowNode? Landed(this FlowNode? value, Landing landing) => value?.Derive(FlowOp.Land, (ulong)landing);
}
