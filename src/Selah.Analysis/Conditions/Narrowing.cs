using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Applies assertions to the flow, and reports those whose outcome the types already settle.</summary>
internal static class Narrowing
{
    /// <summary>Splits the flow on whether the assertion holds of an expression that has been checked.</summary>
    public static Branches Test(Checker c, Expr subject, Assertion assertion, Site site)
    {
        Place? place = c.PlaceOf(subject);
        PhpType type = TypeIn(c, c.Flow, place, subject);
        if (place?.Kind == PlaceKind.MethodResult && c.Flow[place] is not null)
            site = site with { IsFinerPoint = true };
        PhpType ifTrue = c.Narrower.Apply(type, assertion),
            ifFalse = c.Narrower.Apply(type, assertion.Opposite);
        if ((ifTrue.IsNever || ifFalse.IsNever) && place is not null && c.Body.Volatile.Contains(place))
            (ifTrue, ifFalse) = (ifTrue.IsNever ? assertion.Type ?? type : ifTrue, ifFalse.IsNever ? PhpType.Mixed : ifFalse);
        if (!site.IsQuiet && !type.IsNever && !(place is not null && c.Flow[place] is { MayBeUnset: true }))
        {
            if (ifTrue.IsNever || ifFalse.IsNever)
                ReportKnown(c, subject, type, assertion, holds: !ifTrue.IsNever, site);
            else if (place is { Kind: PlaceKind.Variable } && !site.IsValue)
                ReportRepeated(c, new Fact(place, assertion, type), site);
        }
        Branches branches = Branches.Split(c);
        Apply(c, branches.True, subject, place, new(assertion, type, ifTrue));
        Apply(c, branches.False, subject, place, new(assertion.Opposite, type, ifFalse));
        return branches;
    }

    /// <summary>Narrows one state, silently.</summary>
    public static void Assume(Checker c, FlowState flow, Expr subject, Assertion assertion)
    {
        Recursion.Guard();
        Place? place = c.PlaceOf(subject);
        PhpType type = TypeIn(c, flow, place, subject);
        Apply(c, flow, subject, place, new(assertion, type, c.Narrower.Apply(type, assertion)));
    }

    public static void Assume(Checker c, FlowState flow, Fact fact)
    {
        PhpType type = flow[fact.Place]?.Type ?? fact.Before;
        Bind(c, flow, fact.Place, new(fact.Assertion, type, c.Narrower.Apply(type, fact.Assertion)));
    }

    /// <summary>Notes that what has just been learnt of the subject took a step of reasoning that Psalm does not take.</summary>
    public static void MarkDeduced(Checker c, FlowState flow, Expr subject, TypeMarks more = TypeMarks.None)
    {
        if (c.PlaceOf(subject) is { } place && flow[place] is { Type: { IsNever: false, HasMixed: false } type } known)
            flow[place] = new Binding(type.Marked(TypeMarks.Deduced | more), known.State, known);
    }

    public static void ReportKnown(Checker c, Expr subject, PhpType type, Assertion assertion, bool holds, Site site)
    {
        // What a trait's code finds in one class may differ in the next.
        if (c.Body.IsTrait)
            return;
        bool passes = holds != site.IsNegated;
        if (passes && site.AllowsCertainty)
            return;
        IssueKind issue =
            passes ? (type.FromDocblock ? IssueKind.RedundantConditionGivenDocblockType : IssueKind.RedundantCondition)
            : type.FromDocblock ? IssueKind.DocblockTypeContradiction
            : (assertion.Type?.Kinds == Kinds.Null && !holds) || (assertion.Claim == Claim.Set && holds) ? IssueKind.TypeDoesNotContainNull
            : IssueKind.TypeDoesNotContainType;
        string outcome = holds != assertion.Negated ? "always" : "never",
            source = type.FromDocblock ? " by its docblock" : "";
        c.Report(
            issue,
            site.Whole ?? site.Span,
            $"{c.Quote(subject)} is {type}{source}, so it is {outcome} {assertion with { Negated = false }}",
            finer: type.IsDeduced || site.IsFinerPoint || (passes && site.ExcusesCertainty) || IsBeyondPsalm(subject, type, assertion, holds, site)
        );
        // Baselines and suppressions have a needless test for null on the operand as well.
        if (passes && site.Whole is not null && assertion is { Claim: Claim.Identical, Type.Kinds: Kinds.Null } && !type.FromDocblock)
            c.Report(issue, site.Span, $"{c.Quote(subject)} is {outcome} null", finer: type.IsDeduced);
    }

    /// <summary>Tests whose outcome Psalm does not work out, though the declarations settle it.</summary>
    private static bool IsBeyondPsalm(Expr subject, PhpType type, Assertion assertion, bool holds, Site site) =>
        type.Has(Kinds.Template)
        || type.Kinds == Kinds.Callable
        || (assertion.Claim == Claim.Identical && (type.IsIntersection || assertion.Type is { IsIntersection: true }))
        || assertion.Claim switch
        {
            Claim.IsType => subject is Assignment ? site.IsNegated : subject is CallExpr && !holds,
            Claim.Identical => type.Kinds is Kinds.Mixed or Kinds.Scalar || (type.Kinds == Kinds.Null && holds && !site.IsNegated),
            Claim.AtLeast => holds && !site.IsNegated && type.Single is IntAtom { IsLiteral: false } range && range.Min == assertion.Number,
            Claim.CountExactly => holds,
            _ => false,
        };

    /// <summary>Whether the test alone gives the type. What is narrower than the test, as any array may be, still rests on the docblock.</summary>
    private static bool TellsNoMore(PhpType narrowed, PhpType tested) =>
        narrowed.Single is InstanceAtom instance
            ? tested.Find<InstanceAtom>()?.Class == instance.Class
            : !narrowed.Has(Kinds.Array | Kinds.Resource) && narrowed.Equals(tested);

    private readonly record struct Outcome(Assertion Assertion, PhpType Before, PhpType After);

    private static PhpType TypeIn(Checker c, FlowState flow, Place? place, Expr subject) =>
        Derivations.Flatten(
            place is not null && flow[place] is { } known && (known.State & BindingState.MaybeUndefined) == 0 ? known.Type : c.TypeOf(subject),
            c.Types
        );

    private static void ReportRepeated(Checker c, Fact fact, Site site)
    {
        if (fact.Assertion.Claim is not (Claim.Truthy or Claim.IsType) && !Narrower.IsOneValue(fact.Assertion.Type ?? PhpType.Mixed))
            return;
        foreach (Fact[] clause in c.Flow.Clauses)
        {
            if (clause is not [var known] || !(known.SameAs(fact) || known.Contradicts(fact)))
                continue;
            bool passes = known.SameAs(fact) != site.IsNegated;
            if (!(passes && site.AllowsCertainty))
                c.Report(
                    passes ? IssueKind.RedundantCondition : IssueKind.ParadoxicalCondition,
                    site.Whole ?? site.Span,
                    $"An earlier condition has shown that {fact.Place} is {known.Assertion}",
                    finer: known.Before.IsDeduced
                        || known.Before.IsNullable
                        || site.IsOperand
                        || site.IsFinerPoint
                        || (passes && site.ExcusesCertainty)
                );
            return;
        }
    }

    private static void Apply(Checker c, FlowState flow, Expr subject, Place? place, Outcome outcome)
    {
        if (place is not null)
            Bind(c, flow, place, outcome);
        if (outcome.Before.IsNullable && !outcome.After.IsNullable)
            AssumeChainRan(c, flow, subject, isDeduced: outcome.Assertion is { Claim: Claim.Identical, Negated: false });
        if (subject is Binary { Operator: BinaryOperator.Coalesce } coalesce && c.Narrower.Apply(c.TypeOf(coalesce.Right), outcome.Assertion).IsNever)
        {
            // The fallback would have failed the test, so the left side is set and passed it.
            IssetTests.AssumeSet(c, flow, coalesce.Left);
            Assume(c, flow, coalesce.Left, outcome.Assertion);
            if (outcome.Assertion is { Claim: Claim.AtLeast } or { Claim: not (Claim.Set or Claim.Truthy), Negated: false })
                MarkDeduced(c, flow, coalesce.Left);
        }
    }

    /// <summary>If a <c>?-></c> chain gave something other than null, none of its receivers was null.</summary>
    private static void AssumeChainRan(Checker c, FlowState flow, Expr link, bool isDeduced)
    {
        for (Expr? current = link; current is not null;)
        {
            (Expr? receiver, bool nullsafe) = current switch
            {
                PropertyFetch fetch => (fetch.Object, fetch.Nullsafe),
                MethodCall call => (call.Object, call.Nullsafe),
                ArrayFetch fetch => (fetch.Array, false),
                Assignment assignment => (assignment.Value, false),
                _ => ((Expr?)null, false),
            };
            if (nullsafe)
                Assume(c, flow, receiver!, Assertion.Set);
            if (nullsafe && isDeduced)
                MarkDeduced(c, flow, receiver!);
            current = receiver;
        }
    }

    private static void Bind(Checker c, FlowState flow, Place place, Outcome outcome)
    {
        Recursion.Guard();
        (Assertion assertion, PhpType before, PhpType after) = outcome;

        // A docblock may be wrong, and then the code under the test does run.
        if (after.IsNever && before.Is(TypeMarks.FromDocblock | TypeMarks.Deduced))
        {
            after =
                assertion is { Claim: Claim.IsType, Negated: false, Type: { } tested } ? tested.Marked(tested.IsNullable ? TypeMarks.Excused : 0)
                : before.Has(Kinds.Template | Kinds.ClassString) ? before
                : after;
        }

        bool isProven =
            (assertion is { Claim: Claim.IsType, Negated: false } && TellsNoMore(after, assertion.Type!))
            || (assertion is { Claim: Claim.Truthy, Negated: false } && after.IsOnly(Kinds.String | Kinds.Array));
        if (before.HasMixed || (isProven && !ReferenceEquals(before, after)))
            after = after
                .Unmarked(TypeMarks.FromDocblock)
                .Marked(before.FromDocblock && !before.HasMixed && assertion.Claim == Claim.Truthy ? TypeMarks.Deduced : 0);
        if (before.HasMixed && assertion is { Claim: Claim.IsType, Negated: false, Type.IsDeduced: true })
            after = after.Marked(TypeMarks.Deduced);
        bool provesDefined =
            !after.Has(Kinds.Null | Kinds.Mixed)
            || (!assertion.Negated && assertion.Claim is Claim.Set or Claim.Truthy or Claim.IsType && assertion.Type?.IsNullable != true);
        Binding? old = flow[place];
        if (old is null && place.Kind == PlaceKind.Variable && !provesDefined)
            return;
        old ??= new Binding(before);
        BindingState state = provesDefined ? old.State & BindingState.StrayReference : old.State;
        Binding narrowed = flow[place] = ReferenceEquals(after, old.Type) && state == old.State ? old : new Binding(after, state, old);
        foreach (Place alias in References.AliasesOf(flow, place))
            flow[alias] = narrowed;
        if (place.Kind == PlaceKind.Element && !after.IsNever && narrowed != old)
            RefineContainer(c, flow, place, after, provesDefined);

        Fact[][] earlier = flow.Clauses;
        flow.Clauses = Clauses.Add(earlier, new Fact(place, assertion, before));
        foreach (Fact[] clause in earlier)
            if (clause.Length > 1 && Clauses.Mentions(clause, place))
                Propagate(c, flow, clause);
    }

    /// <summary>What is learnt of <c>$a['k']</c> is also a fact about the shape of <c>$a</c>.</summary>
    public static void RefineContainer(Checker c, FlowState flow, Place element, PhpType value, bool exists)
    {
        Recursion.Guard();
        if (
            element is not { Kind: PlaceKind.Element, Parent: { } parent }
            || flow[parent] is not { } container
            || container.Type.Find<ArrayAtom>() is not { } array
        )
            return;
        if (array.Variants.Count > 0 && TaggedShapes.Having(array, element.Key, value, c.Types) is var picked && !picked.Equals(array))
            flow[parent] = container = new Binding(WithArray(container.Type, array = picked), container.State, container);
        if (array.Variants.Count > 0)
            return;
        Field? field = array.Find(element.Key);
        // A null may only stand for the key's being absent.
        if (field is { Type: var held } && !held.Erased().Has(Kinds.Null | Kinds.Mixed) && value.Atoms.Count > 1)
            value = value.Without(Kinds.Null);
        if (array.MappedClass is not null || (field is null && (array.IsSealed || !exists)))
            return;
        if (
            exists
            && array.IsList
            && element.Key is { IsInt: true, Number: >= 0 }
            && Counts.AtLeast(array, element.Key.Number + 1).Single is ArrayAtom longer
        )
            array = longer;
        if (array.IsList && array.IndexOf(element.Key) < 0 && element.Key != new ArrayKey(array.Fields.Count))
            return;
        PhpType type = WithArray(container.Type, array.WithField(new Field(element.Key, value, !exists && field!.Value.IsOptional)));
        flow[parent] = new Binding(type, container.State, container);
        RefineContainer(c, flow, parent, type, exists);
    }

    private static PhpType WithArray(PhpType type, ArrayAtom array) => type.Map(atom => atom.Kind == Kinds.Array ? array : (PhpType?)null);

    /// <summary>When all but one fact of a clause have been ruled out, the last one holds.</summary>
    private static void Propagate(Checker c, FlowState flow, Fact[] clause)
    {
        Fact[] open = Array.FindAll(clause, fact =>
            !c.Narrower.Apply(flow[fact.Place]?.Type ?? fact.Before, fact.Assertion).IsNever && !Clauses.Settle(flow.Clauses, fact, isOpposite: true)
        );
        if (open.Length == 0 || Clauses.IndexOf(flow.Clauses, clause) < 0)
            return;
        if (open.Length > 1)
        {
            // Several types for one place are just a union.
            if (!Array.TrueForAll(open, fact => fact.Place == open[0].Place && fact.Assertion is { Claim: Claim.IsType, Negated: false }))
                return;
            open[0] = open[0] with { Assertion = new Assertion(Claim.IsType, PhpType.Union(open.Select(fact => fact.Assertion.Type!))) };
        }
        if (Clauses.Settle(flow.Clauses, open[0], isOpposite: false))
            return;
        // The clause is put back afterwards, so that it outlives the branch that has used it.
        flow.Clauses = Array.FindAll(flow.Clauses, other => other != clause);
        PhpType before = flow[open[0].Place]?.Type ?? open[0].Before;
        PhpType deduced = before.Marked(TypeMarks.Deduced);
        Bind(c, flow, open[0].Place, new(open[0].Assertion, deduced, c.Narrower.Apply(deduced, open[0].Assertion)));
        flow.Clauses = Clauses.Add(flow.Clauses, [clause]);
    }
}
