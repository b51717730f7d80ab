using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

/// <summary>What <c>object.name</c> means: a public property, else the method of that name, else its getter, isser or hasser.</summary>
internal static class TwigAttributes
{
    private static readonly string[] Prefixes = ["", "get", "is", "has"];

    /// <summary>Twig looks at the object itself, so what a declared class lacks is sought in its heirs.</summary>
    public static IEnumerable<(ClassSymbol Owner, Symbol Member)> Find(ClassSymbol symbol, string name, Codebase codebase) =>
        On(symbol, name) is { } own
            ? [(symbol, own)]
            : from heir in codebase.Descendants(symbol)
              let member = On(heir, name)
              where member is not null
              select (heir, member);

    /// <summary>The names by which a template may reach a member, in lower case.</summary>
    public static IEnumerable<string> NamesOf(Symbol member)
    {
        string name = member.Name.Folded.Text;
        return member is FunctionSymbol
            ? Prefixes.Where(prefix => name.StartsWith(prefix, StringComparison.Ordinal)).Select(prefix => name[prefix.Length..])
            : [name];
    }

    private static Symbol? On(ClassSymbol symbol, string name) =>
        symbol.FindProperty(Name.Of(name)) is { } property && property.IsPublic()
            ? property
            : Prefixes.Select(prefix => symbol.FindMethod(Name.Of(prefix + name))).FirstOrDefault(method => method?.IsPublic() == true);
}
