using Selah.Syntax;

namespace Selah.Types;

/// <summary>The values that two types share. The result is never wider than the first, whose marks it keeps.</summary>
public static class Intersection
{
    public static PhpType Intersect(this Subtyping subtyping, PhpType a, PhpType b) =>
        a.Map(atom =>
        {
            if (
                atom.Kind != Kinds.Mixed
                && !(atom is InstanceAtom && b.IsOpen)
                && subtyping.IsSubtype(atom, b)
                && !(atom is TemplateAtom && b.Has(Kinds.Template))
            )
                return null;
            var shared = new UnionBuilder(subtyping.Classes);
            foreach (Atom other in b.Atoms)
                shared.Add(Atoms(subtyping, atom, other));
            return shared.Build().WithMarks(TypeMarks.None);
        });

    public static bool Overlaps(this Subtyping subtyping, PhpType a, PhpType b) => a.HasMixed || b.HasMixed || !subtyping.Intersect(a, b).IsNever;

    private static PhpType Atoms(Subtyping subtyping, Atom a, Atom b)
    {
        Recursion.Guard();
        if (b is KeywordAtom { Kind: Kinds.Mixed } top)
            return Truthiness.Restrict(a, top.Truth);
        if (a is KeywordAtom { Kind: Kinds.Mixed } wide)
            return Truthiness.Restrict(b, wide.Truth);
        if (a is DerivedAtom derived)
            return subtyping.Overlaps(Derivations.UpperBound(derived, subtyping), b) ? a : PhpType.Never;
        if (a is TemplateAtom template)
        {
            if (b is TemplateAtom other)
                return template.Id == other.Id || subtyping.IsSubtype(a, b) ? a
                    : subtyping.Overlaps(template.Bound, other.Bound) ? template.And(b)
                    : PhpType.Never;
            return subtyping.Intersect(template.Bound, b) is { IsNever: false } bound ? template with { Bound = bound } : PhpType.Never;
        }
        if (b is TemplateAtom or DerivedAtom)
            return Atoms(subtyping, b, a);
        if (subtyping.IsSubtype(a, b))
            return a;
        if (a is InstanceAtom x && b is InstanceAtom y)
            return Instances(subtyping, x, y);
        if (a is ArrayAtom left && b is ArrayAtom right)
            return Arrays(subtyping, left, right);
        if (subtyping.IsSubtype(b, a) && a is not (IterableAtom or CallableAtom { Return: not null }))
            return a is KeywordAtom keyword ? Truthiness.Restrict(b, keyword.Truth) : b;
        return Mixed(subtyping, a, b) ?? Mixed(subtyping, b, a) ?? PhpType.Never;
    }

    /// <summary>The pairs in which neither contains the other; tried in both orders.</summary>
    private static PhpType? Mixed(Subtyping subtyping, Atom a, Atom b) =>
        (a, b) switch
        {
            (IntAtom x, IntAtom y) when x.Min <= y.Max && y.Min <= x.Max => new IntAtom(
                Math.Max(x.Min, y.Min),
                Math.Min(x.Max, y.Max),
                x.FromLiterals
            ),
            (StringAtom { Value: null } x, StringAtom { Value: null } y) => new StringAtom(x.Traits | y.Traits),
            (StringAtom { Value: null } x, ClassStringAtom) when !x.Has(StringTraits.Numeric) => b,
            (StringAtom { Value: { Length: > 0 } name } x, ClassStringAtom { IsExact: false }) when !x.Has(StringTraits.Numeric) =>
                ClassStringAtom.Exactly(Name.Of(name.TrimStart('\\'))),
            (ClassStringAtom { IsExact: false } x, ClassStringAtom { IsExact: false } y) => Atoms(
                    subtyping,
                    x.Of ?? ObjectAtom.Any,
                    y.Of ?? ObjectAtom.Any
                )
                .Map(of => x with { Of = of }),
            (ClassStringAtom { Of: TemplateAtom or InstanceAtom { IsStatic: true } } x, ClassStringAtom { Of: { } exact })
                when subtyping.Overlaps(x.Of, exact) => x.Of is TemplateAtom ? a : b,
            (KeywordAtom { Kind: Kinds.Numeric }, StringAtom { Value: null } y) => new StringAtom(y.Traits | StringTraits.Numeric),
            (KeywordAtom { Kind: Kinds.Numeric }, { Kind: Kinds.ArrayKey }) => PhpType.Int.Or(PhpType.NumericString),
            (KeywordAtom { Truth: not Truth.Unknown } x, _) when subtyping.IsSubtype(b, new KeywordAtom(x.Kind)) => Truthiness.Restrict(b, x.Truth),
            (IterableAtom x, ArrayAtom y) => Arrays(subtyping, ArrayAtom.Of(Generics.AsArrayKey(x.Key), x.Value), y),
            (IterableAtom x, IterableAtom y) => new IterableAtom(subtyping.Intersect(x.Key, y.Key), subtyping.Intersect(x.Value, y.Value)),
            (IterableAtom x, InstanceAtom or ObjectAtom) => Atoms(subtyping, new InstanceAtom(Known.Traversable, [x.Key, x.Value]), b),
            (CallableAtom x, CallableAtom y) => (x.Return is null ? y : x) with { Kind = x.Kind == y.Kind ? x.Kind : Kinds.Closure },
            ({ Kind: Kinds.Callable }, StringAtom y) => y.Value is null ? new StringAtom(StringTraits.Callable)
            : y.Value == "" ? PhpType.Never
            : b,
            ({ Kind: Kinds.Callable }, { Kind: Kinds.ClassString }) => b,
            ({ Kind: Kinds.Callable }, { Kind: Kinds.Scalar or Kinds.ArrayKey }) => new StringAtom(StringTraits.Callable),
            ({ Kind: Kinds.Callable }, ArrayAtom { IsEmpty: false } y) => y.IsShape ? y with { IsCallable = true } : Generics.CallableArray,
            ({ Kind: Kinds.Callable }, { Kind: Kinds.Iterable }) => Generics.CallableArray,
            ({ Kind: Kinds.Callable }, ObjectAtom y) => y with { Methods = [.. y.Methods, Known.Invoke.Text] },
            ({ Kind: Kinds.Callable }, InstanceAtom y)
                when subtyping.Classes.FactsOf(y.Class)?.IsFinal != true || subtyping.HasMethod(y, Known.Invoke) => subtyping.HasMethod(
                y,
                Known.Invoke
            )
                ? y
                : y.And(new ObjectAtom(Methods: [Known.Invoke.Text])),
            ({ Kind: Kinds.Closure }, ObjectAtom { Properties.Count: 0 }) => a,
            (InstanceAtom x, ObjectAtom)
                when subtyping.Classes.FactsOf(x.Class)?.IsFinal != true || subtyping.HasMethod(x, Known.Get) || subtyping.HasMethod(x, Known.Call) =>
                x.And(b),
            (ObjectAtom x, ObjectAtom y) => new ObjectAtom(
                [.. y.Properties.UnionBy(x.Properties, field => field.Key)],
                [.. x.Methods.Union(y.Methods)]
            ),
            _ => null,
        };

    private static PhpType Instances(Subtyping subtyping, InstanceAtom a, InstanceAtom b)
    {
        IClassHierarchy classes = subtyping.Classes;
        IClassFacts? first = classes.FactsOf(a.Class),
            second = classes.FactsOf(b.Class);
        if (first is null || second is null)
            return b;
        if (a.EnumCase is not null && b.EnumCase is not null)
            return PhpType.Never;
        if (first.Inheritors is not null && !first.IsA(second.Name.Folded) && Generics.Cases(a, classes) is { } cases)
        {
            return PhpType.Union(cases.Select(each => Atoms(subtyping, each, b)));
        }
        if (second.IsA(first.Name.Folded))
        {
            Seq<PhpType> arguments = b.Arguments.Count > 0 ? b.Arguments : Generics.ArgumentsOfSubclass(a, second, subtyping);
            return b with
            {
                Arguments = arguments,
                IsStatic = a.IsStatic || b.IsStatic,
                EnumCase = a.EnumCase ?? b.EnumCase,
                Also = [.. a.Also.Where(side => !subtyping.IsSubtype(b, side)), .. b.Also],
            };
        }
        if (first.IsA(second.Name.Folded))
            return a with { Also = [.. a.Also.Union(b.Also)] };
        bool canShareSubclass = (first.Form == ClassKind.Interface && !second.IsFinal) || (second.Form == ClassKind.Interface && !first.IsFinal);
        return !canShareSubclass ? PhpType.Never
            : second.Form == ClassKind.Interface ? a.And(b)
            : b.And(a);
    }

    private static PhpType Arrays(Subtyping subtyping, ArrayAtom a, ArrayAtom b)
    {
        var fields = new List<Field>();
        foreach (ArrayKey key in a.Fields.Concat(b.Fields).Select(field => field.Key).Distinct())
        {
            (Field x, Field y) = (FieldOf(a, key), FieldOf(b, key));
            PhpType shared = subtyping.Intersect(x.Type, y.Type);
            if (!shared.IsNever)
                fields.Add(new Field(key, shared, x.IsOptional && y.IsOptional));
            else if (!x.IsOptional || !y.IsOptional)
                return PhpType.Never;
        }
        PhpType restKey = subtyping.Intersect(a.RestKey, b.RestKey),
            restValue = subtyping.Intersect(a.RestValue, b.RestValue);
        if (restKey.IsNever || restValue.IsNever)
            restKey = restValue = PhpType.Never;
        bool isList = a.IsList || b.IsList,
            hasEntry = (a.HasEntry || b.HasEntry) && fields.TrueForAll(field => field.IsOptional);
        if (fields.Count == 0 && restValue.IsNever)
            return hasEntry ? PhpType.Never : PhpType.EmptyArray;
        if (isList && restValue.IsNever && a.IsSealed && !a.IsList && a.MinCount == a.Fields.Count && !ArrayAtom.AreListKeys(a.Fields))
            return PhpType.Never;
        if (isList)
            fields.Sort((x, y) => x.Key.Number.CompareTo(y.Key.Number));
        return new ArrayAtom(fields.ToArray(), restKey, restValue, isList, hasEntry);

        Field FieldOf(ArrayAtom array, ArrayKey key) =>
            array.Find(key)
            ?? new Field(key, !array.IsSealed && subtyping.Overlaps(array.RestKey, key.Atom) ? array.RestValue : PhpType.Never, IsOptional: true);
    }
}
