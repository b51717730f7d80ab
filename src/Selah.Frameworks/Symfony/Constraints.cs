using Selah.Symbols;
using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>The kinds of taint that a value can still carry once the validator has passed it.</summary>
internal static class Constraints
{
    private const string Space = @"Symfony\Component\Validator\Constraints";

    public static ulong LeftOn(PropertySymbol? property) => property is null ? TaintKinds.All : LeftBy(Annotation.On(property));

    /// <param name="written">One <c>new Constraint</c>, or a list of them.</param>
    public static ulong LeftBy(Expr? written) =>
        LeftBy(
            written.Items()
                .OfType<NewExpr>()
                .Where(each => each.Class is NameRef)
                .Select(each => new Annotation(((NameRef)each.Class).Resolved, each.Arguments))
        );

    /// <summary>One that belongs to groups does not always run.</summary>
    private static ulong LeftBy(IEnumerable<Annotation> constraints) =>
        constraints
            .Where(
                each => each.IsIn(Space) && each.Arguments.At(-1, "groups") is null && each.Text?.Contains("groups", StringComparison.Ordinal) != true
            )
            .Aggregate(TaintKinds.All, (left, each) => left & LeftBy(each));

    private static ulong LeftBy(Annotation constraint) =>
        constraint.Class.ShortText switch
        {
            "Choice" or "Uuid" or "Ulid" or "Date" or "Time" or "DateTime" or "Timezone" or "Ip" or "Cidr" or "Iban" or "Bic" or "Isbn" or "Issn" =>
                0,
            "Country" or "Currency" or "Language" or "Locale" or "CssColor" or "IdenticalTo" or "Blank" or "IsNull" or "IsTrue" or "IsFalse" => 0,
            "Range" => TaintKinds.OfNumbers,
            "Type" when Option(constraint, "type") is "digit" or "numeric" or "int" or "integer" or "float" or "bool" or "xdigit" =>
                TaintKinds.OfNumbers,
            "Type" when Option(constraint, "type") is "alpha" or "alnum" or "lower" or "upper" => TaintKinds.OfNumbers | TaintKinds.Callable,
            "Regex" when !IsNegated(constraint) => Pattern.Parse(Option(constraint, "pattern"))?.KindsLeftByMatch ?? TaintKinds.All,

            // The usual mode takes no quoted part before the @, and so no angle bracket or line break.
            "Email" when constraint.Arguments.At(-1, "mode") is null => ~(TaintKinds.Tags | TaintKinds.HeaderLine | TaintKinds.Cookie),
            _ => TaintKinds.All,
        };

    private static string? Option(Annotation constraint, string name) =>
        constraint.First(name) ?? constraint.Arguments.At(0, "options").Entry(name).Text();

    private static bool IsNegated(Annotation regex) =>
        (regex.Arguments.At(3, "match") ?? regex.Arguments.At(0, "options").Entry("match")) is not null
        || regex.Text?.Contains("match", StringComparison.Ordinal) == true;
}
