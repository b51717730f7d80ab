using Selah.Syntax;

namespace Selah.Fixer;

/// <summary>Spells class names as briefly as the namespace and the imports at one place allow.</summary>
internal sealed class LocalNames
{
    private readonly string prefix;
    private readonly UseItem[] imports;

    public LocalNames(SyntaxTree tree, int position)
    {
        var space = tree.Statements.OfType<NamespaceStatement>().LastOrDefault(each => each.Start <= position);
        prefix = space?.Name is { } name ? name.Text + '\\' : "";
        imports =
        [
            .. (space?.Body ?? tree.Statements)
                .OfType<UseStatement>()
                .Where(use => use.Start < position)
                .SelectMany(use => use.Items)
                .Where(item => item.Imports == ImportKind.Class),
        ];
    }

    public string Of(Name name)
    {
        if (Array.Find(imports, item => item.Target.Folded == name.Folded) is { } exact)
            return exact.Alias.Text;
        var relative = name.Text.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? name.Text[prefix.Length..] : null;
        if (
            relative is not null
            && !Array.Exists(imports, item => item.Alias.Text.Equals(relative.Split('\\')[0], StringComparison.OrdinalIgnoreCase))
        )
            return relative;
        return Array.Find(imports, item => name.Text.StartsWith(item.Target.Text + '\\', StringComparison.OrdinalIgnoreCase)) is { } outer
            ? outer.Alias.Text + name.Text[outer.Target.Text.Length..]
            : '\\' + name.Text;
    }
}
