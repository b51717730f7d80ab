using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Holds a body to its declared purity, and works out the purity that it really has.</summary>
internal static class Effects
{
    /// <summary>Before version 7, Psalm held only pure code to this, and let mutation-free code pass.</summary>
    public static void RequireStrictly(Checker c, IssueKind issue, Span span, string action, object? subject = null) =>
        Require(c, Purity.Impure, issue, span, action, subject, finer: c.Settings.PsalmMajor < 7 && c.Body.AllowedPurity > Purity.Pure);

    public static void Require(Checker c, Purity needed, IssueKind issue, Span span, string action, object? subject = null, bool finer = false)
    {
        if (needed > c.Body.Outcomes.Purity)
            c.Body.Outcomes.Purity = needed;
        if (needed > c.Body.AllowedPurity)
            c.Report(
                issue,
                span,
                $"Code declared {Describe(c.Body.AllowedPurity)} cannot {action}{subject}",
                finer: finer || PassedBeforePsalm7(c, subject) || IsDemandedByUser(c)
            );
    }

    /// <summary>A trait's method makes no promise of its own, and only the class that uses it does.</summary>
    private static bool IsDemandedByUser(Checker c) =>
        c.Body.IsTrait && c.Body.Enclosing is { Declarer.Purity: Purity.Impure, Doc: var doc } && !doc.Has("pure") && !doc.Has("mutation-free");

    private static bool PassedBeforePsalm7(Checker c, object? subject) =>
        c.Settings.PsalmMajor < 7
        && (
            InConstructor(c)
            || (
                c.Body.AllowedPurity == Purity.MutatesSelf
                && subject is FunctionSymbol { Owner: { } owner } method
                && (owner == c.Body.Self || method.IsStatic)
            )
        );

    /// <param name="isImplied">PHP makes the call, for a cast say.</param>
    public static void CallMethod(Checker c, FunctionSymbol method, Expr receiver, Span span, bool isImplied = false)
    {
        // A call of itself adds nothing to what a body does.
        if ((method == c.Body.Function && receiver.IsThis()) || Places.Reflects(method))
            return;
        Purity purity = method.Purity;
        Purity needed = purity switch
        {
            Purity.MutatesSelf => c.TypeOf(receiver).Is(TypeMarks.Unshared) ? Purity.Pure
            : !receiver.IsThis() ? Purity.Impure
            : InConstructor(c) ? Purity.Pure
            : purity,
            Purity.ReadsSelf => Purity.Pure,
            _ => purity,
        };
        Require(
            c,
            needed,
            IssueKind.ImpureMethodCall,
            span,
            "call the impure method ",
            method,
            finer: isImplied || method.Owner?.Name == Known.Stringable
        );
    }

    public static void WriteProperty(Checker c, PropertyFetch target, bool finer = false)
    {
        Purity needed =
            target.Object.IsThis() ? (InConstructor(c) ? Purity.Pure : Purity.MutatesSelf)
            : c.TypeOf(target.Object).Is(TypeMarks.Unshared) ? Purity.Pure
            : Purity.Impure;
        Require(c, needed, IssueKind.ImpurePropertyAssignment, target, "assign to a property", finer: finer);
    }

    public static bool IsThis(this Node node) => node is Variable variable && variable.Name == Known.This;

    public static bool InConstructor(Checker c) =>
        c.Body.Function is { Owner: not null, Name.Folded.Text: "__construct" or "__clone" or "unserialize" or "__unserialize" };

    public static string Describe(Purity purity) =>
        purity switch
        {
            Purity.Pure => "pure",
            Purity.ReadsSelf => "mutation-free",
            Purity.MutatesSelf => "external-mutation-free",
            _ => "impure",
        };
}
