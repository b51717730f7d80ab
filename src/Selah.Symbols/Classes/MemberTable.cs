using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>The members that a class declares itself or takes from its traits. Methods are keyed by folded name.</summary>
public sealed class MemberTable
{
    private const Modifiers Visibility = Modifiers.Public | Modifiers.Protected | Modifiers.Private;

    private readonly ClassSymbol _owner;
    private readonly NameMap<FunctionSymbol> _methods = [];
    private readonly NameMap<PropertySymbol> _properties = [];
    private readonly NameMap<ConstantSymbol> _constants = [];
    private readonly List<Name> _caseNames = [];

    internal MemberTable(ClassSymbol owner)
    {
        Recursion.Guard();
        _owner = owner;
        DeclareData(owner.Stub);
        DeclareData(owner.UnderStub);
        foreach (Node member in owner.Syntax.Members)
            Declare(owner.File, member);
        OverlayMethods(owner.UnderStub);
        OverlayMethods(owner.Stub);
        if (owner.Lineage.IsCircular)
            return;
        // A change of a method is passed on to the project's heirs only.
        foreach (ClassSymbol ancestor in owner.File.Origin == SymbolOrigin.Project ? [] : owner.Lineage.Ancestors)
            owner.Codebase.NoteBuiltOn(ancestor);
        TraitUse[] uses = [.. owner.Syntax.Members.OfType<TraitUse>()];
        TraitAdaptation[] adaptations = [.. uses.SelectMany(use => use.Adaptations)];
        foreach (NameRef name in uses.SelectMany(use => use.Traits))
        {
            if (owner.Codebase.FindClass(name.Resolved) is { Form: ClassKind.Trait } trait)
                Import(trait, adaptations);
        }
    }

    /// <summary>Whoever asks for these depends on them all. For one of them there is <see cref="Method"/>.</summary>
    public NameMap<FunctionSymbol> Methods
    {
        get
        {
            _owner.Codebase.NoteMethod(_owner, null);
            return _methods;
        }
    }

    public NameMap<PropertySymbol> Properties => _properties;
    public NameMap<ConstantSymbol> Constants => _constants;
    public IReadOnlyList<Name> CaseNames => _caseNames;

    /// <summary>For a caller that notes its dependency itself, or whose result changes only with a method of the same name.</summary>
    internal NameMap<FunctionSymbol> Unnoted => _methods;

    public FunctionSymbol? Method(Name folded)
    {
        _owner.Codebase.NoteMethod(_owner, folded);
        return _methods.GetValueOrDefault(folded);
    }

    private static Modifiers Effective(Modifiers written) => (written & Visibility) == 0 ? written | Modifiers.Public : written;

    private void Declare(FileDeclarations file, Node member)
    {
        switch (member)
        {
            case MethodDeclaration method:
                _methods.TryAdd(method.Function.Name!.Name.Folded, MethodOf(new(file, method.Function), null, method.Modifiers));
                foreach (ParameterSyntax parameter in method.Function.Parameters)
                {
                    if (parameter.Modifiers != Modifiers.None)
                        _properties.TryAdd(parameter.Variable.Name, new PropertySymbol(_owner, file, parameter, Effective(parameter.Modifiers)));
                }
                break;
            case PropertyGroup group:
                foreach (PropertyDeclaration each in group.Properties)
                    _properties.TryAdd(each.Name.Name, new PropertySymbol(_owner, file, group, each, Effective(group.Modifiers)));
                break;
            case ClassConstantGroup group:
                foreach (ConstantDeclaration each in group.Constants)
                {
                    _constants.TryAdd(
                        each.Name.Name,
                        new ConstantSymbol(_owner.Codebase, file, each.Name.Name, each.Name, each.Value, group.Doc, group.Attributes)
                        {
                            Owner = _owner,
                            Modifiers = Effective(group.Modifiers),
                            Hint = group.Type,
                        }
                    );
                }
                break;
            case EnumCaseDeclaration each
                when _constants.TryAdd(
                    each.Name.Name,
                    new ConstantSymbol(_owner.Codebase, file, each.Name.Name, each.Name, each.Value, each.Doc, each.Attributes)
                    {
                        Owner = _owner,
                        IsEnumCase = true,
                    }
                ):
                _caseNames.Add(each.Name.Name);
                break;
        }
    }

    private FunctionSymbol MethodOf(Declared<FunctionSyntax> declared, Declared<FunctionSyntax>? stub, Modifiers modifiers) =>
        new(_owner.Codebase, declared, stub)
        {
            Owner = _owner,
            Declarer = _owner,
            Modifiers = Effective(modifiers) | (_owner.Form == ClassKind.Interface ? Modifiers.Abstract : 0),
        };

    private void DeclareData(Declared<ClassDeclaration>? stub)
    {
        foreach (Node member in stub?.Syntax.Members ?? [])
            if (member is not MethodDeclaration)
                Declare(stub!.File, member);
    }

    private void OverlayMethods(Declared<ClassDeclaration>? stub)
    {
        foreach (Node member in stub?.Syntax.Members ?? [])
            if (member is MethodDeclaration method)
                Overlay(stub!.File, method);
    }

    private void Overlay(FileDeclarations file, MethodDeclaration method)
    {
        Declared<FunctionSyntax> stub = new(file, method.Function);
        Name name = method.Function.Name!.Name.Folded;
        FunctionSymbol? real = _methods.GetValueOrDefault(name)
            ?? _owner.Lineage.Direct.Select(each => each.FindMethod(name)).FirstOrDefault(each => each is not null);

        // A built-in stub describes every PHP version, and so methods that this one lacks.
        if (real is { Syntax: { } syntax })
            _methods[name] = MethodOf(
                new(real.File, syntax),
                stub,
                real.Owner == _owner ? real.Modifiers : method.Modifiers | (real.Modifiers & Modifiers.Static)
            );
        else if (stub.File.Origin != SymbolOrigin.Builtin)
            _methods[name] = MethodOf(stub, null, method.Modifiers);
    }

    private void Import(ClassSymbol trait, TraitAdaptation[] adaptations)
    {
        // Under an alias, a method is looked up by another name than the one that its changes are known by.
        if (Array.Exists(adaptations, rule => rule.Alias is not null))
            _owner.Codebase.NoteBuiltOn(trait);
        foreach ((Name name, PropertySymbol property) in trait.Members._properties)
            _properties.TryAdd(name, property.ImportedInto(_owner));
        foreach ((Name name, ConstantSymbol constant) in trait.Members._constants)
            _constants.TryAdd(name, constant.ImportedInto(_owner));
        foreach ((Name name, FunctionSymbol method) in trait.Members._methods)
        {
            Modifiers modifiers = method.Modifiers;
            bool excluded = false;
            foreach (TraitAdaptation rule in adaptations)
            {
                if (rule.Method.Name.Folded != name)
                    continue;
                excluded |= Array.Exists(rule.InsteadOf, other => other.Resolved.Folded == trait.Name.Folded);
                if (rule.Trait is { } named && named.Resolved.Folded != trait.Name.Folded)
                    continue;
                Modifiers adapted = ((rule.NewModifiers & Visibility) == 0 ? method.Modifiers : method.Modifiers & ~Visibility) | rule.NewModifiers;
                if (rule.Alias is { } alias)
                    Import(method, alias.Name, adapted);
                else
                    modifiers = adapted;
            }
            if (!excluded)
                Import(method, method.Name, modifiers);
        }
    }

    private void Import(FunctionSymbol method, Name name, Modifiers modifiers)
    {
        bool taken = _methods.TryGetValue(name.Folded, out FunctionSymbol? existing) && (existing.Declarer == _owner || !existing.IsAbstract);
        if (taken || (method.IsAbstract && (existing ?? _owner.Parent?.FindMethod(name)) is not null))
            return;
        _methods[name.Folded] = method.ImportedInto(_owner, name, modifiers);
    }
}
