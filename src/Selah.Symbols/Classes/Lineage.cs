using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>
/// What a class extends, implements and uses. It is found by walking names, never through another lineage, so a cycle
/// cannot recurse. A class that lies on a cycle has no ancestors, which lets every other part recurse over them freely.
/// </summary>
public sealed class Lineage
{
    private readonly NameMap<bool> _supertypes = [];

    internal Lineage(ClassSymbol symbol)
    {
        var ancestors = new List<ClassSymbol>();
        var seen = new HashSet<ClassSymbol>();
        for (int next = -1; next < ancestors.Count; next++)
        {
            foreach (Name name in NamesIn(next < 0 ? symbol : ancestors[next]))
            {
                ClassSymbol? found = symbol.Codebase.FindClass(name);
                if (found is null)
                    Missing ??= name;
                else if (seen.Add(found))
                    ancestors.Add(found);
                if (found?.Form != ClassKind.Trait)
                    _supertypes[(found?.Name ?? name).Folded] = true;
            }
        }
        IsCircular = seen.Contains(symbol);
        Ancestors = IsCircular ? [] : [.. ancestors];
        Direct = IsCircular ? [] : [.. NamesIn(symbol).Select(symbol.Codebase.FindClass).OfType<ClassSymbol>().Distinct()];
        Parent = IsCircular ? null : ParentOf(symbol);

        var order = new List<ClassSymbol> { symbol };
        for (ClassSymbol? parent = Parent; parent is not null && seen.Remove(parent); parent = ParentOf(parent))
            order.Add(parent);
        LookupOrder = [.. order, .. Ancestors.Where(each => each.Form == ClassKind.Interface).Except(order)];
    }

    public ClassSymbol? Parent { get; }

    /// <summary>The parent, interfaces and traits that the declaration itself names.</summary>
    public ClassSymbol[] Direct { get; }

    /// <summary>Classes, interfaces and traits at any remove, nearest first.</summary>
    public ClassSymbol[] Ancestors { get; }

    /// <summary>The class, its parents, then its interfaces: where a member is looked for.</summary>
    public ClassSymbol[] LookupOrder { get; }

    /// <summary>The first ancestor that is declared nowhere.</summary>
    public Name? Missing { get; }
    public bool IsCircular { get; }

    internal bool Includes(Name folded) => _supertypes.ContainsKey(folded);

    private static ClassSymbol? ParentOf(ClassSymbol symbol) =>
        (symbol.Syntax.Parent ?? symbol.Stub?.Syntax.Parent) is { } name ? symbol.Codebase.FindClass(name.Resolved) : null;

    private static IEnumerable<Name> NamesIn(ClassSymbol symbol)
    {
        ClassDeclaration syntax = symbol.Syntax;
        if ((syntax.Parent ?? symbol.Stub?.Syntax.Parent) is { } parent)
            yield return parent.Resolved;
        foreach (NameRef name in syntax.Interfaces)
            yield return name.Resolved;
        foreach (NameRef name in symbol.Stub?.Syntax.Interfaces ?? [])
            if (symbol.Codebase.FindClass(name.Resolved) is not null)
                yield return name.Resolved;
        if (syntax.Form == ClassKind.Enum && (symbol.Codebase.Settings.PhpVersion.AtLeast(8, 1) || symbol.Codebase.Settings.KnowsNewerBuiltins))
            yield return syntax.BackingType is null ? Known.UnitEnum : Known.BackedEnum;
        foreach (Node member in syntax.Members)
        {
            if (member is TraitUse use)
                foreach (NameRef name in use.Traits)
                    yield return name.Resolved;
            bool makesStringable =
                member is MethodDeclaration method
                && method.Function.Name!.Name.Folded == Known.ToText
                && symbol.Name.Folded != Known.Stringable.Folded
                && (symbol.Codebase.Settings.PhpVersion.AtLeast(8, 0) || symbol.Codebase.Settings.KnowsNewerBuiltins);
            if (makesStringable)
                yield return Known.Stringable;
        }
    }
}
