using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Whether values suit the operator that they are given to.</summary>
internal static class Operands
{
    private const Kinds Absent = Kinds.Null | Kinds.False | Kinds.Void;

    public static void CheckText(Checker c, Expr operand, PhpType type)
    {
        if (type.IsOnly(Kinds.AnyString) || !CheckPresence(c, operand, type = type.Erased()))
            return;
        Atom? invalid = null;
        bool anyValid = false,
            strict = c.Settings.StrictBinaryOperands && (type.Has(~(Kinds.AnyKey | Absent)) || type.MayBeNull() || type.MayBeFalse());
        foreach (Atom atom in type.Without(Absent).Atoms)
        {
            bool converts = c.Types.HasMethod(atom, Known.ToText);
            if (converts)
                Casts.CallToString(c, operand, atom);
            if (converts && c.Settings.StrictBinaryOperands)
                c.Report(IssueKind.ImplicitToStringCast, operand, $"{atom} is converted with __toString here");
            if (converts || atom.Is(strict ? Kinds.AnyString : Kinds.AnyScalar) || IsUnknownClass(c, atom))
                anyValid = true;
            else
                invalid = atom;
        }
        if (invalid is not null)
            c.Report(
                anyValid ? IssueKind.PossiblyInvalidOperand : IssueKind.InvalidOperand,
                operand,
                $"{invalid} cannot be joined to a string",
                finer: (anyValid && type.IsExcused) || c.TypeOf(operand).Has(Kinds.Template)
            );
    }

    /// <summary>Returns the result type if an operand is an object that overloads arithmetic.</summary>
    public static PhpType? CheckNumbers(Checker c, BinaryOperator op, Expr leftExpr, PhpType left, Expr rightExpr, PhpType right)
    {
        if (left.Kinds == Kinds.Int && right.Kinds == Kinds.Int)
            return null;
        bool leftKnown = CheckPresence(c, leftExpr, left),
            rightKnown = !(left.HasMixed && right.HasMixed) && CheckPresence(c, rightExpr, right);
        if (left.Atoms.Concat(right.Atoms).FirstOrDefault(IsNumberObject) is { } number)
        {
            _ =
                CheckNumber(c, leftExpr, left.Where(atom => !IsNumberObject(atom)))
                && CheckNumber(c, rightExpr, right.Where(atom => !IsNumberObject(atom)));
            return number;
        }
        if (!leftKnown || !rightKnown)
            return null;
        (left, right) = (left.Without(Absent), right.Without(Absent));
        if (op == BinaryOperator.Add && (left.Has(Kinds.Array) || right.Has(Kinds.Array)))
        {
            (Expr other, PhpType type) = left.Has(Kinds.Array) && !right.IsOnly(Kinds.Array) ? (rightExpr, right) : (leftExpr, left);
            bool mayWork = (left.Has(Kinds.Array) && right.Has(Kinds.Array)) || (left.Has(Kinds.AnyNumber) && right.Has(Kinds.AnyNumber));
            if (type.Has(~Kinds.Array))
                c.Report(
                    mayWork ? IssueKind.PossiblyInvalidOperand : IssueKind.InvalidOperand,
                    other,
                    $"Only an array can be added to an array, not {type.Without(Kinds.Array)}"
                );
            return null;
        }
        if (
            op is BinaryOperator.BitwiseAnd or BinaryOperator.BitwiseOr or BinaryOperator.BitwiseXor
            && left.IsOnly(Kinds.AnyString)
            && right.IsOnly(Kinds.AnyString)
        )
            return null;
        if (
            CheckNumber(c, leftExpr, left)
            && CheckNumber(c, rightExpr, right)
            && c.Settings.StrictBinaryOperands
            && (
                (left.Has(Kinds.Int) && right.Has(Kinds.Float))
                || (left.Has(Kinds.Float) && right.Has(Kinds.Int))
                || left.Has(Kinds.String)
                || right.Has(Kinds.String)
            )
        )
        {
            c.Report(
                IssueKind.InvalidOperand,
                new Span(leftExpr.Start, rightExpr.End),
                $"With strictBinaryOperands, {left} and {right} must first be cast to one type",
                finer: left.Kinds == (Kinds.Int | Kinds.Float)
                    || right.Kinds == (Kinds.Int | Kinds.Float)
                    || IsAssumed(c, leftExpr)
                    || IsAssumed(c, rightExpr)
            );
        }
        return null;
    }

    /// <summary>A property that was given an unknown value, and is only taken to be as declared.</summary>
    private static bool IsAssumed(Checker c, Expr operand) => operand is PropertyFetch && c.TypeOf(operand).IsDeduced;

    private static bool CheckNumber(Checker c, Expr operand, PhpType type)
    {
        PhpType invalid = type.Where(atom => !atom.Is(Kinds.AnyNumber) && !(atom is StringAtom text && text.Has(StringTraits.Numeric)));
        if (!invalid.IsNever)
            c.Report(
                invalid.Atoms.Count < type.Atoms.Count ? IssueKind.PossiblyInvalidOperand : IssueKind.InvalidOperand,
                operand,
                $"Arithmetic needs a number, not {invalid}",
                finer: type.IsExcused || c.TypeOf(operand).Has(Kinds.Template)
            );
        return invalid.IsNever;
    }

    /// <summary>It has a finding of its own.</summary>
    private static bool IsUndefinedCall(Checker c, Expr operand) =>
        c.Model.TargetsOf(operand) is []
        && operand switch
        {
            FunctionCall call => call.Callee is NameRef,
            MethodCall call => call.Name is Identifier && c.TypeOf(call.Object).Kinds == Kinds.Instance,
            StaticCall call => call is { Class: NameRef, Name: Identifier },
            _ => false,
        };

    private static bool IsNumberObject(Atom atom) => atom is InstanceAtom { Class.Folded.Text: "gmp" or @"bcmath\number" or @"decimal\decimal" };

    private static bool IsUnknownClass(Checker c, Atom atom) => atom is InstanceAtom instance && c.Symbols.Class(instance.Class) is null;

    /// <summary>Reports null, false and unknown operands; false if nothing more can be said of this one.</summary>
    private static bool CheckPresence(Checker c, Expr operand, PhpType type)
    {
        if (type.HasMixed)
            c.Report(IssueKind.MixedOperand, operand, "The type of this operand is unknown", finer: type.IsExcused || IsUndefinedCall(c, operand));
        else if (type.Kinds == Kinds.Null)
            c.Report(IssueKind.NullOperand, operand, "This operand is null");
        else if (type.Kinds == Kinds.False)
            c.Report(IssueKind.FalseOperand, operand, "This operand is false");
        else
        {
            if (type.MayBeNull())
                c.Report(IssueKind.PossiblyNullOperand, operand, $"This operand is {type}, so it may be null", finer: type.IsExcused);
            if (type.MayBeFalse())
                c.Report(IssueKind.PossiblyFalseOperand, operand, $"This operand is {type}, so it may be false", finer: type.IsExcused);
            return true;
        }
        return false;
    }
}
