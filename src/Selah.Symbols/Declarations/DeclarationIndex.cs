using System.Runtime.InteropServices;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>Which of the files that were read up front declare each name. A file's tree is touched only when one of its names is asked for.</summary>
internal sealed class DeclarationIndex
{
    private readonly Dictionary<Name, FileDeclarations[]> _declarers = [];

    public DeclarationIndex(IEnumerable<FileDeclarations> files)
    {
        foreach (FileDeclarations file in files.OrderBy(file => file.Origin))
        {
            Files.TryAdd(file.Source.Path, file);
            foreach (Name name in file.Exports.Names)
            {
                ref FileDeclarations[]? known = ref CollectionsMarshal.GetValueRefOrAddDefault(_declarers, name.Folded, out _);
                if (known?[^1] != file)
                    known = [.. known ?? [], file];
            }
        }
    }

    public Dictionary<string, FileDeclarations> Files { get; } = [];

    public bool DeclaresClass(Name folded) =>
        Array.Exists(Declarers(folded), file => file.Origin != SymbolOrigin.Stub && PositionOf(folded, file) >= 0);

    public int DeclarersOf(Name foldedClass) => Declarers(foldedClass).Count(file => PositionOf(foldedClass, file) >= 0);

    public Declared<ClassDeclaration>? Class(Name folded, bool inStubs = false)
    {
        foreach (FileDeclarations file in Declarers(folded))
        {
            if (file.Origin == SymbolOrigin.Stub == inStubs && PositionOf(folded, file) is >= 0 and int at)
                return new(file, file.Tree.Classes[at]);
        }
        return null;
    }

    public Declared<FunctionSyntax>? Function(Name folded, bool inStubs = false)
    {
        Declared<FunctionSyntax>? found = null;
        foreach (FileDeclarations file in Declarers(folded))
        {
            if (file.Origin == SymbolOrigin.Stub != inStubs)
                continue;
            foreach (FunctionSyntax syntax in file.Tree.Functions)
            {
                if (syntax.Name!.Name.Folded != folded)
                    continue;
                if (found is null || (IsStandIn(found) && found.File != file && syntax.Body is not []))
                    found = new(file, syntax);
            }
        }
        return found;
    }

    public DefinedConstant? Constant(Name name)
    {
        DefinedConstant? found = null;
        foreach (DefinedConstant each in Declarers(name.Folded).SelectMany(file => file.Constants[name]))
        {
            found = found is null || each.File.Origin == SymbolOrigin.Stub ? each : found with { IsRedefined = true };
        }
        return found;
    }

    public Name? AliasedBy(Name folded) => Declarers(folded).SelectMany(Defined.AliasesIn).FirstOrDefault(each => each.Alias.Folded == folded).Target;

    /// <summary>An empty function, as a bootstrap file may declare, gives way to the real one.</summary>
    private static bool IsStandIn(Declared<FunctionSyntax> function) =>
        function is { Syntax: { Doc: null, Parameters: [] } or { Body: [] }, File.Tree.BodiesSkipped: false };

    private static int PositionOf(Name folded, FileDeclarations file) => Array.FindIndex(file.Exports.Classes, each => each.Name.Folded == folded);

    private FileDeclarations[] Declarers(Name folded) => _declarers.GetValueOrDefault(folded) ?? [];
}
