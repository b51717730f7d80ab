using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

internal static class UnusedParameters
{
    /// <param name="function">Null for a closure.</param>
    public static void Check(Checker c, FunctionSyntax syntax, FunctionSymbol? function, bool[] used)
    {
        if (function is { Owner: not null } method && !method.Modifiers.HasFlag(Modifiers.Private))
        {
            c.Usage.NoteParameters(method, used);
            return;
        }

        // One that comes before a used one cannot be dropped.
        for (int i = Array.LastIndexOf(used, true) + 1; i < used.Length && !syntax.ReadsArguments; i++)
        {
            Variable variable = syntax.Parameters[i].Variable;
            c.Report(
                function is null ? IssueKind.UnusedClosureParam : IssueKind.UnusedParam,
                variable,
                $"The parameter ${variable.Name} is never used",
                $"${variable.Name}"
            );
        }
    }
}
