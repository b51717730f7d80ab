using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>The traces of all taint findings as one Graphviz graph, in which the steps that they share are one node.</summary>
internal sealed class DotReport : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options)
    {
        string[][] traces =
        [
            .. issues
                .Select(issue => issue.Finding.Trace)
                .OfType<TaintTrace>()
                .Select(trace => trace.Steps.Select(step => Node(step, options)).ToArray()),
        ];
        string[] statements =
        [
            .. traces.SelectMany(trace => (string[])[$"{trace[0]} [color=darkorange]", $"{trace[^1]} [color=red]"]),
            .. traces.SelectMany(trace =>
                trace.Zip(trace.Skip(1)).Where(edge => edge.First != edge.Second).Select(edge => $"{edge.First} -> {edge.Second}")
            ),
        ];
        return $"digraph Taints {{\n    node [shape=box]\n{string.Concat(statements.Distinct().Select(statement => $"    {statement}\n"))}}}\n";
    }

    private static string Node(TaintStep step, ReportOptions options) =>
        $"\"{Escape(ByteString.ToText(step.Label))}\\n{Escape(options.RelativePath(step.File))}:{step.File.LineOf(step.Span.Start)}:{step.File.ColumnOf(step.Span.Start)}\"";

    private static string Escape(string text) =>
        Terminal.Safe(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal);
}
