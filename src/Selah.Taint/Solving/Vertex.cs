using System.Runtime.CompilerServices;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>A node of the whole program.</summary>
internal struct Vertex
{
    /// <summary>As in <see cref="PackedNode"/>.</summary>
    public ulong Value;

    /// <summary>The kinds that could go on from here to a sink.</summary>
    public ulong RelevantKinds;
    public int File,
        Index,
        Step;
    public FlowOp Op;

    /// <summary>Ways can meet here.</summary>
    public bool IsMerge;

    /// <summary>It lengthens a chain.</summary>
    public readonly bool IsHop => Step >= 0 && Op != FlowOp.Source;

    public readonly Key Key => new(Value);

    public readonly KindChange Change
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Op == FlowOp.Keep ? Value : TaintKinds.All, Op == FlowOp.Restore ? Value : 0);
    }
}
