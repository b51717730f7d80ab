using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The operators that compute a value; those that test are in <see cref="Conditions"/>.</summary>
internal static class Operators
{
    public static PhpType CheckBinary(Checker c, Binary binary)
    {
        if (binary.Operator == BinaryOperator.Coalesce)
            return IssetTests.Coalesce(c, binary.Left, () => c.Check(binary.Right));
        if (binary.Operator == BinaryOperator.Pipe)
            return FunctionCalls.CheckPipe(c, binary);
        PhpType left = c.Check(binary.Left),
            right = c.Check(binary.Right);
        return binary.Operator switch
        {
            BinaryOperator.Xor => PhpType.Bool,
            BinaryOperator.Spaceship => PhpType.Union([PhpType.Of(-1), PhpType.Of(0), PhpType.Of(1)]),
            _ => Apply(c, binary.Operator, binary.Left, left, binary.Right, right),
        };
    }

    public static PhpType Apply(Checker c, BinaryOperator op, Expr leftExpr, PhpType left, Expr rightExpr, PhpType right)
    {
        (left, right) = (Derivations.Flatten(left, c.Types), Derivations.Flatten(right, c.Types));
        if (left.IsNever || right.IsNever)
            return c.Body.Postpone() ? PhpType.Never
                : op == BinaryOperator.Concat ? PhpType.String
                : PhpType.Mixed;
        if (op == BinaryOperator.Concat)
        {
            Operands.CheckText(c, leftExpr, left);
            if (!(left.HasMixed && right.HasMixed))
                Operands.CheckText(c, rightExpr, right);
            return Strings.Concat(Casts.AsText(c, left), Casts.AsText(c, right));
        }
        if (Operands.CheckNumbers(c, op, leftExpr, left.Erased(), rightExpr, right.Erased()) is { } overloaded)
            return overloaded;

        // In a loop the literal of one round says little of the next.
        PhpType result = Arithmetic.Apply(op, WithoutNull(left), WithoutNull(right));
        // A string that is not known to be numeric has a finding of its own, and leaves it open whether the result is a float.
        if ((left.Has(Kinds.String) || right.Has(Kinds.String)) && result.Kinds == (Kinds.Int | Kinds.Float))
            result = result.Marked(TypeMarks.Excused);
        if (op is BinaryOperator.Modulo or BinaryOperator.Power || result.Has(Kinds.Array))
            result = result.AsDeduced();
        if (!c.Body.InLoop || op > BinaryOperator.Power || (leftExpr is not Variable && rightExpr is not Variable))
            return result;
        return
            op is BinaryOperator.Add or BinaryOperator.Multiply
            && result.IsOnly(Kinds.Int)
            && Widening.Hull(right)?.Min >= 0
            && Widening.Hull(result) is { Min: >= 0 } sum
            ? ((PhpType)(sum with { Max = long.MaxValue })).Marked(TypeMarks.Calculated)
            : Widening.Literals(result);

        static PhpType WithoutNull(PhpType type) => type.Without(Kinds.Null | Kinds.False) is { IsNever: false } rest ? rest : type;
    }

    public static PhpType CheckUnary(Checker c, Unary unary)
    {
        if (unary.Operator == UnaryOperator.Silence)
        {
            return unary.Operand is Assignment { Target: ArrayLiteral } list ? c.Model.Record(list, Destructuring.CheckSilenced(c, list))
                : unary.Operand is ArrayFetch ? c.CheckQuietly(unary.Operand)
                : c.Check(unary.Operand);
        }
        PhpType operand = c.Check(unary.Operand);
        if (unary.Operator != UnaryOperator.BitwiseNot)
            return unary.Operator == UnaryOperator.Negate ? Arithmetic.Negate(operand)
                : operand.Has(Kinds.String) ? PhpType.Number
                : Arithmetic.Negate(Arithmetic.Negate(operand));
        PhpType invalid = operand.Erased().Without(Kinds.AnyKey | Kinds.AnyNumber | Kinds.Mixed);
        if (!invalid.IsNever)
            c.Report(
                invalid.Equals(operand) ? IssueKind.InvalidOperand : IssueKind.PossiblyInvalidOperand,
                unary,
                $"~ needs a number or a string, not {invalid}"
            );
        return Arithmetic.Invert(operand);
    }

    public static PhpType CheckIncDec(Checker c, IncDec step)
    {
        PhpType before = c.Check(step.Target),
            after;
        if (step.Increment && before.Has(Kinds.String) && !c.Types.Fits(before, PhpType.Numeric))
        {
            c.Report(IssueKind.StringIncrement, step.Target, "This increments a string, which steps through the alphabet", finer: before.IsDeduced);
            after = before.Map(atom =>
                atom.Kind == Kinds.String ? PhpType.NonEmptyString : Arithmetic.Apply(BinaryOperator.Add, atom, PhpType.Of(1))
            );
        }
        else
        {
            BinaryOperator op = step.Increment ? BinaryOperator.Add : BinaryOperator.Subtract;
            after = Operands.CheckNumbers(c, op, step.Target, before.Erased(), step.Target, before.IsOnly(Kinds.Float) ? PhpType.Float : PhpType.Int)
                ?? Arithmetic.Apply(op, before, PhpType.Of(1));
            // A literal would only grow in the next round. A range has its bounds from a test, and keeps them.
            if (c.Body.InLoop && before.Find<IntAtom>() is { IsLiteral: true } && Widening.Hull(after) is { } range)
            {
                after = after.Without(Kinds.Int).Or(step.Increment ? range with { Max = long.MaxValue } : range with { Min = long.MinValue });
            }
        }
        if (after.HasMixed)
            MixedAssignments.Report(c, step.Target, after);
        Assignments.Store(c, step.Target, after, step);
        return step.Prefix || before.Has(Kinds.String) ? after : before;
    }
}
