using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a text was tidied or put together from, and what was put together from it: a check of one counts for the others.</summary>
internal static class TextParts
{
    /// <summary>What a value was before its case or its white space was changed.</summary>
    public static Expr Untidied(Expr value)
    {
        while (Tidied(value) is { } inner)
            value = inner;
        return value;
    }

    /// <param name="maySplit">Several parts can each stand for the whole, which those that share a node could not.</param>
    public static Expr[] Of(BodyFlows body, Expr subject, bool maySplit)
    {
        Expr[] parts = subject switch
        {
            Assignment assignment => [assignment.Target],
            Binary { Operator: BinaryOperator.Coalesce } fallback => [fallback.Left],
            Binary { Operator: BinaryOperator.Concat } joined => [joined.Left, joined.Right],
            Interpolation text => text.Parts,
            CallExpr { Arguments: [var only] } call when ModelOf(body, call) is { Tidies: true } => [only.Value],
            NewExpr { Arguments: [var only] } => [only.Value],
            _ => Tidied(subject) is { } inner ? [inner] : [],
        };
        parts = Array.FindAll(parts, part => part is not StringLiteral);
        return maySplit || parts.Length == 1 ? parts : [];
    }

    /// <summary>The variables that were put together from a tested one before the test, and from no other input.</summary>
    public static IEnumerable<Name> MadeFrom(BodyFlows body, Variable tested)
    {
        bool HasOneValue(Variable variable) => body.Locals.Definition(variable) != variable || !body.Writes.IsReplaced(variable.Name);
        if (body.WritesOf(tested.Name) is [] || !HasOneValue(tested))
            return [];
        bool HoldsNoOther(Expr part)
        {
            Recursion.Guard();
            return Of(body, part, maySplit: true) is [_, ..] parts ? Array.TrueForAll(parts, HoldsNoOther)
                : part is Variable variable ? variable.Name == tested.Name || (body.WritesOf(variable.Name) is [] && HasOneValue(variable))
                : !new[] { part }.Find<Expr>().Exists(each => each is Variable or CallExpr) || body.TypeOf(part)?.StringValue is not null;
        }
        return body.Locals.Using(tested.Name).Where(each => each.Value.End <= tested.Start && HoldsNoOther(each.Value)).Select(each => each.Variable);
    }

    private static Expr? Tidied(Expr value) =>
        value switch
        {
            Cast { To: CastKind.String } cast => cast.Operand,
            FunctionCall { Arguments: [var only] }
                when Guards.NameOf(value) is "strtolower"
                or "strtoupper"
                or "mb_strtolower"
                or "mb_strtoupper"
                or "trim"
                or "rtrim"
                or "ltrim"
                or "ucfirst"
                or "strval" => only.Value,
            _ => null,
        };

    private static TaintModel? ModelOf(BodyFlows body, CallExpr call) =>
        call switch
        {
            FunctionCall { Callee: NameRef name } => body.Analysis.Models.ForFunction(name.Global),
            StaticCall { Class: NameRef owner, Name: Identifier method } => body.Analysis.Models.ForMethod(owner.Resolved, method.Name),
            _ => null,
        };
}
