using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>One file's view of the codebase. It remembers every class that was asked for, which spares the shared table.</summary>
internal sealed class SymbolLookup(Codebase codebase) : IClassHierarchy
{
    private readonly NameMap<ClassSymbol?> _classes = [];

    /// <summary>Where several scripts declare a class of one name, each means its own.</summary>
    public void PreferOwnClasses(FileDeclarations file)
    {
        foreach (ClassDeclaration syntax in file.Tree.Classes)
        {
            if (syntax.Name?.Name is { } name && codebase.FindClass(name) is { File.Origin: SymbolOrigin.Project } first && first.File != file)
                _classes.TryAdd(name, codebase.ClassOf(file, syntax));
        }
    }

    public ClassSymbol? Class(Name name)
    {
        if (!_classes.TryGetValue(name, out ClassSymbol? found))
            _classes[name] = found = codebase.FindClass(name);
        return found;
    }

    /// <summary>Autoloading a class also declares the functions in its file, as Symfony's <c>service()</c> is.</summary>
    public FunctionSymbol? FunctionBesideClasses(NameRef name) =>
        (
            from file in _classes.Values.Select(each => each?.File).Distinct()
            where file?.Origin == SymbolOrigin.Library
            from syntax in file.Tree.Functions
            where syntax.Name!.Name.Folded == name.Resolved.Folded
            select codebase.FunctionOf(file, syntax)
        ).FirstOrDefault();

    public IClassFacts? FactsOf(Name className) => Class(className);

    public CallableAtom? SignatureOf(Atom callable) => codebase.SignatureOf(callable);
}
