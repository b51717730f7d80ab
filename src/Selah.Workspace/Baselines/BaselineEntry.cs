using Selah.Analysis;
using Selah.Syntax;

namespace Selah.Workspace;

/// <param name="Code">Null in the older <c>occurrences</c> form, which matches any.</param>
/// <param name="Line">In the baseline file.</param>
internal sealed record BaselineEntry(string File, string Issue, string? Code, int Line)
{
    public static BaselineEntry For(Issue issue) => new(issue.RelativePath, issue.Name, Normalised(issue.SelectedText), 0);

    public static string Normalised(string code) => XmlText.Legal(code).ReplaceLineEndings("\n").Trim();

    /// <summary>Whether another analyser may have written this for the defect that the issue is about.</summary>
    public bool MayDescribe(Issue issue) =>
        IssueCatalog.TryParse(Issue, out var kind)
        && IssueCatalog.AreSiblings(kind, issue.Kind)
        && (Code is null || Overlaps(issue.Finding.File.Bytes, issue.Finding.Span));

    /// <summary>Whether it has the issue's name, and marks another part of its line.</summary>
    public bool IsBeside(Issue issue) => Issue == issue.Name && Code is not null && Overlaps(issue.Finding.File.Bytes, LineAround(issue.Finding));

    /// <summary>Whether Psalm, which saw other types there, may have had this other complaint about the same code.</summary>
    public bool MayStandFor(Issue issue) =>
        Code is not null
        && IssueCatalog.TryParse(Issue, out var kind)
        && IssueCatalog.GoesByTypes(kind)
        && !Issue.Contains("Unused", StringComparison.Ordinal)
        && (IssueCatalog.GoesByTypes(issue.Kind) || issue.Kind is IssueKind.DeprecatedMethod or IssueKind.InternalMethod)
        && issue.Finding.Trace is null
        && Overlaps(issue.Finding.File.Bytes, issue.Finding.Span);

    /// <summary>Whether Psalm could not have found the issue: it had lost track of the types on that line, or took the whole class for unused.</summary>
    public bool Obscures(Issue issue) =>
        Code is not null
        && IssueCatalog.TryParse(Issue, out var kind)
        && (
            kind == IssueKind.UnusedClass
                ? issue.Name.Contains("Unused", StringComparison.Ordinal)
                    && issue.Finding.Symbol?.Split("::") is [var owner, _]
                    && owner.Split('\\', ' ')[^1] == Code
                : (IssueCatalog.IsAboutUnknownType(kind) || IssueCatalog.IsAboutUnknownType(issue.Kind))
                    && IssueCatalog.GoesByTypes(issue.Kind)
                    && Overlaps(issue.Finding.File.Bytes, LineAround(issue.Finding))
        );

    private static Span LineAround(Finding finding)
    {
        var (source, at) = (finding.File.Bytes, finding.Span.Start);
        return new Span(
            source.AsSpan(0, at).LastIndexOf((byte)'\n') + 1,
            Array.IndexOf(source, (byte)'\n', at) is >= 0 and var end ? end : source.Length
        );
    }

    public bool StandsIn(ReadOnlySpan<byte> source) => source.IndexOf(FirstLine) >= 0;

    /// <summary>The file's line ends may differ from the baseline's.</summary>
    private byte[] FirstLine => System.Text.Encoding.UTF8.GetBytes(Code!.Split('\n')[0]);

    private bool Overlaps(byte[] source, Span span)
    {
        var (opening, reach) = (FirstLine, System.Text.Encoding.UTF8.GetByteCount(Code!) + Code.Count('\n') - 1);
        return source.AsSpan(Math.Max(0, span.Start - reach)..Math.Min(source.Length, span.End + opening.Length - 1)).IndexOf(opening) >= 0;
    }
}
