using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Docblock types with arguments in angle brackets.</summary>
internal static class GenericTypes
{
    private const int MostMaskBits = 8;

    public static PhpType Resolve(TypeSyntax syntax, TypeResolver resolver)
    {
        string word = syntax.Text.ToLowerInvariant();
        if (word is "int" or "int-range")
            return Range(syntax.Parts, resolver);
        if (word == "class-string-map")
            return ClassStringMap(syntax.Parts, resolver);
        if (word is "int-mask" or "int-mask-of")
            return Mask(PhpType.Union(syntax.Parts.Select(part => Flags(part, resolver))), resolver);
        resolver.InsideType = word.EndsWith("-of", StringComparison.Ordinal);
        PhpType[] arguments = Array.ConvertAll(syntax.Parts, resolver.Part);
        resolver.InsideType = false;
        return (word, arguments) switch
        {
            ("array" or "non-empty-array" or "associative-array", [.. { Length: <= 1 } key, var value]) => ArrayAtom.Of(
                Key(key is [var given] ? given : PhpType.Mixed, resolver),
                value,
                nonEmpty: word == "non-empty-array"
            ),
            ("list" or "non-empty-list", [var value]) => ArrayAtom.ListOf(value, nonEmpty: word != "list"),
            ("iterable", [.. { Length: <= 1 } key, var value]) => new IterableAtom(key is [var given] ? given : PhpType.Mixed, value),
            ("arraylike-object", [_, _]) => new InstanceAtom(Known.Traversable, arguments)
                .And(new InstanceAtom(Known.ArrayAccess, arguments))
                .And(new InstanceAtom(Known.Countable)),
            ("class-string" or "interface-string" or "enum-string", [var of]) => of.Map(atom =>
                atom switch
                {
                    InstanceAtom or TemplateAtom or ObjectAtom { Also.Count: > 0 } or ObjectAtom { Methods.Count: > 0 } => new ClassStringAtom(atom),
                    { Kind: Kinds.Closure } => new ClassStringAtom(new InstanceAtom(Known.Closure)),
                    { Kind: Kinds.Object or Kinds.Mixed } => PhpType.ClassString,
                    _ => resolver.Fail($"{word} needs a class, not {atom}"),
                }
            ),
            ("key-of", [var of]) => of.Erased().IsOnly(Kinds.Array | Kinds.Iterable | Kinds.Derived | Kinds.Mixed)
                ? resolver.Derive(Derivation.KeyOf, of)
                : resolver.Fail($"key-of needs an array, not {of}"),
            ("value-of", [{ Single: InstanceAtom unit }])
                when resolver.Scope.Codebase.FindClass(unit.Class) is { } found && !found.IsA(Known.BackedEnum.Folded) => PhpType.Of(unit.Class),
            ("value-of", [var of]) => of.Erased().IsOnly(Kinds.Array | Kinds.Iterable | Kinds.Derived | Kinds.Mixed | Kinds.Instance)
                ? resolver.Derive(Derivation.ValueOf, of)
                : resolver.Fail($"value-of needs an array or an enum, not {of}"),
            ("properties-of" or "public-properties-of" or "protected-properties-of" or "private-properties-of", [var of])
                when of.IsOnly(Kinds.Instance | Kinds.Template) => resolver.Derive(
                word[..3] switch
                {
                    "pub" => Derivation.PublicPropertiesOf,
                    "pri" => Derivation.PrivatePropertiesOf,
                    _ => word[3] == 't' ? Derivation.ProtectedPropertiesOf : Derivation.PropertiesOf,
                },
                of
            ),
            _ => Instance(syntax.Text, arguments, resolver),
        };
    }

    public static PhpType Key(PhpType key, TypeResolver resolver) =>
        key.HasMixed ? PhpType.ArrayKey
        : key.Has(~(Kinds.AnyKey | Kinds.Template | Kinds.Derived | Kinds.Numeric | Kinds.Scalar))
            ? resolver.Fail($"an array key is an int or a string, not {key}")
        : ArrayOperations.AsKey(key);

    private static PhpType Instance(string word, PhpType[] arguments, TypeResolver resolver)
    {
        PhpType named = resolver.Word(word);
        if (named.Single is not InstanceAtom instance)
            return named.Has(Kinds.Closure | Kinds.Object | Kinds.Template) ? named : resolver.Fail($"{word} does not take these type arguments");
        bool iterates = instance.Class.Folded.Text is "traversable" or "iterator" or "iteratoraggregate" or "generator";
        if (iterates && arguments.Length == 1)
            arguments = [PhpType.Mixed, arguments[0]];
        if (instance.Is(Known.Generator.Folded) && arguments.Length < 4)
            arguments = [.. arguments, .. Enumerable.Repeat(PhpType.Mixed, 4 - arguments.Length)];
        return instance with { Arguments = arguments };
    }

    private static PhpType Range(TypeSyntax[] bounds, TypeResolver resolver)
    {
        if (bounds is not [var low, var high])
            return resolver.Fail("an int range has two bounds");
        long? min = low.Text == "min" ? long.MinValue : resolver.Part(low).IntValue,
            max = high.Text == "max" ? long.MaxValue : resolver.Part(high).IntValue;
        return min <= max ? new IntAtom(min.Value, max.Value) : resolver.Fail("an int range runs from min or a number up to a number or max");
    }

    /// <summary>Here a bare name may be a global constant.</summary>
    private static PhpType Flags(TypeSyntax syntax, TypeResolver resolver)
    {
        Recursion.Guard();
        return syntax.Form == TypeForm.Union ? PhpType.Union(syntax.Parts.Select(part => Flags(part, resolver)))
            : syntax is { Form: TypeForm.Named, Parts: [] }
            && resolver.Scope.Codebase.FindConstant(Name.Of(syntax.Text.TrimStart('\\'))) is { } constant
                ? constant.ValueType
            : resolver.Part(syntax);
    }

    private static PhpType Mask(PhpType flags, TypeResolver resolver)
    {
        if (!flags.IsOnly(Kinds.Int | Kinds.Derived | Kinds.Template))
            return resolver.Fail($"a mask is made of ints, not {flags}");
        if (flags.Atoms.Count > MostMaskBits || flags.Atoms.Any(atom => atom is not IntAtom { IsLiteral: true }))
            return PhpType.Int;
        SortedSet<long> values = [0];
        foreach (IntAtom flag in flags.Atoms.OfType<IntAtom>())
            values.UnionWith([.. values.Select(value => value | flag.Min)]);
        return PhpType.Union(values.Select(PhpType.Of));
    }

    private static PhpType ClassStringMap(TypeSyntax[] parts, TypeResolver resolver)
    {
        if (parts is not [var key, var value])
            return resolver.Fail("class-string-map takes a template and a value type");
        var template = new TemplateAtom(
            Name.Of(key.Text),
            Name.Of("class-string-map"),
            key.Form == TypeForm.Bounded ? resolver.Part(key.Parts[0]) : PhpType.Object
        );
        TypeScope outer = resolver.Scope;
        resolver.Scope = outer.With([new TemplateParameter(template, Variance.Invariant)]);
        PhpType values = resolver.Part(value);
        resolver.Scope = outer;
        return ArrayAtom.Of(new ClassStringAtom(template.Bound.Single as InstanceAtom), values) with { MappedClass = template };
    }
}
