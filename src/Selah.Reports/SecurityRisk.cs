using Selah.Analysis;

namespace Selah.Reports;

/// <summary>The weakness that a taint issue stands for.</summary>
/// <param name="Severity">From 0 to 10. GitHub calls it high from 7, and critical from 9.</param>
internal sealed record SecurityRisk(int Cwe, string Severity)
{
    private const string Critical = "9.0",
        High = "7.5",
        Medium = "5.5";

    /// <summary>Null for an issue that is not one of taint.</summary>
    public static SecurityRisk? Of(IssueKind kind) =>
        kind switch
        {
            IssueKind.TaintedEval => new(95, Critical),
            IssueKind.TaintedShell => new(78, Critical),
            IssueKind.TaintedSql => new(89, Critical),
            IssueKind.TaintedInclude => new(98, Critical),
            IssueKind.TaintedUnserialize => new(502, Critical),
            IssueKind.TaintedCallable => new(470, Critical),
            IssueKind.TaintedHtml or IssueKind.TaintedTextWithQuotes => new(79, High),
            IssueKind.TaintedFile => new(22, High),
            IssueKind.TaintedSSRF => new(918, High),
            IssueKind.TaintedLdap => new(90, High),
            IssueKind.TaintedXpath => new(643, High),
            IssueKind.TaintedExtract => new(621, High),
            IssueKind.TaintedSystemSecret or IssueKind.TaintedUserSecret => new(200, High),
            IssueKind.TaintedHeader or IssueKind.TaintedCookie => new(113, Medium),
            IssueKind.TaintedSleep => new(400, Medium),
            IssueKind.TaintedLlmPrompt => new(1427, Medium),
            _ => IssueCatalog.NameOf(kind).StartsWith("Tainted", StringComparison.Ordinal) ? new(20, Medium) : null,
        };
}
