using Selah.Workspace;

namespace Selah.Tests;

/// <summary>Runs plugins through the real PHP.</summary>
public sealed class PluginTests : IDisposable
{
    private const string Named = """<plugins><plugin filename="plugin.php"/></plugins>""";
    private const string Cached = """cacheDirectory="cache" """;
    private const string Templates =
        """<fileExtensions><extension name="php"/><extension name="tpl" filetypeHandler="plugin.php"/></fileExtensions>""";
    private const string Rule = """
        $plugin->declareIssue('NoSleep');
        $plugin->declareIssue('NoUsleep');
        $plugin->onCall('sleep', fn($call, $report) => $report->issue('NoSleep', "{$call->arguments[0]->type} in $report->caller"));
        $plugin->onCall('usleep', fn($call, $report) => $report->issue('NoUsleep', 'no'));
        """;

    private readonly TemporaryProject project = new TemporaryProject().WithConfig(elements: Named).With("src/a.php", "<?php\nsleep(1);\nusleep(1);");

    public void Dispose() => project.Dispose();

    private TemporaryProject WithPlugin(string body) =>
        project.With(
            "plugin.php",
            $"<?php\nuse Selah\\Plugin\\{{Copy, Signature, Template}};\nreturn function (Selah\\Plugin\\Registry $plugin): void {{\n{body}\n}};"
        );

    private TemporaryProject WithExample(string name)
    {
        var folder = Path.Combine(Repository.Root, "examples", name);
        File.Delete(project.PathOf("src/a.php"));
        foreach (var file in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories))
            project.With(Path.GetRelativePath(folder, file), File.ReadAllText(file));
        return project;
    }

    private void AssertFails(string message, params string[] arguments)
    {
        var result = project.Run(arguments);
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
        Assert.Equal((1, 1), (result.Status, result.Errors.Count('\n')));
    }

    [Theory]
    [InlineData("custom-rule", "src/digests.php:6 WeakHash")]
    [InlineData("return-type", "src/Settings.php:23 NullArgument")]
    [InlineData(
        "template-checker",
        "src/profile.phpt:4 UndefinedPropertyFetch",
        "src/profile.phpt:6 TaintedHtml",
        "src/profile.phpt:6 TaintedTextWithQuotes"
    )]
    public void An_example_finds_its_mistakes(string name, params string[] findings) =>
        Assert.Equal(findings.Order(), WithExample(name).Findings().Order());

    [Fact]
    public void The_manual_shows_the_rule_that_is_tested() =>
        Assert.Contains(
            File.ReadAllText(Path.Combine(Repository.Root, "examples/custom-rule/plugin.php")),
            File.ReadAllText(Path.Combine(Repository.Root, "docs/plugins.md")),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_command_line_names_a_plugin_or_turns_all_off()
    {
        Assert.Empty(WithPlugin(Rule).Findings("--no-plugins", "--php-binary=absent-php"));
        Assert.Empty(project.WithConfig().Findings("--php-binary=absent-php"));
        Assert.Equal(["src/a.php:2 NoSleep", "src/a.php:3 NoUsleep"], project.Findings("--plugin=plugin.php"));
    }

    [Fact]
    public void A_call_in_a_loop_is_inspected_once_with_its_final_types()
    {
        var output = WithPlugin(Rule)
            .With("src/a.php", "<?php function f(): void { $n = 1; while (rand()) { sleep($n); $n = 2; } }")
            .Run("--output-format=text")
            .Output;
        Assert.EndsWith(" in f\n", output, StringComparison.Ordinal);
        Assert.DoesNotContain("NoSleep: 1 in f", output, StringComparison.Ordinal);
        Assert.Equal(1, output.Count('\n'));
    }

    [Fact]
    public void A_suppression_hides_only_the_issue_that_it_names() =>
        Assert.Equal(
            ["src/a.php:4 UnusedPsalmSuppress", "src/a.php:5 NoUsleep"],
            WithPlugin(Rule)
                .With("src/a.php", "<?php\n/** @psalm-suppress NoSleep */\nsleep(1);\n/** @psalm-suppress NoSleep */\nusleep(1);")
                .Findings("--find-unused-psalm-suppress")
        );

    [Fact]
    public void A_handler_applies_to_the_issue_that_it_names() =>
        Assert.Equal(
            ["src/a.php:3 NoUsleep"],
            WithPlugin(Rule)
                .WithConfig(elements: Named + """<issueHandlers><PluginIssue name="NoSleep" errorLevel="suppress"/></issueHandlers>""")
                .Findings()
        );

    [Fact]
    public void Issues_are_baselined_under_their_own_names()
    {
        WithPlugin(Rule).Run("--set-baseline");
        Assert.Contains("<NoSleep>", File.ReadAllText(project.PathOf("psalm-baseline.xml")), StringComparison.Ordinal);
        Assert.Empty(project.Findings());
        Assert.Empty(project.Findings("--no-plugins"));
        Assert.EndsWith("UnusedBaselineEntry", Assert.Single(project.With("src/a.php", "<?php sleep(1);").Findings()), StringComparison.Ordinal);
    }

    [Fact]
    public void Classes_and_inherited_methods_are_targets() =>
        Assert.Equal(
            ["src/a.php:4 Found", "src/a.php:7 Found", "src/a.php:9 Found"],
            WithPlugin(
                    """
                    $plugin->declareIssue('Found');
                    $plugin->onClass('Job', function ($class, $report) {
                        foreach ($class->methods as $method) if ($method->isStatic) $report->issue('Found', $method->name, $method);
                    });
                    $plugin->onCall('Job::run', fn($call, $report) => $report->issue('Found', $call->callee));
                    $plugin->onCall('Job::__construct', fn($call, $report) => $report->issue('Found', $call->callee));
                    """
                )
                .With(
                    "src/a.php",
                    """
                    <?php
                    class Base { public function __construct() {} public function run(): void {} public static function make(): void {} }
                    class Job extends Base {} final class Mail extends Job {
                        public static function other(): void {}
                    }
                    function f(Mail $mail, Base $base): void {
                        $mail->run();
                        $base->run();
                        new Mail();
                    }
                    """
                )
                .Findings()
        );

    [Fact]
    public void Stubs_and_magic_members_are_checked_like_declared_ones() =>
        Assert.Equal(
            ["src/a.php:6 InvalidArgument", "src/a.php:7 UndefinedMethod", "src/a.php:8 UndefinedPropertyFetch"],
            WithPlugin(
                    """
                    $plugin->addStub(__DIR__ . '/row.phpstub');
                    $plugin->magicMethod('Row', fn($member) => str_starts_with($member->name, 'findby') ? new Signature('list<Row>', ['id' => 'int'], ['limit' => 'int']) : null);
                    $plugin->magicProperty('Row', fn($member) => $member->name === 'id' ? 'int' : null);
                    """
                )
                .With("row.phpstub", "<?php class Row {}")
                .With(
                    "src/a.php",
                    """
                    <?php
                    /** @return list<Row> */
                    function f(Row $row): array { return $row->findById($row->id); }
                    function g(Row $row): void {
                        Row::findById(1, limit: 2);
                        $row->findById([]);
                        $row->other();
                        $row->other;
                    }
                    """
                )
                .Findings()
        );

    [Fact]
    public void Taint_goes_from_a_source_to_a_sink_unless_it_is_escaped() =>
        Assert.Equal(
            ["src/a.php:6 TaintedSql"],
            WithPlugin(
                    """
                    $plugin->taintSource('message');
                    $plugin->taintSink('Db::run', 'query', 'sql');
                    $plugin->taintEscape('quote', 'sql');
                    """
                )
                .With(
                    "src/a.php",
                    """
                    <?php
                    function message(): string { return ''; }
                    function quote(string $text): string { return $text; }
                    interface Db { public function run(string $query): void; }
                    function f(Db $db): void {
                        $db->run(message());
                        $db->run(quote(message()));
                    }
                    """
                )
                .Findings()
        );

    [Fact]
    public void The_cache_follows_the_plugin_and_the_classes_that_it_loads()
    {
        static string Namer(string issue) => $"<?php class Namer {{ const ISSUE = '{issue}'; }}";
        const string body =
            "$plugin->declareIssue('A'); $plugin->declareIssue('B'); $plugin->onCall('sleep', fn($call, $report) => $report->issue(ISSUE, ''));";
        project.WithConfig(Cached, Named).With("composer.json", """{"autoload": {"psr-4": {"": "lib"}}}""").With("lib/Namer.php", Namer("B"));
        Assert.Equal(["src/a.php:2 A"], WithPlugin(body.Replace("ISSUE", "'A'", StringComparison.Ordinal)).Findings());
        Assert.Equal(["src/a.php:2 A"], project.Findings());
        Assert.Equal(["src/a.php:2 B"], WithPlugin(body.Replace("ISSUE", "Namer::ISSUE", StringComparison.Ordinal)).Findings());
        Assert.Equal(["src/a.php:2 A"], project.With("lib/Namer.php", Namer("A")).Findings());
    }

    [Fact]
    public void A_template_follows_the_body_of_its_method()
    {
        static string Page(string value) => $"<?php final class Page {{ public function show(): void {{ $title = {value}; echo $title; }} }}";
        WithPlugin("$plugin->onTemplate(fn() => new Template(['count' => 'int'], 'Page::show'));")
            .WithConfig(Cached, Templates)
            .With("src/a.php", Page("'text'"))
            .With("src/page.tpl", "<?= strlen($title) + $count ?>\n<?php $absent;");
        Assert.Equal(["src/page.tpl:2 UndefinedGlobalVariable"], project.Findings("--error-level=4"));
        Assert.Contains("src/page.tpl:1 NullArgument", project.With("src/a.php", Page("null")).Findings("--error-level=4"));
        Assert.Contains("src/page.tpl:1 NullArgument", project.Findings("src/page.tpl"));
        Assert.DoesNotContain(project.Findings("--no-plugins"), each => each.Contains("page.tpl", StringComparison.Ordinal));
    }

    [Fact]
    public void A_template_gets_the_input_in_the_variables_of_its_method()
    {
        WithPlugin("$plugin->onTemplate(fn() => new Template(variablesFrom: 'Page::show'));")
            .WithConfig(elements: Templates)
            .With(
                "src/Page.php",
                "<?php final class Page { public function show(): void { $given = $_GET['a']; $fixed = $given; $fixed = getcwd(); } }"
            )
            .With("src/page.tpl", "<?php exec($given);\nexec($fixed);");
        var findings = project.Run("--output-format=compact").Output.Split('\n');
        Assert.StartsWith("src/page.tpl:1:12 TaintedShell", Assert.Single(findings, line => line.Contains("Tainted", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(
        "$plugin->onTemplate(fn() => new Template(variablesFrom: 'Absent::show'));",
        "page.tpl: The template takes its variables from Absent::show, but there is no such method."
    )]
    [InlineData("$plugin->onTemplate(fn() => new Template(php: [new Copy(2, 9)]));", "copies 9 bytes at offset 2")]
    [InlineData("", "does not call onTemplate()")]
    public void A_bad_template_answer_is_an_error(string body, string message)
    {
        WithPlugin(body).WithConfig(elements: Templates).With("src/page.tpl", "text");
        AssertFails(message);
    }

    [Theory]
    [InlineData("echo 'hello';", "plugin.php: The plugin printed \"hello\".")]
    [InlineData("$plugin->onCall('sleep', fn() => fwrite(STDOUT, '{}'));", "plugin.php: The plugin printed \"{}\".")]
    [InlineData(
        "$plugin->onCall('sleep', function () { fwrite(STDERR, 'farewell'); exit(3); });",
        "ended with status 3 before it answered. farewell"
    )]
    [InlineData("$plugin->onCall('sleep', fn() => throw new Exception('broken'));", "The plugin failed on sleep in src/a.php. broken (at ")]
    [InlineData("not php", "plugin.php:4)")]
    [InlineData("$plugin->returnType('own', fn() => 'array<');", "gave \"array<\" for own, which is not a type")]
    [InlineData("$plugin->returnType('own', fn() => 1);", "must return string or null, not int")]
    [InlineData("$plugin->onCall('sleep', fn($call, $report) => $report->issue('Other', ''));", "not declared with declareIssue()")]
    [InlineData("$plugin->declareIssue('NullArgument');", "the name of a built-in issue")]
    [InlineData("$plugin->addStub('absent.phpstub');", "The file absent.phpstub does not exist.")]
    public void A_broken_plugin_is_one_clear_error(string body, string message)
    {
        WithPlugin(body).With("src/b.php", "<?php function own(): void {} own();");
        AssertFails(message);
    }

    [Fact]
    public void A_plugin_that_hangs_is_stopped()
    {
        WithPlugin("$plugin->onCall('sleep', fn() => sleep(600));")
            .WithConfig(elements: """<plugins><plugin filename="plugin.php" timeout="1"/></plugins>""");
        AssertFails("plugin.php: The plugin gave no answer within 1 s");
    }

    [Fact]
    public void A_missing_file_or_php_is_an_error()
    {
        AssertFails("plugin.php: There is no such plugin file.");
        WithPlugin(Rule);
        AssertFails("absent-php cannot be started", "--php-binary=absent-php");
    }

    [Fact]
    public void A_plugin_of_Psalm_gives_its_stubs_and_one_warning()
    {
        project
            .WithConfig(elements: """<plugins><pluginClass class="Acme\Plugin"/></plugins>""")
            .With("composer.json", """{"autoload": {"psr-4": {"Acme\\": "lib"}}}""")
            .With("vendor/autoload.php", "<?php exit(9);")
            .With("lib/acme.phpstub", "<?php function acme(): int {}")
            .With("lib/Hook.php", @"<?php namespace Acme; class Hook implements \Psalm\Plugin\EventHandler\StringInterpreterInterface {}")
            .With(
                "lib/Plugin.php",
                """
                <?php
                namespace Acme;
                class Plugin implements \Psalm\Plugin\PluginEntryPointInterface {
                    public function __invoke(\Psalm\Plugin\RegistrationInterface $registration, ?\SimpleXMLElement $config = null): void {
                        $registration->registerHooksFromClass(Hook::class);
                        $registration->addStubFile(__DIR__ . '/acme.phpstub');
                        \Psalm\Config::getInstance()->getProjectFiles();
                    }
                }
                """
            )
            .With("src/a.php", "<?php echo acme();");
        var result = project.Run();
        Assert.Equal((0, 1), (result.Status, result.Errors.Count('\n')));
        Assert.Contains(@"StringInterpreterInterface of Acme\Hook, Psalm\Config::getProjectFiles()", result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Named, "ClassFilePathProviderInterface of Hook")]
    [InlineData("""<plugins><pluginClass class="Absent\Plugin"/></plugins>""", @"Absent\Plugin is not run")]
    public void What_cannot_be_served_is_a_warning(string plugins, string warning)
    {
        var result = project
            .WithConfig(elements: plugins)
            .With("plugin.php", @"<?php class Hook implements Psalm\Plugin\EventHandler\ClassFilePathProviderInterface {}")
            .Run();
        Assert.Equal(0, result.Status);
        Assert.Contains(warning, result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void A_worker_that_speaks_only_the_first_messages_of_protocol_1_works()
    {
        WithPlugin("")
            .With(
                "worker",
                """
                #!/usr/bin/env php
                <?php
                fgets(STDIN);
                while ($request = json_decode((string) fgets(STDIN), true)) {
                    $result = $request['method'] === 'initialize' && $request['params']['protocol'] === 1
                        ? ['stubs' => [], 'files' => [], 'issues' => ['Old'], 'taint' => [], 'handlesTemplates' => false, 'unserved' => [],
                            'hooks' => [['id' => 0, 'kind' => 'Call', 'class' => null, 'member' => 'sleep']]]
                        : ['type' => null, 'parameters' => [], 'reports' => [['issue' => 'Old', 'message' => '', 'part' => null]]];
                    echo json_encode(['jsonrpc' => '2.0', 'id' => $request['id'], 'result' => $result]), "\n";
                }
                """
            );
        File.SetUnixFileMode(project.PathOf("worker"), UnixFileMode.UserRead | UnixFileMode.UserExecute);
        Assert.Equal(["src/a.php:2 Old"], project.Findings("--php-binary=./worker"));
    }

    [Fact]
    public void A_draft_asks_its_plugins_about_unsaved_text()
    {
        using var draft = new Draft(Project.Open(new(WithPlugin(Rule).Root)));
        var issues = draft.Check(new(project.PathOf("src/a.php"), "<?php usleep(2);"u8.ToArray()), new TypeCoverage());
        Assert.Equal("NoUsleep", Assert.Single(issues).Name);
    }
}
