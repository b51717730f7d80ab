namespace Selah.Tests.Workspace;

public sealed class MemberCacheTests : IDisposable
{
    private const string Config = """<psalm cacheDirectory="cache" errorLevel="1"><projectFiles><directory name="src"/></projectFiles></psalm>""";

    // A file is the choice of one text from each of its slots, so most edits change one import, method or function.
    private static readonly Dictionary<string, string[][]> Slots = new()
    {
        ["src/Shape.php"] =
        [
            ["use Units\\Metre as Unit;", "use Units\\Foot as Unit;", "use Units\\Metre as UNIT; use Units\\Foot as Spare;"],
            ["abstract class Shape { use Named; protected int $sides;"],
            ["/** @return list<int> */ function corners() { return []; }", "/** @return list<string> */ function corners() { return []; }", ""],
            ["function unit(): Unit { return new Unit(); }", "function unit(): ?Unit { return null; }"],
            [
                "final protected function reset(): void { if (rand()) $this->sides = 1; }",
                "final protected function reset(): void { $this->sides = 1; }",
            ],
            ["", "function area(): float { return 1.0; }", "abstract function area(): int;"],
            ["}"],
        ],
        ["src/Named.php"] =
        [
            ["trait Named {"],
            ["function name(): string { return ''; }", "function name(): array { return []; }", ""],
            ["}"],
        ],
        ["src/Square.php"] =
        [
            ["final class Square extends Shape { function __construct() { $this->reset(); }"],
            ["", "function corners() { return [1]; }", "function unit(): never { exit; }"],
            ["}"],
        ],
        ["src/Label.php"] =
        [
            ["final class Label { use Named { name as title; } }"],
        ],
        ["lib/Circle.php"] =
        [
            ["namespace Lib; class Circle extends \\Shape { function corners() {} }"],
        ],
        ["src/units.php"] =
        [
            ["namespace Units; final class Metre { public int $size = 1; } final class Foot { public array $size = []; }"],
        ],
        ["src/helpers.php"] =
        [
            ["function half(int $n): int { return $n; }", "function half(string $n): int { return 1; }", ""],
            ["function twice(int $n): int { return $n; }", "function twice(int $n): ?int { return $n; }"],
        ],
        ["src/corners.php"] =
        [
            ["function corners(Square $square): void { foreach ($square->corners() as $each) echo strlen($each); }"],
        ],
        ["src/circle.php"] =
        [
            ["function circle(Lib\\Circle $circle): void { foreach ($circle->corners() as $each) echo strlen($each); }"],
        ],
        ["src/unit.php"] =
        [
            ["function unit(Shape $shape): int { return $shape->unit()->size; }"],
        ],
        ["src/area.php"] =
        [
            ["function area(Square $square): int { return $square->area(); }"],
        ],
        ["src/name.php"] =
        [
            ["function name(Square $square): string { return $square->name(); }"],
        ],
        ["src/title.php"] =
        [
            ["function title(Label $label): string { return $label->title(); }"],
        ],
        ["src/half.php"] =
        [
            ["echo half(1);"],
        ],
        ["src/twice.php"] =
        [
            ["echo 1 + twice(1);"],
        ],
    };

    private readonly TemporaryProject project = new();
    private readonly Dictionary<string, int[]> chosen = Slots.ToDictionary(each => each.Key, each => new int[each.Value.Length]);

    public MemberCacheTests()
    {
        project.With("psalm.xml", Config).With("composer.json", """{"autoload": {"psr-4": {"Lib\\": "lib"}}}""");
        foreach (var path in Slots.Keys)
            Choose(path, 0, 0);
        project.Run();
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public void Cached_output_equals_uncached_output_after_a_change_of_any_member()
    {
        var (random, outputs) = (new Random(7), new HashSet<string>());
        var edits = Slots.SelectMany(file => file.Value.Index().Where(slot => slot.Item.Length > 1).Select(slot => (file.Key, slot))).ToArray();
        for (var round = 0; round < 150; round++)
        {
            var (path, (slot, texts)) = edits[random.Next(edits.Length)];
            Choose(path, slot, (chosen[path][slot] + random.Next(1, texts.Length)) % texts.Length);
            var cached = project.Run("--output-format=json", "--show-info=true").Output;
            Assert.Equal(project.Run("--output-format=json", "--show-info=true", "--no-cache").Output, cached);
            outputs.Add(cached);
        }
        Assert.True(outputs.Count > 100, $"{outputs.Count} outputs");
    }

    [Theory]
    [InlineData("src/helpers.php", 0, 1, "half.php helpers.php")]
    [InlineData("src/helpers.php", 0, 2, "half.php helpers.php")]
    [InlineData("src/Shape.php", 0, 1, "Named.php Shape.php Square.php area.php circle.php unit.php")]
    [InlineData("src/Shape.php", 4, 1, "Shape.php Square.php")]
    [InlineData("src/Shape.php", 5, 1, "Named.php Shape.php Square.php area.php circle.php")]
    public void An_edit_checks_only_those_who_use_the_member(string path, int slot, int text, string expected)
    {
        Choose(path, slot, text);
        Assert.Equal(expected, string.Join(' ', project.CheckedFiles()));
    }

    private void Choose(string path, int slot, int text)
    {
        chosen[path][slot] = text;
        project.With(path, "<?php\n" + string.Join('\n', Slots[path].Select((texts, index) => texts[chosen[path][index]])));
    }
}
