using Selah.Cli;

namespace Selah.Tests.Workspace;

public sealed class CacheTests : IDisposable
{
    private const string Config = """<psalm cacheDirectory="cache" errorLevel="{0}"><projectFiles><directory name="src"/></projectFiles></psalm>""";

    // Each file's variants differ in a body, in a fact that is drawn from a body, or in a declaration.
    private static readonly Dictionary<string, string[]> Variants = new()
    {
        ["src/Base.php"] =
        [
            .. new[]
            {
                "$this->name = 'a'; return $text;",
                "return $text;",
                "$this->name = 'a'; return htmlspecialchars($text);",
                "\n\n if (rand()) $this->name = 'a'; return (string) Lib\\Tool::run($text);",
                "$this->name = func_get_arg(0); return 1;",
            }.Select(body =>
                $"<?php abstract class Base {{ protected string $name; final protected function prepare(string $text): string {{ {body} }} public function idle(): void {{}} }}"
            ),
        ],
        ["src/Page.php"] =
        [
            .. new[]
            {
                "echo $this->prepare($text);",
                "$this->idle(); print $text;",
                "echo helper($text), LIMIT;",
                "/** @psalm-suppress UnusedVariable */ $spare = 1;",
            }.Select(body =>
                $"<?php final class Page extends Base {{ public function __construct() {{ $this->prepare('', 1); }} public function show(string $text): void {{ {body} }} }}"
            ),
        ],
        ["src/helpers.php"] =
        [
            "<?php function helper(string $text): string { return $text; }",
            "<?php function helper(string $text): string { return md5($text); }",
            "<?php function helper(string $text): string { define('LIMIT', 1); return $text; }",
            "<?php function helper(int $text): int { return $text; }",
            "<?php /** @psalm-taint-sink custom $text */ function helper(string $text): string { return $text; }",
            "<?php function helper(string $text): string { return $text",
        ],
        ["src/index.php"] =
        [
            "<?php (new Page())->show((string) $_GET['q']);",
            "<?php require __DIR__ . '/../extra.php'; (new Page())->show(extra());",
        ],
        ["src/Limits.php"] =
        [
            "<?php /** @psalm-type Row = int */ interface Limits { const MOST = 1; }",
            "<?php /** @psalm-type Row = string */ interface Limits { const MOST = 'one'; }",
            "<?php interface Limits extends Countable {}",
        ],
        ["src/Table.php"] =
        [
            "<?php /** @psalm-import-type Row from Limits */ class Table { const WIDTH = Limits::MOST; /** @return Row */ function row() { return 1; } }",
            "<?php class Table { use Prints; const WIDTH = 2; function row(): string { return ''; } }",
        ],
        ["src/Prints.php"] =
        [
            "<?php trait Prints { function put(string $text): void { echo $text, $this->row(); } }",
            "<?php trait Prints { function put(int $text): void { $this->column($text); } }",
        ],
        ["src/Wide.php"] =
        [
            "<?php final class Wide extends Table { function put($text): void { exec($text); } }",
            "<?php final class Wide {} class_alias(Wide::class, 'Broad');",
            "<?php function wide(): Table { return new class extends Table { function put($text): void { eval($text); } }; }",
            "<?php function before(): void { echo 1; } function wide(): Table { return new class extends Table implements Limits {}; }",
        ],
        ["src/report.php"] =
        [
            "<?php function report(Table $table, Broad $b): void { strlen(Table::WIDTH); strlen($table->row()); $table->put($_GET['a']); }",
        ],
        ["extra.php"] = ["<?php function extra(): string { return ''; }", "<?php function extra(): int { return 1; }"],
        ["lib/Tool.php"] =
        [
            "<?php namespace Lib; class Tool { static function run(string $a): string {} }",
            "<?php namespace Lib; class Tool { static function run(int $a): int {} }",
        ],
        ["psalm.xml"] = [Config.Replace("{0}", "1", StringComparison.Ordinal), Config.Replace("{0}", "4", StringComparison.Ordinal)],
    };

    private readonly TemporaryProject project = new();

    public CacheTests()
    {
        project.With("composer.json", """{"autoload": {"psr-4": {"Lib\\": "lib"}}}""");
        foreach (var (path, variants) in Variants)
            project.With(path, variants[0]);
    }

    private string CacheFile => Directory.GetFiles(project.PathOf("cache")).Single();

    public void Dispose() => project.Dispose();

    [Fact]
    public void Cached_output_equals_uncached_output_after_any_change()
    {
        var (random, outputs, partialRuns) = (new Random(5), new HashSet<string>(), 0);
        for (var round = 0; round < 300; round++)
        {
            var (path, variants) = Variants.ElementAt(random.Next(Variants.Count));
            var action = path == "psalm.xml" || !File.Exists(project.PathOf(path)) ? 2 : random.Next(14);
            File.Delete(project.PathOf(path + ".moved.php"));
            if (action == 0)
                File.Delete(project.PathOf(path));
            else if (action == 1)
                File.Move(project.PathOf(path), project.PathOf(path + ".moved.php"));
            else
                project.With(path, variants[random.Next(variants.Length)]);

            var cached = project.Run("--output-format=json", "--debug");
            Assert.Equal(project.Run("--output-format=json", "--no-cache").Output, cached.Output);
            outputs.Add(cached.Output);
            partialRuns += cached.Errors.Contains("Restoring", StringComparison.Ordinal) ? 1 : 0;
        }
        Assert.True(outputs.Count > 100 && partialRuns > 100, $"{outputs.Count} outputs, {partialRuns} partial runs");
    }

    [Fact]
    public void A_rerun_checks_only_an_edited_body_and_its_heirs()
    {
        Assert.Equal(9, project.CheckedFiles().Length);
        Assert.Empty(project.CheckedFiles());
        project.With("src/helpers.php", Variants["src/helpers.php"][1]);
        Assert.Equal(["helpers.php"], project.CheckedFiles());
        project.With("src/Base.php", Variants["src/Base.php"][2]);
        Assert.Equal(["Base.php", "Page.php"], project.CheckedFiles());
    }

    [Fact]
    public void A_changed_declaration_is_followed_to_its_dependents_and_no_further()
    {
        project.CheckedFiles();
        project.With("src/Limits.php", Variants["src/Limits.php"][1]);
        Assert.Equal(["Limits.php", "Table.php", "Wide.php", "report.php"], project.CheckedFiles());
        project.With("src/Prints.php", Variants["src/Prints.php"][1]);
        Assert.Equal(["Prints.php"], project.CheckedFiles());
        project.With("src/Broad.php", "<?php final class Broad {}");
        Assert.Equal(["Broad.php", "report.php"], project.CheckedFiles());
    }

    [Fact]
    public void A_damaged_cache_costs_only_time()
    {
        var expected = project.Run();
        var whole = File.ReadAllBytes(CacheFile);
        foreach (
            var damaged in (byte[][])
                [
                    [],
                    whole[..(whole.Length / 2)],
                    [.. whole[..60], (byte)~whole[60], .. whole[61..]],
                    "<?php foreign"u8.ToArray(),
                ]
        )
        {
            File.WriteAllBytes(CacheFile, damaged);
            Assert.Equal(expected, project.Run());
        }
    }

    [Fact]
    public void A_folder_that_cannot_be_written_costs_only_time()
    {
        project.With("cache", "a file in the folder's place");
        Assert.Equal(project.Run("--no-cache"), project.Run());
    }

    [Fact]
    public void Runs_at_the_same_time_agree()
    {
        var expected = project.Run("--no-cache");
        Parallel.For(0, 8, _ => Assert.Equal(expected, project.Run()));
    }

    [Fact]
    public void Clearing_leaves_other_files_alone()
    {
        project.With("cache/notes.txt", "kept").Run();
        Assert.Equal(0, project.Run("--clear-cache").Status);
        Assert.EndsWith("notes.txt", CacheFile, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Watching_checks_again_on_save()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var output = new StringWriter();
        var checks = 0;
        using var errors = new LineListener(() =>
        {
            if (++checks == 1)
                project.With("src/index.php", "<?php missing_function();");
            else
                stop.Cancel();
        });
        await Task.Run(() => Application.Run(["--watch", "--output-format=compact"], new Host(project.Root, output, errors) { Stop = stop.Token }));
        Assert.Contains("No function is named missing_function", output.ToString(), StringComparison.Ordinal);
    }
}
