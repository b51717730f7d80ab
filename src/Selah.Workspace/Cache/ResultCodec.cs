using Selah.Analysis;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Workspace;

/// <summary>The stored form of what checking gives.</summary>
internal static class ResultCodec
{
    public static byte[] Pack(CheckedFile file)
    {
        var packer = new Packer();
        var result = file.Result;
        packer.List(result.Findings, finding => Write(packer, finding));
        packer.List(result.Suppressions, suppression =>
        {
            packer.Number(suppression.Kind is { } kind ? (int)kind + 1 : 0);
            packer.Span(suppression.Covers);
            packer.Span(suppression.NameSpan);
            packer.Text(suppression.PluginIssue);
            packer.Value(suppression.IsUntracked);
            packer.Value(result.UsedSuppressions.Contains(suppression));
        });
        packer.Values(result.Uses);
        packer.List(result.Definitions, definition =>
        {
            packer.Number((int)definition.Issue);
            packer.Span(definition.Span);
            packer.Text(definition.Symbol);
            foreach (var uses in (ReadOnlySpan<Use[]>)[definition.KeptBy, definition.Presupposes, definition.DoubtedBy])
                packer.Values(uses);
            packer.Value(definition.IsFinerPoint);
        });
        packer.List(file.Notes, note =>
        {
            packer.Value(note.Kind);
            packer.Text(ByteString.FromText(note.Text));
        });
        packer.Value(file.Flows is not null);
        file.Flows?.Write(packer);
        return packer.ToArray();
    }

    public static CheckedFile Unpack(ReadOnlyMemory<byte> bytes, SourceFile file)
    {
        var packed = new Unpacker(bytes);
        var findings = packed.List(() => ReadFinding(packed, _ => file));
        var suppressions = packed.List(() =>
            (
                Tag: new Suppression(packed.Number() is > 0 and var kind ? (IssueKind)(kind - 1) : null, packed.Span(), packed.Span())
                {
                    PluginIssue = packed.Text(),
                    IsUntracked = packed.Value<bool>(),
                },
                IsUsed: packed.Value<bool>()
            )
        );
        var uses = packed.Values<Use>();
        var definitions = packed.List(() =>
            new Definition((IssueKind)packed.Number(), packed.Span(), packed.Text()!, packed.Values<Use>(), packed.Values<Use>())
            {
                DoubtedBy = packed.Values<Use>(),
                IsFinerPoint = packed.Value<bool>(),
            }
        );
        var result = new FileResult(
            file,
            findings,
            [.. suppressions.Select(each => each.Tag)],
            suppressions.Where(each => each.IsUsed).Select(each => each.Tag).ToHashSet(),
            uses,
            definitions
        );
        var notes = packed.List(() => new PluginNote(packed.Value<PluginNoteKind>(), ByteString.ToText(packed.Text()!)));
        return new CheckedFile(result, packed.Value<bool>() ? FileFlows.Read(packed, file) : null) { Notes = notes };
    }

    public static byte[] Pack(IReadOnlyList<Issue> issues)
    {
        var packer = new Packer();
        packer.List(issues, issue =>
        {
            Write(packer, issue.Finding);
            packer.Number((int)issue.Severity);
            packer.Text(issue.RelativePath);
        });
        return packer.ToArray();
    }

    public static Issue[] UnpackIssues(ReadOnlyMemory<byte> bytes, Func<string, SourceFile> fileAt)
    {
        var packed = new Unpacker(bytes);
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
        packer.Value(finding.IsFinerPoint);
        packer.Text(finding.Against?.Member);
        if (finding.Against is { } against)
        {
            packer.Text(ByteString.FromText(against.Path));
            packer.Text(against.Class);
            packer.Number(against.Parameter);
        }
        packer.Text(finding.Trace?.EntryType);
        if (finding.Trace is not { } trace)
            return;
        packer.List(trace.Steps, step =>
        {
            packer.Text(step.File.Path);
            packer.Value(step.Role);
            packer.Text(step.Label);
            packer.Span(step.Span);
        });
        packer.Number(trace.OtherSources);
        packer.Text(trace.Doubt);
    }

    private static Finding ReadFinding(Unpacker packed, Func<string, SourceFile> fileAt) =>
        new((IssueKind)packed.Number(), fileAt(packed.Text()!), packed.Span(), packed.Text()!, packed.Text())
        {
            PluginIssue = packed.Text(),
            IsFinerPoint = packed.Value<bool>(),
            Against = packed.Text() is { } member ? new(ByteString.ToText(packed.Text()!), packed.Text(), member, packed.Number()) : null,
            Trace = packed.Text() is { } entryType
                ? new TaintTrace(entryType, packed.List(() => ReadStep(packed, fileAt(packed.Text()!))), packed.Number()) { Doubt = packed.Text() }
                : null,
        };

    private static TaintStep ReadStep(Unpacker packed, SourceFile file) => new(packed.Value<StepRole>(), packed.Text()!, file, packed.Span());
}
