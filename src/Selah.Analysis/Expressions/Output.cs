using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The constructs that act on the world: <c>echo</c>, <c>print</c>, <c>exit</c>, <c>eval</c> and backticks.</summary>
internal static class Output
{
    public static void Check(Checker c, Expr value, string construct, Span whole)
    {
        PhpType type = c.Check(value);
        Use(c, construct, whole);
        if (type.HasMixed)
            c.Report(IssueKind.MixedArgument, value, $"The type of the value given to {construct} is unknown", construct);
        else if (type.IsNever)
            c.Report(IssueKind.NoValue, value, $"No value can reach this {construct}");
        PhpType erased = Derivations.Flatten(type, c.Types).Erased();
        PhpType invalid = erased.Where(atom =>
            !atom.Is(Kinds.AnyScalar | Kinds.Null | Kinds.Void | Kinds.Mixed) && !c.Types.HasMethod(atom, Known.ToText)
        );
        if (!invalid.IsNever)
            c.Report(
                invalid.Atoms.Count < erased.Without(Kinds.Null).Atoms.Count ? IssueKind.PossiblyInvalidArgument : IssueKind.InvalidArgument,
                value,
                $"{construct} needs a string, not {invalid}",
                construct
            );
        foreach (Atom atom in erased.Only(Kinds.Instance).Atoms)
            Casts.CallToString(c, value, atom);
    }

    public static PhpType CheckPrint(Checker c, Print print)
    {
        Check(c, print.Operand, "print", print);
        return PhpType.Of(1);
    }

    public static PhpType CheckExit(Checker c, Exit exit)
    {
        if (exit.Status is IntLiteral status)
            c.Check(status);
        else if (exit.Status is not null)
            Check(c, exit.Status, "exit", exit);
        Forbid(c, c.File.Source.Bytes[exit.Start] is (byte)'d' or (byte)'D' ? "die" : "exit", exit);
        c.Flow.IsDead = true;
        return PhpType.Never;
    }

    public static PhpType CheckEval(Checker c, Eval eval)
    {
        c.Check(eval.Code);
        Use(c, "eval", eval);
        c.Body.HasUnknownVariables = true;
        return PhpType.Mixed;
    }

    public static PhpType CheckShell(Checker c, ShellExec shell)
    {
        Casts.Interpolate(c, shell.Parts);
        Use(c, "shell_exec", shell);
        return PhpType.String.Or(PhpType.False).Or(PhpType.Null);
    }

    public static void Forbid(Checker c, string function, Span span)
    {
        if (function is "var_dump" or "shell_exec")
            c.Report(IssueKind.ForbiddenCode, span, $"{function} is unsafe to leave in code", function);
        else if (c.Settings.ForbiddenFunctions.Count > 0 && ClassNames.Lists(c.Settings.ForbiddenFunctions, Name.Of(function)))
            c.Report(IssueKind.ForbiddenCode, span, $"The configuration forbids {function}", function);
    }

    private static void Use(Checker c, string construct, Span span)
    {
        Forbid(c, construct, span);
        Effects.Require(c, Purity.Impure, IssueKind.ImpureFunctionCall, span, "use ", construct);
    }
}
