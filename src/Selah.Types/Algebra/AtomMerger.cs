using Selah.Syntax;

namespace Selah.Types;

/// <summary>The one atom that stands for two in a union, or null where both stay.</summary>
internal static class AtomMerger
{
    public static Atom? Merge(Atom a, Atom b, IClassHierarchy? classes)
    {
        Recursion.Guard();
        if (ReferenceEquals(a, b))
            return a;
        if (a.Kind != b.Kind)
            return Absorb(a, b, classes) ?? Absorb(b, a, classes);
        return (a, b) switch
        {
            (KeywordAtom x, KeywordAtom y) => x.Truth == y.Truth || x.Truth == Truth.Unknown ? a : new KeywordAtom(a.Kind),
            (IntAtom x, IntAtom y) => Ints(x, y),
            (FloatAtom x, FloatAtom y) => x.Value is null || x.Equals(y) ? a
            : y.Value is null ? b
            : null,
            (StringAtom x, StringAtom y) => Strings(x, y),
            (ClassStringAtom x, ClassStringAtom y) => ClassStrings(x, y, classes),
            (ArrayAtom x, ArrayAtom y) => x.Equals(y) ? a
            : x.IsShape && y.IsShape ? Shapes(x, y, classes)
            : Arrays(x, y, classes),
            (InstanceAtom x, InstanceAtom y) => Instances(x, y, classes),
            (ObjectAtom x, ObjectAtom y) => x.Equals(y) || x.Equals(ObjectAtom.Any) ? a
            : y.Equals(ObjectAtom.Any) ? b
            : null,
            (IterableAtom x, IterableAtom y) when x.Also == y.Also => x.Equals(y) ? a : x with { Key = x.Key.Or(y.Key), Value = x.Value.Or(y.Value) },
            (TemplateAtom x, TemplateAtom y) when x.Id == y.Id => x.Equals(y)
                ? a
                : new TemplateAtom(x.Name, x.Owner, MergeBounds(x.Bound, y.Bound, classes)) { Also = x.Also == y.Also ? x.Also : [] },
            (CallableAtom x, CallableAtom y) => x.Equals(y) || x is { Return: null, Purity: Purity.Impure } ? a
            : y is { Return: null, Purity: Purity.Impure } ? b
            : null,
            _ => a.Equals(b) ? a : null,
        };
    }

    private static PhpType MergeBounds(PhpType a, PhpType b, IClassHierarchy? classes) => a.HasMixed || b.HasMixed ? PhpType.Mixed : a.Or(b, classes);

    private static Atom? Absorb(Atom wide, Atom narrow, IClassHierarchy? classes) =>
        wide switch
        {
            { Kind: Kinds.Bool } when narrow.Is(Kinds.AnyBool) => wide,
            { Kind: Kinds.True } when narrow.Is(Kinds.False) => PhpType.Bool.Single,
            KeywordAtom { Kind: Kinds.Scalar } keyword when narrow.Is(Kinds.AnyScalar) => WithoutTruth(keyword),
            KeywordAtom { Kind: Kinds.ArrayKey } keyword when narrow.Is(Kinds.AnyKey) => WithoutTruth(keyword),
            KeywordAtom { Kind: Kinds.Numeric } keyword when narrow.Is(Kinds.AnyNumber) => WithoutTruth(keyword),
            StringAtom { Value: null } text when narrow is ClassStringAtom { Of: not TemplateAtom } => (text.Traits & ~StringTraits.NonFalsy) == 0
                ? text
                : new StringAtom(text.Traits & StringTraits.NonFalsy),
            ObjectAtom when narrow.Is(Kinds.Instance) && wide.Equals(ObjectAtom.Any) => wide,
            IterableAtom { Also.Count: 0 } iterable when narrow is ArrayAtom array => new IterableAtom(
                iterable.Key.Or(array.Keys, classes),
                iterable.Value.Or(array.Values, classes)
            ),
            CallableAtom { Kind: Kinds.Callable, Return: null, Purity: Purity.Impure }
                when narrow is CallableAtom or ArrayAtom { IsCallable: true } || (narrow is StringAtom name && name.Has(StringTraits.Callable)) =>
                wide,
            _ => null,
        };

    private static KeywordAtom WithoutTruth(KeywordAtom atom) => atom.Truth == Truth.Unknown ? atom : new KeywordAtom(atom.Kind);

    private static IntAtom? Ints(IntAtom a, IntAtom b)
    {
        if (a.IsLiteral && b.IsLiteral)
            return a.Min == b.Min ? a : null;
        bool fromLiterals = (a.FromLiterals || a.IsLiteral) && (b.FromLiterals || b.IsLiteral);
        (long min, long max) = (Math.Min(a.Min, b.Min), Math.Max(a.Max, b.Max));
        if (a.Min == min && a.Max == max && a.FromLiterals == fromLiterals)
            return a;
        return b.Min == min && b.Max == max && b.FromLiterals == fromLiterals ? b : new IntAtom(min, max, fromLiterals);
    }

    private static StringAtom? Strings(StringAtom a, StringAtom b)
    {
        if (a.Value is not null && b.Value is not null)
            return a.Value == b.Value ? a : null;
        StringTraits shared = a.Traits & b.Traits;
        bool literalIsOutsider =
            (a.Value ?? b.Value) is not null
            && (a.Value is null ? a : b).Has(StringTraits.Numeric)
            && (shared & StringTraits.Numeric) != StringTraits.Numeric;
        if (literalIsOutsider)
            return null;
        return a.Value is null && a.Traits == shared ? a
            : b.Value is null && b.Traits == shared ? b
            : new StringAtom(shared);
    }

    private static ClassStringAtom? ClassStrings(ClassStringAtom a, ClassStringAtom b, IClassHierarchy? classes)
    {
        return a.Equals(b) || Covers(a, b) ? a
            : Covers(b, a) ? b
            : null;

        bool Covers(ClassStringAtom wide, ClassStringAtom narrow) =>
            wide is { IsExact: false, Form: ClassStringKind.Class }
            && narrow.Form != ClassStringKind.Trait
            && (wide.Of is null || (narrow.Of is not null && wide.Of.Equals(Merge(wide.Of, narrow.Of, classes))));
    }

    private static InstanceAtom? Instances(InstanceAtom a, InstanceAtom b, IClassHierarchy? classes)
    {
        if (a.Class.Folded != b.Class.Folded)
            return classes is null ? null
                : IsBaseOf(a, b, classes) ? a
                : IsBaseOf(b, a, classes) ? b
                : null;
        if (a.Equals(b))
            return a;
        if (a.EnumCase is not null && b.EnumCase is not null)
            return null;
        Seq<PhpType> arguments = a.Arguments;
        if (a.Arguments != b.Arguments)
        {
            bool onlyProduces = a.Is(Known.Generator.Folded) || a.Is(Known.Traversable.Folded);
            if (!onlyProduces || a.Arguments.Count != b.Arguments.Count)
                return null;
            arguments = a.Arguments.Zip(b.Arguments, (x, y) => x.Or(y, classes)).ToArray();
        }
        if (a.Also != b.Also && a.Also.Count > 0 && b.Also.Count > 0)
            return null;
        return new InstanceAtom(a.Class, arguments) { IsStatic = a.IsStatic && b.IsStatic, Also = a.Also == b.Also ? a.Also : [] };
    }

    private static bool IsBaseOf(InstanceAtom wide, InstanceAtom narrow, IClassHierarchy classes)
    {
        Recursion.Guard();
        return wide is { Arguments.Count: 0, Also.Count: 0, IsStatic: false, EnumCase: null }
            && (
                classes.FactsOf(narrow.Class)?.IsA(wide.Class.Folded) == true
                || (narrow.Also.Count > 0 && narrow.Also.Any(side => side is InstanceAtom other && IsBaseOf(wide, other, classes)))
            );
    }

    private static ArrayAtom Shapes(ArrayAtom a, ArrayAtom b, IClassHierarchy? classes)
    {
        Func<ArrayAtom, ArrayAtom, ArrayAtom> merge = (x, y) => Arrays(x, y, classes);
        return TaggedShapes.VariantsOf(a, b, merge) is { Count: > 0 } variants
            ? variants.Aggregate(merge) with { Variants = variants }
            : Arrays(a, b, classes);
    }

    private static ArrayAtom Arrays(ArrayAtom a, ArrayAtom b, IClassHierarchy? classes)
    {
        bool isList = a.IsList && b.IsList,
            nonEmpty = a.IsNonEmpty && b.IsNonEmpty;
        // A shape keeps its fields beside a list; beside a general array they would only be keys that may be missing.
        if (!(a.IsShape || b.IsShape) || !(a.IsShape || a.IsList) || !(b.IsShape || b.IsList))
        {
            PhpType values =
                (b.IsShape && a.RestValue.IsMixed) || (a.IsShape && b.RestValue.IsMixed) ? PhpType.Mixed : a.Values.Or(b.Values, classes);
            return isList
                ? ArrayAtom.ListOf(values, nonEmpty)
                : ArrayAtom.Of(a.Keys.Or(b.Keys, classes), values, nonEmpty) with
                {
                    MappedClass = a.MappedClass ?? b.MappedClass,
                };
        }

        var fields = new List<Field>(a.Fields.Count + b.Fields.Count);
        foreach (Field field in a.Fields)
        {
            Field other = b.Find(field.Key) ?? FromRest(b, field.Key);
            fields.Add(new Field(field.Key, field.Type.Or(other.Type, classes), field.IsOptional || other.IsOptional));
        }
        foreach (Field field in b.Fields)
        {
            if (a.IndexOf(field.Key) >= 0)
                continue;
            Field other = FromRest(a, field.Key);
            fields.Add(new Field(field.Key, field.Type.Or(other.Type, classes), field.IsOptional || other.IsOptional));
        }
        // Beside named fields, a list is still worth telling from any other int keys by its first.
        ArrayAtom plain = a.IsShape ? b : a;
        if (plain is { IsShape: false, IsEmpty: false } && !fields.Exists(field => field.Key == new ArrayKey(0)))
        {
            fields.Add(FromRest(plain, new ArrayKey(0)) with { IsOptional = true });
        }

        return new ArrayAtom(
            fields.ToArray(),
            a.RestKey.Or(b.RestKey),
            a.RestValue.Or(b.RestValue, classes),
            isList,
            HasEntry: nonEmpty && (a.HasEntry || b.HasEntry) && fields.TrueForAll(field => field.IsOptional)
        )
        {
            IsCallable = a.IsCallable && b.IsCallable,
        };
    }

    private static Field FromRest(ArrayAtom array, ArrayKey key) =>
        new(
            key,
            array.IsList && !key.IsInt ? PhpType.Never : array.RestValue,
            IsOptional: !(array is { IsList: true, HasEntry: true } && key == new ArrayKey(0))
        );
}
