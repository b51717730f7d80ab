using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>One file's view of the codebase. It remembers every class that was asked for, which spares the shared table.</summary>
internal sealed class SymbolLookup(Codebase codebase) : IClassHierarchy
{
    private readonly Dictionary<Name, ClassSymbol?> _classes = [];

    public ClassSymbol? Class(Name name)
    {
        if (!_classes.TryGetValue(name, out ClassSymbol? found))
            _classes[name] = found = codebase.FindClass(name);
        return found;
    }

    public IClassFacts? FactsOf(Name className) => Class(className);

    public CallableAtom? SignatureOf(Atom callable) => codebase.SignatureOf(callable);
}
