using System.Text;

namespace Selah.Tests;

public sealed class ConfigurationTests : IDisposable
{
    private const string Undefined = "<?php\nnew Missing();";
    private readonly TemporaryProject project = new TemporaryProject().With("src/a.php", Undefined);

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("errorLevel=\"9\"", "", "errorLevel must be a number from 1 to 8")]
    [InlineData("phpVersion=\"eight\"", "", "phpVersion must be a PHP version")]
    [InlineData(
        "",
        "<issueHandlers><UndefinedClas/></issueHandlers>",
        "psalm.xml:3: There is no issue named UndefinedClas. Did you mean UndefinedClass?"
    )]
    [InlineData("", "<extraFiles><directory name=\"gone\"/></extraFiles>", "gone does not exist")]
    [InlineData("", "<stubs>", "psalm.xml:4: This is not valid XML")]
    public void A_mistake_is_named_with_its_line(string attributes, string elements, string message)
    {
        var result = project.WithConfig(attributes, elements).Run();
        Assert.Equal(1, result.Status);
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void External_entities_are_not_resolved()
    {
        project
            .With("part.xml", "<directory name=\"src\"/>")
            .With("psalm.xml", "<!DOCTYPE psalm [<!ENTITY part SYSTEM \"part.xml\">]><psalm><projectFiles>&part;</projectFiles></psalm>");
        Assert.Contains("not valid XML", project.Run().Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Wildcards_and_ignored_files_choose_what_is_checked()
    {
        project
            .With("lib/x/src/b.php", Undefined)
            .With("lib/x/src/deep/skip/c.php", Undefined)
            .With("lib/x/d.php", Undefined)
            .With(
                "psalm.xml.dist",
                """
                <psalm><projectFiles><directory name="lib/*/src"/><ignoreFiles><directory name="lib/**/skip"/></ignoreFiles></projectFiles></psalm>
                """
            );
        Assert.Equal(["lib/x/src/b.php:2 UndefinedClass"], project.Findings());
    }

    [Fact]
    public void Handlers_apply_by_folder_and_by_name_and_an_idle_one_is_reported()
    {
        project
            .With("src/old/b.php", "<?php\nnew Other();")
            .With("src/c.php", "<?php\nnew Other();")
            .WithConfig(
                elements: """
                <issueHandlers><UndefinedClass>
                    <errorLevel type="suppress"><directory name="src/old"/><referencedClass name="Miss*"/></errorLevel>
                    <errorLevel type="suppress"><referencedClass name="Never"/></errorLevel>
                </UndefinedClass></issueHandlers>
                """
            );
        Assert.Equal(["psalm.xml:5 UnusedIssueHandlerSuppression", "src/c.php:2 UndefinedClass"], project.Findings());
    }

    [Fact]
    public void XInclude_brings_in_another_file()
    {
        project
            .With("handlers.xml", "<issueHandlers><UndefinedClass errorLevel=\"info\"/></issueHandlers>")
            .WithConfig(elements: "<xi:include xmlns:xi=\"http://www.w3.org/2001/XInclude\" href=\"handlers.xml\"/>");
        Assert.Empty(project.Findings());
        Assert.Equal(["src/a.php:2 UndefinedClass"], project.Findings("--show-info=true"));
    }

    [Fact]
    public void The_first_dialect_works()
    {
        project
            .With("src/b.php", Undefined)
            .With("src/c.php", Undefined)
            .With(
                "psalm.xml",
                """
                <psalm stopOnFirstError="true">
                    <inspectFiles><directory name="src"/></inspectFiles>
                    <issueHandler><UndefinedClass><excludeFiles><file name="src/a.php"/></excludeFiles></UndefinedClass></issueHandler>
                </psalm>
                """
            );
        Assert.Equal(["src/b.php:2 UndefinedClass"], project.Findings());
    }

    [Fact]
    public void A_lenient_level_turns_an_error_into_information()
    {
        project.With("src/a.php", "<?php\nfunction f(?string $s): int { return strlen($s); }");
        Assert.Equal(["src/a.php:2 PossiblyNullArgument"], project.WithConfig("errorLevel=\"3\"").Findings());
        Assert.Empty(project.WithConfig("errorLevel=\"4\"").Findings());
    }

    [Fact]
    public void The_PHP_version_comes_from_the_flag_then_the_configuration_then_Composer()
    {
        project.With("src/a.php", "<?php\n$list = array_is_list(...);").With("composer.json", """{"require": {"php": "^8.0 || ^8.2"}}""");
        Assert.Contains("src/a.php:2 UndefinedFunction", project.WithConfig().Findings());
        Assert.Empty(project.WithConfig("phpVersion=\"8.1\"").Findings());
        Assert.Contains("src/a.php:2 UndefinedFunction", project.Findings("--php-version=8.0"));
    }

    [Fact]
    public void Vendor_symbols_are_found_through_Composer_s_maps()
    {
        project
            .With("src/a.php", "<?php\nnew Acme\\Tool(); new Old_Thing(); new Mapped(); helper();\nnew Acme\\Absent();")
            .WithConfig()
            .With("vendor/composer/autoload_psr4.php", "<?php return array('Acme\\\\' => array($vendorDir . '/acme'));")
            .With("vendor/composer/autoload_namespaces.php", "<?php return array('Old_' => array($vendorDir . '/old'));")
            .With("vendor/composer/autoload_classmap.php", "<?php return array('Mapped' => $baseDir . '/mapped.php');")
            .With("vendor/composer/autoload_files.php", "<?php return array('a' => $vendorDir . '/boot.php');")
            .With("vendor/acme/Tool.php", "<?php namespace Acme; class Tool {}")
            .With("vendor/old/Old/Thing.php", "<?php class Old_Thing {}")
            .With("mapped.php", "<?php class Mapped {}")
            .With("vendor/boot.php", "<?php require __DIR__ . '/helpers.php';")
            .With("vendor/helpers.php", "<?php function helper(): void { echo 1; }");
        Assert.Equal(["src/a.php:3 UndefinedClass"], project.Findings());
    }

    [Fact]
    public void Without_generated_maps_installed_json_is_used()
    {
        project
            .With("src/a.php", "<?php new Acme\\Tool();")
            .With("composer.json", """{"autoload": {"psr-4": {"App\\": "src"}}}""")
            .With("vendor/composer/installed.json", """{"packages": [{"name": "acme/tool", "autoload": {"psr-4": {"Acme\\": "lib"}}}]}""")
            .With("vendor/acme/tool/lib/Tool.php", "<?php namespace Acme; class Tool {}");
        Assert.Empty(project.Findings());
    }

    [Fact]
    public void A_symbolic_link_loop_changes_nothing()
    {
        Directory.CreateSymbolicLink(project.PathOf("src/loop"), project.PathOf("src"));
        Assert.Equal(["src/a.php:2 UndefinedClass"], project.WithConfig().Findings());
    }

    [Fact]
    public void A_file_that_cannot_be_read_fails_the_run_but_not_the_other_files()
    {
        File.WriteAllText(project.PathOf("src/wide.php"), Undefined, Encoding.Unicode);
        var result = project.WithConfig().Run();
        Assert.Equal(1, result.Status);
        Assert.Contains("wide.php: The file is UTF-16", result.Errors, StringComparison.Ordinal);
        Assert.Contains("UndefinedClass - src/a.php:2", result.Output, StringComparison.Ordinal);
    }
}
