namespace Selah.Syntax;

/// <summary>What may stand in a default, a constant's value or an attribute's argument.</summary>
internal static class ConstantRules
{
    public static void Check(Validator v, Expr? value, bool allowsNew)
    {
        if (value is null or IntLiteral or StringLiteral or ConstantFetch)
            return;
        foreach (Expr part in new Node[] { value }.Find<Expr>(node => node is not FunctionSyntax))
        {
            if (part is NewExpr && allowsNew)
                v.Needs(8, 1, part, "new in an initial value");
            else if (part is Cast or Closure { IsStatic: true, IsArrow: false } or CallExpr { IsFirstClassCallable: true })
                v.Needs(8, 5, part, "A cast or a closure in a constant expression");
            else if (part is PropertyFetch)
                v.Needs(8, 2, part, "Reading a property in a constant expression");
            else if (!IsConstant(part))
            {
                v.Refuse(part, "This cannot stand in a constant expression");
                return;
            }
        }
    }

    private static bool IsConstant(Expr expr) =>
        expr is ClassConstantFetch fetch
            ? fetch.Class is not NameRef { Resolved.Text: "static" }
            : expr
                is IntLiteral
                    or FloatLiteral
                    or StringLiteral
                    or MagicConstant
                    or ConstantFetch
                    or ArrayLiteral
                    or ArrayFetch
                    or Binary
                    or Unary
                    or Ternary;
}
