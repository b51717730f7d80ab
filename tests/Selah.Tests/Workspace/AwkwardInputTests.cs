using System.Text;

namespace Selah.Tests;

public sealed class AwkwardInputTests : IDisposable
{
    private const string Code = "<?php\n// café\n/**\n * @param int $n\n */\nfunction twice($n): int { return 2 * $n; }\ntwice([]);\n";

    private const string Documented = """
        /**
         * @template T of array{a?: int, b: list<string>, ...}
         * @psalm-type Row = array<int<0, max>, callable(int, string=): (T is int ? 'a' : -1.5)>
         * @property-read class-string<self>|null $name
         * @method static Row find<U>(int ...$ids = [1, 2])
         * @param key-of<self::*>&Countable $rows
         * @psalm-assert-if-true !null $this->name
         * @psalm-flow ($rows) -> return
         * @psalm-taint-escape ($rows is int ? 'html' : null)
         * @return ($rows is non-empty-array ? T[] : object{a: int-mask<1, 2>})
         */
        """;

    private readonly TemporaryProject project = new TemporaryProject().WithConfig("errorLevel=\"4\"").With("src/a.php", "");

    public static TheoryData<string, byte[]> Forms =>
        new()
        {
            { "byte order mark", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Code)] },
            { "CRLF", Encoding.UTF8.GetBytes(Code.ReplaceLineEndings("\r\n")) },
            { "CR", Encoding.UTF8.GetBytes(Code.ReplaceLineEndings("\r")) },
            { "Latin-1", Encoding.Latin1.GetBytes(Code) },
            { "Shift-JIS", Encoding.Latin1.GetBytes(Code.Replace("café", "\u0095\\\u008e\u00a6", StringComparison.Ordinal)) },
            { "shebang", Encoding.UTF8.GetBytes("#!/usr/bin/env php\n" + Code.Replace("\n//", " //", StringComparison.Ordinal)) },
            { "halted", [.. Encoding.UTF8.GetBytes(Code + "__halt_compiler(); } ("), 0, 0xFF] },
            {
                "letter case",
                Encoding.UTF8.GetBytes(
                    Code.Replace("<?php", "<?PHP", StringComparison.Ordinal).Replace("function twice", "FUNCTION Twice", StringComparison.Ordinal)
                )
            },
        };

    public void Dispose() => project.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void Each_form_of_a_file_gives_the_same_finding(string form, byte[] bytes)
    {
        File.WriteAllBytes(project.PathOf("src/a.php"), bytes);
        Assert.Equal((form, "src/a.php:7 InvalidArgument"), (form, string.Join(", ", project.Findings())));
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r")]
    [InlineData("iso-8859-1", "\n")]
    public void A_configuration_is_read_in_the_encoding_that_it_declares(string encoding, string lineEnd)
    {
        var xml =
            $"<?xml version=\"1.0\" encoding=\"{encoding}\"?>{lineEnd}<psalm findUnusedCode=\"false\" errorLevel=\"4\"><projectFiles>{lineEnd}<directory name=\"café\"/></projectFiles></psalm>";
        File.WriteAllText(project.With("café/a.php", Code).PathOf("psalm.xml"), xml, Encoding.GetEncoding(encoding));
        Assert.Equal(["café/a.php:7 InvalidArgument"], project.Findings());
    }

    [Theory]
    [InlineData("$s = $x", " . $x", ";", 20_000)]
    [InlineData("$a = [", "'k#' => $x, ", "];", 50_000)]
    [InlineData("switch ($n) {", "case #: $y = #; break; ", "}", 5_000)]
    [InlineData("if ($n === -1) { $y = 0; }", " elseif ($n === #) { $y = #; }", "", 5_000)]
    public void Very_long_code_is_checked_to_its_end(string start, string piece, string end, int count)
    {
        var pieces = string.Concat(Enumerable.Range(0, count).Select(i => piece.Replace("#", $"{i}", StringComparison.Ordinal)));
        Assert.Equal(
            ["src/a.php:2 UndefinedClass"],
            project.With("src/a.php", $"<?php function f(string $x, int $n): void {{ {start}{pieces}{end}\nnew Missing(); }}").Findings()
        );
    }

    [Theory]
    [InlineData("class A extends B {} class B extends A {} (new A())->f();", "CircularReference")]
    [InlineData("trait T { use T; } interface I extends I {} class A implements I { use T; }", "CircularReference")]
    [InlineData(
        "/**\n * @psalm-type A = list<B>\n * @psalm-type B = A|int\n */ class C { /** @param A $a */ function f($a): void {} } new Missing();",
        "UndefinedClass"
    )]
    public void Cycles_end(string code, string issue) =>
        Assert.Contains(issue, project.With("src/a.php", "<?php " + code).Findings().Select(finding => finding.Split(' ')[1]));

    [Fact]
    public void A_deeply_nested_docblock_type_is_refused() =>
        Assert.Contains(
            "src/a.php:1 InvalidDocblock",
            project.With("src/a.php", $"<?php /** @return {string.Concat(Enumerable.Repeat("list<", 100_000))} */ function f() {{}}").Findings()
        );

    [Fact]
    public void No_mutated_docblock_makes_checking_fail()
    {
        foreach (var (i, doc) in Mutations.Of(Documented, rounds: 2_000).Index())
        {
            File.WriteAllBytes(
                project.PathOf($"src/{i}.php"),
                [
                    .. Encoding.UTF8.GetBytes($"<?php namespace N{i}; "),
                    .. doc,
                    .. " class A { "u8,
                    .. doc,
                    .. " function f($rows) { return $rows; } } echo (new A)->f($_GET), A::find(1);"u8,
                ]
            );
        }
        var result = project.Run("--output-format=count", "--debug");
        Assert.True(result.Status == 2, result.Errors[Math.Max(0, result.Errors.Length - 3000)..]);
    }
}
