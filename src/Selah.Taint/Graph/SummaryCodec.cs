using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Stores a summary so that it solves exactly as it did: the order of roots, calls and users is kept.</summary>
public static class SummaryCodec
{
    [Flags]
    private enum Has : byte { Key = 1, Index = 2, Kinds = 4, Step = 8, EntryType = 16, Call = 32, Property = 64 }

    public static void Write(Packer packer, FlowSummary summary)
    {
        packer.Name(summary.Key);
        packer.Bits(summary.GuardedParameters);
        packer.Number(summary.Calls.Count);
        for (int i = 0; i < summary.Calls.Count; i++)
        {
            FlowCall call = summary.Calls[i];
            call.Position = i;
            packer.Name(call.Target);
            packer.Bits(call.Flags.True);
            packer.Bits(call.Flags.False);
        }
        var nodes = new List<FlowNode>();
        WriteTable(summary.Parameters);
        foreach (FlowCall call in summary.Calls) WriteTable(call.Outputs);
        packer.List(summary.Roots, Refer);
        for (int i = 0; i < nodes.Count; i++)
        {
            packer.Number(nodes[i].Users.Length);
            foreach (FlowNode user in nodes[i].Users) Refer(user);
        }

        void WriteTable(NodeTable table)
        {
            packer.Number(table.Entries.Length);
            foreach ((int index, FlowNode node) in table.Entries)
            {
                packer.Number(index - FlowSummary.Result);
                Refer(node);
            }
        }

        // A node is spelt out where it is first referred to.
        void Refer(FlowNode node)
        {
            bool isNew = node.Id >= nodes.Count || nodes[node.Id] != node;
            packer.Number(isNew ? node.Id = nodes.Count : node.Id);
            if (!isNew) return;
            nodes.Add(node);
            WriteNode(packer, node);
        }
    }

    public static FlowSummary Read(Unpacker packed, SourceFile file)
    {
        var summary = new FlowSummary(packed.Name()) { GuardedParameters = packed.Bits() };
        summary.Calls.AddRange(packed.List(() => new FlowCall(packed.Name()!) { Flags = (packed.Bits(), packed.Bits()) }));
        var nodes = new List<FlowNode>();
        Func<FlowNode> referred = () =>
        {
            int number = packed.Number();
            if (number == nodes.Count) nodes.Add(ReadNode(packed, summary, file));
            return nodes[number];
        };
        ReadTable(summary.Parameters);
        foreach (FlowCall call in summary.Calls) ReadTable(call.Outputs);
        summary.Roots.AddRange(packed.List(referred));
        for (int i = 0; i < nodes.Count; i++) nodes[i].Restore(packed.List(referred));
        return summary;

        void ReadTable(NodeTable table)
        {
            for (int left = packed.Number(); left > 0; left--) table[packed.Number() + FlowSummary.Result] = referred();
        }
    }

    public static void WriteStep(Packer packer, TaintStep step)
    {
        packer.Write((byte)step.Role);
        packer.Text(step.Label);
        packer.Span(step.Span);
    }

    public static TaintStep ReadStep(Unpacker packed, SourceFile file) => new((StepRole)packed.ReadByte(), packed.Text()!, file, packed.Span());

    private static void WriteNode(Packer packer, FlowNode node)
    {
        packer.Write((byte)node.Op);
        packer.Write((byte)((node.Key is null ? 0 : Has.Key) | (node.Index == 0 ? 0 : Has.Index) | (node.Kinds == 0 ? 0 : Has.Kinds) | (node.Step is null ? 0 : Has.Step)
            | (node.EntryType is null ? 0 : Has.EntryType) | (node.Call is null ? 0 : Has.Call) | (node.Property is null ? 0 : Has.Property)));
        if (node.Key is not null) packer.Name(node.Key);
        if (node.Index != 0) packer.Number(node.Index - FlowSummary.Result);
        if (node.Kinds != 0) packer.Bits(node.Kinds);
        if (node.Step is not null) WriteStep(packer, node.Step);
        if (node.EntryType is not null) packer.Text(node.EntryType);
        if (node.Call is not null) packer.Number(node.Call.Position);
        if (node.Property is not null) packer.Name(node.Property);
    }

    private static FlowNode ReadNode(Unpacker packed, FlowSummary summary, SourceFile file)
    {
        (FlowOp op, Has has) = ((FlowOp)packed.ReadByte(), (Has)packed.ReadByte());
        return new FlowNode(summary, op)
        {
            Key = has.HasFlag(Has.Key) ? packed.Name() : null,
            Index = has.HasFlag(Has.Index) ? packed.Number() + FlowSummary.Result : 0,
            Kinds = has.HasFlag(Has.Kinds) ? packed.Bits() : 0,
            Step = has.HasFlag(Has.Step) ? ReadStep(packed, file) : null,
            EntryType = has.HasFlag(Has.EntryType) ? packed.Text() : null,
            Call = has.HasFlag(Has.Call) ? summary.Calls[packed.Number()] : null,
            Property = has.HasFlag(Has.Property) ? packed.Name() : null,
        };
    }
}
