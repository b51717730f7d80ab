using System.Text;

namespace Selah.Tests.Fixer;

public sealed class AlterTests : IDisposable
{
    private readonly TemporaryProject project = new TemporaryProject().WithConfig();

    private string Path => project.PathOf("src/a.php");

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("MissingReturnType", "function f(?int $a) { return $a; }", "function f(?int $a): int|null { return $a; }")]
    [InlineData(
        "MissingReturnType",
        "function f(int $a) { return [$a]; }",
        "/**\n * @return int[]\n *\n * @psalm-return list{int}\n */\nfunction f(int $a): array { return [$a]; }"
    )]
    [InlineData(
        "MissingReturnType",
        "function f(int $a) { if ($a) return $a; }",
        "/**\n * @return int|null\n */\nfunction f(int $a) { if ($a) return $a; }"
    )]
    [InlineData(
        "MissingReturnType",
        "namespace A;\nuse DateTime as Time;\nfunction f() { return new Time(); }",
        "namespace A;\nuse DateTime as Time;\nfunction f(): Time { return new Time(); }"
    )]
    [InlineData("InvalidReturnType", "function f(float $a): array { return $a; }", "function f(float $a): float { return $a; }")]
    [InlineData(
        "InvalidNullableReturnType",
        "class A { function f(?int $a): int { return $a; } }\nclass B extends A { function f(?int $a): int { return 1; } }",
        null
    )]
    [InlineData("MissingParamType", "function f($a): void {}\nf(time() / 1.0);", "function f(float $a): void {}\nf(time() / 1.0);")]
    [InlineData(
        "MissingPropertyType",
        "class A { public $on = false; function f(): void { $this->on = true; } }",
        "class A { public bool $on = false; function f(): void { $this->on = true; } }"
    )]
    [InlineData(
        "UnusedVariable",
        "function f(): void {\n    $a = 1;\n    $b = $a + 1;\n    $c = mt_rand();\n}",
        "function f(): void {\n    mt_rand();\n}"
    )]
    [InlineData("UnusedVariable", "function f(bool $b): void { if ($b) $a = 1; echo 2; }", "function f(bool $b): void { if ($b) ; echo 2; }")]
    [InlineData(
        "UnusedMethod",
        "class A {\n    private function a(): void { $this->b(); }\n    private function b(): void {}\n}\nnew A();",
        "class A {\n}\nnew A();"
    )]
    [InlineData("PossiblyUnusedMethod", "class A { function a(): void {} }\nfunction f(A $a, string $m): void { $a->$m(); }", null)]
    [InlineData("RedundantCast", "function f(int $a): int { return(int) $a; }", "function f(int $a): int { return $a; }")]
    [InlineData(
        "MissingOverrideAttribute",
        "class A implements Countable {\n  function count(): int { return 0; }\n}",
        "class A implements Countable {\n  #[\\Override]\n  function count(): int { return 0; }\n}"
    )]
    [InlineData("ClassMustBeFinal", "#[Attribute]\nreadonly class A {}", "#[Attribute]\nfinal readonly class A {}")]
    [InlineData(
        "MissingPureAnnotation",
        "/** Doubles. */\nfunction f(int $a): int { return 2 * $a; }",
        "/**\n * Doubles.\n *\n * @psalm-pure\n */\nfunction f(int $a): int { return 2 * $a; }"
    )]
    [InlineData(
        "MissingThrowsDocblock",
        "function f(): void { throw new Error(); }",
        "/**\n * @throws Error\n */\nfunction f(): void { throw new Error(); }"
    )]
    [InlineData(
        "ParamNameMismatch",
        "interface I { function f(int $a): void; }\nclass A implements I { function f(int $b): void { echo \"$b\"; } }",
        "interface I { function f(int $a): void; }\nclass A implements I { function f(int $a): void { echo \"$a\"; } }"
    )]
    public void A_fix_is_made_once(string issue, string before, string? after)
    {
        project.With("src/a.php", "<?php\n" + before);
        Assert.Equal(0, project.Run("--alter", $"--issues={issue}").Status);
        Assert.Equal("<?php\n" + (after ?? before), File.ReadAllText(Path));
        Assert.StartsWith("0 files", project.Run("--alter", $"--issues={issue}").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Encoding_line_endings_and_mode_are_kept()
    {
        const UnixFileMode mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        project.With("src/a.php", "");
        File.WriteAllText(Path, "<?php // café\r\nfunction f() { return 'é'; }\r\n", Encoding.Latin1);
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(Path, mode);
        project.Run("--alter", "--issues=MissingReturnType", "--php-version=5.6");
        Assert.Equal(
            "<?php // café\r\n/**\r\n * @return string\r\n *\r\n * @psalm-return 'é'\r\n */\r\nfunction f() { return 'é'; }\r\n",
            File.ReadAllText(Path, Encoding.Latin1)
        );
        if (!OperatingSystem.IsWindows())
            Assert.Equal(mode, File.GetUnixFileMode(Path));
    }

    [Fact]
    public void A_recursive_result_settles()
    {
        project
            .With("src/a.php", "<?php /** @return int */ function f(int $n) { return $n > 0 ? [f($n - 1)] : $n; }")
            .Run("--alter", "--issues=InvalidReturnType");
        Assert.StartsWith("0 files", project.Run("--alter", "--issues=InvalidReturnType").Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_dry_run_prints_a_diff_and_writes_nothing()
    {
        project.With("src/a.php", "<?php\nfunction f() {}\n");
        Assert.Contains(
            "-function f() {}\n+function f(): void {}\n",
            project.Run("--alter", "--issues=all", "--dry-run").Output.ReplaceLineEndings("\n"),
            StringComparison.Ordinal
        );
        Assert.Equal("<?php\nfunction f() {}\n", File.ReadAllText(Path));
    }

    [Fact]
    public void A_dry_run_escapes_what_would_act_on_the_terminal()
    {
        project.With("src/a.php", "<?php\r\nfunction f() { echo '\e[2J'; }\r\n");
        var diff = project.Run("--alter", "--issues=MissingReturnType", "--dry-run").Output;
        Assert.Contains(@"+function f(): void { echo '\u{1b}[2J'; }", diff, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', diff);
    }

    [Fact]
    public void Long_chains_are_fixed()
    {
        var (sum, links) = (string.Join(" + ", Enumerable.Repeat("$a", 20_000)), string.Concat(Enumerable.Repeat("->next", 100)));
        project.With("src/a.php", $"<?php final class A {{ public A $next; function f(int $a) {{ $b = {sum}; return $this{links}; }} }}");
        Assert.Equal(0, project.Run("--alter", "--issues=UnusedVariable,MissingReturnType").Status);
        Assert.Contains("function f(int $a): A { return", File.ReadAllText(Path), StringComparison.Ordinal);
    }

    [Fact]
    public void An_issue_without_a_fix_is_refused() =>
        Assert.Contains("MissingReturnType", project.Run("--alter", "--issues=MissingRetrunType").Errors, StringComparison.Ordinal);
}
