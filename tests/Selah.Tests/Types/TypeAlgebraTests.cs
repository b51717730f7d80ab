using Selah.Syntax;
using Selah.Types;

namespace Selah.Tests;

/// <summary>Tables of the operations on types. A Markdown case sees only the issue that an answer leads to, and these the answer.</summary>
public sealed class TypeAlgebraTests
{
    private static readonly CheckedCode Code = new(
        """
        interface I {} interface J {} class A {} class B extends A implements I {} final class C {} enum E { case X; case Y; }
        /** @template T */ class Box {} /** @template-covariant T */ class View {} final class Job { function __invoke(): void {} }
        """
    );

    [Theory]
    [InlineData("int<1, 5>", "int<5, 9>", "5")]
    [InlineData("int<1, 5>", "int<6, 9>", "never")]
    [InlineData("int<5, 9>", "int<1, 6>", "int<5, 6>")]
    [InlineData("lowercase-string", "non-empty-string", "non-empty-lowercase-string")]
    [InlineData("lowercase-string", "class-string<A>", "class-string<A>")]
    [InlineData("numeric-string", "class-string", "never")]
    [InlineData("'A'", "class-string", "A::class")]
    [InlineData("class-string<A>", "class-string<I>", "class-string<A&I>")]
    [InlineData("numeric", "non-empty-string", "numeric-string")]
    [InlineData("non-empty-scalar", "bool", "true")]
    [InlineData("non-empty-mixed", "int<0, 3>", "int<1, 3>")]
    [InlineData("?bool", "nonnullmixed", "bool")]
    [InlineData("bool", "empty-mixed", "false")]
    [InlineData("iterable<int|string, int>", "iterable<int, int|bool>", "iterable<int, int>")]
    [InlineData("iterable<int, int>", "object", "Traversable<int, int>")]
    [InlineData("callable", "''", "never")]
    [InlineData("callable", "'a'", "'a'")]
    [InlineData("callable", "array-key", "callable-string")]
    [InlineData("callable", "iterable", "list{class-string|object, non-empty-string}")]
    [InlineData("callable", "list{A, string}", "callable-list{A, string}")]
    [InlineData("callable", "A", "A&callable-object")]
    [InlineData("callable", "C", "never")]
    [InlineData("callable", "Job", "Job")]
    [InlineData("object{a: int}", "object{b: int}", "object{b:int, a:int}")]
    [InlineData("C", "object{a: int}", "never")]
    [InlineData("E::X", "E::Y", "never")]
    [InlineData("I", "J", "I&J")]
    [InlineData("A&J", "B", "B&J")]
    [InlineData("array{a: int|string}", "array<string, int>", "array{a: int}")]
    [InlineData("array{a: string}", "array<string, int>", "never")]
    [InlineData("array{a?: string}", "array<string, int>", "array<never, never>")]
    [InlineData("non-empty-array<int, string>", "array<string, string>", "never")]
    [InlineData("array{1: int}", "list<int>", "never")]
    [InlineData("non-empty-array<int, int>", "list<int|string>", "non-empty-list<int>")]
    public void An_intersection_holds_the_shared_values(string a, string b, string shared) =>
        Assert.Equal(shared, Code.Types.Intersect(Code.Parse(a), Code.Parse(b)).ToString());

    [Theory]
    [InlineData("1", "int<2, 5>", "int<1, 5>")]
    [InlineData("literal-int", "1", "literal-int")]
    [InlineData("literal-int", "int<0, 5>", "int")]
    [InlineData("1.5", "float", "float")]
    [InlineData("numeric-string", "'a'", "'a'|numeric-string")]
    [InlineData("numeric-string", "'1'", "numeric-string")]
    [InlineData("non-empty-string", "''", "string")]
    [InlineData("lowercase-string", "class-string", "string")]
    [InlineData("non-falsy-string", "A::class", "non-falsy-string")]
    [InlineData("class-string<A>", "B::class", "class-string<A>")]
    [InlineData("trait-string", "class-string", "class-string|trait-string")]
    [InlineData("non-empty-scalar", "int", "scalar")]
    [InlineData("non-empty-mixed", "empty-mixed", "mixed")]
    [InlineData("numeric", "float", "numeric")]
    [InlineData("B", "A", "A")]
    [InlineData("A", "object", "object")]
    [InlineData("object{a: int}", "object", "object")]
    [InlineData("A&I", "A", "A")]
    [InlineData("A&I", "A&J", "A&I|A&J")]
    [InlineData("Box<int>", "Box<string>", "Box<int>|Box<string>")]
    [InlineData("Traversable<int, int>", "Traversable<int, string>", "Traversable<int, int|string>")]
    [InlineData("iterable<int, int>", "array<string, bool>", "iterable<int|string, bool|int>")]
    [InlineData("iterable<int, int>", "iterable<string, int>", "iterable<int|string, int>")]
    [InlineData("callable", "callable(): int", "impure-callable")]
    [InlineData("callable", "callable-string", "impure-callable")]
    [InlineData("list{string}", "non-empty-list<int>", "list{int|string, ...<int>}")]
    [InlineData("array{a: int}", "list<string>", "array{a?: int, 0?: string, ...<int<0, max>, string>}")]
    [InlineData("non-empty-list<int>", "non-empty-array<string, int>", "non-empty-array<int<0, max>|string, int>")]
    [InlineData("array{a: int}", "array", "array<array-key, mixed>")]
    public void A_union_is_the_same_in_either_order(string a, string b, string union)
    {
        Assert.Equal(union, Code.Parse(a).Or(Code.Parse(b), Code.Codebase).ToString());
        Assert.Equal(union, Code.Parse(b).Or(Code.Parse(a), Code.Codebase).ToString());
    }

    [Theory]
    [InlineData("int", "float", true, Misfit.None)]
    [InlineData("float", "int", false, Misfit.Scalar)]
    [InlineData("string", "'a'", false, Misfit.Wider)]
    [InlineData("bool", "int", false, Misfit.Scalar)]
    [InlineData("Exception", "string", true, Misfit.ViaToString)]
    [InlineData("list<Exception>", "list<string>", true, Misfit.ViaToString)]
    [InlineData("1", "non-empty-scalar", true, Misfit.None)]
    [InlineData("int", "non-empty-scalar", false, Misfit.Wider)]
    [InlineData("0", "non-empty-mixed", false, Misfit.None)]
    [InlineData("''", "empty-mixed", true, Misfit.None)]
    [InlineData("null", "nonnullmixed", false, Misfit.None)]
    [InlineData("mixed", "non-empty-mixed", false, Misfit.Wider | Misfit.FromMixed)]
    [InlineData("numeric", "int|float|string", true, Misfit.None)]
    [InlineData("scalar", "int|float|string|bool", true, Misfit.None)]
    [InlineData("'A'", "A::class", true, Misfit.None)]
    [InlineData("A::class", "literal-string", true, Misfit.None)]
    [InlineData("B::class", "A::class", false, Misfit.None)]
    [InlineData("trait-string", "class-string", true, Misfit.None)]
    [InlineData("callable", "callable-string", false, Misfit.Wider)]
    [InlineData("callable", "callable-array", false, Misfit.Wider)]
    [InlineData("iterable", "Iterator", false, Misfit.Wider)]
    [InlineData("object", "object{a: int}", false, Misfit.Wider)]
    [InlineData("stdClass", "object{a: int}", true, Misfit.None)]
    [InlineData("list<int>", "array{}", false, Misfit.Wider)]
    [InlineData("non-empty-list<int>", "array{}", false, Misfit.None)]
    [InlineData("array{a: int, b?: int}", "array{a: int}", false, Misfit.Wider)]
    [InlineData("array<'a', int>", "array{a?: int}", true, Misfit.None)]
    [InlineData("array{a?: int}", "non-empty-array<int>", false, Misfit.None)]
    [InlineData("View<B>", "View<A>", true, Misfit.None)]
    [InlineData("Box<B>", "Box<A>", false, Misfit.None)]
    [InlineData("Box<A>", "Box<contravariant B>", true, Misfit.None)]
    [InlineData("Box<never>", "Box<A>", true, Misfit.None)]
    [InlineData("Box<1>", "Box<int>", true, Misfit.None)]
    [InlineData("Job", "callable", true, Misfit.None)]
    [InlineData("A", "callable", false, Misfit.None)]
    [InlineData("array", "callable", false, Misfit.Wider | Misfit.FromMixed)]
    public void A_comparison_says_how_it_fails(string given, string wanted, bool fits, Misfit how) =>
        Assert.Equal((fits, how), (Code.Types.Fits(Code.Parse(given), Code.Parse(wanted), out var misfit), misfit));

    [Theory]
    [InlineData("0", "0|1", 1, "0|1")]
    [InlineData("0", "0|1", 2, "int<0, max>")]
    [InlineData("0", "0|-1", 4, "int<min, 0>")]
    [InlineData("int<0, 3>", "int<0, 3>|null", 2, "int<0, 3>|null")]
    [InlineData("'a'", "'a'|'b'", 2, "'a'|'b'")]
    [InlineData("'a'", "'a'|'b'|'c'", 2, "string")]
    [InlineData("array{n: 0}", "array{n: 0|1}", 2, "array{n: int<0, max>}")]
    [InlineData("list{0}", "list{0: 0, 1?: 0}", 2, "non-empty-list<0>")]
    [InlineData("0", "0|'a'|A::class", 5, "int|string")]
    [InlineData("0", "array{a: list<int>}", 7, "array<array-key, array<array-key, mixed>>")]
    [InlineData("0", "Box<Box<1>>", 5, "Box<Box>")]
    [InlineData("0", "Box<Closure(): int>|Closure(): int", 5, "Box<impure-Closure>|impure-Closure")]
    [InlineData("0", "0|1", 8, "mixed")]
    public void A_type_that_keeps_growing_is_widened_in_stages(string before, string grown, int times, string widened) =>
        Assert.Equal(widened, Widening.AfterGrowing(Code.Parse(before), Code.Parse(grown), times).ToString());

    [Theory]
    [InlineData("null", "mixed")]
    [InlineData("true", "bool")]
    [InlineData("array{}", "array<array-key, mixed>")]
    [InlineData("list{1, 2}", "list<int>")]
    [InlineData("array{id: 1, name: 'a'}", "array{id: int, name: string}")]
    public void A_variable_that_other_code_may_change_keeps_only_its_sort(string type, string widened) =>
        Assert.Equal(widened, Widening.Mutable(Code.Parse(type)).ToString());

    [Theory]
    [InlineData("null|true|false", "''|0|1")]
    [InlineData("2.9|'3'|'03'", "'03'|2|3")]
    [InlineData("float", "int")]
    [InlineData("A", "array-key")]
    public void An_offset_becomes_the_key_that_php_stores(string offset, string key) =>
        Assert.Equal(key, ArrayOperations.AsKey(Code.Parse(offset)).ToString());

    /// <summary>Arithmetic on each pair of values is the judge of arithmetic on their ranges.</summary>
    [Theory]
    [InlineData(BinaryOperator.Add)]
    [InlineData(BinaryOperator.Subtract)]
    [InlineData(BinaryOperator.Multiply)]
    [InlineData(BinaryOperator.Modulo)]
    [InlineData(BinaryOperator.Power)]
    public void The_result_of_two_ranges_holds_that_of_any_of_their_values(BinaryOperator op)
    {
        IntAtom[] ranges = [.. from min in Enumerable.Range(-3, 7) from max in Enumerable.Range(min, 4 - min) select new IntAtom(min, max)];
        var outside =
            from a in ranges
            from b in ranges
            let result = Arithmetic.Apply(op, a, b)
            from x in Values(a)
            from y in Values(b)
            let value = Exact(x, y)
            where value is not null && !Code.Types.IsSubtype(PhpType.Of(value.Value), result)
            select $"{x} and {y} give {value}, but {a} and {b} give {result}";
        Assert.Empty(outside);

        static IEnumerable<int> Values(IntAtom range) => Enumerable.Range((int)range.Min, (int)(range.Max - range.Min) + 1);

        long? Exact(long x, long y) =>
            op switch
            {
                BinaryOperator.Add => x + y,
                BinaryOperator.Subtract => x - y,
                BinaryOperator.Multiply => x * y,
                BinaryOperator.Modulo => y == 0 ? null : x % y,
                _ => y < 0 ? null : (long)Math.Pow(x, y),
            };
    }
}
