using System.Text.Json;
using System.Xml.Linq;
using Selah.Reports;

namespace Selah.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject()
        .With("src/a.php", "<?php\nnew Missing(); // \e[2J <&\"\n")
        .With("src/clean.php", "<?php echo 1;");

    public static TheoryData<string> Formats => [.. ReportFormats.All.Select(format => format.Name).Where(name => name != "dot")];

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData(0, "src/clean.php")]
    [InlineData(0, "-f", "src/clean.php", "--no-cache", "--memory-limit=1G", "--find-unused-code=auto")]
    [InlineData(2, "--show-info", "src")]
    [InlineData(2, "--root=src", "a.php")]
    [InlineData(1)]
    [InlineData(1, "absent.php")]
    [InlineData(1, "src", "--threads=0")]
    [InlineData(1, "src", "--threads=many")]
    [InlineData(1, "src", "--output-format=jsno")]
    [InlineData(1, "src", "--report=a.doc")]
    public void The_exit_status_tells_the_outcome(int status, params string[] arguments)
    {
        var result = project.Run(arguments);
        Assert.Equal((status, status == 1), (result.Status, result.Errors.Length > 0));
    }

    [Fact]
    public void A_misspelt_option_gets_the_right_one() =>
        Assert.Contains("Did you mean --threads?", project.Run("--thread=2").Errors, StringComparison.Ordinal);

    [Fact]
    public void The_console_marks_the_span() =>
        Assert.Contains("     2 | new Missing(); // \\u{1b}[2J <&\"\n       |     ^^^^^^^\n", project.Run("src").Output, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Formats))]
    public void Every_format_names_the_issue_and_passes_on_no_escape(string format)
    {
        var output = project.Run("src", $"--output-format={format}").Output;
        Assert.Contains("UndefinedClass", output, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', output);
    }

    [Fact]
    public void A_report_s_name_picks_its_format()
    {
        project.Run("src", "--report=out/a.sarif", "--report=out/junit.xml", "--report=out/checkstyle.xml");
        var result = JsonElement.Parse(File.ReadAllText(project.PathOf("out/a.sarif"))).GetProperty("runs")[0].GetProperty("results")[0];
        Assert.Equal(
            5,
            result.GetProperty("locations")[0].GetProperty("physicalLocation").GetProperty("region").GetProperty("startColumn").GetInt32()
        );
        Assert.Single(XElement.Load(project.PathOf("out/junit.xml")).Descendants("failure"));
        Assert.Equal("2", XElement.Load(project.PathOf("out/checkstyle.xml")).Descendants("error").Single().Attribute("line")!.Value);
    }

    [Fact]
    public void A_taint_finding_is_two_compact_lines()
    {
        project
            .With("app/page.php", "<?php\n$name = (string) $_GET['name'];\nrun($name);")
            .With("app/run.php", "<?php\nfunction run(string $command): void {\n    exec($command);\n}");
        Assert.Equal(
            "app/run.php:3:10 TaintedShell [3]\n  $_GET['name']@[page.php:2] → $name → [run.php] $command → exec()@3\n",
            project.Run("app", "--output-format=compact", "--error-level=8").Output
        );
    }

    [Fact]
    public void Output_does_not_depend_on_the_number_of_threads()
    {
        for (var n = 0; n < 40; n++)
            project.With(
                $"src/{n}.php",
                $"<?php class C{n} extends C{n + 1} {{ function f() {{ return new M{n}(); }} }}{new string(' ', n * 37 % 50)}"
            );
        Assert.Equal(project.Run("src", "--threads=1"), project.Run("src", "--threads=4"));
    }

    [Fact]
    public void Init_writes_a_configuration_that_works_and_never_overwrites_one()
    {
        Assert.Equal(0, project.Run("--init").Status);
        Assert.Equal(["src/a.php:2 UndefinedClass"], project.Findings());
        Assert.Equal(1, project.Run("--init").Status);
    }
}
