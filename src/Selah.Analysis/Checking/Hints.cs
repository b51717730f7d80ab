using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Analysis;

/// <summary>The end of a message about a name that is not found: the nearest right one, or nothing.</summary>
internal static class Hints
{
    public static string Method(ClassSymbol? owner, Name name) =>
        Among(name, owner?.Lineage.LookupOrder.SelectMany(each => each.Members.Methods.Values).Select(each => each.Name) ?? []);

    public static string Property(ClassSymbol? owner, Name name, bool isStatic = false) =>
        Among(name, owner?.AllProperties.Where(each => each.IsStatic == isStatic).Select(each => each.Name) ?? [], "$");

    public static string Constant(ClassSymbol owner, Name name) => Among(name, owner.AllConstants.Select(each => each.Name));

    public static string Parameter(Signature signature, Name name) => Among(name, signature.Parameters.Select(each => each.Name), "$");

    public static string Variable(Checker c, Name name) =>
        Among(name, c.Body.Places.All.Where(each => each.Kind == PlaceKind.Variable && c.Flow[each] is not null).Select(each => each.Name!), "$");

    private static string Among(Name written, IEnumerable<Name> names, string sigil = "") =>
        Likeness.Nearest(written.Text, names.Select(each => each.Text), Likeness.SlipsIn(written.Text)) is { } nearest
            ? $". Did you mean {sigil}{nearest}?"
            : "";
}
