using Selah.Symbols;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>What the magic members of properties and of methods have in common.</summary>
internal static class Mixins
{
    public const int Deepest = 3;

    /// <summary>The classes whose members an instance forwards to, by <c>@mixin</c>.</summary>
    public static IEnumerable<Atom> Of(Checker c, InstanceAtom instance, ClassSymbol symbol) =>
        symbol
            .Lineage.Ancestors.Prepend(symbol)
            .SelectMany(owner => owner.Magic.Mixins.SelectMany(mixin => instance.SubstitutionFor(owner, c.Symbols).Apply(mixin).Erased().Atoms));

    /// <summary>Whether the nearest class that says so seals its <paramref name="members"/>; null if none says.</summary>
    public static bool? Sealing(ClassSymbol symbol, string members)
    {
        foreach (ClassSymbol each in symbol.Lineage.Ancestors.Prepend(symbol))
        {
            if (each.Doc.Has("no-seal-" + members))
                return false;
            if (each.Doc.Has("seal-" + members))
                return true;
        }
        return null;
    }
}
