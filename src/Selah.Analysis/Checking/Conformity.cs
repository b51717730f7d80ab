using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>How well a value suits its destination, from best to worst.</summary>
internal enum Verdict
{
    Fits,
    FitsAsText,

    /// <summary>Its type is wider than the wanted one.</summary>
    Coerces,
    CoercesFromMixed,

    /// <summary>PHP converts it, from one scalar to another.</summary>
    ConvertsScalar,

    /// <summary>Some members of its union fit.</summary>
    Possibly,
    Never,
}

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
    public bool TakesArguments => Scalar == IssueKind.InvalidScalarArgument;
    public bool IsOfResult => MixedCoercion == IssueKind.MixedReturnTypeCoercion;

    /// <summary>From this verdict on, nothing more is said of a <c>null</c> or <c>false</c> member.</summary>
    public Verdict? Conclusive { get; init; }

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
    )
    {
        Conclusive = Verdict.ConvertsScalar,
    };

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
    )
    {
        Conclusive = Verdict.Coerces,
    };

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
    )
    {
        Conclusive = Verdict.Coerces,
    };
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
    public static bool Check(Checker c, PhpType given, PhpType wanted, Span span, MisfitIssues issues, Destination to, bool finer = false)
    {
        Verdict verdict = Judge(c, given, wanted, issues);
        IssueKind? issue = verdict switch
        {
            Verdict.Fits => null,
            Verdict.FitsAsText => issues.TakesArguments && c.File.Tree.StrictTypes && !wanted.FromDocblock
                ? (given.Has(Kinds.AnyString) ? issues.PossiblyInvalid : issues.Invalid)
                : IssueKind.ImplicitToStringCast,
            Verdict.Coerces => issues.Coercion,
            Verdict.CoercesFromMixed => issues.MixedCoercion,
            Verdict.ConvertsScalar => issues.Scalar,
            Verdict.Possibly => issues.PossiblyInvalid,
            _ => issues.Invalid,
        };
        if (issue is not null)
        {
            c.Report(
                issue.Value,
                span,
                $"{to}{Difference.Between(given, wanted, c.Types) ?? $" should be {wanted}, but {Describe(verdict, given)}"}",
                to.Symbol,
                finer || IsFinerPoint(c, verdict, given, wanted, issues),
                to.Position
            );
        }
        if (verdict >= issues.Conclusive)
            return false;

        // A declaration with null where the body has false, or the reverse, is reported as too wide already.
        bool isEcho = ReferenceEquals(issues, MisfitIssues.ReturnType);
        if (given.Has(Kinds.Null | Kinds.Void) && !(given.Is(TypeMarks.IgnoreNull) && given.Atoms.Count > 1) && !Accepts(c, wanted, PhpType.Null))
        {
            bool always = given.IsOnly(Kinds.Null | Kinds.Void);
            c.Report(
                always ? issues.Null : issues.PossiblyNull,
                span,
                $"{to} should be {wanted}, but {(always ? "is" : "may be")} null",
                to.Symbol,
                finer
                    || given.IsExcused
                    || (issues.IsOfResult && wanted.Has(Kinds.Template))
                    || (isEcho && wanted.Has(Kinds.False) && !given.Has(Kinds.False)),
                to.Position
            );
        }
        if (given.Has(Kinds.False) && !given.Is(TypeMarks.IgnoreFalse) && !Accepts(c, wanted, PhpType.False))
        {
            bool always = given.IsOnly(Kinds.False);
            c.Report(
                always ? issues.False : issues.PossiblyFalse,
                span,
                $"{to} should be {wanted}, but {(always ? "is" : "may be")} false",
                to.Symbol,
                finer || given.IsExcused || (isEcho && wanted.IsNullable && !given.IsNullable),
                to.Position
            );
        }
        return verdict <= Verdict.FitsAsText;
    }

    /// <summary>A <c>mixed</c> member is the caller's to report.</summary>
    private static Verdict Judge(Checker c, PhpType given, PhpType wanted, MisfitIssues issues)
    {
        const Kinds apart = Kinds.Null | Kinds.False | Kinds.Void;
        if (c.Types.Fits(given, wanted, out Misfit misfit, apart | Kinds.Mixed))
            return misfit.HasFlag(Misfit.ViaToString) ? Verdict.FitsAsText : Verdict.Fits;
        if (IsAnyScalar(given) && wanted.Has(Kinds.AnyScalar))
            return Verdict.Coerces;
        if (misfit.HasFlag(Misfit.Wider))
        {
            // Arithmetic on ranges loses what relates its operands, such as that one is the larger.
            bool lostItsRange = given.Is(TypeMarks.Calculated) && given.Single is IntAtom { IsUnbounded: true };
            return given.HasMixed || lostItsRange ? Verdict.Fits
                : misfit.HasFlag(Misfit.FromMixed) ? Verdict.CoercesFromMixed
                : Verdict.Coerces;
        }
        bool isScalar = misfit.HasFlag(Misfit.Scalar);
        if (given.HasMixed && !isScalar && issues.TakesArguments)
            return Verdict.Fits;
        if (isScalar && issues.TakesArguments && !c.File.Tree.StrictTypes)
            return Verdict.ConvertsScalar;
        return (given.HasMixed && isScalar) || c.Types.PartlyFits(given, wanted, apart) ? Verdict.Possibly : Verdict.Never;
    }

    private static bool HoldsNullBesideTemplate(PhpType type) =>
        TypeParts.Contains(type, atom => atom is ArrayAtom { Values: { IsNullable: true } values } && values.Has(Kinds.Template));

    private static bool IsFinerPoint(Checker c, Verdict verdict, PhpType given, PhpType wanted, MisfitIssues issues) =>
        given.IsExcused
        || (wanted.IsDeduced && !wanted.Is(TypeMarks.Inferred))
        || wanted.Find<InstanceAtom>()?.Sides.Any(side => side is InstanceAtom named && c.Symbols.Class(named.Class) is null) == true
        || (
            given.Find<InstanceAtom>() is { } instance
            && c.Symbols.Class(instance.Class) is var symbol
            && (
                symbol is not { Lineage.Missing: null }
                || (
                    (symbol.IsBuiltin || instance.Also.Count > 0 || symbol is { Parent.IsBuiltin: true, Generics.Templates: [] })
                    && verdict == Verdict.CoercesFromMixed
                )
            )
        )
        || IsLooseIterable(given, wanted)
        || (wanted.IsOpen && HoldsNullBesideTemplate(given) && c.Types.Fits(given, Substitution.ToBounds(wanted, c.Symbols)))
        || (
            TypeParts.Contains(given, atom => atom is ClassStringAtom { IsExact: true })
            && TypeParts.Contains(wanted, atom => atom.Kind == Kinds.Callable)
        )
        || verdict switch
        {
            Verdict.FitsAsText => given.Has(Kinds.Array)
                || !wanted.Has(Kinds.AnyString)
                || ReferenceEquals(issues, MisfitIssues.ReturnStatement)
                || (issues.IsOfResult && wanted.Has(Kinds.Null | Kinds.False)),
            Verdict.Coerces when wanted.Has(Kinds.Callable) && given.Single is ArrayAtom { IsShape: false } => true,
            Verdict.Coerces when wanted.Single is ClassStringAtom { Of: TemplateAtom } && given.Kinds == Kinds.ClassString => c.Types.Fits(
                given,
                Substitution.ToBounds(wanted, c.Symbols)
            ),
            Verdict.CoercesFromMixed when given.Find<ArrayAtom>() is { RestValue: { HasMixed: true, IsMixed: false } } => true,
            Verdict.Coerces or Verdict.CoercesFromMixed => given.IsDeduced && !given.IsOnly(Kinds.AnyScalar | Kinds.Null),
            Verdict.Possibly => given.IsDeduced || given.HasMixed,
            Verdict.Never when wanted.Has(Kinds.AnyString) && given.Single is InstanceAtom text => c.Types.HasMethod(text, Known.ToText),
            Verdict.Never => given.Is(TypeMarks.Deduced | TypeMarks.Calculated) && wanted.Has(given.Kinds & ~Kinds.Null),
            _ => false,
        };

    /// <summary>Psalm takes an <c>iterable</c> for an array, or for a <c>Traversable</c>, whichever is wanted.</summary>
    public static bool IsLooseIterable(PhpType given, PhpType wanted) =>
        (given.Has(Kinds.Iterable) || (given.Find<ArrayAtom>()?.Values.HasMixed == false && HasTraversable(given)))
        && (wanted.Has(Kinds.Array | Kinds.Object) || HasTraversable(wanted));

    private static bool HasTraversable(PhpType type) => type.Find<InstanceAtom>()?.Is(Known.Traversable.Folded) == true;

    private static string Describe(Verdict verdict, PhpType given) =>
        verdict switch
        {
            Verdict.FitsAsText => $"is {given}, which has to be converted with __toString",
            Verdict.Coerces or Verdict.CoercesFromMixed => $"is only known to be {given}",
            Verdict.Possibly => $"may be any of {given}",
            _ => $"is {given}",
        };

    /// <summary>Spelt out or not, <c>scalar</c> is a wider type, and not a list of alternatives.</summary>
    private static bool IsAnyScalar(PhpType type) => (type.Kinds & ~Kinds.Null) == (Kinds.Bool | Kinds.Int | Kinds.Float | Kinds.String);

    private static bool Accepts(Checker c, PhpType wanted, PhpType value) =>
        c.Types.Fits(value, wanted) || (wanted.Has(Kinds.Template) && wanted.Erased().HasMixed);

    /// <summary>Whether a <c>null</c> member is one that the user wants to hear of.</summary>
    public static bool MayBeNull(this PhpType type) => type.IsNullable && !type.Is(TypeMarks.IgnoreNull);

    public static bool MayBeFalse(this PhpType type) => type.Has(Kinds.False) && !type.Is(TypeMarks.IgnoreFalse);
}
