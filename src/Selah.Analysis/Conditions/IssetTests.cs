using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>isset</c>, <c>empty</c> and <c>??</c>.</summary>
internal static class IssetTests
{
    public static Branches Check(Checker c, Isset test, Site site)
    {
        FlowState? unset = null;
        foreach (Expr operand in test.Operands)
        {
            if (
                operand.Kind
                is not (
                    NodeKind.Variable
                    or NodeKind.DynamicVariable
                    or NodeKind.ArrayFetch
                    or NodeKind.PropertyFetch
                    or NodeKind.StaticPropertyFetch
                    or NodeKind.ClassConstantFetch
                    or NodeKind.Assignment
                )
            )
            {
                c.Report(IssueKind.InvalidArgument, operand, "isset works on variables, elements and properties; compare other values with null");
            }
            Branches branches = IsSet(c, operand, site with { Span = site.IsNegated ? test : site.Span, IsQuiet = site.IsQuiet || site.IsValue });
            (unset, c.Flow) = (c.Join(unset, branches.False), branches.True);
        }
        return new Branches(c.Flow, unset ?? c.Flow.DeadFork());
    }

    public static Branches CheckEmpty(Checker c, Empty test, Site site)
    {
        Expr operand = test.Operand;
        if (Conditions.IsTest(operand))
            return Conditions.Check(c, operand, site.Negated).Swapped;
        PhpType type = c.CheckQuietly(operand);
        if (type.Kinds == Kinds.Bool && !type.FromDocblock && operand is not ArrayFetch)
            c.Report(IssueKind.InvalidArgument, operand, "empty on a bool is only a negation");
        if (operand is not Variable || !MayBeAbsent(c, operand))
            Conditions.CheckRisk(c, type, test);
        if (Truthiness.Of(type) is { } truthy && !MayBeAbsent(c, operand))
            c.Model.Record(test, PhpType.Of(!truthy).Marked(type.Marks & TypeMarks.FromDocblock));
        Branches branches = Narrowing.Test(
            c,
            operand,
            Assertion.Truthy,
            site.Negated with
            {
                IsQuiet = site.IsQuiet || site.IsValue || MayBeAbsent(c, operand),
            }
        );
        AssumeContainers(c, branches.True, operand);
        ForgetAbsent(c, branches.False, operand);
        return branches.Swapped;
    }

    public static PhpType Coalesce(Checker c, Expr left, Func<PhpType> fallback)
    {
        Binding? before = left is Variable { Name: var name } ? c.Flow[c.Body.Places.Variable(name)] : null;
        Branches branches = IsSet(c, left, new Site(left));
        PhpType present = c.TypeOf(left).Without(Kinds.Null | Kinds.Void);
        // A function's variable that is set at all has what some path gave it.
        if (
            left is Variable variable
            && c.Body is { Function: not null, HasUnknownVariables: false }
            && Globals.Superglobal(c, variable.Name) is null
        )
            present = (before is null && c.Body.Postpone() ? PhpType.Never : before?.Type)?.Without(Kinds.Null) ?? present;
        else if (present.IsMixed && c.PlaceOf(left) is { } place && branches.True[place] is { Type.IsNever: false } known)
            present = known.Type;
        c.Flow = branches.False;
        PhpType other = fallback();
        c.Flow = c.Join(branches.True, c.Flow);
        return c.Union(present, other);
    }

    public static void AssumeSet(Checker c, FlowState flow, Expr operand)
    {
        AssumeContainers(c, flow, operand);
        Narrowing.Assume(c, flow, operand, Assertion.Set);
    }

    private static Branches IsSet(Checker c, Expr operand, Site site)
    {
        PhpType type = c.CheckQuietly(operand);
        bool certain = !type.IsNever && !type.Erased().Has(Kinds.Null | Kinds.Mixed | Kinds.Void | Kinds.Derived);
        if (!site.IsQuiet && !c.Body.IsTrait && certain && operand is not ArrayFetch)
            ReportAlwaysSet(c, operand, type, site);
        else if (!site.IsQuiet && type.Kinds == Kinds.Null && operand is not ArrayFetch && !MayBeAbsent(c, operand))
            Narrowing.ReportKnown(c, operand, type, Assertion.Set, holds: false, site);

        Branches branches = Branches.Split(c);
        AssumeSet(c, branches.True, operand);
        if (operand is ArrayFetch { Array: var table, Index: Variable key } && c.TypeOf(table).Single is ArrayAtom { IsShape: true, IsSealed: true })
        {
            // The table may well grow, so a later test for a key that it lacks is not pointless.
            NarrowIndex(c, branches.True, key, c.TypeOf(table));
            c.Body.Volatile.Add(c.Body.Places.Variable(key.Name));
        }
        if (operand is ArrayFetch { Index: { } index } fetch)
            AssumeElementUnset(c, branches.False, fetch, index);
        else if (!certain)
            Narrowing.Assume(c, branches.False, operand, Assertion.Set.Opposite);
        // The guard does not make an unknown value any likelier to be null after it.
        if (site.IsNegated && type.IsMixed && operand is PropertyFetch && c.PlaceOf(operand) is { } place && branches.False[place] is { } absent)
            branches.False[place] = new Binding(absent.Type.Marked(TypeMarks.Excused));
        return branches;
    }

    private static void ReportAlwaysSet(Checker c, Expr operand, PhpType type, Site site)
    {
        if (c.Model.TargetsOf(operand) is [PropertySymbol property, ..])
        {
            if (c.Body.Function is { IsConstructor: true } || (operand is PropertyFetch fetch && !fetch.Object.IsThis()))
                return;
            if (property is { Default: not null, IsStatic: false })
                Narrowing.ReportKnown(c, operand, type, Assertion.Set, holds: true, site);
            else
            {
                c.Report(
                    IssueKind.RedundantPropertyInitializationCheck,
                    site.Span,
                    $"{property} is {type}, and should have been set by the constructor"
                );
            }
        }
        else if (!MayBeAbsent(c, operand))
        {
            Narrowing.ReportKnown(c, operand, type, Assertion.Set, holds: true, site);
        }
    }

    private static bool MayBeAbsent(Checker c, Expr operand) =>
        operand switch
        {
            Variable variable => c.Flow[c.Body.Places.Variable(variable.Name)] is not { MayBeUnset: false }
                || Globals.Superglobal(c, variable.Name) is not null,
            PropertyFetch or StaticPropertyFetch => c.Model.TargetsOf(operand)
                is not [PropertySymbol { Hint: null } or PropertySymbol { Default: not null }],
            _ => operand is DynamicVariable or ConstantFetch,
        };

    /// <summary>If a part is set, so is everything that it lies in.</summary>
    private static void AssumeContainers(Checker c, FlowState flow, Expr part)
    {
        Recursion.Guard();
        if (((part as ArrayFetch)?.Array ?? (part as PropertyFetch)?.Object) is not { } container)
            return;
        AssumeContainers(c, flow, container);
        PhpType type = c.TypeOf(container);
        PhpType? key = part is ArrayFetch { Index: { } offset } ? c.TypeOf(offset) : null;
        bool isWord = key?.StringValue is { } text && StringAtom.ParseNumber(text) is null;
        PhpType cannotHold =
            part is PropertyFetch
                ? type.Only((Kinds.AnyScalar | Kinds.Array) & ~Kinds.Scalar)
                : type.Only(Kinds.AnyBool | Kinds.Int | Kinds.Float | (isWord ? Kinds.String : 0));
        Narrowing.Assume(c, flow, container, Assertion.Set);
        if (type.IsMixed && isWord)
        {
            Narrowing.Assume(c, flow, container, new Assertion(Claim.IsType, PhpType.Array));
            Narrowing.MarkDeduced(c, flow, container);
        }
        if (!cannotHold.IsNever && !type.Without(Kinds.Null).Equals(cannotHold))
            Narrowing.Assume(c, flow, container, new Assertion(Claim.IsType, cannotHold, Negated: true));
        if (
            part is ArrayFetch
            && c.PlaceOf(part) is { Kind: PlaceKind.Element } element
            && c.TypeOf(part).Without(Kinds.Null) is { IsNever: false } value
        )
            Narrowing.RefineContainer(c, flow, element, value, exists: true);
    }

    /// <summary>An offset that is found in an array of known keys is one of them.</summary>
    public static void NarrowIndex(Checker c, FlowState flow, Expr index, PhpType container)
    {
        if (
            container.Without(Kinds.Null).Single is ArrayAtom { IsShape: true, IsSealed: true } shape
            && c.TypeOf(index).IsOnly(Kinds.AnyKey | Kinds.Mixed | Kinds.Null)
            && c.Types.Overlaps(c.TypeOf(index), shape.Keys)
        )
        {
            if (shape.Keys.IsOnly(Kinds.AnyString) || c.TypeOf(index).IsOnly(Kinds.Int))
                Narrowing.Assume(c, flow, index, new Assertion(Claim.Among, shape.Keys));
        }
    }

    private static void AssumeElementUnset(Checker c, FlowState flow, ArrayFetch fetch, Expr index)
    {
        if (
            c.TypeOf(fetch.Array).Single is ArrayAtom array
            && ArrayKey.Of(c.TypeOf(index)) is { } key
            && array.Find(key) is { IsOptional: true } field
            && !field.Type.Has(Kinds.Null | Kinds.Mixed)
        )
        {
            Narrowing.Assume(c, flow, fetch.Array, new Assertion(Claim.HasKey, key.Atom, Negated: true));
        }
        if (c.PlaceOf(fetch) is { } place)
            flow.Clauses = Clauses.Add(flow.Clauses, new Fact(place, Assertion.Set.Opposite, c.TypeOf(fetch)));
    }

    /// <summary>The null that stood for a missing element is not a value to remember.</summary>
    private static void ForgetAbsent(Checker c, FlowState flow, Expr operand)
    {
        if (operand is ArrayFetch && c.PlaceOf(operand) is { } place && flow[place] is { Type.IsNullable: true })
            flow[place] = null;
    }
}
