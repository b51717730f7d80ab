using Selah.Workspace;

namespace Selah.Tests;

public sealed class ComposerTests : IDisposable
{
    private const string Config = "<psalm findUnusedCode=\"false\"><projectFiles><directory name=\"%\"/></projectFiles></psalm>",
        UsesTool = "<?php new Acme\\Tool();";
    private readonly TemporaryProject project = new TemporaryProject().With("src/a.php", UsesTool);

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData(">=8.1.0-RC1", "8.1")]
    [InlineData("^8.2@dev", "8.2")]
    [InlineData("~8.3.0-beta.2|^7.4", "7.4")]
    [InlineData("v8.1.*", "8.1")]
    [InlineData("8.x-dev", "8.0")]
    [InlineData("7.3 - 8.2", "7.3")]
    [InlineData(">= 7.2, >= 8.0, < 9", "8.0")]
    [InlineData("<8.4 !=7.0.1 >7.4", "7.4")]
    [InlineData("<> 5.6 ^8.1", "8.1")]
    [InlineData("<8 || ^8.1", "5.4")]
    [InlineData("8.1.0 as 7.0", "8.1")]
    [InlineData("*", null)]
    public void A_constraint_gives_the_oldest_version_that_it_allows(string constraint, string? version) =>
        Assert.Equal(version, PhpVersions.LowestOf(constraint)?.ToString());

    [Theory]
    [InlineData("--config=tools/psalm/psalm.xml")]
    [InlineData("--root=tools/psalm")]
    public void A_configuration_in_a_subfolder_has_the_project_s_vendor_classes(string flag) =>
        Assert.Empty(Installed("vendor").With("tools/psalm/psalm.xml", Config.Replace("%", "../../src")).Findings(flag));

    [Fact]
    public void A_tool_s_own_vendor_folder_does_not_hide_the_working_folder_s()
    {
        Installed("vendor").With("tools/vendor/composer/installed.json", "[]").With("tools/psalm.xml", Config.Replace("%", "../src"));
        Assert.Empty(project.Findings("-c", "tools/psalm.xml"));
    }

    [Fact]
    public void A_package_has_its_own_rules_and_version_and_the_monorepo_s_vendor_classes()
    {
        Installed("vendor")
            .With("composer.json", """{"require": {"php": "^8.3"}}""")
            .With("packages/a/composer.json", """{"require": {"php": "^8.0"}, "autoload": {"psr-4": {"Own\\": "lib"}}}""")
            .With("packages/a/lib/Thing.php", "<?php namespace Own; class Thing {}")
            .With("packages/a/src/a.php", UsesTool + " new Own\\Thing();\necho (int) array_is_list([]);")
            .With("packages/a/psalm.xml", Config.Replace("%", "src"));
        Assert.Equal(["src/a.php:2 UndefinedFunction"], project.Findings("--root=packages/a"));
    }

    [Fact]
    public void A_function_is_found_in_the_file_that_a_class_of_its_name_would_have()
    {
        project
            .WithConfig()
            .With("composer.json", """{"autoload": {"psr-4": {"Std\\": "lib"}}}""")
            .With("lib/Text/pad.php", "<?php namespace Std\\Text; function pad(string $text): string { return $text; }")
            .With("src/a.php", "<?php use Std\\Text;\necho Text\\pad([]);\nText\\trim('a');");
        Assert.Equal(["src/a.php:2 InvalidArgument", "src/a.php:2 InvalidCast", "src/a.php:3 UndefinedFunction"], project.Findings().Order());
    }

    [Theory]
    [InlineData(".phpstorm.meta.php", "", 1)]
    [InlineData(".phpstorm.meta.php/container.meta.php", "", 1)]
    [InlineData(".phpstorm.meta.php", "usePhpStormMetaPath=\"false\"", 6)]
    public void PhpStorm_s_metadata_types_calls(string file, string attributes, int unknown)
    {
        project
            .WithConfig($"errorLevel=\"1\" {attributes}")
            .With(
                file,
                """
                <?php namespace PHPSTORM_META;
                override(\Box::get(0), map(['' => '@', 'log' => \Error::class]));
                override(\Box::same(0), type(1));
                override(\first(0), elementType(0));
                override(\fault(0), map(['@Exception']));
                """
            )
            .With(
                "src/a.php",
                """
                <?php
                interface Box { function get(string $id): mixed; function same(int $a, object $b): mixed; }
                function first(array $all): mixed { return $all[0]; }
                function fault(string $kind): mixed { return $kind; }
                function f(Box $box): void {
                    $box->get(Exception::class)->getMessage();
                    $box->get('log')->getMessage();
                    $box->same(1, new Error())->getMessage();
                    first([new Error()])->getMessage();
                    fault('Logic')->getMessage();
                    $box->get('unknown')->getMessage();
                }
                """
            );
        Assert.Equal(unknown, project.Findings().Count(each => each.EndsWith("MixedMethodCall", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_template_outweighs_PhpStorm_s_metadata()
    {
        project
            .WithConfig()
            .With(".phpstorm.meta.php", "<?php namespace PHPSTORM_META; override(\\wrap(0), map(['@']));")
            .With(
                "src/a.php",
                """
                <?php
                /**
                 * @template T of object
                 * @param class-string<T> $class
                 * @return ArrayObject<int, T>
                 */
                function wrap(string $class): object { throw new Error($class); }
                echo wrap(Error::class)->count();
                echo wrap(Error::class)->getMessage();
                """
            );
        Assert.Equal(["src/a.php:9 UndefinedMethod"], project.Findings());
    }

    [Fact]
    public void An_edit_of_PhpStorm_s_metadata_reaches_a_cached_run()
    {
        const string meta = "<?php namespace PHPSTORM_META; override(\\make(0), map(['' => '@%']));";
        project
            .WithConfig()
            .With("src/a.php", "<?php function make(string $kind): mixed { return $kind; } echo make('Date')->getTimestamp();")
            .With(".phpstorm.meta.php", meta.Replace("%", "Time"));
        Assert.Empty(project.Findings());
        Assert.Contains("src/a.php:1 UndefinedMethod", project.With(".phpstorm.meta.php", meta.Replace("%", "Interval")).Findings());
    }

    [Fact]
    public void The_search_ends_at_the_repository_s_root()
    {
        Installed("vendor").With("inner/.git", "").With("inner/a.php", UsesTool).With("inner/psalm.xml", Config.Replace("%", "."));
        Assert.Equal(["a.php:1 UndefinedClass"], project.Findings("--root=inner"));
    }

    [Theory]
    [InlineData("app/deps/vendor/autoload.php")]
    [InlineData("tests/bootstrap.php")]
    public void The_autoloader_leads_to_its_vendor_folder_and_that_to_its_project(string autoloader)
    {
        project
            .With("app/deps/vendor/autoload.php", "<?php")
            .With(
                "app/deps/vendor/composer/autoload_psr4.php",
                "<?php $vendorDir = dirname(__DIR__); $baseDir = dirname(dirname($vendorDir)); return ['Acme\\\\' => [$baseDir . '/lib']];"
            )
            .With("app/lib/Tool.php", "<?php namespace Acme; class Tool {}")
            .With("tests/bootstrap.php", "<?php require __DIR__ . '/../app/deps/vendor/autoload.php';");
        Assert.Empty(project.WithConfig($"autoloader=\"{autoloader}\"").Findings());
    }

    [Theory]
    [InlineData("other.json", null)]
    [InlineData(null, "deps")]
    public void The_environment_moves_Composer_s_files(string? manifest, string? vendor)
    {
        Installed("deps").WithConfig().With("other.json", """{"config": {"vendor-dir": "deps"}}""");
        Assert.Single(project.Findings());
        project.Composer = new ComposerEnvironment(manifest, vendor);
        Assert.Empty(project.Findings());
    }

    [Fact]
    public void Composer_s_own_classes_are_known()
    {
        Installed("vendor")
            .With("vendor/composer/ClassLoader.php", "<?php namespace Composer\\Autoload; class ClassLoader {}")
            .With("vendor/composer/InstalledVersions.php", "<?php namespace Composer; class InstalledVersions {}")
            .With("src/a.php", "<?php new Composer\\Autoload\\ClassLoader(); new Composer\\InstalledVersions();");
        Assert.Empty(project.WithConfig().Findings());
    }

    [Theory]
    [InlineData("class_alias(Acme\\Tool::class, 'OldTool');")]
    [InlineData("spl_autoload_register(function () { class_alias('Acme\\Tool', 'OldTool'); });")]
    [InlineData("function boot() { \\class_alias(Acme\\Tool::class, OldTool::class); } boot();")]
    public void An_alias_that_an_always_loaded_file_makes_is_known(string code)
    {
        Installed("vendor").With("composer.json", """{"autoload": {"files": ["boot.php"]}}""").With("boot.php", "<?php " + code);
        Assert.Empty(project.With("src/a.php", "<?php new OldTool();").WithConfig().Findings());
    }

    [Theory]
    [InlineData("class_alias(Tool::class, Old::class);", 0)]
    [InlineData("if (!class_exists(Old::class, false)) { \\class_alias('Acme\\Tool', __NAMESPACE__ . '\\Old'); }", 0)]
    [InlineData("class_alias(Older::class, Old::class);", 0)]
    [InlineData("class_alias(Loop::class, Old::class);", 1)]
    public void An_alias_that_its_own_autoloaded_file_makes_is_known(string code, int undefined)
    {
        Installed("vendor")
            .With("vendor/acme/Old.php", "<?php namespace Acme; " + code)
            .With("vendor/acme/Older.php", "<?php namespace Acme; class_alias(Tool::class, Older::class);")
            .With("vendor/acme/Loop.php", "<?php namespace Acme; class_alias(Old::class, Loop::class);");
        Assert.Equal(undefined, project.With("src/a.php", "<?php new Acme\\Old();").WithConfig().Findings().Length);
    }

    [Fact]
    public void A_classmap_may_have_wildcards()
    {
        project
            .With("composer.json", """{"autoload": {"classmap": ["addons/*/lib"]}}""")
            .With("addons/a/lib/x.php", "<?php namespace Acme; class Tool {}");
        Assert.Empty(project.WithConfig().Findings());
    }

    private TemporaryProject Installed(string vendor) =>
        project
            .With($"{vendor}/composer/autoload_psr4.php", "<?php return ['Acme\\\\' => [$vendorDir . '/acme']];")
            .With($"{vendor}/acme/Tool.php", "<?php namespace Acme; class Tool {}");
}
