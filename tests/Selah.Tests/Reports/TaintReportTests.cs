using System.Text.Json;

namespace Selah.Tests;

public sealed class TaintReportTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject()
        .WithConfig("errorLevel=\"8\"")
        .With(
            "src/a.php",
            """
            <?php
            $command = $_GET["</script><img src=x>"];
            exec($command);
            """
        );

    public void Dispose() => project.Dispose();

    [Fact]
    public void The_page_draws_the_flow_keeps_code_as_text_and_loads_nothing()
    {
        project.Run("--report=out.html");
        var page = File.ReadAllText(project.PathOf("out.html"));
        Assert.Matches(
            "data-issue=\"TaintedShell\" data-file=\"src/a.php\"(?s:.*)<li class=\"source\">.*<li class=\"variable\">.*<li class=\"sink\">.*exec\\(<mark>\\$command</mark>",
            page
        );
        Assert.Contains("&lt;/script&gt;&lt;img src=x&gt;", page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<img|<link|<script [^>]*src|url\\(", page);
    }

    [Fact]
    public void The_graph_has_an_edge_for_each_step()
    {
        project.Run("--dump-taint-graph=flows.gv");
        var edges = File.ReadAllLines(project.PathOf("flows.gv"))
            .Where(line => line.Contains(" -> ", StringComparison.Ordinal))
            .Select(line => line.Trim());
        Assert.Equal(
            [
                """
                "$_GET[\"</script><img src=x>\"]\nsrc/a.php:2:12" -> "$command\nsrc/a.php:2:1"
                """,
                """
                "$command\nsrc/a.php:2:1" -> "exec()\nsrc/a.php:3:6"
                """,
            ],
            edges
        );
    }

    [Fact]
    public void Sarif_has_a_code_flow()
    {
        var result = JsonElement.Parse(project.Run("--output-format=sarif").Output).GetProperty("runs")[0].GetProperty("results")[0];
        var steps = result.GetProperty("codeFlows")[0].GetProperty("threadFlows")[0].GetProperty("locations").EnumerateArray();
        Assert.Equal(
            [2, 2, 3],
            steps.Select(step =>
                step.GetProperty("location").GetProperty("physicalLocation").GetProperty("region").GetProperty("startLine").GetInt32()
            )
        );
    }

    [Fact]
    public void Past_three_sources_the_rest_are_counted()
    {
        project.With("src/a.php", "<?php exec($_GET['a'] . $_GET['b'] . $_GET['c'] . $_GET['d'] . $_GET['e']);");
        var findings = JsonElement.Parse(project.Run("--output-format=json").Output).EnumerateArray();
        Assert.Equal(
            [(2, "request_input"), (2, "request_input"), (2, "request_input")],
            findings.Select(each =>
                (each.GetProperty("other_sources").GetInt32(), each.GetProperty("taint_trace")[0].GetProperty("entry_path_type").GetString())
            )
        );
    }

    [Fact]
    public void A_flow_through_an_ignored_file_is_not_reported()
    {
        project.With("src/b.php", "<?php exec(given());").With("src/legacy/c.php", "<?php function given() { return $_GET['a']; }");
        Assert.Equal(["src/a.php:3 TaintedShell", "src/b.php:1 TaintedShell"], project.Findings());
        project.WithConfig("errorLevel=\"8\"", """<taintAnalysis><ignoreFiles><directory name="src/legacy"/></ignoreFiles></taintAnalysis>""");
        Assert.Equal(["src/a.php:3 TaintedShell"], project.Findings());
    }
}
