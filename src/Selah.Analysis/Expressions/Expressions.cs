using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Sends each kind of expression to its rules.</summary>
internal static class Expressions
{
    public static PhpType Check(Checker c, Expr expr, bool quietly)
    {
        Recursion.Guard();
        return expr.Kind switch
        {
            NodeKind.Variable => Variables.Read(c, (Variable)expr, quietly),
            NodeKind.DynamicVariable => Unknown(c, ((DynamicVariable)expr).NameExpr),
            NodeKind.IntLiteral => PhpType.Of(((IntLiteral)expr).Value),
            NodeKind.FloatLiteral => PhpType.Of(((FloatLiteral)expr).Value),
            NodeKind.StringLiteral => Strings.Literal(((StringLiteral)expr).Value),
            NodeKind.Interpolation => Casts.Interpolate(c, ((Interpolation)expr).Parts),
            NodeKind.ShellExec => Output.CheckShell(c, (ShellExec)expr),
            NodeKind.MagicConstant => ConstantEvaluator.Magic((MagicConstant)expr, c.Body.Self, c.Body.Function),
            NodeKind.ConstantFetch => Constants.Global(c, (ConstantFetch)expr),
            NodeKind.ClassConstantFetch => Constants.OfClass(c, (ClassConstantFetch)expr),
            NodeKind.ArrayLiteral => ArrayLiterals.Check(c, (ArrayLiteral)expr),
            NodeKind.ArrayFetch => ArrayReads.Check(c, (ArrayFetch)expr, quietly),
            NodeKind.PropertyFetch => PropertyReads.Check(c, (PropertyFetch)expr, quietly),
            NodeKind.StaticPropertyFetch => StaticProperties.Read(c, (StaticPropertyFetch)expr, quietly),
            NodeKind.FunctionCall => Stop(c, expr, FunctionCalls.Check(c, (FunctionCall)expr)),
            NodeKind.MethodCall => Stop(c, expr, MethodCalls.Check(c, (MethodCall)expr)),
            NodeKind.StaticCall => Stop(c, expr, StaticCalls.Check(c, (StaticCall)expr)),
            NodeKind.New => Instantiations.Check(c, (NewExpr)expr),
            NodeKind.Closure => Closures.Check(c, (Closure)expr, null),
            NodeKind.Assignment => Assignments.Check(c, (Assignment)expr, InlineTags.None),
            NodeKind.CompoundAssignment => Assignments.CheckCompound(c, (CompoundAssignment)expr),
            NodeKind.Binary => Conditions.IsTest(expr) ? Conditions.Evaluate(c, expr) : Operators.CheckBinary(c, (Binary)expr),
            NodeKind.Unary => Conditions.IsTest(expr) ? Conditions.Evaluate(c, expr) : Operators.CheckUnary(c, (Unary)expr),
            NodeKind.InstanceOf or NodeKind.Isset or NodeKind.Empty => Conditions.Evaluate(c, expr),
            NodeKind.IncDec => Operators.CheckIncDec(c, (IncDec)expr),
            NodeKind.Cast => Casts.Check(c, (Cast)expr),
            NodeKind.Ternary => Branching.CheckTernary(c, (Ternary)expr),
            NodeKind.Match => Branching.CheckMatch(c, (Match)expr),
            NodeKind.Include => Includes.Check(c, (Include)expr),
            NodeKind.Eval => Output.CheckEval(c, (Eval)expr),
            NodeKind.Exit => Output.CheckExit(c, (Exit)expr),
            NodeKind.Print => Output.CheckPrint(c, (Print)expr),
            NodeKind.Clone => Instantiations.CheckClone(c, (Clone)expr),
            NodeKind.Throw => Exceptions.CheckThrow(c, (Throw)expr),
            NodeKind.Yield => Returns.CheckYield(c, (Yield)expr),
            NodeKind.YieldFrom => Returns.CheckYieldFrom(c, (YieldFrom)expr),
            _ => PhpType.Mixed,
        };
    }

    private static PhpType Unknown(Checker c, Expr inner)
    {
        c.Check(inner);
        return PhpType.Mixed;
    }

    /// <summary>Nothing follows a call that never returns, unless it is only that its receiver cannot exist.</summary>
    private static PhpType Stop(Checker c, Expr call, PhpType result)
    {
        if (result.IsNever && c.Body.Discarded == call && (call is not MethodCall method || !c.TypeOf(method.Object).IsNever))
            c.Flow.IsDead = true;
        else if (result.IsNever && c.Model.TargetsOf(call) is [FunctionSymbol { Signature.Return.IsNever: true }])
            c.Flow.IsDead = true;
        return result;
    }
}
