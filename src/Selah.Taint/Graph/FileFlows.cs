using System.IO.Hashing;
using System.Runtime.InteropServices;
using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <param name="Value">A key or kinds; for an argument or an arrival the number of its call, and for an output that of its function.</param>
/// <param name="Index">As its <see cref="FlowOp"/> says.</param>
/// <param name="Step">Negative if a trace does not show the node.</param>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedNode(ulong Value, int Index, int Step, int FirstUser, FlowOp Op);

/// <summary>The node of a parameter, or that at which an output of a call arrives.</summary>
internal readonly record struct Port(int Index, int Node);

/// <summary>A run of rows in another table.</summary>
internal readonly record struct Rows(int First, int Count);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedFunction(
    Key Key, Key Owner, ulong Checks, ulong Instances, Rows Ports, Rows Nodes, Rows Calls, BodyTraits Traits
);

[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct PackedCall(Key Target, Key Receiver, Rows Ports, Rows Keys, Dispatch Dispatch, bool IsOnThis);

/// <summary>A class and one that it is, itself included. A class's rows lie together, in the order in which methods are looked up.</summary>
internal readonly record struct Ancestry(Key Class, Key Ancestor);

/// <param name="Label">Among the file's texts; negative for the source as written.</param>
internal readonly record struct PackedStep(Span Span, int Label, int EntryType);

/// <summary>
/// The graphs of one file as tables without references, which the collector need not trace and the cache stores as they are.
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

    internal PassedKey[] Keys { get; init; } = [];

    internal Ancestry[] Ancestries { get; init; } = [];

    internal ClassRule[] ClassRules { get; init; } = [];

    internal IncludePattern[] Includes { get; init; } = [];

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
            Keys = packed.Values<PassedKey>(),
            Ancestries = packed.Values<Ancestry>(),
            ClassRules = packed.Values<ClassRule>(),
            Includes = packed.List(() => new IncludePattern(packed.Text()!, packed.Text()!, packed.Value<bool>())),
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
        packer.Values(Keys);
        packer.Values(Ancestries);
        packer.Values(ClassRules);
        packer.List(Includes, pattern =>
        {
            packer.Text(pattern.Start);
            packer.Text(pattern.End);
            packer.Value(pattern.IsComputed);
        });
        packer.Values(Roles);
        packer.Values(Steps);
        packer.List(Texts, packer.Text);
    }

    // A call of an include has a hash of its pattern for its receiver, so the patterns are covered too.
    internal FileFlows WithShape()
    {
        Shape = Hash(Nodes, 1) ^ Hash(Users, 2) ^ Hash(Roots, 3) ^ Hash(Ports, 4) ^ Hash(Functions, 5) ^ Hash(Calls, 6) ^ Hash(Roles, 7);
        Shape ^= Hash(Keys, 8) ^ Hash(Ancestries, 9) ^ Hash(ClassRules, 10);
        return this;

        static UInt128 Hash<T>(T[] table, int seed)
            where T : unmanaged => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(table.AsSpan()), seed);
    }

    internal ReadOnlySpan<int> UsersOf(int node) => Users.AsSpan(Nodes[node].FirstUser..Nodes[node + 1].FirstUser);

    internal ReadOnlySpan<Port> PortsIn(Rows rows) => Ports.AsSpan(rows.First, rows.Count);

    /// <summary>Negative if nothing that comes in there leads anywhere.</summary>
    internal int NodeAt(Rows ports, int index)
    {
        foreach (Port port in PortsIn(ports))
            if (port.Index == index)
                return port.Node;
        return -1;
    }

    internal TaintStep Describe(int step)
    {
        (Span span, int label, _) = Steps[step];
        string text = label < 0 ? GraphBuilder.OneLine(File, span) : Texts[label];
        return new(Roles[step], Roles[step] == StepRole.Call ? text[(text.LastIndexOf('\\') + 1)..] + "()" : text, File, span);
    }

    /// <summary>The step of a call that only fetches input, as a source.</summary>
    internal TaintStep DescribeAsSource(int step)
    {
        TaintStep call = Describe(step);
        int opening = File.Text(call.Span).IndexOf(call.Label[..^1], StringComparison.OrdinalIgnoreCase);
        string label = GraphBuilder.Shortened(File, call.Span, opening < 0 ? null : call.Span.Start + opening + call.Label.Length - 1);
        return call with { Role = StepRole.Source, Label = label };
    }
}
