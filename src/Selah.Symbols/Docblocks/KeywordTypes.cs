using Selah.Types;

namespace Selah.Symbols;

/// <summary>The words that are types by themselves in a docblock.</summary>
internal static class KeywordTypes
{
    public static PhpType? Find(string word) =>
        word switch
        {
            "*" => PhpType.Mixed.Marked(TypeMarks.Inferred),
            "integer" => PhpType.Int,
            "boolean" => PhpType.Bool,
            "double" or "real" => PhpType.Float,
            "resource" or "open-resource" => PhpType.Resource,
            "closed-resource" => new KeywordAtom(Kinds.ClosedResource),
            "scalar" => PhpType.Scalar,
            "numeric" => PhpType.Numeric,
            "number" => PhpType.Number,
            "array-key" => PhpType.ArrayKey,
            "never-return" or "never-returns" or "no-return" or "empty" => PhpType.Never,
            "non-empty-mixed" => new KeywordAtom(Kinds.Mixed, Truth.Truthy),
            "empty-mixed" => new KeywordAtom(Kinds.Mixed, Truth.Falsy),
            "nonnullmixed" => new KeywordAtom(Kinds.Mixed, Truth.NotNull),
            "non-empty-scalar" => new KeywordAtom(Kinds.Scalar, Truth.Truthy),
            "empty-scalar" => new KeywordAtom(Kinds.Scalar, Truth.Falsy),
            "positive-int" => PhpType.PositiveInt,
            "non-negative-int" => PhpType.NonNegativeInt,
            "negative-int" => new IntAtom(long.MinValue, -1),
            "non-positive-int" => new IntAtom(long.MinValue, 0),
            "non-zero-int" => PhpType.Int,
            "literal-int" => IntAtom.Any with { FromLiterals = true },
            "non-empty-string" => PhpType.NonEmptyString,
            "non-falsy-string" or "truthy-string" => PhpType.NonFalsyString,
            "numeric-string" => PhpType.NumericString,
            "lowercase-string" => new StringAtom(StringTraits.Lowercase),
            "non-empty-lowercase-string" => new StringAtom(StringTraits.Lowercase | StringTraits.NonEmpty),
            "literal-string" => new StringAtom(StringTraits.Literal),
            "non-empty-literal-string" => new StringAtom(StringTraits.Literal | StringTraits.NonEmpty),
            "callable-string" => new StringAtom(StringTraits.Callable),
            "class-string" => PhpType.ClassString,
            "interface-string" => new ClassStringAtom(null, Form: ClassStringKind.Interface),
            "enum-string" => new ClassStringAtom(null, Form: ClassStringKind.Enum),
            "trait-string" => new ClassStringAtom(null, Form: ClassStringKind.Trait),
            "associative-array" => PhpType.Array,
            "non-empty-array" => ArrayAtom.Of(PhpType.ArrayKey, PhpType.Mixed, nonEmpty: true),
            "list" => PhpType.List,
            "non-empty-list" => ArrayAtom.ListOf(PhpType.Mixed, nonEmpty: true),
            "callable-array" or "callable-list" => Generics.CallableArray,
            "callable-object" => new ObjectAtom(Methods: [Known.Invoke.Text]),
            "stringable-object" => new ObjectAtom(Methods: [Known.ToText.Text]),
            _ => NativeTypes.Keyword(word.ToLowerInvariant())
                ?? (word.Contains('-', StringComparison.Ordinal) && Callable(word) is { } callable ? (PhpType)callable : null),
        };

    /// <summary><c>callable</c> or <c>Closure</c> with any purity prefix.</summary>
    public static CallableAtom? Callable(string word)
    {
        int split = word.LastIndexOf('-') + 1;
        Purity? purity = word[..split] switch
        {
            "" or "impure-" => Purity.Impure,
            "pure-" => Purity.Pure,
            "self-accessing-" => Purity.ReadsSelf,
            "self-mutating-" => Purity.MutatesSelf,
            _ => null,
        };
        Kinds kind = word[split..].TrimStart('\\').ToLowerInvariant() switch
        {
            "callable" => Kinds.Callable,
            "closure" => Kinds.Closure,
            _ => Kinds.None,
        };
        return purity is null || kind == Kinds.None ? null : new CallableAtom(kind, Purity: purity.Value);
    }
}
