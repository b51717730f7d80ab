using Selah.Syntax;

namespace Selah.Types;

/// <summary>Deliberate losses of precision, which keep types small and make loops converge.</summary>
public static class Widening
{
    /// <summary>Literals become their base types, inside arrays too.</summary>
    public static PhpType Literals(PhpType type)
    {
        Recursion.Guard();
        return type.Map(atom =>
            atom is ArrayAtom array ? array.MapValues(Literals)
            : Literal(atom) is { } wide ? (PhpType)wide
            : null
        );
    }

    /// <summary>What a variable that starts with this type is likely to hold, when code that is out of sight may change it.</summary>
    public static PhpType Mutable(PhpType type) =>
        type.Kinds == Kinds.Null
            ? PhpType.Mixed
            : Literals(type)
                .Map(atom =>
                    atom.Is(Kinds.AnyBool) ? PhpType.Bool
                    : atom is ArrayAtom array
                        ? (
                            array.IsEmpty ? PhpType.Array
                            : IsRecord(array) ? array
                            : array.Unshaped() with { HasEntry = false }
                        )
                    : null
                );

    /// <summary>A type that contains <paramref name="grown"/> and that cannot keep growing the way it grew from <paramref name="before"/>.</summary>
    public static PhpType Extrapolate(PhpType before, PhpType grown, int depth = 0)
    {
        Recursion.Guard();
        const int deepestArray = 3;
        if (before.Equals(grown))
            return grown;
        IntAtom? oldInts = Hull(before),
            newInts = Hull(grown);
        bool stringsGrew = before.Has(Kinds.String) && grown.Only(Kinds.String).Atoms.Count > before.Only(Kinds.String).Atoms.Count + 1;
        return grown.Map(atom =>
            atom switch
            {
                IntAtom when oldInts is not null && newInts is not null && !oldInts.Equals(newInts) => new IntAtom(
                    newInts.Min < oldInts.Min ? long.MinValue : newInts.Min,
                    newInts.Max > oldInts.Max ? long.MaxValue : newInts.Max
                ),
                FloatAtom => PhpType.Float,
                StringAtom when stringsGrew => PhpType.String,
                ArrayAtom when depth >= deepestArray => PhpType.Array,
                ArrayAtom array when before.Find<ArrayAtom>() is { } old && !old.Equals(array) => ExtrapolateArray(old, array, depth + 1),
                _ => null,
            }
        );
    }

    /// <summary>
    /// The type of a variable that has grown for the <paramref name="times"/>th time at the head of a loop. Each stage is coarser than the
    /// one before, and the last is <c>mixed</c>, which cannot grow: that is why loops end.
    /// </summary>
    public static PhpType AfterGrowing(PhpType before, PhpType grown, int times) =>
        times switch
        {
            <= 1 => grown,
            <= 4 => Extrapolate(before, grown),
            <= 7 => Coarse(grown),
            _ => PhpType.Mixed,
        };

    private static PhpType Coarse(PhpType type) =>
        type.Map(atom =>
            atom switch
            {
                IntAtom => PhpType.Int,
                ArrayAtom array => ArrayAtom.Of(array.IsList ? PhpType.Int : PhpType.ArrayKey, Flat(array.Values)) with { IsList = array.IsList },
                InstanceAtom instance => instance with { Arguments = instance.Arguments.Map(Flat) },
                CallableAtom callable => new CallableAtom(callable.Kind),
                _ => Literal(atom),
            }
        );

    /// <summary>Nothing nests inside the result.</summary>
    internal static PhpType Flat(PhpType type)
    {
        Recursion.Guard();
        return type.Map(atom =>
            atom switch
            {
                ArrayAtom => PhpType.Array,
                ObjectAtom => PhpType.Object,
                InstanceAtom instance => instance with { Arguments = [] },
                CallableAtom callable => new CallableAtom(callable.Kind),
                _ => Literal(atom),
            }
        );
    }

    public static bool HasLiteral(PhpType type)
    {
        Recursion.Guard();
        return type.Atoms.Any(atom =>
            Literal(atom) is not null || atom.Is(Kinds.True | Kinds.False) || (atom is ArrayAtom array && (array.IsEmpty || HasLiteral(array.Values)))
        );
    }

    /// <summary>The smallest range that holds every int of the type.</summary>
    public static IntAtom? Hull(PhpType type)
    {
        IntAtom? hull = null;
        foreach (Atom atom in type.Atoms)
        {
            if (atom is IntAtom range)
                hull = hull is null ? range : new IntAtom(Math.Min(hull.Min, range.Min), Math.Max(hull.Max, range.Max));
        }
        return hull;
    }

    internal static Atom? Literal(Atom atom) =>
        atom switch
        {
            IntAtom { IsLiteral: true } => IntAtom.Any,
            FloatAtom { Value: not null } => FloatAtom.Any,
            StringAtom { Value: not null } => StringAtom.Any,
            ClassStringAtom { IsExact: true } => ClassStringAtom.Any,
            _ => null,
        };

    /// <summary>A shape whose fields differ in type is used field by field, and not as a collection.</summary>
    private static bool IsRecord(ArrayAtom array) => array.IsShape && array.Fields.Any(field => !field.Type.Equals(array.Fields[0].Type));

    private static ArrayAtom ExtrapolateArray(ArrayAtom before, ArrayAtom grown, int depth)
    {
        if (grown.Fields.Count > before.Fields.Count && before.IsShape && grown.Fields[^1].Key.IsInt)
            (before, grown) = (before.Unshaped(), grown.Unshaped());
        return grown with
        {
            Fields = grown.Fields.Map(field =>
                before.Find(field.Key) is { } old ? field with { Type = Extrapolate(old.Type, field.Type, depth) } : field
            ),
            RestKey = grown.IsList ? grown.RestKey : Extrapolate(before.RestKey, grown.RestKey, depth),
            RestValue = Extrapolate(before.RestValue, grown.RestValue, depth),
        };
    }
}
