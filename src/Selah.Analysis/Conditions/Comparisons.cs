using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Narrowing by <c>===</c>, <c>==</c>, <c>&lt;</c> and their kin.</summary>
internal static class Comparisons
{
    public static Branches Check(Checker c, Binary comparison, Site site)
    {
        BinaryOperator op = comparison.Operator;
        if (op > BinaryOperator.NotIdentical)
        {
            c.Check(comparison.Left);
            c.Check(comparison.Right);
            bool flipped = op is BinaryOperator.Less or BinaryOperator.LessOrEqual;
            return Ordering(
                c,
                flipped ? comparison.Right : comparison.Left,
                flipped ? comparison.Left : comparison.Right,
                op is BinaryOperator.Less or BinaryOperator.Greater,
                site
            );
        }

        bool strict = op >= BinaryOperator.Identical,
            negated = op is BinaryOperator.NotEqual or BinaryOperator.NotIdentical;
        if (negated)
            site = site.Negated;
        (Expr left, Expr right) = comparison.Left is ConstantFetch { Name.Resolved.Text: "true" or "false" or "null" }
            ? (comparison.Right, comparison.Left)
            : (comparison.Left, comparison.Right);
        Branches branches;
        if (right is ConstantFetch { Name.Resolved.Text: "true" or "false" } && Conditions.IsTest(left))
        {
            bool wantsTrue = c.Check(right).Kinds == Kinds.True;
            branches = wantsTrue ? Conditions.Check(c, left, site) : Conditions.Check(c, left, site.Negated).Swapped;
        }
        else
        {
            c.Check(left);
            c.Check(right);
            branches = Equality(c, left, right, strict, site);
        }
        if (
            strict
            && !c.Settings.AllowBoolToLiteralBoolComparison
            && right is ConstantFetch { Name.Resolved.Text: "true" }
            && c.TypeOf(left).Kinds == Kinds.Bool
        )
        {
            c.Report(IssueKind.RedundantIdentityWithTrue, comparison, "A bool needs no comparison with true");
        }
        return negated ? branches.Swapped : branches;
    }

    /// <summary>Splits on whether two expressions, both checked, are equal.</summary>
    public static Branches Equality(Checker c, Expr left, Expr right, bool strict, Site site)
    {
        if ((IsSubject(c, right) && !IsSubject(c, left)) || (Narrower.IsOneValue(c.TypeOf(left)) && !Narrower.IsOneValue(c.TypeOf(right))))
            (left, right) = (right, left);
        PhpType subject = c.TypeOf(left),
            other = c.TypeOf(right);
        if (ResultTests.Equality(c, left, other, strict, site) is { } derived)
            return derived;
        if (left is CallExpr && subject.Kinds == Kinds.Bool && other.Kinds is Kinds.True or Kinds.False)
        {
            return other.Kinds == Kinds.True ? Conditions.Truthy(c, left, site) : Conditions.Truthy(c, left, site.Negated).Swapped;
        }
        if (other.IsNever)
            return Branches.Split(c);

        bool quiet = site.IsQuiet || (!strict && site.IsValue) || IsSetting(c, left) || IsSetting(c, right);

        // A guard against an empty array does no harm, and mostly only a docblock rules one out.
        if (other.Single is ArrayAtom { IsEmpty: true } && subject.Single is ArrayAtom { IsShape: false } && !site.IsNegated)
            site = site with { IsFinerPoint = true };
        if (!strict && (subject.Kinds | other.Kinds) == (Kinds.Instance | Kinds.String))
            Casts.CallToString(
                c,
                subject.Has(Kinds.Instance) ? left : right,
                (subject.Has(Kinds.Instance) ? subject : other).Find<InstanceAtom>()!,
                site.Span
            );
        if (!strict && other.Kinds is Kinds.Null or Kinds.False)
            return Narrowing.Test(c, left, Assertion.Truthy, site.Negated with { IsQuiet = quiet }).Swapped;
        if (!strict && other.Kinds == Kinds.True)
            return Narrowing.Test(c, left, Assertion.Truthy, site with { IsQuiet = quiet });

        if (!IsSubject(c, left) && !site.IsNegated)
            site = site with { AllowsCertainty = true };
        Claim claim = strict ? Claim.Identical : Claim.Equal;
        Branches branches = Narrowing.Test(
            c,
            left,
            new Assertion(claim, other),
            site with
            {
                IsQuiet = quiet,
                IsFinerPoint =
                    site.IsFinerPoint
                    || (!strict && other.Has(Kinds.Array))
                    || (site.IsNegated && (!strict || left is ClassConstantFetch || right is ClassConstantFetch)),
            }
        );
        if (!strict && subject.Atoms.Count > 1 && subject.Has(~other.Kinds))
        {
            // Analysers differ in which members of a union a loose comparison rules out.
            Narrowing.MarkDeduced(c, branches.True, left, TypeMarks.Excused);
            if (Truthiness.Of(other) == false)
                Narrowing.MarkDeduced(c, branches.False, left);
        }
        if (c.PlaceOf(right) is not null && !Narrower.IsOneValue(other) && c.Types.Overlaps(subject, other))
            Narrowing.Assume(c, branches.True, right, new Assertion(claim, subject));
        if (left is CallExpr call && strict)
            DeclaredAssertions.AssumeOutcome(c, call, other, branches);
        return branches;
    }

    private static bool IsSubject(Checker c, Expr expr) => c.PlaceOf(expr) is not null || expr is CallExpr or ClassConstantFetch { Class: Expr };

    /// <summary>A constant that differs from one machine or set-up to the next.</summary>
    public static bool IsSetting(Checker c, Expr expr) =>
        expr is ConstantFetch fetch
        && c.Codebase.FindConstant(fetch.Name) is { IsBuiltin: true } or { IsRedefined: true }
        && Symbols.ConstantEvaluator.Keyword(fetch) is null;

    /// <summary>Splits on <c>big &gt; small</c>, or on <c>big &gt;= small</c>.</summary>
    private static Branches Ordering(Checker c, Expr big, Expr small, bool strictly, Site site)
    {
        long gap = strictly ? 1 : 0;
        site = site with { IsQuiet = site.IsQuiet || site.IsValue || c.Body.InLoop || big is ConstantFetch || small is ConstantFetch };
        if (c.TypeOf(small).IntValue is { } low and < long.MaxValue && (c.TypeOf(big).IntValue is null || c.PlaceOf(big) is not null))
            return AtLeast(c, big, low + gap, site);
        if (c.TypeOf(big).IntValue is { } high and < long.MaxValue)
            return AtLeast(c, small, high + 1 - gap, site.Negated).Swapped;

        Branches branches = Branches.Split(c);
        if (
            c.TypeOf(big).IsOnly(Kinds.Int)
            && c.TypeOf(small).IsOnly(Kinds.Int)
            && Widening.Hull(c.TypeOf(small)) is { Min: > long.MinValue and < long.MaxValue } floor
            && ResultTests.Counted(big) is { } counted
        )
        {
            if (floor.Min + gap > 0)
                Narrowing.Assume(c, branches.True, counted, new Assertion(Claim.CountAtLeast, Number: 1));
        }
        return branches;
    }

    private static Branches AtLeast(Checker c, Expr subject, long bound, Site site) =>
        ResultTests.AtLeast(c, subject, bound, site)
        ?? Narrowing.Test(
            c,
            subject,
            new Assertion(Claim.AtLeast, Number: bound),
            site with
            {
                IsQuiet = site.IsQuiet || c.PlaceOf(subject) is null || subject is Assignment || c.TypeOf(subject).IsNullable,
            }
        );
}
