namespace Selah.Tests;

public sealed class ComplexityTests
{
    [Theory]
    [InlineData(200, true, true)]
    [InlineData(200, false, false)]
    [InlineData(110, true, false)]
    public void A_function_is_complex_if_many_values_travel_far(int reads, bool isLimited, bool isComplex)
    {
        var body = string.Concat(Enumerable.Repeat("echo $size;\n", reads));
        using var project = new TemporaryProject()
            .WithConfig($"findUnusedVariablesAndParams=\"true\" limitMethodComplexity=\"{(isLimited ? "true" : "false")}\"")
            .With("src/a.php", $"<?php function show(int $size): void {{ if ($size < 0) $size = 0;\n{body}}}");

        Assert.Equal(isComplex, project.Findings().Any(finding => finding.Contains("ComplexFunction", StringComparison.Ordinal)));
    }
}
