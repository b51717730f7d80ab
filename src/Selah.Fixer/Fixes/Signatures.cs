using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Fixer;

internal static class Signatures
{
    /// <summary>Whether PHP would still accept the function, every override of it, and every declaration that it has to match.</summary>
    public static bool MayChange(FileFixer f, FunctionSymbol function)
    {
        if (function.Owner is null)
            return true;
        var reach = f.ReachOf(function);
        var mayHaveUnseenHeirs = !f.Index.IsWhole || reach.IsPublicApi || reach.HasRunTimeHeirs;

        // PHP prescribes the types of most magic methods.
        var isPrescribed = function.Name.Folded.Text is ['_', '_', ..] and not ("__construct" or "__invoke" or "__tostring");
        return function.Declarer is { Form: not ClassKind.Trait }
            && !isPrescribed
            && reach is { Rival: null, HasUnknownAncestor: false }
            && (!CanBeOverridden(function) || (f.Options.MayBreakHeirs && (f.Options.Unsafe || !mayHaveUnseenHeirs)));
    }

    // A docblock's @final stops nobody.
    private static bool CanBeOverridden(FunctionSymbol method) =>
        method.Owner is { IsAnonymous: false, Form: not ClassKind.Enum } owner
        && !owner.Syntax.Modifiers.HasFlag(Modifiers.Final)
        && (method.Modifiers & (Modifiers.Final | Modifiers.Private)) == 0;
}
