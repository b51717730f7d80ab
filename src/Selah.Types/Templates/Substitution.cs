using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Types;

/// <summary>Replaces templates and <c>static</c> throughout a type, and computes the derived types that this settles.</summary>
public sealed class Substitution(IClassHierarchy classes)
{
    // Most calls bind nothing.
    private List<(TemplateId Id, PhpType Type)>? _bindings;

    /// <summary>What <c>static</c> becomes; null leaves it.</summary>
    public PhpType? Static { get; set; }

    /// <summary>Templates that have no binding become their bounds.</summary>
    private bool ErasesRest { get; init; }

    public static Substitution For(IClassFacts owner, Seq<PhpType> arguments, IClassHierarchy classes)
    {
        var substitution = new Substitution(classes);
        substitution.Bind(owner.Templates, arguments);
        return substitution;
    }

    public static PhpType ToBounds(PhpType type, IClassHierarchy classes) =>
        type.IsOpen ? new Substitution(classes) { ErasesRest = true }.Apply(type) : type;

    public void Bind(TemplateId id, PhpType type) => (_bindings ??= []).Add((id, type));

    public void Bind(IReadOnlyList<TemplateParameter> templates, Seq<PhpType> arguments)
    {
        for (int i = 0; i < Math.Min(templates.Count, arguments.Count); i++)
            Bind(templates[i].Atom.Id, arguments[i]);
    }

    /// <summary>Adds the other's bindings, so that both apply in one pass and neither rewrites the other's results.</summary>
    public void Include(Substitution other)
    {
        if (other._bindings is not null)
            (_bindings ??= []).AddRange(other._bindings);
        Static ??= other.Static;
    }

    public PhpType Apply(PhpType type) => type.IsOpen ? type.Map(atom => atom.IsOpen ? Replace(atom) : null) : type;

    private PhpType? Lookup(TemplateId id)
    {
        foreach ((TemplateId bound, PhpType type) in CollectionsMarshal.AsSpan(_bindings))
            if (bound == id)
                return type;
        return null;
    }

    private PhpType Replace(Atom atom)
    {
        Recursion.Guard();
        return atom switch
        {
            IntersectableAtom { Also.Count: > 0 } both => both.Sides.Select(Replace).Aggregate(Conjoin),
            TemplateAtom template => Lookup(template.Id) ?? (ErasesRest ? Apply(template.Bound) : template with { Bound = Apply(template.Bound) }),
            InstanceAtom { IsStatic: true } instance when Static is not null => instance.Arguments.Count == 0
                ? Static
                : Static.Map(late =>
                    late is InstanceAtom own
                    && (own.Is(instance.Class.Folded) || classes.FactsOf(own.Class)?.Templates.Count == instance.Arguments.Count)
                        ? (PhpType)(own with { Arguments = instance.Arguments.Map(Apply) })
                        : null
                ),
            InstanceAtom instance => instance with { Arguments = instance.Arguments.Map(Apply) },
            ArrayAtom array => ReplaceIn(array),
            IterableAtom iterable => new IterableAtom(Apply(iterable.Key), Apply(iterable.Value)),
            ObjectAtom shape => shape with { Properties = shape.Properties.Map(field => field with { Type = Apply(field.Type) }) },
            ClassStringAtom { Of: { } of } name => Replace(of)
                .WithMarks(TypeMarks.None)
                .Map(each =>
                    each switch
                    {
                        InstanceAtom instance => name with { Of = instance with { EnumCase = null }, IsExact = name.IsExact && !ErasesRest },
                        TemplateAtom => name with { Of = each },
                        _ => each.Kind == Kinds.Closure ? name with { Of = new InstanceAtom(Known.Closure) } : PhpType.ClassString,
                    }
                ),
            CallableAtom callable => callable with
            {
                Parameters = callable.Parameters.Map(parameter => parameter with { Type = Apply(parameter.Type) }),
                Return = Apply(callable.Return!),
            },
            DerivedAtom { How: Derivation.Conditional } conditional => Decide(conditional),
            DerivedAtom derived => Derivations.Evaluate(derived with { Operands = derived.Operands.Map(Apply) }, classes),
            _ => atom,
        };
    }

    private ArrayAtom ReplaceIn(ArrayAtom array)
    {
        if (array.MappedClass is not null)
            return array;
        if (TaggedShapes.Map(array, variant => Apply(variant))?.Single is ArrayAtom tagged)
            return tagged;
        ArrayAtom replaced = array.MapValues(Apply) with { RestKey = Generics.AsArrayKey(Apply(array.RestKey)) };
        if (!replaced.RestValue.IsNever && !replaced.RestKey.IsNever)
            return replaced;
        return replaced.IsShape ? replaced with { RestKey = PhpType.Never, RestValue = PhpType.Never } : ArrayAtom.Empty;
    }

    private PhpType Conjoin(PhpType a, PhpType b) =>
        !(a.Has(Kinds.Template) || b.Has(Kinds.Template)) && new Subtyping(classes).Intersect(a, b) is { IsNever: false } both ? both
        : a.Single is IntersectableAtom left && b.Single is { } right ? left.And(right)
        : a;

    private PhpType Decide(DerivedAtom conditional)
    {
        PhpType subject = Apply(conditional.Operands[0]),
            test = Apply(conditional.Operands[1]);
        TemplateId? id = (conditional.Operands[0].Single as TemplateAtom)?.Id;
        // A parameter that has only got another name is as open as it was.
        if (id is not null && Lookup(id.Value) is null or { Single: TemplateAtom { Name.Text: ['$', ..] } } && !ErasesRest)
            return conditional with { Operands = conditional.Operands.Map(Apply) };

        var subtyping = new Subtyping(classes);
        if (subject.IsNever)
            return Apply(conditional.Operands[2]);
        PhpType failing = subject.Where(atom => !subtyping.IsSubtype(atom, test));
        PhpType passing = subject.Where(atom => subtyping.Overlaps(atom, test));
        return Branch(passing, conditional.Operands[2]).Or(Branch(failing, conditional.Operands[3]), classes);

        PhpType Branch(PhpType narrowed, PhpType result)
        {
            if (narrowed.IsNever)
                return narrowed;
            if (id is null || !result.IsOpen)
                return Apply(result);
            var inner = new Substitution(classes) { ErasesRest = ErasesRest };
            inner.Bind(id.Value, narrowed);
            inner.Include(this);
            return inner.Apply(result);
        }
    }
}
