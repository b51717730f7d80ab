using Selah.Analysis;

namespace Selah.Tests;

/// <summary>Rules that hold for each of a list of PHP's names. A Markdown case shows such a rule on one of them, and this on all.</summary>
public sealed class NameListTests
{
    private const string Hooks = "__clone __sleep __wakeup __serialize __debugInfo __toString";

    /// <param name="code">Has <c>NAME</c> where each name goes.</param>
    [Theory]
    [InlineData(
        "class NAME {}",
        "ReservedWord",
        "int float bool string true false null void iterable object mixed never resource",
        "integer boolean"
    )]
    [InlineData(
        "class A { function NAME() {} }",
        "MissingReturnType",
        "clear __other",
        "__construct __destruct __clone __wakeup __toString __invoke __sleep"
    )]
    [InlineData("class A { function NAME($a, $b = 0) {} }", "MissingReturnType", "set", "__set __unset __get __call __callStatic __isset")]
    [InlineData("enum A { function NAME(): void {} }", "InvalidEnumMethod", Hooks + " cases", "__call __callStatic __invoke from tryFrom")]
    [InlineData("enum A: int { function NAME(): void {} }", "InvalidEnumMethod", "from tryFrom", "make")]
    [InlineData(
        "class A { public readonly int $a; function NAME(): void { $this->a = 1; } }",
        "InaccessibleProperty",
        "reset",
        "__construct __clone unserialize __unserialize"
    )]
    [InlineData(
        "#[NAME] function f(): void {}",
        "UndefinedAttributeClass",
        "Overrides",
        "Attribute Override ReturnTypeWillChange AllowDynamicProperties SensitiveParameter Deprecated NoDiscard"
    )]
    [InlineData(
        "function f(string $a): void { NAME(':', $a); }",
        "InvalidLiteralArgument",
        "str_contains str_starts_with str_ends_with strpos stripos strrpos strripos strstr stristr mb_strpos",
        "strcmp"
    )]
    [InlineData(
        "function f(DateTime $a): void { if (NAME($a)) {} }",
        "TypeDoesNotContainType",
        "is_string is_int is_integer is_long is_float is_double is_bool is_array is_numeric is_scalar is_resource",
        "is_object is_countable is_iterable is_callable"
    )]
    [InlineData(
        "function f(string $a): void { if (NAME($a)) { new $a(); } }",
        "InvalidStringClass",
        "file_exists defined",
        "class_exists interface_exists enum_exists"
    )]
    [InlineData(
        "function f(): void { if (NAME(Zap::class)) { Zap::run(); } }",
        "UndefinedClass",
        "is_file",
        "class_exists interface_exists enum_exists trait_exists"
    )]
    [InlineData(
        "/** @psalm-pure */ function f(string $a): void { NAME($a); }",
        "ImpureFunctionCall",
        "class_exists interface_exists trait_exists enum_exists serialize unserialize print_r var_export",
        "function_exists gzencode"
    )]
    [InlineData("function f(string $a): void { if (NAME($a)) { require $a; } }", "UnresolvableInclude", "is_dir", "file_exists is_file")]
    [InlineData(
        "function f(string $a): void { if (NAME($a, 'x')) { if ($a === '') {} } }",
        "TypeDoesNotContainType",
        "str_contains str_starts_with str_ends_with",
        "strcmp"
    )]
    [InlineData("function f(array $a): void { if (NAME($a)) { if ($a === []) {} } }", "TypeDoesNotContainType", "count sizeof", "array_sum")]
    [InlineData("function f(string $a): void { if (NAME($a)) { if ($a === '') {} } }", "TypeDoesNotContainType", "strlen mb_strlen", "crc32")]
    [InlineData("function f(NAME $a): void { $a * 2; }", "InvalidOperand", "DateTime", @"GMP BcMath\Number Decimal\Decimal")]
    [InlineData("function f(NAME $a): void { (int) $a; }", "InvalidCast", "DateTime", @"GMP SimpleXMLElement Decimal\Decimal")]
    [InlineData("function f(NAME $a): void { if ($a) {} }", "RedundantCondition", "DateTime", "SimpleXMLElement SimpleXMLIterator")]
    [InlineData("NAME([1]);", "InvalidPassByReference", "sort reset end", "extract array_multisort current key")]
    [InlineData(
        "final class A { private static function a(): void {} static function b(): void { NAME([self::class, 'a']); } }",
        "InvalidArgument",
        "header_register_callback register_shutdown_function register_tick_function set_exception_handler",
        "spl_autoload_register"
    )]
    [InlineData(
        "function f(): void { $NAME; }",
        "UndefinedVariable",
        "_OTHER argv",
        "_GET _POST _REQUEST _COOKIE _SERVER _ENV _FILES _SESSION GLOBALS"
    )]
    [InlineData(
        "function f(int $NAME): void {}",
        "ParseError",
        "this GLOBALS _GET _POST _REQUEST _COOKIE _SERVER _ENV _FILES _SESSION",
        "_OTHER argv"
    )]
    [InlineData(
        "/** @param NAME<int> $a */ function f($a): void {}",
        "MissingTemplateParam",
        "ArrayAccess",
        "Traversable Iterator IteratorAggregate Generator"
    )]
    [InlineData("/** @return NAME */ function f() { echo 1; }", "InvalidReturnType", "never never-return never-returns no-return empty", "void null")]
    [InlineData(
        "/** @param NAME $a */ function f($a): void {}",
        "UndefinedDocblockClass",
        "long text",
        "real double resource open-resource closed-resource callable-list callable-array callable-object empty-scalar impure-Closure"
    )]
    [InlineData(
        "/** @NAME ArrayObject<int, int> */ class A extends ArrayObject {}",
        "MissingTemplateParam",
        "see",
        "extends template-extends inherits"
    )]
    [InlineData(
        "/** @psalm-NAME */ class A { public int $a = 0; } function f(A $a): void { $a->a = 1; }",
        "InaccessibleProperty",
        "immutable mutation-free",
        "external-mutation-free"
    )]
    public void A_rule_holds_for_each_of_its_names(string code, string issue, string raising, string quiet) =>
        AssertRaisedBy(raising, quiet, name =>
            new CheckedCode(code.Replace("NAME", name, StringComparison.Ordinal)).Findings.Any(each => IssueCatalog.NameOf(each.Kind) == issue)
        );

    [Fact]
    public void A_method_that_php_calls_is_never_unused() =>
        AssertRaisedBy("__other", Hooks + " __destruct __invoke __isset __unset __unserialize __set_state", name =>
        {
            using var project = new TemporaryProject().WithConfig().With("src/a.php", $"<?php final class A {{ function {name}() {{}} }} new A();");
            return project.Findings("--find-unused-code").Contains("src/a.php:1 PossiblyUnusedMethod");
        });

    private static void AssertRaisedBy(string raising, string quiet, Func<string, bool> raises) =>
        Assert.Equal(raising, string.Join(' ', $"{raising} {quiet}".Split(' ').Where(raises)));
}
