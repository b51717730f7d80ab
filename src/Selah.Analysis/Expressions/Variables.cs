using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Variables
{
    public static PhpType Read(Checker c, Variable variable, bool quietly)
    {
        Place place = c.Body.Places.Variable(variable.Name);
        Binding? binding = c.Flow[place];
        if (variable.Name == Known.This)
            return ReadThis(c, variable, binding, quietly);
        if (variable.Name.Text is ['_', ..] or "GLOBALS" && Globals.Superglobal(c, variable.Name) is { } superglobal)
        {
            Effects.Require(c, Purity.Impure, IssueKind.ImpureGlobalVariable, variable, "use the superglobal ", place);
            if (binding is not { MayBeUnset: false })
                c.Flow[place] = binding = new Binding(superglobal);
        }
        if (binding is { MayBeUnset: false })
            return binding.Type;
        if (quietly && (binding is not null || c.Body.Function is null))
            return IfSet(c, binding);
        if (variable.Name.Text == "http_response_header")
            return ArrayAtom.ListOf(PhpType.NonFalsyString);
        if (c.Body.HasUnknownVariables)
            return PhpType.Mixed;

        bool global = c.Body.Function is null;
        if (binding is null)
            c.Report(
                global ? IssueKind.UndefinedGlobalVariable : IssueKind.UndefinedVariable,
                variable,
                $"{place} is never assigned before this point{Hints.Variable(c, variable.Name)}",
                place
            );
        else
            c.Report(
                global ? IssueKind.PossiblyUndefinedGlobalVariable : IssueKind.PossiblyUndefinedVariable,
                variable,
                $"{place} is not assigned on every path to this point",
                place,
                finer: c.Body.UndefinedVariables?.Contains(place) == true
            );
        if (binding is null && !c.Body.InLoop)
            (c.Body.UndefinedVariables ??= []).Add(place);
        if (binding is not null && global)
            c.Flow[place] = new Binding(PhpType.Mixed);
        return binding is null || binding.State.HasFlag(BindingState.MaybeUndefined) ? PhpType.Mixed : binding.Type;
    }

    /// <param name="buildsOnOld">As <c>.=</c> does, which shows that the author knows what the variable holds.</param>
    public static void Write(Checker c, Variable variable, PhpType type, bool buildsOnOld)
    {
        Place place = c.Body.Places.Variable(variable.Name);
        if (variable.Name == Known.This)
            c.Report(IssueKind.InvalidScope, variable, "$this cannot be assigned");
        if (!buildsOnOld && c.Flow[place]?.State.HasFlag(BindingState.StrayReference) == true && !c.Body.Volatile.Contains(place))
        {
            c.Report(
                IssueKind.ReferenceReusedFromConfusingScope,
                variable,
                $"{place} may still be a reference from an earlier loop or branch; unset it first",
                finer: c.Body.InLoop
            );
        }
        if (c.Body.Constraints.TryGetValue(place, out PhpType? required))
        {
            if (c.Body.Function?.Signature.Find(variable.Name) is not null)
                Effects.Require(
                    c,
                    Purity.Impure,
                    IssueKind.ImpureByReferenceAssignment,
                    variable,
                    "assign to the reference ",
                    place,
                    finer: c.Body.Discarded is CallExpr
                );
            else if (!type.HasMixed && !c.Types.Fits(type, required))
                c.Report(IssueKind.ReferenceConstraintViolation, variable, $"{place} must stay {required}, but is given {type}");
        }
        bool wasTested = Clauses.HasFactAbout(c.Flow.Clauses, place);
        Bind(c, place, Generics.Fixed(type));
        if (wasTested && Truthiness.Of(type) is { } truthy)
            c.Flow.Clauses = Clauses.Add(c.Flow.Clauses, new Fact(place, Assertion.Truthy with { Negated = !truthy }, type));
    }

    /// <summary>Gives a place a new value.</summary>
    public static void Bind(Checker c, Place place, PhpType type)
    {
        var binding = new Binding(type);
        c.Flow.Replace(place, binding);
        Publish(c, place, binding);
    }

    /// <summary>Changes a place's type after a write to one of its parts; what is known of the other parts stays.</summary>
    public static void Update(Checker c, Place place, PhpType type)
    {
        var binding = new Binding(type);
        c.Flow[place] = binding;
        c.Flow.Clauses = Clauses.ForgetWhole(c.Flow.Clauses, place);
        Publish(c, place, binding);
    }

    /// <summary>A function's variable that is set at all has what some path gave it. A global may have been set by any file.</summary>
    private static PhpType IfSet(Checker c, Binding? binding) =>
        binding is null || binding.Type.HasMixed ? PhpType.Mixed
        : !binding.State.HasFlag(BindingState.MaybeUndefined) ? binding.Type.Or(PhpType.Null)
        : c.Body is { Function: not null, HasUnknownVariables: false } ? binding.Type.Or(PhpType.Null).AsDeduced()
        : PhpType.Mixed;

    private static void Publish(Checker c, Place place, Binding binding)
    {
        foreach (List<(Place, Binding)> writes in c.Body.TryWrites)
            writes.Add((place, binding));
        foreach (Place alias in References.AliasesOf(c.Flow, place))
            c.Flow.Replace(alias, binding);
    }

    private static PhpType ReadThis(Checker c, Variable variable, Binding? binding, bool quietly)
    {
        Effects.Require(c, Purity.ReadsSelf, IssueKind.ImpureVariable, variable, "use $this");
        if (binding is not null)
            return binding.Type;
        if (!quietly)
        {
            c.Report(IssueKind.InvalidScope, variable, "There is no $this outside an instance method", finer: c.Body.FirstStrayThis < variable.Start);
            c.Body.FirstStrayThis ??= variable.Start;
        }
        return ClassNames.Unresolved;
    }
}
