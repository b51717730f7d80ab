using Selah.Syntax;

namespace Selah.Analysis;

/// <param name="Message">A <see cref="ByteString"/>.</param>
/// <param name="Symbol">The class, <c>Class::member</c>, function or <c>$variable</c> that an issue handler may name.</param>
public sealed record Finding(IssueKind Kind, SourceFile File, Span Span, string Message, string? Symbol = null)
{
    public TaintTrace? Trace { get; init; }

    /// <summary>The declaration that the code goes against.</summary>
    public DeclarationName? Against { get; init; }

    /// <summary>For an <see cref="IssueKind.PluginIssue"/>, the name that its plugin gave it.</summary>
    public string? PluginIssue { get; init; }

    /// <summary>For unused code: a dynamic access may use it after all, so it must not be removed.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Psalm may well be silent here: the finding is about something harmless, or rests on a type that no declaration shows.</summary>
    public bool IsFinerPoint { get; init; }

    /// <summary>Information, unless a handler makes its issue an error.</summary>
    public bool IsAdvice { get; init; }
}

/// <summary>Says which issues the configuration wants at all in a file, so that the others cost nothing.</summary>
public interface IIssuePolicy
{
    bool IsReported(IssueKind kind, string path);
}
