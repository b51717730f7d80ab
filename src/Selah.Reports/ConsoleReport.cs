using System.Globalization;
using System.Text;
using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;
using static Selah.Reports.Terminal;

namespace Selah.Reports;

/// <summary>Each finding with its code, and each step of a taint chain with its own.</summary>
/// <param name="placeOnOwnLine">PhpStorm makes a link only of a place written that way.</param>
internal sealed class ConsoleReport(bool placeOnOwnLine = false) : IReport
{
    public string Render(IReadOnlyList<Issue> issues, ReportOptions options)
    {
        var (text, declarations) = (new StringBuilder(), new Declarations());
        foreach (var issue in issues)
        {
            var colour = issue.IsError ? "1;31" : "1;33";
            text.Append(options.Paint(colour, issue.IsError ? "ERROR" : "INFO")).Append(": ").Append(options.Paint("1", issue.Name));
            text.Append(placeOnOwnLine ? $"\nat {Safe(issue.Place)}\n" : $" - {Safe(issue.Place)} - ").Append(Safe(issue.Message)).Append('\n');
            if (issue.Finding.Trace is { } trace)
                AppendChain(text, trace, colour, options);
            else
                AppendCode(text, issue.Excerpt, colour, options);
            if (options.ShowSnippets && declarations.Against(issue) is { } declared)
            {
                text.Append(Safe($"  Declared at {options.RelativePath(declared.File)}:{declared.Line}:{declared.Column}")).Append('\n');
                AppendCode(text, declared, "1;34", options, mark: '-');
            }
            text.Append('\n');
        }
        return text.ToString();
    }

    private static void AppendChain(StringBuilder text, TaintTrace trace, string colour, ReportOptions options)
    {
        foreach (var step in options.ShowCalls ? trace.ChainWithCalls : trace.Chain)
        {
            var excerpt = new Excerpt(step.File, step.Span);
            text.Append(Safe($"  {ByteString.ToText(step.Label)} - {options.RelativePath(step.File)}:{excerpt.Line}:{excerpt.Column}")).Append('\n');
            AppendCode(text, excerpt, colour, options);
        }
        if (trace.Doubt is { } reason)
            text.Append(CultureInfo.InvariantCulture, $"  Low confidence: {reason}\n");
        if (trace.OtherSources > 0)
            text.Append(CultureInfo.InvariantCulture, $"  Other sources that reach it: {trace.OtherSources}\n");
    }

    private static void AppendCode(StringBuilder text, Excerpt whole, string colour, ReportOptions options, char mark = '^')
    {
        if (!options.ShowSnippets)
            return;
        var excerpt = whole.FirstLine;
        var (before, selected) = (Printable(excerpt.Before), Printable(excerpt.Selected));
        var number = $"{excerpt.Line,6}";
        text.Append(options.Paint("2", $"{number} | ")).Append(before).Append(selected).Append(Printable(excerpt.After)).Append('\n');
        text.Append(' ', number.Length).Append(options.Paint("2", " | ")).Append(' ', before.Length);
        text.Append(options.Paint(colour, new string(mark, Math.Max(1, selected.Length)))).Append('\n');
    }

    private static string Printable(string code) => Safe(code).Replace("\t", "    ", StringComparison.Ordinal);
}
