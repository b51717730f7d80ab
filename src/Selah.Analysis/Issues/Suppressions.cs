using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>One name in a <c>@psalm-suppress</c>. It covers its docblock and the node below; no kind means all.</summary>
public sealed record Suppression(IssueKind? Kind, Span Covers, Span NameSpan)
{
    /// <summary>Narrows a suppression of <see cref="IssueKind.PluginIssue"/> to the issue of this name.</summary>
    public string? PluginIssue { get; init; }

    /// <summary>It stands where Psalm does not ask whether a suppression is used: on a class, a case, a parameter or an expression.</summary>
    public bool IsUntracked { get; init; }

    public bool Hides(Finding finding) => Hides(finding.Kind, finding.Span) && (PluginIssue is null || PluginIssue == finding.PluginIssue);

    public bool Hides(IssueKind kind, Span span) =>
        Covers.Contains(span.Start) && (Kind is null || Kind == kind || Kind == IssueCatalog.ParentOf(kind));

    /// <summary>Whether it may have been written for Psalm's report of this defect, which has a sibling name or a span that overlaps.</summary>
    public bool MayMean(IssueKind kind, Span span) =>
        Kind is { } own && PluginIssue is null && IssueCatalog.AreSiblings(own, kind) && span.Start < Covers.End && Covers.Start < span.End;

    /// <summary>Whether a docblock, which may be in another file than the finding, suppresses the issue.</summary>
    public static bool IsIn(DocBlock doc, IssueKind kind) =>
        doc.All("suppress").Any(tag => doc.Text(tag.Body).Split([',', ' ', '\t', '\r', '\n']).Contains(IssueCatalog.NameOf(kind)));

    /// <summary>Innermost first, so that the nearest one is the one that counts as used.</summary>
    public static Suppression[] In(FileDeclarations file, AnalysisSettings settings)
    {
        var found = new List<Suppression>();
        foreach (DocComment comment in file.Tree.DocComments)
        {
            if (file.Source.Bytes.AsSpan(comment.Span.Start, comment.Span.Length).IndexOf("@psalm-suppress"u8) < 0)
                continue;
            DocBlock doc = file.Read(comment);
            var covers = new Span(
                comment.Span.Start,
                comment.Owner is null or DeclareStatement or NamespaceStatement ? int.MaxValue : Math.Max(comment.Owner.End, comment.Span.End)
            );
            foreach (DocTag tag in doc.All("suppress"))
            {
                DocReader reader = doc.Read(tag);
                do
                {
                    string name = reader.Word();
                    var nameSpan = new Span(reader.Position - name.Length, reader.Position);
                    if (IssueCatalog.TryParse(name, out IssueKind kind))
                        found.Add(
                            new Suppression(kind, covers, nameSpan)
                            {
                                IsUntracked = comment.Owner is ClassStatement or EnumCaseDeclaration or ParameterSyntax or Expr,
                            }
                        );
                    else if (settings.Packs.Any(pack => pack.Raises(name)))
                        found.Add(new Suppression(IssueKind.PluginIssue, covers, nameSpan) { PluginIssue = name });
                    else if (name == "all" && !settings.DisableSuppressAll)
                        found.Add(new Suppression(null, covers, nameSpan));
                } while (reader.Take(","));
            }
        }
        found.Reverse();
        return [.. found];
    }
}
