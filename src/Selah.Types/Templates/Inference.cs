using Selah.Syntax;

namespace Selah.Types;

/// <summary>
/// Infers templates at a call by matching each parameter's type against its argument's. Values that flow in are lower
/// bounds, and their union is the answer. What callbacks accept are upper bounds, whose intersection is used when no value flows in.
/// </summary>
public sealed class Inference(IReadOnlyList<TemplateParameter> templates, Subtyping subtyping)
{
    private const int DeepestMatch = 12;

    private readonly PhpType?[] _lower = new PhpType?[templates.Count],
        _upper = new PhpType?[templates.Count];

    // What an invariant type argument fixes, and what a template gets when the other members of its union took everything.
    private readonly PhpType?[] _exact = new PhpType?[templates.Count],
        _fallback = new PhpType?[templates.Count];
    private int _depth;

    public void Match(PhpType declared, PhpType actual) => Match(declared, actual, flowsIn: true);

    /// <summary>A template that nothing constrains becomes <paramref name="unconstrained"/>, or else its bound.</summary>
    public Substitution Solve(Func<TemplateParameter, PhpType?>? unconstrained = null)
    {
        var solution = new Substitution(subtyping.Classes);
        for (int i = 0; i < templates.Count; i++)
        {
            PhpType bound = Substitution.ToBounds(solution.Apply(templates[i].Atom.Bound), subtyping.Classes);
            PhpType? found =
                _lower[i] is { IsNever: true } && _upper[i] is not null ? _upper[i] : _exact[i] ?? _lower[i] ?? _upper[i] ?? _fallback[i];
            PhpType type = found is null ? unconstrained?.Invoke(templates[i]) ?? templates[i].Default ?? bound : WithinBound(found, bound);
            solution.Bind(templates[i].Atom.Id, type.WithMarks((type.Marks & ~TypeMarks.Unshared) | TypeMarks.Inferred));
        }
        return solution;
    }

    /// <summary>A generic callable as it will be when given the parameters of <paramref name="usedAs"/>.</summary>
    public static CallableAtom Instantiate(CallableAtom generic, CallableAtom? usedAs, Subtyping subtyping)
    {
        var inference = new Inference(generic.Templates, subtyping);
        for (int i = 0; i < (usedAs?.Parameters.Count ?? 0); i++)
            if (generic.ParameterAt(i) is { } takes)
                inference.Match(takes.Type, usedAs!.Parameters[i].Type);
        return (CallableAtom)inference.Solve().Apply(generic with { Templates = [] }).Single!;
    }

    /// <summary>What lies outside the bound is dropped, so that checking the argument against the solution reports it.</summary>
    private PhpType WithinBound(PhpType found, PhpType bound) =>
        bound.HasMixed ? found
        : found.Where(atom => subtyping.Fits(atom, bound, out Misfit misfit) && misfit == Misfit.None) is { } within
        && (found.IsNever || !within.IsNever)
            ? within
        : bound;

    private int IndexOf(Atom atom)
    {
        if (atom is not TemplateAtom template)
            return -1;
        for (int i = 0; i < templates.Count; i++)
            if (templates[i].Atom.Id == template.Id)
                return i;
        return -1;
    }

    private void Match(PhpType declared, PhpType actual, bool flowsIn)
    {
        Recursion.Guard();
        if (!declared.IsOpen || _depth > DeepestMatch)
            return;
        _depth++;
        foreach (Atom atom in declared.Atoms)
        {
            if (!atom.IsOpen)
                continue;
            if (IndexOf(atom) is >= 0 and int index)
                Constrain(index, (TemplateAtom)atom, declared, actual, flowsIn);
            else
                foreach (Atom given in (atom is IntersectableAtom { Kind: Kinds.Template } ? actual : actual.Erased()).Atoms)
                    MatchAtom(atom, given, flowsIn, isAlone: declared.Atoms.Count == 1);
            if (atom is IntersectableAtom both)
                foreach (Atom side in both.Also)
                    Match(side, actual, flowsIn);
        }
        _depth--;
    }

    private void Constrain(int index, TemplateAtom template, PhpType declared, PhpType actual, bool flowsIn)
    {
        // In `T|null` or `T|list<T>`, T is only what the other members do not take.
        if (declared.Atoms.Count > 1)
        {
            PhpType others = Substitution.ToBounds(declared.Where(atom => IndexOf(atom) < 0), subtyping.Classes);
            PhpType rest = actual.Where(atom =>
                atom.Kind == Kinds.Mixed
                || others.IsNever
                || !(subtyping.IsSubtype(atom, others) || (atom is CallableAtom && others.Has(Kinds.Callable | Kinds.Closure)))
            );
            if (rest.IsNever && !actual.IsNever)
            {
                if (template.Bound.HasMixed && (actual.Kinds == Kinds.Null || !declared.Where(atom => IndexOf(atom) < 0).IsOpen))
                    _fallback[index] = actual;
                return;
            }
            actual = rest;
        }
        if (flowsIn)
            _lower[index] = _lower[index]?.Or(actual, subtyping.Classes) ?? actual;
        else if (!actual.HasMixed)
            _upper[index] = _upper[index] is { } upper && subtyping.Intersect(upper, actual) is { IsNever: false } both ? both : actual;
        Match(template.Bound, actual, flowsIn);
    }

    private void MatchAtom(Atom declared, Atom actual, bool flowsIn, bool isAlone)
    {
        IClassHierarchy classes = subtyping.Classes;
        switch (declared)
        {
            case ArrayAtom array when actual is ArrayAtom given:
                foreach (Field field in array.Fields)
                    Match(field.Type, given.Find(field.Key)?.Type ?? given.RestValue, flowsIn);
                if (array.RestKey.IsOpen)
                    Match(array.RestKey, given.KeyRange, flowsIn);
                if (array.RestValue.IsOpen)
                    Match(array.RestValue, given.Values, flowsIn);
                break;
            case ArrayAtom array when actual.Kind == Kinds.Mixed:
                Match(array.RestKey, PhpType.ArrayKey, flowsIn);
                Match(array.RestValue, PhpType.Mixed, flowsIn);
                break;
            case IterableAtom iterable when Generics.Iterated(actual, classes) is var (key, value):
                Match(iterable.Key, key, flowsIn);
                Match(iterable.Value, value, flowsIn);
                break;
            case InstanceAtom instance when actual is IntersectableAtom given:
                foreach (Atom side in given.Sides)
                    MatchArguments(instance, side, flowsIn);
                break;
            case ObjectAtom shape:
                IEnumerable<Field> known = actual is InstanceAtom owner
                    ? Generics.PublicProperties(owner, classes)
                    : (actual as ObjectAtom)?.Properties ?? [];
                foreach (Field field in known)
                    Match(shape.Properties.FirstOrDefault(each => each.Key == field.Key).Type ?? PhpType.Never, field.Type, flowsIn);
                break;
            case ClassStringAtom { Of: { } of } when actual is ClassStringAtom given:
                Match(
                    of,
                    given.Of is TemplateAtom { Bound.HasMixed: true } unbounded ? unbounded with { Bound = PhpType.Object }
                        : given.Of is InstanceAtom closure && closure.Is(Known.Closure.Folded) ? PhpType.Closure
                        : given.Of ?? ObjectAtom.Any,
                    flowsIn
                );
                break;
            case ClassStringAtom { Of: { } of }
                when actual is StringAtom { Value: { } text } && classes.FactsOf(Name.Of(text.TrimStart('\\'))) is { } named:
                Match(of, PhpType.Of(named.Name), flowsIn);
                break;
            case ClassStringAtom { Of: TemplateAtom { Bound.HasMixed: true } unnamed } when isAlone && IndexOf(unnamed) is >= 0 and int index:
                _fallback[index] ??= PhpType.Object;
                break;
            case CallableAtom callable when (actual as CallableAtom ?? classes.SignatureOf(actual)) is { } given:
                if (given.Templates.Count > 0)
                    given = Instantiate(given, Solve().Apply(callable).Single as CallableAtom, subtyping);
                for (int i = 0; i < callable.Parameters.Count; i++)
                {
                    if (given.ParameterAt(i) is { } takes)
                        Match(callable.Parameters[i].Type, takes.Type, !flowsIn);
                }
                Match(callable.Return!, given.Return is { Kinds: Kinds.Void } ? PhpType.Null : given.Return ?? PhpType.Mixed, flowsIn);
                break;
        }
    }

    private void MatchArguments(InstanceAtom declared, Atom actual, bool flowsIn)
    {
        Seq<PhpType> arguments = actual switch
        {
            InstanceAtom instance => Generics.ArgumentsAs(instance, declared.Class, subtyping.Classes),
            IterableAtom iterable when declared.Is(Known.Traversable.Folded) => [iterable.Key, iterable.Value],
            _ => [],
        };
        for (int i = 0; i < Math.Min(arguments.Count, declared.Arguments.Count); i++)
        {
            Match(declared.Arguments[i], arguments[i], flowsIn);
            bool isFixed =
                flowsIn
                && arguments[i].IsOnly(Kinds.Instance)
                && !arguments[i].Is(TypeMarks.Inferred)
                && subtyping.Classes.FactsOf(declared.Class)?.Templates.ElementAtOrDefault(i)?.Variance == Variance.Invariant;
            if (isFixed && declared.Arguments[i].Single is { } argument && IndexOf(argument) is >= 0 and int index)
                _exact[index] ??= arguments[i];
        }
    }
}
