using System.Text;
using Selah.Syntax;

namespace Selah.Tests;

public sealed class ParserTests
{
    private const string EverySyntax = """
        <html><?php declare(strict_types=1); ?><?= $title ?>
        <?PHP
        namespace App;
        use Lib\{Tool, function make, const SIZE as N};
        /** An enum. */ #[Tag(1, name: 'x')] enum Suit: string implements HasColour { case Hearts = 'h'; const int X = 1; }
        final readonly class Point extends Base {
            use A, B { A::f insteadof B; g as protected h; }
            public private(set) string $name = 'a' { get => $this->name; set(string $value) { $this->name = $value; } }
            public function __construct(protected (A&B)|null $x = new Tool, int &...$rest) {}
            public static function &list(): ?static { static $n = 0x1F; yield from [1_0 => 0b1, ...$a]; }
        }
        function f($a) {
            [$a, , [$b]] = list('k' => $c) = "a $a[0] $a[k] $a->b {$a->c()['d']} ${e} \x41" . <<<TEXT
                one $a
                TEXT;
            foreach ($a as $k => &$v): if ($v): continue; elseif (!$k): break 1; else: goto end; endif; endforeach;
            switch ($a) { case 1: default; } do {} while (0); for (;;) {} end:
            try { (void) $a?->b::c(...); } catch (A|B) { throw new class(1) {}; } finally { unset($$a, ${'b'}); }
            return match (true) { $a, $b => fn&($x): int => $x <=> 1, default => `ls $a` |> strlen(...) } ?? clone($a, ['b' => 1]);
        }
        __halt_compiler(); not ( php
        """;

    [Fact]
    public void Every_construct_parses() => Assert.Empty(Parse(EverySyntax).Errors);

    [Theory]
    [InlineData("1 + 2 * 3", "(1 Add (2 Multiply 3))")]
    [InlineData("2 ** 3 ** 4", "(2 Power (3 Power 4))")]
    [InlineData("-2 ** 2", "(Negate (2 Power 2))")]
    [InlineData("$a ?? $b ?? $c", "($a Coalesce ($b Coalesce $c))")]
    [InlineData("!$a = 1 and 2", "((Not ($a = 1)) And 2)")]
    [InlineData("$a && $b = 1 || 2", "($a And ($b = (1 Or 2)))")]
    [InlineData("!$a instanceof B", "(Not $a instanceof B)")]
    [InlineData("1 . 2 + 3", "(1 Concat (2 Add 3))")]
    [InlineData("1 . 2 + 3", "((1 Concat 2) Add 3)", 7)]
    public void Operators_bind_as_in_PHP(string code, string expected, int major = 8)
    {
        var tree = Parse($"<?php {code};", new PhpVersion(major, 4));
        Assert.Equal(expected, Show(((ExpressionStatement)tree.Statements[0]).Expression));

        string Show(Expr expr) =>
            expr switch
            {
                Binary binary => $"({Show(binary.Left)} {binary.Operator} {Show(binary.Right)})",
                Unary unary => $"({unary.Operator} {Show(unary.Operand)})",
                Assignment assignment => $"({Show(assignment.Target)} = {Show(assignment.Value)})",
                _ => tree.File.Text(expr),
            };
    }

    [Theory]
    [InlineData(@"'a\'\n\\'", "a'\\n\\")]
    [InlineData(@"b""\x41\101\u{e9}\q\$""", "AA\u00c3\u00a9\\q$")]
    [InlineData("<<<A\r\n    x\\t\r\n     AB\r\n    A", "x\t\r\n AB")]
    [InlineData("<<<'A'\n$x\\t\nA", "$x\\t")]
    public void Strings_are_decoded_to_bytes(string code, string value) =>
        Assert.Equal(value, Assert.IsType<StringLiteral>(ExpressionOf(code)).Value);

    [Fact]
    public void An_integer_too_large_is_a_float()
    {
        Assert.Equal(long.MaxValue, Assert.IsType<IntLiteral>(ExpressionOf("9223372036854775807")).Value);
        Assert.Equal(9223372036854775808d, Assert.IsType<FloatLiteral>(ExpressionOf("9223372036854775808")).Value);
        Assert.Equal(8, Assert.IsType<IntLiteral>(ExpressionOf("010")).Value);
    }

    [Fact]
    public void Names_resolve_against_the_imports_above_them()
    {
        var tree = Parse("<?php namespace App; use Lib\\Tool as T; use function Lib\\make; /** Doc. */ class A extends t\\Base {}");
        var scope = Assert.Single(tree.DocComments).Scope;
        Assert.Equal(("App\\A", "Lib\\Tool\\Base"), (tree.Classes[0].Name!.Name.Text, tree.Classes[0].Parent!.Resolved.Text));
        Assert.Equal((Name.Of("Lib\\make"), null), scope.ResolveFunction("MAKE"));
        Assert.Equal((Name.Of("App\\SIZE"), Name.Of("SIZE")), scope.ResolveConstant("SIZE"));
        Assert.Same(Name.Of("self"), scope.ResolveClass("Self"));
    }

    [Fact]
    public void A_returned_closure_takes_the_docblock_of_its_statement()
    {
        var tree = Parse("<?php /** Doc. */ return function () {};");
        var statement = Assert.IsType<ReturnStatement>(tree.DocComments[0].Owner);
        Assert.Same(tree.DocComments[0], ((Closure)statement.Value!).Function.Doc);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_a_function_s_own_yield_makes_it_a_generator(bool skipBodies)
    {
        var tree = Parse(
            "<?php function a() { $f = function () { yield; }; func_get_args(); } function b() { if (1) { yield; } }",
            skipBodies: skipBodies
        );
        Assert.Equal([(false, true), (true, false)], tree.Functions.Select(function => (function.IsGenerator, function.ReadsArguments)));
    }

    [Fact]
    public void One_mistake_gives_one_error_and_parsing_goes_on()
    {
        var tree = Parse("<?php\rclass A {\r\n function f() { $a = (1 + ; }\n oops\n public function g() {} }\nfunction h() {}");
        Assert.Equal([3, 4], tree.Errors.Select(error => tree.File.LineOf(error.Span.Start)));
        Assert.Equal((2, 1), (tree.Classes[0].Members.Length, tree.Functions.Count));
    }

    [Fact]
    public void A_byte_order_mark_and_a_shebang_are_not_output() =>
        Assert.IsType<EchoStatement>(Assert.Single(Parse("\uFEFF#!/usr/bin/env php\n<?php echo 1;").Statements));

    [Fact]
    public void A_long_chain_is_not_nesting() => Assert.Empty(Parse($"<?php {string.Join(" . ", Enumerable.Repeat("$a", 20_000))};").Errors);

    [Theory]
    [InlineData("(")]
    [InlineData("{")]
    [InlineData("$")]
    [InlineData("1 + ")]
    [InlineData("$a->")]
    [InlineData("\"{$a[")]
    [InlineData("new class { function f() { ")]
    public void Deep_nesting_is_refused_with_one_error(string opener)
    {
        SyntaxTree? tree = null;
        var thread = new Thread(() => tree = Parse("<?php " + string.Concat(Enumerable.Repeat(opener, 50_000))), 64 << 20);
        thread.Start();
        thread.Join();
        Assert.Contains("nested", Assert.Single(tree!.Errors).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Mutated_code_always_gives_a_tree_with_sound_spans()
    {
        foreach (var (round, bytes) in Mutations.Of(EverySyntax, rounds: 20_000).Index())
        {
            var version = round % 3 == 0 ? new PhpVersion(7, 0) : PhpVersion.Latest;
            var tree = SyntaxTree.Parse(new SourceFile("/a.php", bytes), version, skipBodies: round % 7 == 0);
            new SpanChecker(tree).VisitAll(tree.Statements);
            Assert.All(tree.Errors, error => Assert.InRange(error.Span.End, error.Span.Start, bytes.Length));
        }
    }

    private static SyntaxTree Parse(string code, PhpVersion? version = null, bool skipBodies = false) =>
        SyntaxTree.Parse(new SourceFile("/a.php", Encoding.UTF8.GetBytes(code)), version ?? PhpVersion.Latest, skipBodies);

    private static Expr ExpressionOf(string code) => ((ExpressionStatement)Parse($"<?php {code};").Statements[0]).Expression;

    private sealed class SpanChecker(SyntaxTree tree) : SyntaxWalker
    {
        private readonly HashSet<int> ids = [];

        public override void Visit(Node node)
        {
            Assert.InRange(node.End, node.Start, tree.File.Bytes.Length);
            if (node is Expr expr)
                Assert.True(expr.Id < tree.ExpressionCount && ids.Add(expr.Id));
            VisitChildren(node);
        }
    }
}
