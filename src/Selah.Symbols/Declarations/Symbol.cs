using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>What every declaration has: a name, a place and a docblock.</summary>
public abstract class Symbol(Codebase codebase, FileDeclarations file, Name name, Span nameSpan)
{
    private DocBlock? _doc;

    /// <summary>Notes what is looked up through it as a dependency of this symbol's file.</summary>
    public Codebase Codebase { get; } = codebase.SeenFrom(file);
    public FileDeclarations File { get; } = file;
    public Name Name { get; } = name;
    public Span NameSpan { get; } = nameSpan;
    public bool IsBuiltin => File.Origin == SymbolOrigin.Builtin;

    /// <summary>A built-in that only a later PHP has; see <see cref="SymbolSettings.KnowsNewerBuiltins"/>.</summary>
    public bool IsNewerThanTarget { get; init; }

    /// <summary>The stub's, where one lies over the declaration.</summary>
    public DocBlock Doc => _doc ?? Once.Publish(ref _doc, ReadDoc());

    /// <summary>A list of just this symbol, which all that need one share.</summary>
    public Symbol[] Alone => field ??= [this];

    public abstract AttributeSyntax[] Attributes { get; }

    public virtual bool IsDeprecated => Doc.Has("deprecated") || HasAttribute("deprecated");

    public override string ToString() => Name.Text;

    protected abstract DocBlock ReadDoc();

    /// <summary>Without Psalm's prefix, such a tag is prose or another tool's, whose rules differ.</summary>
    protected bool Promises(string tag) => IsBuiltin ? Doc.Has(tag) : Doc.HasPsalms(tag);

    /// <summary>An attribute of that folded name, from PHP itself, Psalm or PhpStorm.</summary>
    protected bool HasAttribute(string name) => Attributes.Length > 0 && HasAttribute(Attributes, name);

    private static bool HasAttribute(AttributeSyntax[] attributes, string name)
    {
        foreach (AttributeSyntax attribute in attributes)
            if (
                attribute.Name.Resolved.Folded.Text is var full
                && full.EndsWith(name, StringComparison.Ordinal)
                && full.AsSpan(..^name.Length) is "" or @"psalm\" or @"jetbrains\phpstorm\"
            )
                return true;
        return false;
    }
}

/// <summary>A method, property or constant.</summary>
public interface IMember
{
    Name Name { get; }

    /// <summary>The class that has the member: for one that comes from a trait, the class that uses the trait.</summary>
    ClassSymbol? Owner { get; }
    Modifiers Modifiers { get; }
}
