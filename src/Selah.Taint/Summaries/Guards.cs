using System.Text.RegularExpressions;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>Conditions that make a value harmless without narrowing its type to one that shows it.</summary>
public static partial class Guards
{
    public static bool CanBeVetted(Expr expr) => expr is ArrayFetch or PropertyFetch or MethodCall;

    /// <summary>The expression that the condition vets, and the outcome in which it does.</summary>
    public static (Expr Subject, bool WhenTrue)? Vetted(BodyFlows body, Expr condition)
    {
        if (condition is Binary { Operator: BinaryOperator.Identical or BinaryOperator.Equal or BinaryOperator.NotIdentical or BinaryOperator.NotEqual } comparison)
        {
            bool equal = comparison.Operator is BinaryOperator.Identical or BinaryOperator.Equal;
            (Expr subject, Expr other) = comparison.Left is IntLiteral or StringLiteral or ConstantFetch ? (comparison.Right, comparison.Left) : (comparison.Left, comparison.Right);
            if (other is StringLiteral) return (subject, equal);
            return body.TypeOf(other) is { } value && Truthiness.Of(value) is { } truthy && subject is FunctionCall && Vetted(body, subject) is var (inner, _) ? (inner, equal == truthy) : null;
        }
        if (condition is Isset { Operands: [ArrayFetch { Index: { } key } lookup] }) return IsFixed(body, lookup.Array) ? (key, true) : null;
        if (condition is not FunctionCall { Callee: NameRef name, Arguments: [{ Value: var first }, ..] arguments }) return null;
        return (name.Fallback ?? name.Resolved).Folded.Text switch
        {
            "is_numeric" or "ctype_digit" or "ctype_alpha" or "ctype_alnum" or "ctype_xdigit" or "ctype_upper" or "ctype_lower" => (first, true),
            "in_array" or "array_key_exists" when arguments is [_, { Value: var allowed }, ..] && IsFixed(body, allowed) => (first, true),
            "preg_match" when arguments is [_, { Value: var subject }, ..] && body.TypeOf(first)?.StringValue is { } pattern && MatchesOnlySafe(pattern) => (subject, true),
            _ => null,
        };
    }

    /// <summary>The position of the bool parameter that the condition is, if it still holds what was passed.</summary>
    public static int? FlagIndex(BodyFlows body, Expr condition) =>
        condition is Variable flag && body.Body.Function?.Signature.Parameters is { } parameters && Array.FindIndex(parameters, each => each.Name == flag.Name) is >= 0 and < 64 and int index
        && parameters[index].Type.Kinds == Kinds.Bool && !body.Writes.WasReassigned(flag.Name) ? index : null;

    /// <summary>Whether a pattern, with its delimiters, matches only text that is harmless as a whole.</summary>
    public static bool MatchesOnlySafe(string pattern) => WholeSafeWord().IsMatch(pattern);

    /// <summary>The same for a route's pattern, which has neither delimiters nor anchors.</summary>
    public static bool MatchesOnlySafeSegment(string pattern) => MatchesOnlySafe($"#^{pattern.TrimStart('^').TrimEnd('$')}$#") || MatchesOnlySafe($"#^({pattern})$#");

    /// <summary>Whether a <c>preg_replace</c> pattern matches every character that is not harmless.</summary>
    public static bool RemovesUnsafe(string pattern) => AllButSafe().IsMatch(pattern);

    /// <summary>An array that no input can have shaped: it has no flow into it, or its type lists its contents. A class's own list is trusted too.</summary>
    private static bool IsFixed(BodyFlows body, Expr list) => list is ConstantFetch or ClassConstantFetch || body.TypeOf(list)?.Single is ArrayAtom { IsShape: true, IsSealed: true }
        || (list is Variable variable && body.Read(list, variable.Name) is null) || (list is FunctionCall call && Array.TrueForAll(call.Arguments, each => IsFixed(body, each.Value)))
        || list is PropertyFetch { Object: Variable { Name.Text: "this" } } or StaticPropertyFetch;

    private const string SafeClass = @"(?:[A-Za-z0-9_ ,./-]|\\[dw./_-])";

    [GeneratedRegex(@"^(.)\^(?:(?:\[" + SafeClass + @"+\]|\\[dw.]|[A-Za-z0-9_-])(?:[*+?]|\{[0-9,]+\})?|\((?:\?:)?[A-Za-z0-9_|-]+\)\??)+(?:\$|\\z)\1[iuD]*$")]
    private static partial Regex WholeSafeWord();

    [GeneratedRegex(@"^(.)(?:\[\^" + SafeClass + @"+\]|\\[DW])[+*]?\1[iu]*$")]
    private static partial Regex AllButSafe();
}
