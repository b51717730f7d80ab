using System.Net;
using Selah.Analysis;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.Reports;

/// <summary>One page that loads nothing. All that comes from the checked code goes through <see cref="Text"/>.</summary>
internal sealed class HtmlReport : IReport
{
    private const int RankedRows = 10;

    public string Render(IReadOnlyList<Issue> issues, ReportOptions options)
    {
        var (style, script) = (Resources.Read("report.css"), Resources.Read("report.js"));
        Issue[] flows = [.. issues.Where(issue => issue.Finding.Trace is not null)];
        var kinds = issues
            .CountBy(issue => issue.Name)
            .OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .Select(kind => $"<option value=\"{kind.Key}\">{kind.Key} ({kind.Value})</option>");
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <title>Selah report</title>
            <style>{style}</style>
            </head>
            <body>
            <header>
            <h1>Selah</h1>
            <label>Issue <select id="issue"><option value="">All</option>{string.Concat(kinds)}</select></label>
            <label>File <input id="file" type="search" placeholder="Part of a path"></label>
            <label>Message <input id="text" type="search" placeholder="Words of a message"></label>
            <p role="status"><span id="shown">{issues.Count}</span> of {issues.Count} findings</p>
            </header>
            <main>
            {Overview(issues, flows)}
            {string.Concat(BySink(flows).Select(sink => Sink(sink, options)))}
            {string.Concat(issues.Where(issue => issue.Finding.Trace is null).Select(issue => Article(issue, options)))}</main>
            <script>{script}</script>
            </body>
            </html>

            """;
    }

    private static string Text(string text) => WebUtility.HtmlEncode(Terminal.Safe(text));

    private static string Overview(IReadOnlyList<Issue> issues, Issue[] flows)
    {
        var (errors, doubtful) = (issues.Count(issue => issue.IsError), flows.Count(IsDoubtful));
        return $"""
            <section id="overview">
            <p class="totals"><span><b>{errors}</b> errors</span> <span><b>{issues.Count - errors}</b> other findings</span>
            <span><b>{flows.Length - doubtful}</b> taint flows of high confidence</span> <span><b>{doubtful}</b> of low</span></p>
            {Ranking("By issue", "issue", issues.Select(issue => issue.Name))}
            {Ranking("By file", "file", issues.Select(issue => issue.RelativePath))}
            </section>
            """;
    }

    private static string Ranking(string title, string filter, IEnumerable<string> values)
    {
        var rows = values
            .CountBy(value => value)
            .OrderByDescending(each => each.Value)
            .Take(RankedRows)
            .Select(each => $"<tr><td>{each.Value}</td><td><a href=\"#{filter}={Uri.EscapeDataString(each.Key)}\">{Text(each.Key)}</a></td></tr>");
        return $"<table><caption>{title}</caption>{string.Concat(rows)}</table>";
    }

    private static bool IsDoubtful(Issue flow) => flow.Finding.Trace!.Doubt is not null;

    private static IEnumerable<Issue[]> BySink(Issue[] flows) =>
        flows.GroupBy(flow => (flow.Place, flow.Name)).Select(sink => sink.OrderBy(IsDoubtful).ToArray()).OrderBy(sink => IsDoubtful(sink[0]));

    private static string Sink(Issue[] flows, ReportOptions options) =>
        $"""
            <section class="sink">
            <h2>{flows[0].Name} <span>{Text(flows[0].Place)}</span> <em>{(IsDoubtful(flows[0]) ? "low" : "high")} confidence</em></h2>
            {string.Concat(flows.Select(flow => Article(flow, options)))}</section>

            """;

    private static string Article(Issue issue, ReportOptions options) =>
        $"""
            <article class="{issue.SeverityName}" data-issue="{issue.Name}" data-file="{Text(issue.RelativePath)}">
            {(issue.Finding.Trace is null ? $"<h2>{issue.Name}{(issue.IsError ? "" : " (info)")} <span>{Text(issue.Place)}</span></h2>" : "")}
            <p>{Text(issue.Message)}{(issue.Finding.Trace?.Doubt is { } doubt ? $" <em>low confidence: {Text(doubt)}</em>" : "")}</p>
            {(issue.Finding.Trace is { } trace ? Flow(trace, options) : Code(issue.Excerpt, options))}
            </article>

            """;

    private static string Flow(TaintTrace trace, ReportOptions options)
    {
        var steps = trace
            .Steps.Where(step => step.Role is not (StepRole.Detour or StepRole.Call))
            .DistinctBy(step => (step.Label, step.File.Path, step.File.LineOf(step.Span.Start)))
            .Select(step =>
                $"<li class=\"{step.Role.ToString().ToLowerInvariant()}\"><div><b>{Text(ByteString.ToText(step.Label))}</b>"
                + $"<small>{RoleName(step.Role, trace)}{Text(options.RelativePath(step.File))}:{step.File.LineOf(step.Span.Start)}</small></div>{Code(new Excerpt(step.File, step.Span), options)}</li>"
            );
        return $"<ol>{string.Concat(steps)}</ol>{(trace.OtherSources > 0 ? $"<p>Other sources that reach it: {trace.OtherSources}</p>" : "")}";
    }

    private static string RoleName(StepRole role, TaintTrace trace) =>
        role switch
        {
            StepRole.Source => trace.EntryType == "db_attribute" ? "source · " : $"source: {trace.EntryType} · ",
            StepRole.Stored => "read from storage · ",
            StepRole.Sink => "sink · ",
            _ => "",
        };

    private static string Code(Excerpt whole, ReportOptions options)
    {
        var line = whole.FirstLine;
        return options.ShowSnippets
            ? $"<pre><i>{line.Line}</i><code>{Text(line.Before.TrimStart())}<mark>{Text(line.Selected)}</mark>{Text(line.After)}</code></pre>"
            : "";
    }
}
