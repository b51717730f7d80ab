using Selah.Syntax;

namespace Selah.Types;

/// <summary>Views of a generic instance as one of its ancestors or descendants.</summary>
public static class Generics
{
    public static ArrayAtom CallableArray { get; } =
        ArrayAtom.Tuple([PhpType.ClassString.Or(PhpType.Object), PhpType.NonEmptyString]) with
        {
            IsCallable = true,
        };

    /// <summary>One argument for each template of the ancestor; a bound where nothing more is known.</summary>
    public static Seq<PhpType> ArgumentsAs(InstanceAtom instance, IClassFacts ancestor, IClassHierarchy classes)
    {
        Recursion.Guard();
        IReadOnlyList<TemplateParameter> templates = ancestor.Templates;
        Seq<PhpType> known = instance.Arguments;
        if (templates.Count == 0)
            return [];
        if (classes.FactsOf(instance.Class) is { } own && own != ancestor)
        {
            known = own.ArgumentsFor(ancestor.Name.Folded);
            if (known.Count > 0 && known.Any(argument => argument.IsOpen))
            {
                Substitution substitution = Substitution.For(own, ArgumentsAs(instance, own, classes), classes);
                substitution.Static = instance with { Also = [] };
                known = known.Map(substitution.Apply);
            }
        }
        if (known.Count == templates.Count)
            return known;
        var arguments = new PhpType[templates.Count];
        for (int i = 0; i < arguments.Length; i++)
        {
            arguments[i] =
                i < known.Count
                    ? known[i]
                    : templates[i].Default ?? Substitution.ToBounds(templates[i].Atom.Bound, classes).Marked(TypeMarks.Inferred);
        }
        return arguments;
    }

    public static Seq<PhpType> ArgumentsAs(InstanceAtom instance, Name ancestor, IClassHierarchy classes) =>
        classes.FactsOf(instance.Class)?.IsA(ancestor.Folded) == true && classes.FactsOf(ancestor) is { } facts
            ? ArgumentsAs(instance, facts, classes)
            : [];

    /// <summary>The arguments that a subclass must have, given those of the instance; empty if they say nothing of it.</summary>
    public static Seq<PhpType> ArgumentsOfSubclass(InstanceAtom instance, IClassFacts subclass, Subtyping subtyping)
    {
        if (instance.Arguments.Count == 0 || subclass.Templates.Count == 0)
            return [];
        if (instance.Is(subclass.Name.Folded))
            return instance.Arguments;
        var inference = new Inference(subclass.Templates, subtyping);
        foreach ((PhpType passed, PhpType actual) in subclass.ArgumentsFor(instance.Class.Folded).Zip(instance.Arguments))
            inference.Match(passed, actual);
        Substitution solved = inference.Solve();
        return subclass.Templates.Select(template => solved.Apply(template.Atom)).ToArray();
    }

    /// <summary>The cases of an enum or the inheritors of a sealed class; null for an open class.</summary>
    public static Atom[]? Cases(InstanceAtom instance, IClassHierarchy classes) =>
        classes.FactsOf(instance.Class) switch
        {
            { Form: ClassKind.Enum, CaseNames.Count: > 0 } facts when instance.EnumCase is null =>
            [
                .. facts.CaseNames.Select(name => new InstanceAtom(facts.Name) { EnumCase = name }),
            ],
            { Inheritors: { } inheritors } facts
                when inheritors.Atoms.All(each =>
                    each is InstanceAtom sub && classes.FactsOf(sub.Class) is { } subclass && !facts.IsA(subclass.Name.Folded)
                ) =>
            [
                .. Substitution
                    .For(facts, ArgumentsAs(instance, facts, classes), classes)
                    .Apply(inheritors)
                    .Atoms.Select(each => WithArgumentsOf(instance, (InstanceAtom)each, classes)),
            ],
            _ => null,
        };

    /// <summary>What <c>foreach</c> yields; null if the atom is not iterable.</summary>
    public static (PhpType Key, PhpType Value)? Iterated(Atom atom, IClassHierarchy classes)
    {
        Recursion.Guard();
        switch (atom)
        {
            case IntersectableAtom { Also.Count: > 0 } both:
                var types = new Subtyping(classes);
                return both
                    .Sides.Select(side => Iterated(side, classes))
                    .Aggregate((a, b) => a is var (k, v) && b is var (l, w) ? (types.Intersect(k, l), types.Intersect(v, w)) : a ?? b);
            case ArrayAtom array:
                return (array.Keys, array.Values);
            case IterableAtom iterable:
                return (iterable.Key, iterable.Value);
            case InstanceAtom instance when classes.FactsOf(instance.Class)?.IsA(Known.Traversable.Folded) == true:
                return ArgumentsAs(instance, Known.Traversable, classes) is [var key, var value] ? (key, value) : (PhpType.Mixed, PhpType.Mixed);
            default:
                return null;
        }
    }

    /// <summary>Once an instance has been used as <paramref name="wanted"/>, type arguments that were still free to widen are those. Null if none change.</summary>
    public static PhpType? Settled(PhpType given, PhpType wanted) =>
        given.Single is InstanceAtom { Arguments.Count: > 0 } have
        && wanted.Find<InstanceAtom>() is { } want
        && have.Is(want.Class.Folded)
        && have.Arguments.Count == want.Arguments.Count
        && have.Arguments != want.Arguments
        && have.Arguments.Any(argument => argument.IsNever || argument.Is(TypeMarks.Unconstrained) || Widening.HasLiteral(argument))
            ? have with
            {
                Arguments = want.Arguments,
            }
            : null;

    /// <summary>With type arguments that were inferred from objects fixed: others may now share the instance.</summary>
    public static PhpType Fixed(PhpType type) =>
        type.Single is InstanceAtom { Arguments.Count: > 0 } instance
            ? (
                (PhpType)(
                    instance with
                    {
                        Arguments = instance.Arguments.Map(argument =>
                            argument.Has(Kinds.Instance) ? argument.Unmarked(TypeMarks.Inferred) : argument
                        ),
                    }
                )
            ).WithMarks(type.Marks)
            : type;

    public static IEnumerable<Field> PublicProperties(InstanceAtom instance, IClassHierarchy classes) =>
        classes.FactsOf(instance.Class) is not { } facts
            ? []
            : facts
                .PropertyFields(Modifiers.Public)
                .Select(field => field with { Type = Substitution.For(facts, ArgumentsAs(instance, facts, classes), classes).Apply(field.Type) });

    public static PhpType AsArrayKey(PhpType key) => key.HasMixed ? PhpType.ArrayKey : key;

    private static InstanceAtom WithArgumentsOf(InstanceAtom parent, InstanceAtom child, IClassHierarchy classes) =>
        child.Arguments.Count > 0
            ? child
            : child with
            {
                Arguments = ArgumentsOfSubclass(parent, classes.FactsOf(child.Class)!, new Subtyping(classes)),
            };
}
