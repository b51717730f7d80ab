using System.Text;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Tests.Types;

public sealed class TypeLawTests : IClassLocator
{
    private const int Samples = 3000;
    private const string Classes = "<?php interface I {} class A {} class B extends A implements I {} final class C {} enum E { case X; case Y; }";

    private static readonly string[] Leaves =
    [
        "null",
        "true",
        "false",
        "bool",
        "int",
        "0",
        "1",
        "-3",
        "int<0, max>",
        "int<1, 5>",
        "float",
        "1.5",
        "string",
        "''",
        "'0'",
        "'a'",
        "non-empty-string",
        "non-falsy-string",
        "numeric-string",
        "lowercase-string",
        "class-string",
        "class-string<A>",
        "B::class",
        "array-key",
        "numeric",
        "scalar",
        "object",
        "A",
        "B",
        "C",
        "I",
        "E",
        "E::X",
        "resource",
        "array",
        "list<int>",
    ];

    private readonly Random random = new(20261218);
    private readonly TypeScope scope;
    private readonly Subtyping types;

    public TypeLawTests()
    {
        var file = FileDeclarations.Of(
            SyntaxTree.Parse(new SourceFile("classes.php", Encoding.ASCII.GetBytes(Classes)), PhpVersion.Latest),
            SymbolOrigin.Project
        );
        var codebase = Codebase.Link([file], this, new SymbolSettings());
        (scope, types) = (new TypeScope(codebase, file, null), new Subtyping(codebase));
    }

    public SourceFile? Locate(Name className) => null;

    [Fact]
    public void SubtypingIsReflexive() =>
        Repeat(() =>
        {
            var text = Generate();
            AssertSubtype(Parse(text), Parse(text));
        });

    [Fact]
    public void SubtypingIsTransitive()
    {
        PhpType[] pool = [.. Enumerable.Range(0, 300).Select(_ => Parse(Generate()))];
        var above = pool.Select(type => pool.Index().Where(other => types.IsSubtype(type, other.Item)).Select(other => other.Index).ToHashSet())
            .ToArray();
        Assert.True(above.Sum(set => set.Count) > 3 * pool.Length);
        for (var a = 0; a < pool.Length; a++)
        {
            foreach (var b in above[a])
                foreach (var c in above[b])
                    Assert.True(above[a].Contains(c), $"{pool[a]} <: {pool[b]} <: {pool[c]}");
        }
    }

    [Fact]
    public void AUnionContainsItsMembers() =>
        Repeat(() =>
        {
            var (a, b) = (Parse(Generate()), Parse(Generate()));
            AssertSubtype(a, a.Or(b, types.Classes));
            AssertSubtype(b, a.Or(b, types.Classes));
        });

    [Fact]
    public void NarrowingNeverWidens() =>
        Repeat(() =>
        {
            var type = Parse(Generate());
            var claim = random.GetItems(
                [Claim.Truthy, Claim.Set, Claim.IsType, Claim.Identical, Claim.AtLeast, Claim.CountAtLeast, Claim.CountExactly],
                1
            )[0];
            var assertion = new Assertion(claim, Parse(Leaves[random.Next(Leaves.Length)]), random.Next(3), Negated: random.Next(2) == 0);
            var narrowed = new Narrower(types).Apply(type, assertion);
            Assert.True(types.IsSubtype(narrowed, type), $"{type}, when {assertion}, became {narrowed}");
        });

    [Fact]
    public void APrintedTypeParsesBackToItself() =>
        Repeat(() =>
        {
            var type = Parse(Generate());
            Assert.Equal(type, Parse(type.ToString()));
        });

    private static void Repeat(Action check)
    {
        for (var i = 0; i < Samples; i++)
            check();
    }

    private void AssertSubtype(PhpType given, PhpType wanted) => Assert.True(types.IsSubtype(given, wanted), $"{given} is not within {wanted}");

    private PhpType Parse(string text) =>
        new TypeResolver(scope, DocBlock.Empty, new DocNotes()).Read(DocReader.Of(text))
        ?? throw new InvalidOperationException($"{text} does not parse");

    private string Generate(int depth = 0) =>
        random.Next(depth > 1 ? 1 : 12) switch
        {
            1 or 2 or 3 => $"{Generate(depth + 1)}|{Generate(depth + 1)}",
            4 => $"list<{Generate(depth + 1)}>",
            5 => $"non-empty-array<string, {Generate(depth + 1)}>",
            6 => $"array{{a: {Generate(depth + 1)}, b?: {Generate(depth + 1)}}}",
            7 => $"list{{{Generate(depth + 1)}}}",
            _ => Leaves[random.Next(Leaves.Length)],
        };
}
