using System.Globalization;

namespace Selah.Syntax;

internal static class ExpressionRules
{
    public static void Check(Validator v, Expr expr)
    {
        switch (expr)
        {
            case Variable:
                break;
            case StringLiteral text:
                CheckCodePoints(v, text);
                break;
            case CallExpr call:
                CheckCall(v, call);
                break;
            case Assignment assignment:
                WriteRules.CheckTarget(v, assignment.Target);
                if (assignment.ByReference)
                    CheckReferenced(v, assignment.Value);
                break;
            case CompoundAssignment or IncDec:
                WriteRules.CheckTarget(v, (expr as CompoundAssignment)?.Target ?? ((IncDec)expr).Target);
                if (expr is CompoundAssignment { Operator: BinaryOperator.Coalesce })
                    v.Needs(7, 4, expr, "??=");
                break;
            case ArrayLiteral literal:
                foreach (ArrayItem? item in literal.Items)
                    if (item is { ByReference: true })
                        CheckReferenced(v, item.Value);
                break;
            case ArrayFetch { Index: null }:
                v.RefuseIf(!v.IsPermitted(expr) && v.Function?.ReturnsReference != true, expr, "[] appends, so it cannot be read or unset");
                break;
            case Ternary { Condition: Ternary inner } outer when inner.Start == outer.Start && (inner.Then ?? outer.Then) is not null:
                v.RefuseIf(v.Version.AtLeast(8, 0), outer, "Since PHP 8.0, one ternary as the condition of another needs parentheses");
                break;
            case Match match:
                foreach (MatchArm again in match.Arms.Where(arm => arm.Conditions is []).Skip(1))
                    v.Refuse(again, "A match can have only one default");
                break;
            case Yield or YieldFrom:
                v.RefuseIf(v.Function is null, expr, "yield can stand only inside a function");
                v.RefuseIf(expr is YieldFrom && v.Function?.ReturnsReference == true, expr, "A generator of references cannot use yield from");
                break;
            case Closure closure:
                CheckUses(v, closure.Uses);
                break;
            case Cast cast:
                bool isGone = cast.To == CastKind.Unset || v.Source(cast).TrimStart("( \t"u8).StartsWith("real"u8);
                v.RefuseIf(isGone && v.Version.AtLeast(8, 0), cast, "This cast is gone since PHP 8.0");
                break;
        }
        if (NewerSyntax(v, expr) is var (minor, feature))
            v.Needs(8, minor, expr, feature, isToken: feature is "?->" or "|>" or "(void)");
    }

    /// <summary>The release of PHP 8 that brought this form.</summary>
    private static (int Minor, string Feature)? NewerSyntax(Validator v, Expr expr) =>
        expr switch
        {
            PropertyFetch { Nullsafe: true } or MethodCall { Nullsafe: true } => (0, "?->"),
            Throw when !v.IsPermitted(expr) => (0, "throw as an expression"),
            ClassConstantFetch { Class: Expr, Name: Identifier { Name.Folded.Text: "class" } } => (0, "::class of an object"),
            CallExpr { IsFirstClassCallable: true } => (1, "Making a closure with (...)"),
            ClassConstantFetch { Name: Expr } => (3, "A computed name of a class constant"),
            MethodCall { Object: NewExpr made } when made.Start == expr.Start => (4, "A call on new without parentheses"),
            PropertyFetch { Object: NewExpr made } when made.Start == expr.Start => (4, "A property of new without parentheses"),
            Binary { Operator: BinaryOperator.Pipe } => (5, "|>"),
            Cast { To: CastKind.Void } => (5, "(void)"),
            _ => null,
        };

    private static void CheckReferenced(Validator v, Expr value)
    {
        v.RefuseIf(value is NewExpr || WriteRules.IsNullsafe(value), value, "No reference can be taken to this");
        WriteRules.AllowAppending(v, value);
    }

    private static void CheckCall(Validator v, CallExpr call)
    {
        bool hasUnpacked = false;
        foreach (Argument argument in call.Arguments)
        {
            WriteRules.AllowAppending(v, argument.Value);
            if (argument.Name is not null)
                v.Needs(8, 0, argument.Name, "A named argument");
            v.RefuseIf(hasUnpacked && argument is { Unpack: false, Name: null }, argument, "A positional argument cannot follow an unpacked one");
            hasUnpacked |= argument.Unpack;
        }
    }

    private static void CheckUses(Validator v, ClosureUse[] uses)
    {
        foreach (ClosureUse use in uses)
        {
            v.RefuseIf(FunctionRules.IsReserved(use.Variable), use, "$this and the superglobals cannot be captured");
            v.RefuseIf(Array.Find(uses, other => other.Variable.Name == use.Variable.Name) != use, use, "This variable is already captured");
        }
    }

    private static void CheckCodePoints(Validator v, StringLiteral literal)
    {
        ReadOnlySpan<byte> text = v.Source(literal);
        if (text is not [(byte)'"', ..] || text.IndexOf("\\u{"u8) < 0)
            return;
        for (int at = text.IndexOf((byte)'\\'); at >= 0 && at + 2 < text.Length; text = text[(at + 2)..], at = text.IndexOf((byte)'\\'))
        {
            if (!text[at..].StartsWith("\\u{"u8))
                continue;
            ReadOnlySpan<byte> digits = text[(at + 3)..Math.Max(at + 3, at + text[at..].IndexOf((byte)'}'))];
            bool isValid = uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint code) && code <= 0x10FFFF;
            v.RefuseIf(!isValid, literal, "\\u{} needs the hexadecimal number of a code point");
        }
    }
}
