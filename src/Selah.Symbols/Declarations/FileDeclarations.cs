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
public sealed record Declared<T>(FileDeclarations File, T Syntax)
    where T : Node;

/// <summary>A file that is ready to be linked. What its declarations mean is worked out when first asked.</summary>
public sealed class FileDeclarations
{
    private readonly Lazy<SyntaxTree> _tree;
    private Exports? _exports;
    private TypeAliases? _aliases;
    private Name[]? _variables;

    private FileDeclarations(SourceFile source, SymbolOrigin origin, Lazy<SyntaxTree> tree) => (Source, Origin, _tree) = (source, origin, tree);

    public SyntaxTree Tree => _tree.Value;
    public SymbolOrigin Origin { get; }
    public SourceFile Source { get; }
    public Exports Exports => _exports ??= Exports.Of(this);
    public IReadOnlyList<string> IncludedPaths => Exports.IncludedPaths;
    public TypeAliases Aliases => _aliases ?? Once.Publish(ref _aliases, new TypeAliases(this));

    internal ILookup<Name, DefinedConstant> Constants => field ??= Defined.ConstantsIn(this).ToLookup(each => each.Name);

    /// <summary>What including the file may define.</summary>
    public IReadOnlyList<Name> TopLevelVariables =>
        _variables ??= [.. AssignmentFinder.In(Tree.Statements).OfType<Variable>().Select(variable => variable.Name).Distinct()];

    public static FileDeclarations Of(SyntaxTree tree, SymbolOrigin origin) => new(tree.File, origin, new Lazy<SyntaxTree>(tree));

    /// <summary>A file whose exports are known, and which is parsed when more is asked of it.</summary>
    public static FileDeclarations Deferred(SourceFile source, SymbolOrigin origin, Exports exports, Func<SyntaxTree> parse) =>
        new(source, origin, new Lazy<SyntaxTree>(parse)) { _exports = exports };

    public DocBlock Read(DocComment? comment) => DocBlock.Parse(Source, comment, tagsShareLines: Origin == SymbolOrigin.Builtin);
}
