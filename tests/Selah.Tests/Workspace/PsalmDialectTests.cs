namespace Selah.Tests;

/// <summary>What some version of Psalm accepts in its configuration.</summary>
public sealed class PsalmDialectTests : IDisposable
{
    private const string Faulty = "<?php new Missing();";
    private readonly TemporaryProject project = new TemporaryProject().With("src/a.php", "<?php");

    public void Dispose() => project.Dispose();

    [Fact]
    public void A_malformed_regular_expression_in_a_handler_is_refused()
    {
        const string rule = """<errorLevel type="info"><referencedMethod name="/get(/"/></errorLevel>""";
        var result = project.WithConfig("", $"<issueHandlers><UndefinedMethod>{rule}</UndefinedMethod></issueHandlers>").Run();
        Assert.Equal(1, result.Status);
        Assert.Contains("psalm.xml:3: The name is not a regular expression", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("errorLevl=\"1\"", "", "psalm.xml:1: <psalm> has no attribute errorLevl. Did you mean errorLevel?")]
    [InlineData("", "<issueHandlers><NullArgument note=\"later\"/></issueHandlers>", "<NullArgument> has no attribute note.")]
    [InlineData("", "<issueHandlers><ForbiddenEcho errorLevel=\"info\"/></issueHandlers>", "ForbiddenEcho is a retired")]
    [InlineData("", "<exitFunctions><function name=\"stop\"/></exitFunctions>", "psalm.xml:3: <exitFunctions> is retired")]
    public void A_retired_or_unknown_name_is_only_a_warning(string attributes, string elements, string warning)
    {
        var result = project.WithConfig(attributes, elements).Run();
        Assert.Equal(0, result.Status);
        Assert.Contains(warning, result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("threads=\"0\" phpVersion=\"8.1.x\" reportInfo=\" true \"", "")]
    [InlineData("", "<ignoreExceptions><class name=\"Exception\" onlyGlobalScope=\"no\"/></ignoreExceptions>")]
    [InlineData("", "<extraFiles><file name=\"src\"/></extraFiles>")]
    public void A_loose_value_is_accepted(string attributes, string elements) => Assert.Empty(project.WithConfig(attributes, elements).Findings());

    [Theory]
    [InlineData("<directory name=\"[x]/a?\"/>", "a1/f a2/deep/f")]
    [InlineData("<directory name=\"[x]/[a-b]1/\"/>", "a1/f b1/f")]
    [InlineData("<directory name=\"[x]/[!az-a]*\"/>", "b1/f")]
    [InlineData("<directory name=\"[x]/{b1,a{2,3}}\"/>", "a2/deep/f b1/f")]
    [InlineData("<file name=\"[x]/**/f.php\"/>", "a1/f a2/deep/f b1/f")]
    [InlineData("<file name=\"[x]\\*\\*.php\"/>", "a1/f b1/f")]
    [InlineData("<directory name=\"[x]/*/deep/../../b1\"/>", "b1/f")]
    public void Every_form_of_wildcard_matches(string entry, string files)
    {
        project.With("[x]/a1/f.php", Faulty).With("[x]/a2/deep/f.php", Faulty).With("[x]/b1/f.php", Faulty);
        Assert.Equal(files.Split(' ').Select(file => $"[x]/{file}.php:1 UndefinedClass"), Checking(entry));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("resolveSymlinks=\"true\"", "far/c.php lib/b.php one.php")]
    public void Links_in_a_folder_are_followed_if_it_asks(string attribute, string files)
    {
        project.With("lib/b.php", Faulty).With("far/c.php", Faulty).With("one.php", Faulty).With("hidden/d.php", Faulty).With("notes", Faulty);
        project.WithLink("src/deep/lib", "lib").WithLink("lib/far", "far").WithLink("lib/loop", "src").WithLink("src/one.php", "one.php");
        project.WithLink("src/gone.php", "absent").WithLink("src/notes", "notes").WithLink("src/skip/hidden", "hidden");
        var findings = Checking($"<directory name=\"src\" {attribute}/><ignoreFiles><directory name=\"src/skip\"/></ignoreFiles>");
        Assert.Equal(files, string.Join(' ', findings.Select(finding => finding.Split(':')[0])));
    }

    [Theory]
    [InlineData("xpointer(/*/*)", 0)]
    [InlineData("xmlns(p=urn:psalm) xpointer(//p:UndefinedClass)", 1)]
    [InlineData("xpointer(//*[local-name()='UndefinedFunction'])", 1)]
    [InlineData("element(/1/9) element(/1/2)", 1)]
    [InlineData("first", 1)]
    [InlineData("xpointer(/none)", 2)]
    public void An_xpointer_selects_what_is_included(string selector, int left)
    {
        project.With(
            "my handlers.xml",
            """<all xmlns="urn:psalm"><UndefinedClass xml:id="first" errorLevel="suppress"/><UndefinedFunction errorLevel="suppress"/></all>"""
        );
        project.With("src/a.php", "<?php if (rand() > 1) new Missing(); else absent();");
        Assert.Equal(left, Including($"xpointer=\"{selector}\"><xi:fallback/>").Findings().Length);
    }

    [Theory]
    [InlineData("xpointer(/none)", "The xpointer selects no element")]
    [InlineData("xpointer(/[)", "The xpointer cannot be followed")]
    public void A_bad_xpointer_is_named(string selector, string message)
    {
        project.With("my handlers.xml", "<all/>");
        Assert.Contains($"psalm.xml:3: {message}", Including($"xpointer=\"{selector}\">").Run().Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void An_entry_point_may_take_the_socket_class()
    {
        project
            .With("composer.json", """{"autoload": {"psr-4": {"": "tools"}}}""")
            .With("tools/extra.phpstub", "<?php function extra(): int {}")
            .With(
                "tools/Entry.php",
                """
                <?php final class Entry implements Psalm\Plugin\PluginEntryPointInterface {
                    public function __invoke(Psalm\PluginRegistrationSocket $socket): void { $socket->addStubFile(__DIR__ . '/extra.phpstub'); }
                }
                """
            );
        project.With("src/a.php", "<?php echo extra();");
        Assert.Empty(project.WithConfig(elements: "<plugins><pluginClass class=\"Entry\"/></plugins>").Findings());
    }

    private TemporaryProject Including(string rest) =>
        project.WithConfig(
            "xmlns:xi=\"http://www.w3.org/2001/XInclude\"",
            $"<issueHandlers><xi:include href=\"my%20handlers.xml\" {rest}</xi:include></issueHandlers>"
        );

    private string[] Checking(string entries) => project.With("psalm.xml", $"<psalm><projectFiles>{entries}</projectFiles></psalm>").Findings();
}
