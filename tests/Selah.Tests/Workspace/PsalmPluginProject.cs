namespace Selah.Tests;

/// <summary>A project with a plugin written for Psalm, and the php-parser that PHP has on its include path.</summary>
public abstract class PsalmPluginProject : IDisposable
{
    private const string Preamble = """
        <?php
        use PhpParser\Node\{Expr, Stmt};
        use Psalm\{CodeLocation, FileManipulation, IssueBuffer, Type};
        use Psalm\Plugin\EventHandler as On;
        use Psalm\Plugin\EventHandler\Event as E;
        use Psalm\Storage\FunctionLikeParameter;
        use Psalm\Type\{Atomic, Union};
        final class Found extends Psalm\Issue\PluginIssue {}
        function found(object $event, object $at, string $message = ''): void {
            $source = $event->getStatementsSource();
            IssueBuffer::maybeAdd(new Found($message, $at instanceof CodeLocation ? $at : new CodeLocation($source, $at)), $source->getSuppressedIssues());
        }
        function type(object $event, object $node): ?Union { return $event->getStatementsSource()->getNodeTypeProvider()->getType($node); }

        """;

    private static readonly Lazy<string> Parser = new(() =>
    {
        var php = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo("php", ["-r", "echo stream_resolve_include_path('PhpParser');"]) { RedirectStandardOutput = true }
        )!;
        using (php)
            return php.StandardOutput.ReadToEnd() is { Length: > 0 } path ? path : throw new InvalidOperationException("Run .ci/install php-parser.");
    });

    private const string Named = """<plugins><plugin filename="plugin.php"/></plugins><issueHandlers><Trace errorLevel="error"/></issueHandlers>""";

    private protected TemporaryProject Project { get; } = new TemporaryProject().WithConfig("""cacheDirectory="cache" """, Named);

    protected static string ParserFolder => Parser.Value;

    public void Dispose()
    {
        Project.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected TemporaryProject With(string plugin, string code) =>
        WithoutParser(Preamble + plugin, code).With("composer.json", $$"""{"autoload": {"psr-4": {"PhpParser\\": "{{ParserFolder}}"} } }""");

    private protected TemporaryProject WithoutParser(string plugin, string code) =>
        Project.With("plugin.php", plugin).With("src/a.php", $"<?php\n{code}");

    /// <summary>Each finding as <c>line Issue</c>, with the message if it is the plugin's or a trace. There must be no warning.</summary>
    protected string[] Results(params string[] arguments)
    {
        var result = Project.Run([.. arguments, "--output-format=json"]);
        Assert.Equal("", result.Errors);
        return
        [
            .. System
                .Text.Json.JsonElement.Parse(result.Output)
                .EnumerateArray()
                .Select(each => (Line: each.GetProperty("line_from"), Type: $"{each.GetProperty("type")}", Message: each.GetProperty("message")))
                .Select(each => $"{each.Line} {(each.Type is "Found" or "Trace" ? each.Message : each.Type)}"),
        ];
    }
}
