using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Assignments
{
    public static PhpType Check(Checker c, Assignment assignment, InlineTags tags)
    {
        if (assignment is { ByReference: true, Value: Variable } && tags.Names(c, assignment.Target))
        {
            c.Report(IssueKind.InvalidDocblock, assignment, "A reference has the type of what it refers to, so @var cannot give it another");
        }
        if (assignment.ByReference)
            return References.Assign(c, assignment);
        if (
            assignment.Target is Variable flag
            && !tags.HasVariables
            && (Conditions.IsTest(assignment.Value) || CallTests.IsPredicate(assignment.Value))
        )
        {
            return AssignTest(c, flag, assignment.Value);
        }

        // A closure may call itself through a reference to the variable that it is being assigned to.
        if (
            assignment is { Target: Variable self, Value: Closure closure }
            && Array.Exists(closure.Uses, use => use.ByReference && use.Variable.Name == self.Name)
        )
        {
            Variables.Bind(c, c.Body.Places.Variable(self.Name), PhpType.Closure);
        }
        // Psalm gives a variable the type of its tag before it looks at the value.
        PhpType type;
        using (c.Issues.Excusing(tags.HasVariables && tags.Names(c, assignment.Target) && Rereads(assignment)))
            type = c.Check(assignment.Value);
        if (type.Kinds == Kinds.Void)
            c.Report(IssueKind.AssignmentToVoid, assignment.Target, $"{c.Quote(assignment.Value)} returns nothing to assign");
        else if (type.IsNever && !tags.HasVariables && !c.Body.IsTrait && assignment.Value is not (Throw or Exit))
            c.Report(IssueKind.NoValue, assignment.Target, "No value can reach this assignment", finer: assignment.Value is not CallExpr);
        if (type.Has(Kinds.Void))
            type = type.Without(Kinds.Void).Or(PhpType.Null);
        type = tags.Override(c, assignment.Target, type, takesUnnamed: true);
        Assign(c, assignment.Target, type, assignment.Value, tags);
        if (assignment.Target is Variable holder)
            ResultTests.NoteDescription(c, holder, assignment.Value);
        return type;
    }

    public static PhpType CheckCompound(Checker c, CompoundAssignment assignment)
    {
        PhpType result =
            assignment.Operator == BinaryOperator.Coalesce
                ? IssetTests.Coalesce(c, assignment.Target, () => c.Check(assignment.Value))
                : Operators.Apply(c, assignment.Operator, assignment.Target, c.Check(assignment.Target), assignment.Value, c.Check(assignment.Value));
        if (result.HasMixed)
            MixedAssignments.Report(c, assignment.Target, result);
        Store(c, assignment.Target, result, assignment.Value);
        return result;
    }

    /// <summary>Checks the parts of a target, then stores a value in it.</summary>
    public static void Assign(Checker c, Expr target, PhpType type, Expr source, InlineTags tags)
    {
        switch (target)
        {
            case ArrayLiteral list:
                Destructuring.Assign(c, list, type, source, tags);
                return;
            case Variable variable:
                if (type.Find<IntAtom>() is { IsLiteral: true } && c.Body.JumpTargets.Exists(loop => loop.Counters.Contains(variable.Name)))
                {
                    c.Report(IssueKind.LoopInvalidation, variable, $"${variable.Name} is the counter of an enclosing for loop");
                }
                if (type.HasMixed && !tags.Names(c, variable))
                    MixedAssignments.Report(c, variable, type);
                break;
            case ArrayFetch fetch:
                if (type.HasMixed && !tags.Names(c, fetch))
                    MixedAssignments.Report(c, fetch, type);
                ArrayWrites.CheckTarget(c, fetch);
                break;
            case PropertyFetch fetch:
                c.Check(fetch.Object);
                if (fetch.Name is Expr name)
                    c.Check(name);
                break;
            case StaticPropertyFetch fetch:
                StaticProperties.Find(c, fetch, isWrite: true, quietly: false);
                break;
            default:
                c.Check(target);
                break;
        }
        Store(c, target, type, source);
    }

    /// <summary>Stores a value in a target whose parts have been checked.</summary>
    /// <param name="isPartial">The value is the old one with one element changed.</param>
    public static void Store(Checker c, Expr target, PhpType type, Expr source, bool isPartial = false)
    {
        Recursion.Guard();
        switch (target)
        {
            case Variable variable when isPartial:
                Variables.Update(c, c.Body.Places.Variable(variable.Name), type);
                break;
            case Variable variable:
                Variables.Write(c, variable, type, buildsOnOld: c.Body.Discarded is CompoundAssignment compound && compound.Target == target);
                break;
            case ArrayFetch fetch:
                ArrayWrites.Store(c, fetch, type, source, isPartial);
                break;
            case PropertyFetch fetch:
                PropertyWrites.Store(c, fetch, type, isPartial ? fetch : source, isPartial);
                break;
            case StaticPropertyFetch fetch:
                StaticProperties.Store(c, fetch, type, isPartial ? fetch : source);
                break;
        }
        c.Model.Record(target, type);
    }

    public static void Unset(Checker c, Expr target)
    {
        if (target is not Variable)
            c.CheckQuietly(target);
        if (target is ArrayFetch { Index: { } index } fetch && c.TypeOf(fetch.Array).Has(Kinds.Array) && c.PlaceOf(fetch.Array) is { } container)
        {
            PhpType key = ArrayOperations.AsKey(c.TypeOf(index));
            // The quiet read has added a null for a container that is itself a missing element.
            PhpType held = c.Flow[container]?.Type ?? c.TypeOf(fetch.Array).Without(fetch.Array is ArrayFetch ? Kinds.Null : Kinds.None);
            PhpType rest = held.Map(atom => atom is ArrayAtom array ? ArrayOperations.Unset(array, key) : (PhpType?)null);
            if (container.Kind != PlaceKind.Variable || c.Flow[container] is { MayBeUnset: false })
                Variables.Update(c, container, rest);
            Narrowing.RefineContainer(c, c.Flow, container, rest, exists: false);
        }
        Expr root = target;
        while (root is ArrayFetch element && !c.TypeOf(element.Array).IsOnly(Kinds.AnyObject))
            root = element.Array;
        if (root is PropertyFetch property)
            PropertyWrites.CheckChange(c, property);
        if (c.PlaceOf(target) is { } place)
            References.Break(c, place);
    }

    private static bool Rereads(Assignment assignment) =>
        assignment.Target is Variable target && new[] { assignment.Value }.Find<Variable>().Exists(each => each.Name == target.Name);

    /// <summary>A stored test keeps its meaning: testing the variable later narrows as the test itself would.</summary>
    private static PhpType AssignTest(Checker c, Variable flag, Expr test)
    {
        Branches branches = Conditions.Check(c, test, new Site(test) { IsValue = true });
        Place place = c.Body.Places.Variable(flag.Name);
        foreach (
            (FlowState flow, Assertion outcome) in (ReadOnlySpan<(FlowState, Assertion)>)
                [(branches.True, Assertion.Truthy), (branches.False, Assertion.Truthy.Opposite)]
        )
        {
            flow.Clauses = Clauses.Add(Clauses.Forget(flow.Clauses, place), new Fact(place, outcome, PhpType.Bool));
        }
        Fact[][] implied = [.. Implied(c, place, branches, outcome: true), .. Implied(c, place, branches.Swapped, outcome: false)];
        c.Flow = c.Join(branches.True, branches.False);
        Fact[][] learnt = Clauses.Add(c.Flow.Clauses, implied);
        Assign(c, flag, c.TypeOf(test), test, InlineTags.None);
        c.Flow.Clauses = learnt;
        return c.TypeOf(test);
    }

    /// <summary>For each place that the test narrows: the flag has the other outcome, or the place has that type.</summary>
    private static IEnumerable<Fact[]> Implied(Checker c, Place flag, Branches branches, bool outcome) =>
        from place in c.Body.Places.All
        let known = branches.True[place]
        where known is { MayBeUnset: false, Type: { IsNever: false, HasMixed: false } } && !place.DependsOn(flag)
        let other = branches.False[place]
        where other != known && (other is null || !c.Types.IsSubtype(other.Type, known.Type))
        select new Fact[]
        {
            new(flag, Assertion.Truthy with { Negated = outcome }, PhpType.Bool),
            new(place, new Assertion(Claim.IsType, known.Type), known.Type),
        };
}
