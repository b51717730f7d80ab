using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Named functions and methods: the declaration, then the body.</summary>
internal static class FunctionDeclarations
{
    public static void CheckFunction(Checker c, FunctionSyntax syntax)
    {
        FunctionSymbol function = c.Codebase.FunctionOf(c.File, syntax);
        FunctionSymbol first = c.Codebase.FindFunction(function.Name)!;
        if (first.Syntax != syntax && (first.IsBuiltin || first.File == c.File) && IsUnconditional(c.File.Tree.Statements, syntax))
        {
            c.Report(IssueKind.DuplicateFunction, syntax, $"{function} is already declared", function);
        }
        // A stand-in for a built-in is not declared where the built-in exists.
        using (c.Issues.Excusing(first.IsBuiltin && !IsUnconditional(c.File.Tree.Statements, syntax)))
            Check(c, function, null);
    }

    public static void Check(Checker c, FunctionSymbol function, InstanceAtom? thisType)
    {
        FunctionSyntax syntax = function.Syntax!;
        FunctionBodies.Enter(c, function, thisType);
        CheckSignature(c, function);
        PhpType? inferred =
            syntax.Body is null || function.Owner?.Form == ClassKind.Interface ? null : FunctionBodies.Run(c, function.Signature.Parameters);
        bool isImplied =
            function.Owner is not null
            && (syntax.Body is not null || function.Name.Folded.Text is "__construct" or "__destruct" or "__tostring")
            && function.Name.Folded.Text
                is "__construct"
                    or "__destruct"
                    or "__clone"
                    or "__set"
                    or "__unset"
                    or "__wakeup"
                    or "__tostring"
                    or "__get"
                    or "__call"
                    or "__callstatic"
                    or "__isset"
                    or "__invoke"
                    or "__sleep";
        if (function.Signature.Return is null && !isImplied && syntax.Name is not null && !(function.Owner is null && c.Body.Self is not null))
        {
            c.Report(
                IssueKind.MissingReturnType,
                function.NameSpan,
                $"{function} declares no return type{(inferred is null or { HasMixed: true } ? "" : $"; it returns {inferred}")}",
                function,
                finer: function.Owner is not null
                    && (
                        (syntax.Body is not null && function.Name.Text.StartsWith("__", StringComparison.Ordinal))
                        || function.Name != syntax.Name.Name
                    )
            );
        }
        PurityAdvice.CheckFunction(c, function);
        if (syntax.Body is not null)
            FunctionBodies.Finish(c, syntax.Body, inferred);
    }

    private static void CheckSignature(Checker c, FunctionSymbol function)
    {
        (Parameter[] parameters, int mark) = (function.Signature.Parameters, c.Issues.Mark);

        // To Psalm a result that is both declared and documented does not make a class used by itself.
        if (
            function is { Declarer: { Form: not ClassKind.Trait } self, Signature: { NativeReturn: not null, DocumentedReturn: not null } }
            && !Array.Exists(parameters, each => each.Type.Find<InstanceAtom>()?.Class == self.Name)
        )
            c.Usage.Overlooking(self, () => SignatureChecks.Check(c, function, parameters, isTypedByUse: false));
        else
            SignatureChecks.Check(c, function, parameters, isTypedByUse: false);
        if (
            c.Issues.Mark > mark
            && Array.Exists(parameters, each => each.Type.Find<InstanceAtom>() is { } taken && c.Symbols.Class(taken.Class) is null)
        )
            c.GiveUpAfter(function.Syntax!.Parameters[0], mark);
    }

    /// <summary>Declared whenever the file is loaded, and not under a test such as <c>function_exists</c>.</summary>
    public static bool IsUnconditional(Statement[] statements, Node declaration)
    {
        Recursion.Guard();
        return Array.Exists(statements, statement =>
            (statement as FunctionStatement)?.Function == declaration
            || (statement as ClassStatement)?.Class == declaration
            || (statement is NamespaceStatement space && IsUnconditional(space.Body, declaration))
        );
    }
}
