using System.IO.Hashing;
using System.Runtime.InteropServices;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <param name="Value">A key or kinds; for an argument or an arrival the number of its call, and for an output that of its function.</param>
/// <param name="Index">
/// A parameter's position. For a field store, the hash code of the property's key; for a load, one more than the number of the function
/// that must be uncalled.
/// </param>
/// <param name="Step">Negative if a trace does not show the node.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedNode(ulong Value, int Index, int Step, int FirstUser, FlowOp Op);

/// <summary>The node of a parameter, or that at which an output of a call arrives.</summary>
internal readonly record struct Port(int Index, int Node);

internal readonly record struct PackedFunction(Key Key, ulong GuardedParameters, int FirstPort, int PortCount, int KeyParameter, int FirstCall);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedCall(
    Key Target,
    ulong True,
    ulong False,
    int FirstPort,
    int PortCount,
    Key FirstKey,
    Key SecondKey,
    int Function
);

/// <param name="Label">Among the file's texts; negative for the source as written.</param>
internal readonly record struct PackedStep(Span Span, int Label, int EntryType);

/// <summary>
/// The summaries of one file as tables without references, which the collector need not trace and the cache stores as they are.
/// The solver reads only their shape: where the steps lie and what they are called matters to no one until a finding is worded.
/// </summary>
public sealed class FileFlows
{
    public required SourceFile File { get; init; }

    /// <summary>Equal for flows that solve alike.</summary>
    public UInt128 Shape { get; private set; }

    /// <summary>With one more at the end, at which the users of the last stop.</summary>
    internal PackedNode[] Nodes { get; init; } = [];

    internal int[] Users { get; init; } = [];

    internal int[] Roots { get; init; } = [];

    internal Port[] Ports { get; init; } = [];

    internal PackedFunction[] Functions { get; init; } = [];

    internal PackedCall[] Calls { get; init; } = [];

    internal StepRole[] Roles { get; init; } = [];

    internal PackedStep[] Steps { get; init; } = [];

    internal string[] Texts { get; init; } = [];

    public static FileFlows Read(Unpacker packed, SourceFile file) =>
        new()
        {
            File = file,
            Shape = packed.Value<UInt128>(),
            Nodes = packed.Values<PackedNode>(),
            Users = packed.Values<int>(),
            Roots = packed.Values<int>(),
            Ports = packed.Values<Port>(),
            Functions = packed.Values<PackedFunction>(),
            Calls = packed.Values<PackedCall>(),
            Roles = packed.Values<StepRole>(),
            Steps = packed.Values<PackedStep>(),
            Texts = packed.List(() => packed.Text()!),
        };

    public void Write(Packer packer)
    {
        packer.Value(Shape);
        packer.Values(Nodes);
        packer.Values(Users);
        packer.Values(Roots);
        packer.Values(Ports);
        packer.Values(Functions);
        packer.Values(Calls);
        packer.Values(Roles);
        packer.Values(Steps);
        packer.List(Texts, packer.Text);
    }

    internal FileFlows WithShape()
    {
        Shape = Hash(Nodes, 1) ^ Hash(Users, 2) ^ Hash(Roots, 3) ^ Hash(Ports, 4) ^ Hash(Functions, 5) ^ Hash(Calls, 6) ^ Hash(Roles, 7);
        return this;

        static UInt128 Hash<T>(T[] table, int seed)
            where T : unmanaged => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(table.AsSpan()), seed);
    }

    internal ReadOnlySpan<int> UsersOf(int node) => Users.AsSpan(Nodes[node].FirstUser..Nodes[node + 1].FirstUser);

    /// <summary>Negative if nothing that comes in there leads anywhere.</summary>
    internal int NodeAt(int firstPort, int portCount, int index)
    {
        foreach (Port port in Ports.AsSpan(firstPort, portCount))
            if (port.Index == index)
                return port.Node;
        return -1;
    }

    internal TaintStep Describe(int step) =>
        new(Roles[step], Steps[step].Label < 0 ? GraphBuilder.OneLine(File, Steps[step].Span) : Texts[Steps[step].Label], File, Steps[step].Span);
}
