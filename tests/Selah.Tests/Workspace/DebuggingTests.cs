namespace Selah.Tests;

public sealed class DebuggingTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject()
        .WithConfig("")
        .With("src/a.php", "<?php function f(?int $a, ?int $b): void {\nif ($a === null && $b === null) return;\nif (rand()) $c = 1;\necho 1;\n}");

    public void Dispose() => project.Dispose();

    [Fact]
    public void The_flow_at_a_line_has_its_bindings_and_clauses()
    {
        var flow = project.Run("--dump-flow=src/a.php:4").Output;

        Assert.StartsWith("$a: int|null\n$b: int|null\n$c: 1 or undefined\n", flow, StringComparison.Ordinal);
        Assert.Matches(@"holds: \$. is not null or \$. is not null", flow);
    }

    [Theory]
    [InlineData("src/a.php:5", "No statement")]
    [InlineData("src/a.php", "a file and a line")]
    public void A_place_without_a_statement_is_refused(string place, string reason) =>
        Assert.Contains(reason, project.Run("--dump-flow=" + place).Errors, StringComparison.Ordinal);

    [Fact]
    public void Debugging_prints_when_each_phase_ran() =>
        Assert.Matches(
            @"Timeline: parsing [\s\S]*Timeline: checking [\s\S]*on one thread: \d+ of \d+ ms",
            project.Run("--debug", "--no-cache").Errors
        );
}
