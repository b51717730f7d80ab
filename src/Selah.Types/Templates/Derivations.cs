using Selah.Syntax;

namespace Selah.Types;

/// <summary>Computes <c>key-of</c>, <c>value-of</c>, <c>properties-of</c> and <c>T[K]</c>.</summary>
public static class Derivations
{
    /// <summary>The result, or the atom itself while an operand is still a template.</summary>
    public static PhpType Evaluate(DerivedAtom derived, IClassHierarchy classes)
    {
        if (derived.How == Derivation.Conditional || derived.Operands.Any(operand => operand.Has(Kinds.Template | Kinds.Derived)))
            return derived;
        if (derived.How >= Derivation.PropertiesOf && derived.Operands[0].Single is InstanceAtom { IsStatic: true })
            return derived;
        return Compute(derived, classes);
    }

    /// <summary>A type that contains the result whatever the templates turn out to be.</summary>
    public static PhpType UpperBound(DerivedAtom derived, Subtyping subtyping) =>
        derived.How == Derivation.Conditional
            ? Flatten(derived.Operands[2], subtyping).Or(Flatten(derived.Operands[3], subtyping))
            : Compute(derived with { Operands = derived.Operands.Map(operand => Flatten(operand, subtyping).Erased()) }, subtyping.Classes);

    /// <summary>With each top-level derived type replaced by its upper bound.</summary>
    public static PhpType Flatten(PhpType type, Subtyping subtyping, bool onlyConditionals = false)
    {
        Recursion.Guard();
        return type.Has(Kinds.Derived)
            ? type.Map(atom =>
                atom is DerivedAtom derived && (!onlyConditionals || derived.How == Derivation.Conditional) ? UpperBound(derived, subtyping) : null
            )
            : type;
    }

    private static PhpType Compute(DerivedAtom derived, IClassHierarchy classes)
    {
        Recursion.Guard();
        return derived
            .Operands[0]
            .Map(atom =>
                (derived.How, atom) switch
                {
                    (Derivation.KeyOf, _) => Generics.Iterated(atom, classes)?.Key ?? PhpType.ArrayKey,
                    (Derivation.ValueOf, InstanceAtom instance)
                        when classes.FactsOf(instance.Class) is { } facts && facts.IsA(Known.BackedEnum.Folded) => facts.Form != ClassKind.Enum
                        ? PhpType.IntOrString
                        : PhpType.Union(
                            (instance.EnumCase is { } one ? [one] : facts.CaseNames).Select(name => facts.ValueOfCase(name) ?? PhpType.Never)
                        ),
                    (Derivation.ValueOf, _) => Generics.Iterated(atom, classes)?.Value ?? PhpType.Mixed,
                    (Derivation.Offset, ArrayAtom array) => derived
                        .Operands[1]
                        .Map(key => ArrayKey.Of(key) is { } known && array.Find(known) is { } field ? field.Type : array.Values),
                    (Derivation.Offset, _) => PhpType.Mixed,
                    (_, InstanceAtom { Also: [InstanceAtom other, ..] } contract) when classes.FactsOf(contract.Class)?.Form == ClassKind.Interface =>
                        Compute(derived with { Operands = [other] }, classes),
                    (_, InstanceAtom instance) when classes.FactsOf(instance.Class) is { } facts => Properties(instance, facts, derived.How, classes),
                    _ => ArrayAtom.Of(PhpType.String, PhpType.Mixed),
                }
            );
    }

    private static ArrayAtom Properties(InstanceAtom instance, IClassFacts facts, Derivation how, IClassHierarchy classes)
    {
        Field[] fields =
        [
            .. facts.PropertyFields(
                how switch
                {
                    Derivation.PublicPropertiesOf => Modifiers.Public,
                    Derivation.ProtectedPropertiesOf => Modifiers.Protected,
                    Derivation.PrivatePropertiesOf => Modifiers.Private,
                    _ => Modifiers.Public | Modifiers.Protected | Modifiers.Private,
                }
            ),
        ];
        ArrayAtom shape = facts.IsFinal ? ArrayAtom.Shape(fields) : new ArrayAtom(fields, PhpType.String, PhpType.Mixed);
        return shape.MapValues(Substitution.For(facts, Generics.ArgumentsAs(instance, facts, classes), classes).Apply);
    }
}
