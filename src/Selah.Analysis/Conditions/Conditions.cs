using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The states in which a condition is true and false.</summary>
internal readonly record struct Branches(FlowState True, FlowState False)
{
    public Branches Swapped => new(False, True);

    public static Branches Split(Checker c) => new(c.Flow.Fork(), c.Flow);
}

/// <summary>Where and how to report a test whose outcome is known.</summary>
internal readonly record struct Site(Span Span)
{
    /// <summary>Under an odd number of negations: a test that always holds then makes the condition fail.</summary>
    public bool IsNegated { get; init; }
    public bool IsQuiet { get; init; }
    public bool IsFinerPoint { get; init; }

    /// <summary>The last case of a switch may well be certain.</summary>
    public bool AllowsCertainty { get; init; }

    /// <summary>That the test always passes is a finer point; that it never does is not.</summary>
    public bool ExcusesCertainty { get; init; }

    /// <summary>One side of <c>&amp;&amp;</c> or <c>||</c>, where an assignment may be there only for its effect.</summary>
    public bool IsOperand { get; init; }

    /// <summary>Within the left side of <c>||</c>.</summary>
    public bool IsAlternative { get; init; }

    /// <summary>The result is used as a value, so a plain operand is not a test.</summary>
    public bool IsValue { get; init; }

    /// <summary>The condition of a loop or a case, where testing a mixed-meaning value for truth is the idiom.</summary>
    public bool AllowsRisk { get; init; }

    /// <summary>For the last operand of <c>&amp;&amp;</c>, the whole condition, on which a certain outcome is reported.</summary>
    public Span? Whole { get; init; }

    public Site Negated => this with { IsNegated = !IsNegated };
}

/// <summary>Checks an expression as a condition. The current flow is used up: the caller goes on from a branch.</summary>
internal static class Conditions
{
    public static Branches Check(Checker c, Expr condition) => Check(c, condition, new Site(condition));

    public static Branches Check(Checker c, Expr condition, Site site)
    {
        Recursion.Guard();
        if (!IsTest(condition))
        {
            if (condition is Assignment { Target: ArrayLiteral, ByReference: false } list)
                c.Model.Record(list, Destructuring.CheckTested(c, list));
            else
                c.Check(condition);
            return Truthy(c, condition, site);
        }
        c.Model.Record(condition, PhpType.Bool);
        switch (condition)
        {
            case Unary not:
                Branches operand = Check(c, not.Operand, site.Negated);
                if (Truthiness.Of(c.TypeOf(not.Operand)) is { } known)
                    c.Model.Record(condition, PhpType.Of(!known).Marked(c.TypeOf(not.Operand).Marks & TypeMarks.FromDocblock));
                return operand.Swapped;
            case Binary { Operator: BinaryOperator.And or BinaryOperator.Or } logical:
                return Logical(c, logical, site);
            case Binary comparison:
                return Comparisons.Check(c, comparison, site);
            case InstanceOf test:
                return InstanceTests.Check(c, test, site);
            case Isset test:
                return IssetTests.Check(c, test, site);
            default:
                return IssetTests.CheckEmpty(c, (Empty)condition, site);
        }
    }

    public static bool IsTest(Expr expr) =>
        expr.Kind is NodeKind.InstanceOf or NodeKind.Isset or NodeKind.Empty
        || expr
            is Unary { Operator: UnaryOperator.Not }
                or Binary { Operator: BinaryOperator.And or BinaryOperator.Or or (>= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual) };

    /// <summary>A test whose result is a value.</summary>
    public static PhpType Evaluate(Checker c, Expr test)
    {
        Branches branches = Check(c, test, new Site(test) { IsValue = true });
        c.Flow = c.Join(branches.True, branches.False);
        return c.TypeOf(test);
    }

    /// <summary>Splits on the truth of an expression that has been checked.</summary>
    public static Branches Truthy(Checker c, Expr expr, Site site)
    {
        Recursion.Guard();
        if (
            expr is Cast { To: CastKind.Bool } or Unary { Operator: UnaryOperator.Silence }
            && ((expr as Cast)?.Operand ?? ((Unary)expr).Operand) is var inner
            && !IsTest(inner)
        )
        {
            return Truthy(c, inner, site with { IsQuiet = true });
        }
        if (expr is CallExpr call && CallTests.Check(c, call, site) is { } tested)
            return tested;
        PhpType type = c.TypeOf(expr);
        if (!site.IsQuiet && ((!site.IsValue && !site.AllowsRisk) || site.IsNegated))
            CheckRisk(c, type, site.IsNegated ? site.Span : expr.Span);
        bool isSetting = Comparisons.IsSetting(c, expr);
        Branches branches = Narrowing.Test(
            c,
            expr,
            Assertion.Truthy,
            site with
            {
                IsQuiet =
                    site.IsQuiet
                    || site.IsValue
                    || isSetting
                    || type.Kinds == Kinds.Void
                    || (expr is Assignment && (site.IsOperand || site.AllowsRisk)),
            }
        );
        if (expr is Assignment { Value: var value } && !IsTest(value))
        {
            if (c.PlaceOf(value) is { } source && !source.DependsOn(c.PlaceOf(expr) ?? source))
                Narrowing.Assume(c, branches.True, value, Assertion.Truthy);
        }
        return branches;
    }

    /// <summary>Warns where falsy values of different meanings, such as <c>null</c> and <c>''</c>, get the same treatment.</summary>
    public static void CheckRisk(Checker c, PhpType type, Span span)
    {
        if (type.Is(TypeMarks.IgnoreFalse) && !c.Codebase.Settings.IgnoreInternalFunctionFalseReturn)
            type = type.Without(Kinds.False);
        if (type.Atoms.Count < 2 || type.IsOnly(Kinds.AnyString) || !c.Issues.IsEnabled(IssueKind.RiskyTruthyFalsyComparison))
            return;
        PhpType ambiguous = type.Where(atom => Truthiness.Of(atom) is null && atom.Kind != Kinds.Bool);
        if (!ambiguous.IsNever && ambiguous.Atoms.Count < type.Atoms.Count)
        {
            c.Report(
                IssueKind.RiskyTruthyFalsyComparison,
                span,
                $"In {type}, {ambiguous} can be truthy or falsy; compare strictly to tell the cases apart",
                finer: type.IsExcused || type.HasMixed || ambiguous.Erased().Without(Kinds.Null).IsOnly(Kinds.AnyObject)
            );
        }
    }

    private static Branches Logical(Checker c, Binary logical, Site site)
    {
        bool isAnd = logical.Operator == BinaryOperator.And;
        Branches left = Check(
            c,
            logical.Left,
            new Site(logical.Left)
            {
                IsQuiet = site.IsQuiet,
                IsFinerPoint = site.IsFinerPoint || site.IsValue,
                IsAlternative = site.IsAlternative || !isAnd,
                AllowsRisk = site.AllowsRisk,
                IsOperand = true,
            }
        );
        c.Flow = isAnd ? left.True : left.False;
        // In `$a or f();` the right side is there for its effect.
        if (c.Body.Discarded == logical && !IsTest(logical.Right))
            site = site with { IsQuiet = true };
        Branches right = Check(
            c,
            logical.Right,
            site with
            {
                Span = logical.Right.Span,
                IsFinerPoint = site.IsFinerPoint || (isAnd && site.IsAlternative),
                Whole = isAnd && !site.IsValue ? site.Whole ?? site.Span : null,
                IsNegated = false,
                IsOperand = true,
                AllowsRisk = false,
                IsValue = site.IsValue && isAnd,
            }
        );
        return isAnd ? new Branches(right.True, c.Join(left.False, right.False)) : new Branches(c.Join(left.True, right.True), right.False);
    }
}
