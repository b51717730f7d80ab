using System.IO.Hashing;
using System.Text;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>
/// Names each finding so that a CI server knows it again in a later commit: by its file, issue and code, never by its line or its
/// wording. Findings that are alike in all of those are numbered in their order.
/// </summary>
public static class Fingerprints
{
    public static IEnumerable<(Issue Issue, string Fingerprint)> Of(IEnumerable<Issue> issues)
    {
        Dictionary<string, int> counts = [];
        foreach (var issue in issues)
        {
            var (file, source) = (issue.Finding.File, issue.Finding.Trace?.Steps is [var first, ..] ? first.Label : "");
            var code = $"{file.Text(file.SpanOfLine(issue.Line))}\0{file.Text(issue.Finding.Span).Split('\n')[0]}\0{source}";
            var key = $"{issue.RelativePath}\0{issue.Name}\0{string.Concat(code.Where(character => character is not (' ' or '\t' or '\r')))}";
            counts[key] = counts.GetValueOrDefault(key) + 1;
            yield return (issue, $"{XxHash128.HashToUInt128(Encoding.UTF8.GetBytes($"{key}\0{counts[key]}")):x32}");
        }
    }
}
