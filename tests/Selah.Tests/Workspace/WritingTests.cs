using System.Text;

namespace Selah.Tests;

public sealed class WritingTests : IDisposable
{
    private const string Faulty = "<?php new Missing();",
        Files = "<projectFiles><directory name=\"src\"/></projectFiles>";
    private readonly TemporaryProject project = new TemporaryProject().WithConfig().With("src/a.php", Faulty);
    private readonly TemporaryProject outside = new TemporaryProject().With("notes.txt", "notes");

    public void Dispose()
    {
        project.Dispose();
        outside.Dispose();
    }

    [Theory]
    [InlineData(Faulty)]
    [InlineData("notes")]
    [InlineData("<phpunit/>")]
    [InlineData("<files><photo name=\"a\"/></files>")]
    [InlineData("<files>a list</files>")]
    [InlineData("<file src=\"a\"/>")]
    public void A_baseline_is_not_written_over_another_file(string text)
    {
        var result = project.With("other", text).Run("--set-baseline", "other");
        Assert.Equal((1, text), (result.Status, File.ReadAllText(project.PathOf("other"))));
        Assert.Contains("This is not a baseline", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("")]
    [InlineData("<files/>")]
    [InlineData("<?xml version=\"1.0\"?>\n<!-- old --><files psalm-version=\"4\">\n</files>")]
    [InlineData("<?xml version=\"1.0\"?>\n<<<<<<< HEAD\n<files a=\"1\">\n=======\n<files a=\"2\">\n>>>>>>> topic\n<file src=\"x\"/></files>")]
    public void A_baseline_is_written_over_an_earlier_one(string text)
    {
        Assert.Equal(0, project.With("known.xml", text).Run("--set-baseline=known.xml").Status);
        Assert.Empty(project.Findings());
    }

    [Theory]
    [InlineData("out.sarif", "notes.txt", "--report=out.sarif")]
    [InlineData("out.sarif", "absent.txt", "--report=out.sarif")]
    [InlineData("build", "", "--report=build/notes.txt")]
    [InlineData("build", "", "--dump-taint-graph=build/new/graph")]
    [InlineData("psalm-baseline.xml", "notes.txt", "--set-baseline")]
    [InlineData("psalm-baseline.xml", "absent.txt", "--set-baseline")]
    public void Nothing_is_written_through_a_link_that_leaves_the_project(string link, string target, string flag)
    {
        Assert.Equal(1, project.WithLink(link, outside.PathOf(target)).Run(flag).Status);
        Assert.Equal("notes", File.ReadAllText(Assert.Single(Directory.GetFileSystemEntries(outside.Root))));
    }

    [Fact]
    public void A_report_may_go_through_a_link_within_the_project_or_to_a_place_named_outright()
    {
        project.With("var/keep", "").WithLink("build", "var").Run("--report=build/a.txt", $"--report={outside.PathOf("b.txt")}");
        Assert.All([project.PathOf("var/a.txt"), outside.PathOf("b.txt")], path => Assert.Contains("UndefinedClass", File.ReadAllText(path)));
    }

    [Theory]
    [InlineData("--report", "psalm.xml")]
    [InlineData("--report", "composer.json")]
    [InlineData("--report", "old.xml")]
    [InlineData("--dump-taint-graph", "src/a.php")]
    public void A_report_does_not_replace_one_of_the_project_s_files(string flag, string file)
    {
        var before = File.ReadAllText(project.With("composer.json", "{}").With("old.xml", "<files/>").PathOf(file));
        Assert.Equal((1, before), (project.Run(flag, file).Status, File.ReadAllText(project.PathOf(file))));
    }

    [Theory]
    [InlineData("utf-8", "<!-- <psalm errorBaseline=\"old\"> -->\n<psalm§>", "", " errorBaseline=\"b&#233;.xml\"")]
    [InlineData("utf-8", "<psalm name='😀 errorBaseline=\"x\"'\r\n\terrorBaseline = § >", "'old'", "\"b&#233;.xml\"")]
    [InlineData("utf-16", "<!-- é -->\r<psalm§\r>", "", " errorBaseline=\"b&#233;.xml\"")]
    [InlineData("iso-8859-1", "<!-- é --><psalm errorBaseline=§>", "\"\"", "\"b&#233;.xml\"")]
    public void Setting_a_baseline_changes_only_the_root_s_attribute(string encoding, string opening, string before, string after)
    {
        byte[] Config(string attribute) =>
            [
                .. Encoding.GetEncoding(encoding).Preamble,
                .. Encoding.GetEncoding(encoding).GetBytes($"{opening.Replace("§", attribute)}{Files}</psalm>"),
            ];
        File.WriteAllBytes(project.PathOf("psalm.xml"), Config(before));
        project.Run("--set-baseline=bé.xml");
        Assert.Equal(Config(after), File.ReadAllBytes(project.PathOf("psalm.xml")));
        Assert.Empty(project.Findings());
    }
}
