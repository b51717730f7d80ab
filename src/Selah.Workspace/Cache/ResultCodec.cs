using Selah.Analysis;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Workspace;

/// <summary>The stored form of what checking gives.</summary>
internal static class ResultCodec
{
    public static byte[] Pack(CheckedFile file)
    {
        using var packer = new Packer();
        var result = file.Result;
        packer.List(result.Findings, finding => Write(packer, finding));
        packer.List(result.Suppressions, suppression =>
        {
            packer.Number(suppression.Kind is { } kind ? (int)kind + 1 : 0);
            packer.Span(suppression.Covers);
            packer.Span(suppression.NameSpan);
            packer.Text(suppression.PluginIssue);
            packer.Write(result.UsedSuppressions.Contains(suppression));
        });
        Write(packer, result.Uses);
        packer.List(result.Definitions, definition =>
        {
            packer.Number((int)definition.Issue);
            packer.Span(definition.Span);
            packer.Text(definition.Symbol);
            foreach (var uses in (ReadOnlySpan<Use[]>)[definition.KeptBy, definition.Presupposes, definition.DoubtedBy]) Write(packer, uses);
        });
        packer.List(file.Summaries, summary => SummaryCodec.Write(packer, summary));
        return packer.ToArray();
    }

    public static CheckedFile Unpack(ArraySegment<byte> bytes, SourceFile file)
    {
        using var packed = new Unpacker(bytes);
        var findings = packed.List(() => ReadFinding(packed, _ => file));
        var suppressions = packed.List(() => (Tag: new Suppression(packed.Number() is > 0 and var kind ? (IssueKind)(kind - 1) : null, packed.Span(), packed.Span()) { PluginIssue = packed.Text() }, IsUsed: packed.ReadBoolean()));
        var uses = ReadUses(packed).ToHashSet();
        var definitions = packed.List(() => new Definition((IssueKind)packed.Number(), packed.Span(), packed.Text()!, ReadUses(packed), ReadUses(packed)) { DoubtedBy = ReadUses(packed) });
        var result = new FileResult(file, findings, [.. suppressions.Select(each => each.Tag)], suppressions.Where(each => each.IsUsed).Select(each => each.Tag).ToHashSet(), uses, definitions);
        return new CheckedFile(result, packed.List(() => SummaryCodec.Read(packed, file)));
    }

    public static byte[] Pack(IReadOnlyList<Issue> issues)
    {
        using var packer = new Packer();
        packer.List(issues, issue =>
        {
            Write(packer, issue.Finding);
            packer.Number((int)issue.Severity);
            packer.Text(issue.RelativePath);
        });
        return packer.ToArray();
    }

    public static Issue[] UnpackIssues(ArraySegment<byte> bytes, Func<string, SourceFile> fileAt)
    {
        using var packed = new Unpacker(bytes);
        return packed.List(() => new Issue(ReadFinding(packed, fileAt), (Severity)packed.Number(), packed.Text()!));
    }

    private static void Write(Packer packer, Finding finding)
    {
        packer.Number((int)finding.Kind);
        packer.Text(finding.File.Path);
        packer.Span(finding.Span);
        packer.Text(finding.Message);
        packer.Text(finding.Symbol);
        packer.Text(finding.PluginIssue);
        packer.Text(finding.Trace?.EntryType);
        if (finding.Trace is not { } trace) return;
        packer.List(trace.Steps, step =>
        {
            packer.Text(step.File.Path);
            SummaryCodec.WriteStep(packer, step);
        });
        packer.Number(trace.OtherSources);
    }

    private static Finding ReadFinding(Unpacker packed, Func<string, SourceFile> fileAt) => new((IssueKind)packed.Number(), fileAt(packed.Text()!), packed.Span(), packed.Text()!, packed.Text())
    {
        PluginIssue = packed.Text(),
        Trace = packed.Text() is { } entryType ? new TaintTrace(entryType, packed.List(() => SummaryCodec.ReadStep(packed, fileAt(packed.Text()!))), packed.Number()) : null,
    };

    private static void Write(Packer packer, IReadOnlyCollection<Use> uses) => packer.List(uses, use =>
    {
        packer.Write((byte)use.Kind);
        packer.Name(use.Owner);
        packer.Name(use.Member);
        packer.Number(use.Position);
    });

    private static Use[] ReadUses(Unpacker packed) => packed.List(() => new Use((UseKind)packed.ReadByte(), packed.Name(), packed.Name(), packed.Number()));
}
