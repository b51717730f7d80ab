using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Suggests purity annotations that would hold.</summary>
internal static class PurityAdvice
{
    private static readonly string[] Tags = ["pure", "impure", "mutation-free", "external-mutation-free", "immutable", "mutable"];

    /// <summary>After the body has been checked.</summary>
    public static void CheckFunction(Checker c, FunctionSymbol function)
    {
        if (function.Syntax!.Body is null)
        {
            if (!IsAnnotated(function.Doc) && function.DeclaredPurity == Purity.Impure)
                c.Report(
                    IssueKind.MissingAbstractPureAnnotation,
                    function.NameSpan,
                    $"{function} does not say whether its implementations are pure",
                    function
                );
        }
        else if (
            c.Body.Outcomes.Purity < function.DeclaredPurity
            && !IsAnnotated(function.Doc)
            && function.ReturnedProperty is null
            && !function.IsConstructor
            && c.Issues.IsEnabled(IssueKind.MissingPureAnnotation)
            && !function.IsOverridden
        )
        {
            c.Report(
                IssueKind.MissingPureAnnotation,
                function.NameSpan,
                $"{function} could be marked @psalm-{Effects.Describe(c.Body.Outcomes.Purity)}",
                function
            );
        }
    }

    /// <param name="ofMethods">The most that any of its methods was seen to do; null if none has a body.</param>
    public static void CheckClass(Checker c, ClassSymbol symbol, Purity? ofMethods)
    {
        if (IsAnnotated(symbol.Doc) || symbol.IsAnonymous)
            return;
        if (symbol.Form == ClassKind.Interface)
            c.Report(
                IssueKind.MissingInterfaceImmutableAnnotation,
                symbol.NameSpan,
                $"{symbol} does not say whether its implementations are mutable",
                symbol
            );
        else if (
            ofMethods < Purity.Impure
            && symbol.Form != ClassKind.Enum
            && symbol.Lineage.Direct.All(each => each.Form == ClassKind.Interface || each.Purity < Purity.Impure)
        )
        {
            c.Report(
                IssueKind.MissingImmutableAnnotation,
                symbol.NameSpan,
                $"No method of {symbol} is impure, so the class could be annotated to say so",
                symbol
            );
        }
    }

    private static bool IsAnnotated(DocBlock doc) => Array.Exists(Tags, doc.Has);
}
