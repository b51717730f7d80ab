using Selah.Syntax;

namespace Selah.Symbols;

public enum SymbolOrigin : byte
{
    /// <summary>Checked.</summary>
    Project,

    /// <summary>Read for its declarations only.</summary>
    Library,

    /// <summary>Lies over a declaration of the same name, if there is one.</summary>
    Stub,
    Builtin,
}

/// <summary>Finds the file that should declare a class which no declared file does. Called from many threads.</summary>
public interface IClassLocator
{
    SourceFile? Locate(Name className);
}

/// <summary>A piece of syntax with the file that it stands in.</summary>
public sealed record Declared<T>(FileDeclarations File, T Syntax) where T : Node;

/// <summary>A parsed file, ready to be linked. What its declarations mean is worked out when first asked.</summary>
public sealed class FileDeclarations
{
    private TypeAliases? _aliases;
    private Name[]? _variables;

    private FileDeclarations(SyntaxTree tree, SymbolOrigin origin, string[] includedPaths) => (Tree, Origin, IncludedPaths) = (tree, origin, includedPaths);

    public SyntaxTree Tree { get; }
    public SymbolOrigin Origin { get; }
    public SourceFile Source => Tree.File;
    public TypeAliases Aliases => _aliases ?? Once.Publish(ref _aliases, new TypeAliases(this));

    /// <summary>Absolute paths of the includes that the file alone determines. They may not exist.</summary>
    public IReadOnlyList<string> IncludedPaths { get; }

    /// <summary>What including the file may define.</summary>
    public IReadOnlyList<Name> TopLevelVariables => _variables ??= [.. AssignmentFinder.In(Tree.Statements).OfType<Variable>().Select(variable => variable.Name).Distinct()];

    public static FileDeclarations Of(SyntaxTree tree, SymbolOrigin origin) =>
        new(tree, origin, [.. tree.Includes.Select(include => IncludePaths.Resolve(include.Path, tree.File.Path, _ => null)).OfType<string>()]);

    public DocBlock Read(DocComment? comment) => DocBlock.Parse(Source, comment, tagsShareLines: Origin == SymbolOrigin.Builtin);
}
