using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Types written in PHP's own syntax, and how a docblock type refines one.</summary>
public static class NativeTypes
{
    public static PhpType Resolve(TypeHint hint, TypeScope scope)
    {
        Recursion.Guard();
        return hint.Form switch
        {
            TypeHintKind.Nullable => Resolve(hint.Parts[0], scope).Or(PhpType.Null),
            TypeHintKind.Union => PhpType.Union(hint.Parts.Select(part => Resolve(part, scope))),
            TypeHintKind.Intersection => hint
                .Parts.Select(part => Resolve(part, scope))
                .Aggregate((a, b) => a.Single is IntersectableAtom left && b.Single is { } right ? left.And(right) : a),
            TypeHintKind.Keyword when Keyword(hint.Name!.Text) is { } keyword => keyword,
            _ => hint.Name!.Folded == Known.Closure.Folded
                ? PhpType.Closure
                : new InstanceAtom(scope.ClassNamed(hint.Name)) { IsStatic = hint.Name == Known.Static },
        };
    }

    internal static PhpType? Keyword(string word) =>
        word switch
        {
            "int" => PhpType.Int,
            "float" => PhpType.Float,
            "string" => PhpType.String,
            "bool" => PhpType.Bool,
            "true" => PhpType.True,
            "false" => PhpType.False,
            "null" => PhpType.Null,
            "void" => PhpType.Void,
            "never" => PhpType.Never,
            "mixed" => PhpType.Mixed,
            "array" => PhpType.Array,
            "iterable" => PhpType.Iterable,
            "callable" => PhpType.Callable,
            "object" => PhpType.Object,
            _ => null,
        };

    /// <summary>The docblock's type, which PHP itself vouches for if it names just the sorts of value that the native type does.</summary>
    internal static PhpType Refine(PhpType? native, PhpType documented, bool acceptsNull)
    {
        if (acceptsNull && !documented.Has(Kinds.Null | Kinds.Mixed | Kinds.Template | Kinds.Derived | Kinds.Void))
            documented = documented.Or(PhpType.Null);
        bool enforced =
            native is not null
            && !documented.Is(TypeMarks.Imported)
            && documented.Atoms.All(atom =>
                native.Atoms.Contains(atom)
                || (native.Has(atom.Kind) && atom is ArrayAtom or CallableAtom or IterableAtom or StringAtom { Value: null })
            );
        return enforced ? documented.Unmarked(TypeMarks.FromDocblock) : documented;
    }

    public static PhpType HonourIgnores(PhpType type, DocBlock doc) =>
        type.Marked((doc.Has("ignore-nullable-return") ? TypeMarks.IgnoreNull : 0) | (doc.Has("ignore-falsable-return") ? TypeMarks.IgnoreFalse : 0));
}
