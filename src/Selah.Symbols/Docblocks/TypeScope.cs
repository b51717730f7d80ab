using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>What the names in a written type can refer to.</summary>
public sealed record TypeScope(Codebase Codebase, FileDeclarations File, ClassSymbol? Self)
{
    /// <summary>The class or trait whose aliases apply.</summary>
    public ClassSymbol? Declarer { get; init; } = Self;

    /// <summary>Inner ones last.</summary>
    public IReadOnlyList<TemplateParameter> Templates { get; init; } = [];

    /// <summary>In a signature: the function whose parameters a conditional type may test.</summary>
    internal Name? Function { get; init; }

    /// <summary>The aliases being expanded, to notice one that needs itself.</summary>
    internal IReadOnlyList<TypeAlias> Expanding { get; init; } = [];

    public static TypeScope Of(ClassSymbol symbol) => new(symbol.Codebase, symbol.File, symbol) { Templates = symbol.Templates };

    public TypeScope With(IReadOnlyList<TemplateParameter> inner) => inner.Count == 0 ? this : this with { Templates = [.. Templates, .. inner] };

    /// <summary>The class that a name means here: <c>self</c>, <c>static</c> and <c>parent</c> are resolved, if they can be.</summary>
    public Name ClassNamed(Name name) =>
        name == Known.Self || name == Known.Static ? Self?.Name ?? name
        : name == Known.Parent ? Self?.Syntax.Parent?.Resolved ?? name
        : name;

    internal TemplateAtom? FindTemplate(string name)
    {
        for (int i = Templates.Count - 1; i >= 0; i--)
            if (Templates[i].Atom.Name.Text == name)
                return Templates[i].Atom;
        return null;
    }
}
