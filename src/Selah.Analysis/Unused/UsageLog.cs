using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>What a file uses and declares, for the search for unused code.</summary>
internal sealed class UsageLog
{
    public HashSet<Use> Uses { get; } = [];
    public List<Definition> Definitions { get; } = [];

    public static Use Of(UseKind kind, FunctionSymbol method, int position = 0) =>
        new(kind, method.Declarer!.Name, (method.Syntax?.Name?.Name ?? method.Name).Folded, position);

    public void UseClass(ClassSymbol symbol, Body? from)
    {
        if ((symbol != from?.Self || from.IsTrait) && symbol.File.Origin == SymbolOrigin.Project)
            Uses.Add(new Use(UseKind.Class, symbol.Name));
    }

    /// <summary>Runs a check in which it is no use of a class that it names itself.</summary>
    public void Overlooking(ClassSymbol self, Action check)
    {
        var use = new Use(UseKind.Class, self.Name);
        bool wasUsed = Uses.Contains(use);
        check();
        if (!wasUsed)
            Uses.Remove(use);
    }

    public void UseMethod(FunctionSymbol method, Body from, bool usesResult)
    {
        if (method == from.Enclosing || !Uses.Add(Of(usesResult ? UseKind.Result : UseKind.Method, method)))
            return;
        Uses.Add(Of(UseKind.Method, method));
        foreach (FunctionSymbol each in method.Overridden())
        {
            if (method.IsConstructor && !each.IsAbstract)
                continue;
            Uses.Add(Of(UseKind.Method, each));
            if (usesResult)
                Uses.Add(Of(UseKind.Result, each));
        }
    }

    public void UseProperty(PropertySymbol property, Body from)
    {
        if (property.File.Origin == SymbolOrigin.Project)
        {
            Uses.Add(new Use(UseKind.Property, property.Declarer.Name, property.Name));
        }
    }

    public void UseUnknownMember(UseKind kind, Name name) => Uses.Add(new Use(kind, null, name));

    /// <summary>A member whose name is computed may be any, unless the function opts out.</summary>
    public void UseAnyMember(Checker c, UseKind kind, PhpType receiver)
    {
        if (
            c.Body.Enclosing?.Doc.Has(kind == UseKind.Method ? "ignore-variable-method" : "ignore-variable-property") == true
            || c.Body.IgnoredComputedMembers == kind
        )
            return;
        foreach (InstanceAtom instance in receiver.Erased().Atoms.OfType<InstanceAtom>())
            Uses.Add(new Use(kind, c.Symbols.Class(instance.Class)?.Name ?? instance.Class));
    }

    public void NoteParameters(FunctionSymbol method, bool[] used)
    {
        for (int i = 0; i < used.Length; i++)
        {
            if (!used[i])
                continue;
            Uses.Add(Of(UseKind.Parameter, method, i));
            foreach (FunctionSymbol each in method.Overridden())
                Uses.Add(Of(UseKind.Parameter, each, i));
        }
    }
}
