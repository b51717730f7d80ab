using Selah.Syntax;

namespace Selah.Types;

public static class TypeParts
{
    /// <summary>The types written inside an atom. A template's bound is not among them: it belongs to the declaration.</summary>
    public static IEnumerable<PhpType> Of(Atom atom)
    {
        IEnumerable<PhpType> parts = atom switch
        {
            ArrayAtom array => [.. array.Fields.Select(field => field.Type), array.RestKey, array.RestValue],
            InstanceAtom instance => instance.Arguments,
            IterableAtom iterable => [iterable.Key, iterable.Value],
            ObjectAtom shape => shape.Properties.Select(field => field.Type),
            ClassStringAtom { Of: { } of } => [of],
            CallableAtom { Return: { } result } callable => [.. callable.Parameters.Select(parameter => parameter.Type), result],
            DerivedAtom derived => derived.Operands,
            _ => [],
        };
        return atom is IntersectableAtom { Also.Count: > 0 } both ? parts.Concat(both.Also.Select(side => (PhpType)side)) : parts;
    }

    public static bool Contains(PhpType type, Func<Atom, bool> test)
    {
        Recursion.Guard();
        return type.Atoms.Any(atom => test(atom) || Of(atom).Any(part => Contains(part, test)));
    }
}
