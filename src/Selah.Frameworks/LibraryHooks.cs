using System.Text;
using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Frameworks;

internal static class LibraryHooks
{
    /// <summary>
    /// A library's trait or base class uses the member, or looks for it by name. Its bodies are not parsed, so this goes by its text.
    /// </summary>
    public static bool IsSought(IMember member)
    {
        string name = member.Name.Text;
        string[] spellings =
            member is FunctionSymbol ? [$"$this->{name}(", $"function {name}(", $"$this, '{name}'"] : [$"$this->{name}", $"'{name}'"];
        return !member.Modifiers.HasFlag(Modifiers.Private)
            && member.Owner!.Lineage.Ancestors.Any(each =>
                each.File.Origin == SymbolOrigin.Library && spellings.Any(text => each.File.Source.Mentions(Encoding.Latin1.GetBytes(text)))
            );
    }
}
