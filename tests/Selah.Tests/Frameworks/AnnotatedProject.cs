using System.Text.RegularExpressions;

namespace Selah.Tests;

/// <summary>A project of several files, in which <c>expect: Issue</c> in a comment names the finding of its line.</summary>
internal sealed partial class AnnotatedProject(string package, string attributes = "findUnusedCode=\"false\"") : IDisposable
{
    private readonly List<string> expected = [];

    public TemporaryProject Files { get; } =
        new TemporaryProject()
            .With("composer.json", $$$"""{"require": {"{{{package}}}": "*"}}""")
            .With(
                "psalm.xml",
                $"""
                <psalm errorLevel="4" ensureOverrideAttribute="false" {attributes}>
                    <projectFiles><directory name="src"/></projectFiles>
                    <extraFiles><file name="library.php"/></extraFiles>
                </psalm>
                """
            );

    public AnnotatedProject WithLibrary(string code)
    {
        Files.With("library.php", code);
        return this;
    }

    public AnnotatedProject With(string path, string text)
    {
        Files.With(path, text);
        expected.AddRange(
            text.Split('\n').SelectMany((line, index) => Expectation().Matches(line).Select(match => $"{path}:{index + 1} {match.Groups[1]}"))
        );
        return this;
    }

    public void Check() =>
        Assert.Equal(
            string.Join('\n', expected.Order(StringComparer.Ordinal)),
            string.Join('\n', Files.Findings().Distinct().Order(StringComparer.Ordinal))
        );

    public void Dispose() => Files.Dispose();

    [GeneratedRegex(@"expect: (\w+)")]
    private static partial Regex Expectation();
}
