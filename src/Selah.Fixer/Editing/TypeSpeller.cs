using System.Text.RegularExpressions;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>Writes a type in three dialects: PHP's own, plain phpDoc, and Psalm's.</summary>
internal sealed partial class TypeSpeller(LocalNames names, Codebase codebase)
{
    private const int LongestPrecise = 300,
        DeepestArray = 3;

    private PhpVersion Version => codebase.Settings.PhpVersion;

    /// <summary>Whether a declaration says all that is worth saying, literals aside.</summary>
    public static bool IsPlain(PhpType type) =>
        type.Atoms.All(atom =>
            atom switch
            {
                ArrayAtom => atom.Equals(PhpType.Array.Single),
                IterableAtom => atom.Equals(PhpType.Iterable.Single),
                InstanceAtom instance => instance.Sides.All(side => side is InstanceAtom { Arguments.Count: 0 }),
                CallableAtom callable => callable.Return is null,
                _ => !atom.Is(Kinds.True | Kinds.ClassString | Kinds.Template | Kinds.Derived | Kinds.ArrayKey),
            }
        );

    /// <summary>The type with each anonymous class replaced by what it can be called, and cut off where a recursive function would nest it for ever.</summary>
    public PhpType Nameable(PhpType type, int depth = 0) =>
        type.Map(atom =>
            atom switch
            {
                InstanceAtom instance when codebase.FindClass(instance.Class) is { IsAnonymous: true } symbol => (
                    symbol.Syntax.Parent ?? symbol.Syntax.Interfaces.FirstOrDefault()
                )
                    is { } named
                    ? PhpType.Of(named.Resolved)
                    : PhpType.Object,
                ArrayAtom array => depth == DeepestArray ? PhpType.Array : array.MapValues(values => Nameable(values, depth + 1)),
                _ => null,
            }
        );

    /// <summary>Null if the target version cannot declare it.</summary>
    public string? Native(PhpType type, bool isResult)
    {
        type = type.Erased();
        string?[] words = [.. type.Without(Kinds.Null).Atoms.Select(atom => NativeWord(atom, isResult)).Distinct().Order(StringComparer.Ordinal)];
        if (!Version.AtLeast(7, 0) || words is [] or ["false"] || words.Contains(null) || (words.Length > 1 && words.Contains("object")))
            return null;
        if (words.Length == 1 && !type.IsNullable)
            return words[0];
        if (words.Any(word => word!.Contains('&', StringComparison.Ordinal)) || (words.Contains("iterable") && words.Length > 1))
            return null;
        return Version.AtLeast(8, 0) ? string.Join('|', type.IsNullable ? [.. words, "null"] : words)
            : words.Length == 1 && Version.AtLeast(7, 1) ? "?" + words[0]
            : null;
    }

    public string Plain(PhpType type) => string.Join('|', type.Erased().Atoms.Select(PlainWord).Distinct().Order(StringComparer.Ordinal));

    /// <summary>Falls back to the plain form where the precise one would be unreadable, or would end the comment.</summary>
    public string Precise(PhpType type)
    {
        var classes = ClassesIn(type).ToHashSet();
        var text = Word()
            .Replace(type.ToString(), word => word.Groups["static"].Success ? "static"
                : classes.Contains(word.Value) ? names.Of(Name.Of(word.Value))
                : word.Value);
        text = Wrapped()
            .Replace(text, "$1")
            .Replace("array<array-key, mixed>", "array", StringComparison.Ordinal)
            .Replace("iterable<mixed, mixed>", "iterable", StringComparison.Ordinal)
            .Replace("array<array-key, ", "array<", StringComparison.Ordinal);
        return
            text.Length > LongestPrecise
            || text.Any(char.IsControl)
            || text.Contains("*/", StringComparison.Ordinal)
            || text.Contains('@', StringComparison.Ordinal)
            ? Plain(type)
            : text;
    }

    private static IEnumerable<string> ClassesIn(PhpType type) =>
        type.Atoms.OfType<InstanceAtom>().Select(instance => instance.Class.Text).Concat(type.Atoms.SelectMany(TypeParts.Of).SelectMany(ClassesIn));

    [GeneratedRegex(@"'(?:[^'\\]|\\.)*'|(?<static>[\w\\]+&static)|[\w\\\x80-\xff-]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b(?:float|enum)\(([^()']*)\)")]
    private static partial Regex Wrapped();

    private string? NativeWord(Atom atom, bool isResult) =>
        atom switch
        {
            InstanceAtom { Also.Count: > 0 } both => Version.AtLeast(8, 1) && both.Also.All(side => side is InstanceAtom)
                ? PlainWord(both)
                : names.Of((both.Also[^1] as InstanceAtom ?? both).Class),
            InstanceAtom { IsStatic: true } => !isResult ? null
            : Version.AtLeast(8, 0) ? "static"
            : "self",
            { Kind: Kinds.Void or Kinds.Iterable } => Version.AtLeast(7, 1) ? PlainWord(atom) : null,
            { Kind: Kinds.Object } => Version.AtLeast(7, 2) ? "object" : null,
            { Kind: Kinds.True } => "bool",
            { Kind: Kinds.Array } => "array",
            _ => atom.Is(Kinds.Instance | Kinds.Closure | Kinds.Callable | Kinds.AnyBool | Kinds.Int | Kinds.Float | Kinds.AnyString)
                ? PlainWord(atom)
                : null,
        };

    private string PlainWord(Atom atom) =>
        atom switch
        {
            InstanceAtom instance => string.Join(
                '&',
                instance.Sides.OfType<InstanceAtom>().Select(side => side.IsStatic ? "static" : names.Of(side.Class))
            ),
            ArrayAtom array => array.IsEmpty || array.Values.Erased().HasMixed ? "array"
            : Plain(array.Values) is var values && values.Contains('|', StringComparison.Ordinal) ? $"({values})[]"
            : values + "[]",
            { Kind: Kinds.ArrayKey } => "(int|string)",
            { Kind: Kinds.ClassString } => "string",
            { Kind: Kinds.ClosedResource } => "resource",
            { Kind: Kinds.Derived } => "mixed",
            { Kind: Kinds.Closure } => names.Of(Known.Closure),
            _ => atom.Kind.ToString().ToLowerInvariant(),
        };
}
