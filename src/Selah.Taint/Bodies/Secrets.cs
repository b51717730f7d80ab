using Selah.Syntax;

namespace Selah.Taint;

/// <summary>How long an ordinary comparison takes shows how much of a secret was guessed right.</summary>
internal static class Secrets
{
    public static void CheckComparison(
        BodyFlows body,
        Expr whole,
        BinaryOperator op,
        (Expr Syntax, FlowNode? Value) left,
        (Expr Syntax, FlowNode? Value) right
    )
    {
        if (
            op is not ((>= BinaryOperator.Equal and <= BinaryOperator.NotIdentical) or BinaryOperator.Spaceship)
            || IsConstant(left.Syntax)
            || IsConstant(right.Syntax)
        )
            return;
        body.Graph.Sink(whole, left.Value.Or(right.Value), TaintKinds.Secret, "comparison");
    }

    private static bool IsConstant(Expr expr)
    {
        Recursion.Guard();
        return expr is StringLiteral or IntLiteral or FloatLiteral or ConstantFetch or ClassConstantFetch or ArrayLiteral or Unary or MagicConstant
            || (expr is Binary joined && IsConstant(joined.Left) && IsConstant(joined.Right));
    }
}
