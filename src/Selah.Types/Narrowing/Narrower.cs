using Selah.Syntax;

namespace Selah.Types;

/// <summary>The part of a type for which an assertion can hold: never wider, and <c>never</c> if it cannot hold.</summary>
public sealed class Narrower(Subtyping subtyping)
{
    public PhpType Apply(PhpType type, Assertion assertion)
    {
        if (type.Has(Kinds.Void))
            type = type.Without(Kinds.Void).Or(PhpType.Null);
        bool holds = !assertion.Negated;
        PhpType other = assertion.Type ?? PhpType.Mixed;
        return assertion.Claim switch
        {
            Claim.Truthy => Truthiness.Keep(type, holds),
            Claim.Set => holds ? Subtract(type, PhpType.Null) : subtyping.Intersect(type, PhpType.Null),
            Claim.IsType => holds ? KeepType(type, other)
            : type.Is(TypeMarks.Calculated) && other.Kinds == Kinds.Int ? Subtract(type, other).Or(PhpType.Float).Unmarked(TypeMarks.Calculated)
            : Subtract(type, other),
            Claim.Identical => holds ? KeepIdentical(type, other)
            : IsOneValue(other) ? Subtract(type, other)
            : type,
            Claim.Among => holds ? KeepIdentical(type, other) : type,
            Claim.Equal => LooseEquality.Narrow(type, other, holds, this),
            Claim.ExactClass => holds ? KeepExactClass(type, other) : type.Where(atom => !IsFinalClass(atom, other)),
            _ => Within(type, atom => ApplyMeasure(atom, assertion)),
        };
    }

    public static bool IsOneValue(PhpType type) =>
        type.Single
            is { Kind: Kinds.Null or Kinds.True or Kinds.False }
                or IntAtom { IsLiteral: true }
                or FloatAtom { Value: not null }
                or StringAtom { Value: not null }
                or ClassStringAtom { IsExact: true }
                or ArrayAtom { IsEmpty: true }
                or InstanceAtom { EnumCase: not null };

    public PhpType Subtract(PhpType type, PhpType removed)
    {
        Recursion.Guard();
        return type.Map(atom => Subtract(atom, removed));
    }

    /// <summary>Narrows each atom, going inside the bounds of templates.</summary>
    internal static PhpType Within(PhpType type, Func<Atom, PhpType?> narrow)
    {
        Recursion.Guard();
        return type.Map(atom =>
            atom is not TemplateAtom template ? narrow(atom)
            : Within(template.Bound, narrow) is { IsNever: false } bound ? template with { Bound = bound }
            : PhpType.Never
        );
    }

    private PhpType KeepType(PhpType type, PhpType wanted)
    {
        // Beside an array that is data, a callable is meant to be no array. Beside a pair it may well be one.
        bool picksData = wanted.Kinds == Kinds.Array && type.Find<ArrayAtom>() is not (null or { IsList: true, Fields.Count: 2 });
        PhpType kept = subtyping.Intersect(picksData ? type.Without(Kinds.Callable) : type, wanted);
        // A test that picks out members of a union is meant for those, and not for some heir of the others that might also pass.
        if (type.Atoms.Count > 1 && kept.Where(atom => !IsNewIntersection(atom, type)) is { IsNever: false } members)
            kept = members;
        return (type.Is(TypeMarks.Calculated) && type.Has(Kinds.Int) && wanted.Has(Kinds.Float) ? kept.Or(PhpType.Float) : kept).Unmarked(
            TypeMarks.Calculated
        );
    }

    private static bool IsNewIntersection(Atom atom, PhpType before) =>
        atom is InstanceAtom { Also.Count: > 0 } && !before.Atoms.Any(each => each is IntersectableAtom { Also.Count: > 0 });

    private PhpType KeepIdentical(PhpType type, PhpType other) =>
        other.HasMixed
            ? type
            : type.Map(atom =>
            {
                PhpType shared = subtyping.Intersect(atom, other);
                return atom is TemplateAtom && other.Has(Kinds.Template) && !shared.IsNever ? null : shared;
            });

    private PhpType KeepExactClass(PhpType type, PhpType exact) =>
        subtyping.Intersect(
            type.Where(atom => atom is not InstanceAtom instance || exact.IsOpen || subtyping.IsSubtype(exact, new InstanceAtom(instance.Class))),
            exact
        );

    private bool IsFinalClass(Atom atom, PhpType exact) =>
        atom is InstanceAtom instance
        && exact.Single is InstanceAtom other
        && instance.Is(other.Class.Folded)
        && subtyping.Classes.FactsOf(instance.Class)?.IsFinal == true;

    private PhpType? Subtract(Atom atom, PhpType removed)
    {
        if (atom.Kind == Kinds.Mixed)
            return null;
        if (subtyping.IsSubtype(atom, removed))
            return PhpType.Never;
        switch (atom)
        {
            case TemplateAtom template:
                return template with { Bound = Subtract(template.Bound, removed) };
            case { Kind: Kinds.Bool }:
                return removed.Has(Kinds.True) ? PhpType.False
                    : removed.Has(Kinds.False) ? PhpType.True
                    : null;
            case { Kind: Kinds.ArrayKey }:
                return Remaining([IntAtom.Any, StringAtom.Any], removed);
            case { Kind: Kinds.Numeric }:
                return Remaining([IntAtom.Any, FloatAtom.Any, PhpType.NumericString.Single!], removed);
            case { Kind: Kinds.Scalar }:
                return Remaining([IntAtom.Any, FloatAtom.Any, StringAtom.Any, PhpType.Bool.Single!], removed);
            case IntAtom { IsUnbounded: false } range:
                foreach (IntAtom cut in removed.Atoms.OfType<IntAtom>().OrderBy(each => each.Min))
                {
                    if (cut.Contains(range.Min) && cut.Max < range.Max)
                        range = range with { Min = cut.Max + 1 };
                    else if (cut.Contains(range.Max) && cut.Min > range.Min)
                        range = range with { Max = cut.Min - 1 };
                }
                return range;
            case StringAtom { Value: null } text when removed.Atoms.Contains(StringAtom.Of("")):
                return new StringAtom(text.Traits | StringTraits.NonEmpty);
            case StringAtom { Value: null } text when text.Has(StringTraits.NonEmpty) && removed.StringValue == "0":
                return new StringAtom(text.Traits | StringTraits.NonFalsy);
            case ArrayAtom array when removed.Find<ArrayAtom>() is { IsEmpty: true }:
                return Counts.AtLeast(array, 1);
            case CallableAtom { Kind: Kinds.Callable, Return: null } when removed.Has(Kinds.Array | Kinds.String | Kinds.Object):
                return Remaining(
                    [new StringAtom(StringTraits.Callable), Generics.CallableArray, new ObjectAtom(Methods: [Known.Invoke.Text])],
                    removed
                );
            case IterableAtom iterable:
                return Remaining(
                    [
                        ArrayAtom.Of(Generics.AsArrayKey(iterable.Key), iterable.Value),
                        new InstanceAtom(Known.Traversable, [iterable.Key, iterable.Value]),
                    ],
                    removed
                );
            case InstanceAtom instance when removed.Has(Kinds.Instance):
                return Remaining(Generics.Cases(instance, subtyping.Classes) ?? OnlyImplementations(instance), removed);
            default:
                return null;
        }
    }

    /// <summary>PHP lets no other class implement <c>DateTimeInterface</c>.</summary>
    private static Atom[] OnlyImplementations(InstanceAtom instance) =>
        instance.Class.Folded.Text == "datetimeinterface"
            ? [new InstanceAtom(Syntax.Name.Of("DateTime")), new InstanceAtom(Syntax.Name.Of("DateTimeImmutable"))]
            : [];

    private PhpType? Remaining(Atom[] cases, PhpType removed)
    {
        Atom[] left = Array.FindAll(cases, each => !subtyping.IsSubtype(each, removed));
        return left.Length == cases.Length ? null : PhpType.Union(left.Select(each => (PhpType)each));
    }

    private PhpType? ApplyMeasure(Atom atom, Assertion assertion)
    {
        Recursion.Guard();
        (long number, bool holds) = (assertion.Number, !assertion.Negated);
        return (assertion.Claim, atom) switch
        {
            (Claim.AtLeast, IntAtom range) when holds => range.Max < number ? PhpType.Never : range with { Min = Math.Max(range.Min, number) },
            (Claim.AtLeast, IntAtom range) => range.Min >= number ? PhpType.Never : range with { Max = Math.Min(range.Max, number - 1) },

            // Against a number, null and false compare as booleans: only below a non-zero one.
            (Claim.AtLeast, { Kind: Kinds.Null or Kinds.False }) => (holds ? number > 0 : number == 0) ? PhpType.Never : null,
            (Claim.CountAtLeast, ArrayAtom array) => holds ? Counts.AtLeast(array, number) : Counts.AtMost(array, number - 1),
            (Claim.CountExactly, ArrayAtom array) => holds ? Counts.Exactly(array, number) : Counts.Except(array, number),
            (Claim.HasKey, ArrayAtom { Variants.Count: > 0 } tagged) => TaggedShapes.Map(tagged, variant => Apply(variant, assertion)),
            (Claim.HasKey, ArrayAtom array) when ArrayKey.Of(assertion.Type!) is { } key => holds ? WithKey(array, key) : WithoutKey(array, key),
            _ => null,
        };
    }

    private PhpType WithKey(ArrayAtom array, ArrayKey key)
    {
        if (array.IsList && key is { IsInt: true, Number: >= 0 and < int.MaxValue })
            return Counts.AtLeast(array, key.Number + 1);
        if (array.Find(key) is { } field)
            return array.WithField(field with { IsOptional = false });
        return array.IsSealed || !subtyping.Overlaps(array.RestKey, key.Atom) ? PhpType.Never : array.WithField(new Field(key, array.RestValue));
    }

    private static PhpType? WithoutKey(ArrayAtom array, ArrayKey key) =>
        array.Find(key) switch
        {
            null => null,
            { IsOptional: false } => PhpType.Never,
            _ when array.IsList => Counts.AtMost(array, key.Number),
            _ when array.Fields.Count == 1 && array.IsSealed => PhpType.EmptyArray,
            _ => array with { Fields = [.. array.Fields.Where(field => field.Key != key)] },
        };
}
