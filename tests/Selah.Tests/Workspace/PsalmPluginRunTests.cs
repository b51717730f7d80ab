namespace Selah.Tests;

/// <summary>How plugins written for Psalm are found, cached, spread over threads, and told what is missing.</summary>
public sealed class PsalmPluginRunTests : PsalmPluginProject
{
    private const string Narrows = """
        <?php
        use Psalm\Plugin\EventHandler\{AfterMethodCallAnalysisInterface, Event\AfterMethodCallAnalysisEvent};
        class P implements AfterMethodCallAnalysisInterface {
            static function afterMethodCallAnalysis(AfterMethodCallAnalysisEvent $e): void {
                $id = Psalm\Internal\Analyzer\Statements\Expression\ExpressionIdentifier::getExtendedVarId($e->getExpr()->getArgs()[0]->value, null);
                $e->setReturnTypeCandidate($e->getContext()->vars_in_scope[$id]);
            }
        }
        """;
    private const string Checked = """
        final class Check {
            /** @psalm-assert int $v */
            public static function int(mixed $v): mixed { return $v; }
        }
        function f(mixed $v): int { return Check::int($v); }
        """;

    private static string OnEcho(string body, string members = "") =>
        $$"""
            class P implements On\AfterStatementAnalysisInterface {
                {{members}}
                static function afterStatementAnalysis(E\AfterStatementAnalysisEvent $e): ?bool {
                    if (($echo = $e->getStmt()) instanceof Stmt\Echo_) { {{body}} }
                    return null;
                }
            }
            """;

    [Fact]
    public void A_hook_that_goes_by_types_needs_no_parser()
    {
        WithoutParser(Narrows, Checked);
        Assert.Empty(Results("--error-level=1"));
        Assert.Equal(["6 MixedReturnStatement"], Results("--error-level=1", "--no-plugins"));
    }

    [Fact]
    public void A_hook_that_names_other_nodes_says_what_to_install()
    {
        var errors = WithoutParser(Narrows + "\nfunction g($n) { return $n instanceof PhpParser\\Node\\Expr\\Array_; }", Checked).Run().Errors;
        Assert.Contains("AfterMethodCallAnalysis of P. Install it with: composer require --dev nikic/php-parser", errors, StringComparison.Ordinal);
        Assert.Contains("Plugin plugin.php: does not run in full", Project.Run("migrate").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tools/psalm")]
    [InlineData("vendor-bin/analysis")]
    public void The_parser_is_found_among_the_tools(string folder)
    {
        With(OnEcho("found($e, $echo, 'seen');"), "echo 1;")
            .With("composer.json", "{}")
            .With($"{folder}/composer.json", $$"""{"autoload": {"psr-4": {"PhpParser\\": "{{ParserFolder}}"} } }""")
            .With($"{folder}/vendor/autoload.php", "<?php exit(9);")
            .With($"{folder}/vendor/composer/installed.json", """{"packages": []}""");
        Assert.Equal(["2 seen"], Results());
    }

    [Fact]
    public void An_installed_Psalm_is_not_loaded_and_the_entry_point_gets_its_element()
    {
        With("", "echo 1;")
            .WithConfig(elements: """<plugins><pluginClass class="Acme\Entry"><word>hello</word></pluginClass></plugins>""")
            .With("composer.json", $$"""{"autoload": {"psr-4": {"PhpParser\\": "{{ParserFolder}}", "Psalm\\": "psalm", "Acme\\": "lib"} } }""")
            .With("psalm/IssueBuffer.php", "<?php exit(9);")
            .With(
                "lib/Entry.php",
                """
                <?php namespace Acme;
                use Psalm\Plugin\{EventHandler\AfterFileAnalysisInterface, PluginEntryPointInterface, RegistrationInterface};
                class Entry implements PluginEntryPointInterface, AfterFileAnalysisInterface {
                    static string $word;
                    function __invoke(RegistrationInterface $r, ?\SimpleXMLElement $config = null): void {
                        self::$word = "$config->word";
                        $r->registerHooksFromClass(self::class);
                    }
                    static function afterAnalyzeFile($e): void {
                        \Psalm\IssueBuffer::add(new Found(self::$word, new \Psalm\CodeLocation($e->getStatementsSource(), $e->getStmts()[0])));
                    }
                }
                class Found extends \Psalm\Issue\PluginIssue {}
                """
            );
        Assert.Equal(["2 hello"], Results());
    }

    [Theory]
    [InlineData("$e->getCodebase()->scanFiles();", @"Psalm\Codebase::scanFiles()")]
    [InlineData("try { $e->getContext()->clauses; } catch (Throwable) {}", @"Psalm\Context::$clauses")]
    [InlineData("new Psalm\\Internal\\Clause();", @"new Psalm\Internal\Clause()")]
    [InlineData(
        "$e->getCodebase()->classlike_storage_provider->get('stdClass')->final = true;",
        @"writing to Psalm\Storage\ClassLikeStorage::$final"
    )]
    public void What_is_not_served_is_one_warning_even_from_the_cache(string call, string member)
    {
        With(OnEcho($"found($e, $echo); {call}"), "echo 1; echo 2;").With("src/b.php", "<?php echo 3;");
        foreach (var result in new[] { Project.Run(), Project.Run() })
        {
            Assert.Equal((0, 1), (result.Status, result.Errors.Count('\n')));
            Assert.Contains("plugin.php uses a part of Psalm", result.Errors, StringComparison.Ordinal);
            Assert.Contains($"AfterStatementAnalysis of P is left out where it comes to this: {member}", result.Errors, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void The_code_of_a_class_with_a_missing_parent_is_not_shown()
    {
        With(OnEcho("found($e, $echo, 'seen');"), "final class K extends Absent { public function m(): void { echo 1; } }\necho 2;");
        Assert.Equal(["2 UndefinedClass", "3 seen"], Results());
    }

    [Fact]
    public void An_exception_of_the_plugin_is_an_error()
    {
        var result = With(OnEcho("throw new DomainException('broken');"), "echo 1;").Run();
        Assert.Equal(1, result.Status);
        Assert.Contains("plugin.php: The plugin failed on src/a.php. AfterStatementAnalysis of P: broken", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_a_changed_file_goes_to_the_hooks_again()
    {
        With(OnEcho("file_put_contents('seen', $e->getStatementsSource()->getFileName() . ' ', FILE_APPEND); found($e, $echo, 'x');"), "echo 1;")
            .With("src/b.php", "<?php function b(): void { echo 2; }");
        Assert.Equal(["2 x", "1 x"], Results());
        File.Delete(Project.PathOf("seen"));
        Project.With("src/b.php", "<?php function b(): void { rand();\necho 3; }");
        Assert.Equal(["2 x", "2 x"], Results());
        Assert.Equal("src/b.php ", File.ReadAllText(Project.PathOf("seen")));
    }

    [Theory]
    [InlineData("found($e, $echo, (string) ++self::$n);", "static int $n = 0;")]
    [InlineData("static $n = 0; found($e, $echo, (string) ++$n);", "")]
    [InlineData("found($e, $echo, (string) ($GLOBALS['n'] = ($GLOBALS['n'] ?? 0) + 1));", "")]
    public void State_across_files_gives_one_result_on_any_threads_and_after_an_edit(string body, string members)
    {
        With(OnEcho(body, members), "echo 1;").With("src/b.php", "<?php echo 2;").With("src/c.php", "<?php function c(): void { echo 333; }");
        string[] expected = ["2 1", "1 2", "1 3"];
        Assert.Equal(expected, Results("--threads=3"));
        Project.With("src/c.php", "<?php function c(): void { echo 4; }");
        Assert.Equal(expected, Results("--threads=1"));
    }

    [Fact]
    public void The_last_hook_gets_the_issues_in_every_run()
    {
        With(
            """
            class P implements On\AfterAnalysisInterface {
                static function afterAnalysis(E\AfterAnalysisEvent $e): void {
                    foreach (array_merge(...array_values($e->getIssues())) as $issue) echo "$issue->type $issue->file_name:$issue->line_from\n";
                }
            }
            """,
            "absent();"
        );
        Assert.Equal("UndefinedFunction src/a.php:2\n", Project.Run().Errors);
        Assert.Equal("UndefinedFunction src/a.php:2\n", Project.Run().Errors);
    }

    [Fact]
    public void Edits_are_made_only_under_alter()
    {
        With(OnEcho("$e->setFileReplacements([new FileManipulation($echo->getStartFilePos(), $echo->getStartFilePos() + 4, 'print')]);"), "echo 1;");
        Assert.Empty(Results());
        Assert.Contains("+print 1;", Project.Run("--alter", "--dry-run").Output, StringComparison.Ordinal);
        Assert.Equal("<?php\necho 1;", File.ReadAllText(Project.PathOf("src/a.php")));
        Assert.Equal(0, Project.Run("--alter").Status);
        Assert.Equal("<?php\nprint 1;", File.ReadAllText(Project.PathOf("src/a.php")));
    }

    [Fact]
    public void Edits_that_break_a_file_are_refused()
    {
        var result = With(OnEcho("$e->setFileReplacements([new FileManipulation(6, 10, '(')]);"), "echo 1;").Run("--alter");
        Assert.Equal((1, "<?php\necho 1;"), (result.Status, File.ReadAllText(Project.PathOf("src/a.php"))));
    }

    [Fact]
    public void Issues_are_baselined_and_a_needless_suppression_is_found()
    {
        With(OnEcho("found($e, $echo);"), "echo 1;\n/** @psalm-suppress Found */\nprint 2;\n/** @psalm-suppress OfAnotherPlugin */\nprint 3;")
            .Run("--set-baseline");
        Assert.Contains("<Found>", File.ReadAllText(Project.PathOf("psalm-baseline.xml")), StringComparison.Ordinal);
        Assert.Equal(["3 UnusedPsalmSuppress"], Results("--find-unused-psalm-suppress", "--ignore-baseline").Where(each => each != "2 "));
    }
}
