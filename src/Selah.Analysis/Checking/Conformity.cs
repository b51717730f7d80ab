using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The issue for each way in which a value can fail to suit its destination.</summary>
internal sealed record MisfitIssues(
    IssueKind MixedCoercion,
    IssueKind Coercion,
    IssueKind Invalid,
    IssueKind PossiblyInvalid,
    IssueKind Scalar,
    IssueKind Null,
    IssueKind PossiblyNull,
    IssueKind False,
    IssueKind PossiblyFalse
)
{
    public static readonly MisfitIssues Argument = new(
        IssueKind.MixedArgumentTypeCoercion,
        IssueKind.ArgumentTypeCoercion,
        IssueKind.InvalidArgument,
        IssueKind.PossiblyInvalidArgument,
        IssueKind.InvalidScalarArgument,
        IssueKind.NullArgument,
        IssueKind.PossiblyNullArgument,
        IssueKind.InvalidArgument,
        IssueKind.PossiblyFalseArgument
    );

    public static readonly MisfitIssues Callback = Argument with
    {
        Null = IssueKind.InvalidArgument,
        PossiblyNull = IssueKind.PossiblyInvalidArgument,
        PossiblyFalse = IssueKind.PossiblyInvalidArgument,
    };

    public static readonly MisfitIssues Property = new(
        IssueKind.MixedPropertyTypeCoercion,
        IssueKind.PropertyTypeCoercion,
        IssueKind.InvalidPropertyAssignmentValue,
        IssueKind.PossiblyInvalidPropertyAssignmentValue,
        IssueKind.InvalidPropertyAssignmentValue,
        IssueKind.PossiblyNullPropertyAssignmentValue,
        IssueKind.PossiblyNullPropertyAssignmentValue,
        IssueKind.PossiblyFalsePropertyAssignmentValue,
        IssueKind.PossiblyFalsePropertyAssignmentValue
    );

    public static readonly MisfitIssues ReturnStatement = new(
        IssueKind.MixedReturnTypeCoercion,
        IssueKind.LessSpecificReturnStatement,
        IssueKind.InvalidReturnStatement,
        IssueKind.InvalidReturnStatement,
        IssueKind.InvalidReturnStatement,
        IssueKind.NullableReturnStatement,
        IssueKind.NullableReturnStatement,
        IssueKind.FalsableReturnStatement,
        IssueKind.FalsableReturnStatement
    );

    public static readonly MisfitIssues ReturnType = new(
        IssueKind.MixedReturnTypeCoercion,
        IssueKind.MoreSpecificReturnType,
        IssueKind.InvalidReturnType,
        IssueKind.InvalidReturnType,
        IssueKind.InvalidReturnType,
        IssueKind.InvalidNullableReturnType,
        IssueKind.InvalidNullableReturnType,
        IssueKind.InvalidFalsableReturnType,
        IssueKind.InvalidFalsableReturnType
    );
}

/// <summary>Where a value goes, for a message: "Argument 2 of " and the function, say. Worded only if needed.</summary>
internal readonly record struct Destination(string Role, object? Symbol, int Position = 0)
{
    public override string ToString() => Position > 0 ? $"{Role} {Position} of {Symbol}" : $"{Role}{Symbol}";
}

/// <summary>The one comparison behind arguments, property writes and returns.</summary>
internal static class Conformity
{
    /// <summary>Reports each way in which the value does not fit. A <c>null</c> or <c>false</c> member is judged apart from the rest.</summary>
    public static bool Check(Checker c, PhpType given, PhpType wanted, Span span, MisfitIssues issues, Destination to)
    {
        const Kinds apart = Kinds.Null | Kinds.False | Kinds.Void;
        bool fits = c.Types.Fits(given, wanted, out Misfit misfit, apart | Kinds.Mixed);
        if (!fits && IsAnyScalar(given) && wanted.Has(Kinds.AnyScalar))
            misfit = Misfit.Wider;
        if (misfit.HasFlag(Misfit.ViaToString))
        {
            bool refused = c.File.Tree.StrictTypes && ReferenceEquals(issues, MisfitIssues.Argument) && !wanted.FromDocblock;
            c.Report(
                refused ? issues.Invalid : IssueKind.ImplicitToStringCast,
                span,
                $"{to} should be {wanted}, but is {given}, which has to be converted with __toString",
                to.Symbol
            );
        }
        else if (!fits && misfit.HasFlag(Misfit.Wider))
        {
            // Arithmetic on ranges loses what relates its operands, such as that one is the larger.
            bool lostItsRange = given.Is(TypeMarks.Calculated) && given.Single is IntAtom { IsUnbounded: true };
            if (!given.HasMixed && !lostItsRange)
                c.Report(
                    misfit.HasFlag(Misfit.FromMixed) ? issues.MixedCoercion : issues.Coercion,
                    span,
                    $"{to} should be {wanted}, but is only known to be {given}",
                    to.Symbol
                );
        }
        else if (!fits && !(given.HasMixed && !misfit.HasFlag(Misfit.Scalar) && ReferenceEquals(issues, MisfitIssues.Argument)))
        {
            IssueKind issue =
                misfit.HasFlag(Misfit.Scalar) && issues.Scalar != issues.Invalid && !c.File.Tree.StrictTypes ? issues.Scalar
                : (given.HasMixed && misfit.HasFlag(Misfit.Scalar)) || c.Types.PartlyFits(given, wanted, apart) ? issues.PossiblyInvalid
                : issues.Invalid;
            c.Report(
                issue,
                span,
                $"{to} should be {wanted}, but {(issue == issues.PossiblyInvalid && issue != issues.Invalid ? "may be any of" : "is")} {given}",
                to.Symbol
            );
            if (ReferenceEquals(issues, MisfitIssues.Argument) || ReferenceEquals(issues, MisfitIssues.ReturnType))
                return false;
        }

        if (given.Has(Kinds.Null | Kinds.Void) && !(given.Is(TypeMarks.IgnoreNull) && given.Atoms.Count > 1) && !Accepts(c, wanted, PhpType.Null))
        {
            bool always = given.IsOnly(Kinds.Null | Kinds.Void);
            c.Report(always ? issues.Null : issues.PossiblyNull, span, $"{to} should be {wanted}, but {(always ? "is" : "may be")} null", to.Symbol);
        }
        if (given.Has(Kinds.False) && !given.Is(TypeMarks.IgnoreFalse) && !Accepts(c, wanted, PhpType.False))
        {
            bool always = given.IsOnly(Kinds.False);
            c.Report(
                always ? issues.False : issues.PossiblyFalse,
                span,
                $"{to} should be {wanted}, but {(always ? "is" : "may be")} false",
                to.Symbol
            );
        }
        return fits;
    }

    /// <summary>Spelt out or not, <c>scalar</c> is a wider type, and not a list of alternatives.</summary>
    private static bool IsAnyScalar(PhpType type) => (type.Kinds & ~Kinds.Null) == (Kinds.Bool | Kinds.Int | Kinds.Float | Kinds.String);

    private static bool Accepts(Checker c, PhpType wanted, PhpType value) =>
        c.Types.Fits(value, wanted) || (wanted.Has(Kinds.Template) && wanted.Erased().HasMixed);

    /// <summary>Whether a <c>null</c> member is one that the user wants to hear of.</summary>
    public static bool MayBeNull(this PhpType type) => type.IsNullable && !type.Is(TypeMarks.IgnoreNull);

    public static bool MayBeFalse(this PhpType type) => type.Has(Kinds.False) && !type.Is(TypeMarks.IgnoreFalse);
}
