using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Questions about a class and the members that it inherits.</summary>
public static class Inheritance
{
    /// <summary>Restates an ancestor's types in terms of the class's own templates.</summary>
    public static Substitution SubstitutionFor(this ClassSymbol symbol, ClassSymbol ancestor) =>
        Substitution.For(ancestor, Generics.ArgumentsAs(symbol.ThisType, ancestor, symbol.Codebase), symbol.Codebase);

    /// <summary>Restates the types of a member of <paramref name="owner"/> for one receiver.</summary>
    public static Substitution SubstitutionFor(this InstanceAtom receiver, ClassSymbol owner, IClassHierarchy classes)
    {
        Substitution substitution = Substitution.For(owner, Generics.ArgumentsAs(receiver, owner, classes), classes);
        substitution.Static = receiver.EnumCase is null ? receiver : receiver with { EnumCase = null };
        return substitution;
    }

    /// <summary>The declarations that a method replaces or implements, nearest first.</summary>
    public static FunctionSymbol[] Overridden(this FunctionSymbol method) => method.Guides;

    internal static FunctionSymbol[] GuidesOf(FunctionSymbol method)
    {
        FunctionSymbol[] guides = [];
        foreach (ClassSymbol ancestor in method.Owner is null ? [] : method.Owner.Lineage.LookupOrder.AsSpan(1))
        {
            if (ancestor.Members.Unnoted.TryGetValue(method.Name.Folded, out FunctionSymbol? other) && !other.Modifiers.HasFlag(Modifiers.Private))
                guides = [.. guides, other];
        }

        return guides;
    }

    public static bool IsVisibleFrom(this IMember member, ClassSymbol? scope)
    {
        if (member.Owner is not { } owner || (member.Modifiers & (Modifiers.Private | Modifiers.Protected)) == 0)
            return true;
        if (scope is null)
            return false;
        if (member.Modifiers.HasFlag(Modifiers.Private))
            return scope.Name == owner.Name;
        return scope.IsA(owner) || owner.IsA(scope) || (member is FunctionSymbol method && SharesRoot(method, scope));
    }

    private static bool SharesRoot(FunctionSymbol method, ClassSymbol scope) => Array.Exists(method.Guides, root => scope.IsA(root.Owner!));
}
