using System.Collections.Concurrent;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>
/// Every declaration, frozen. Built-ins win over the project, and the project over libraries; among equals the first
/// file wins. Library classes and built-ins are loaded when first named.
/// </summary>
public sealed class Codebase : IClassHierarchy
{
    private readonly DeclarationIndex _index = new();
    private readonly IClassLocator _locator;
    private readonly BuiltinLibrary _builtins;
    private readonly ConcurrentDictionary<Name, ClassSymbol?> _classes = new();
    private readonly ConcurrentDictionary<Name, FunctionSymbol?> _functions = new();
    private readonly ConcurrentDictionary<Name, ConstantSymbol?> _constants = new();
    private readonly ConcurrentDictionary<ClassDeclaration, ClassSymbol> _declared = new();
    private readonly ConcurrentDictionary<string, FileDeclarations> _libraryFiles = new();
    private Dictionary<ClassSymbol, List<ClassSymbol>>? _subclasses;

    private Codebase(IReadOnlyList<FileDeclarations> files, IClassLocator locator, SymbolSettings settings)
    {
        (Files, _locator, Settings, _builtins) = (files, locator, settings, new BuiltinLibrary(settings.PhpVersion));
        foreach (FileDeclarations file in files.OrderBy(file => file.Origin)) _index.Add(file);
    }

    public IReadOnlyList<FileDeclarations> Files { get; }
    public SymbolSettings Settings { get; }

    /// <summary>Every class that a checked file declares, in the order of the files.</summary>
    public IEnumerable<ClassSymbol> ProjectClasses =>
        Files.Where(file => file.Origin == SymbolOrigin.Project).SelectMany(file => file.Tree.Classes.Select(syntax => ClassOf(file, syntax)));

    public static Codebase Link(IReadOnlyList<FileDeclarations> files, IClassLocator locator, SymbolSettings settings) => new(files, locator, settings);

    public FileDeclarations? FindFile(string path) => _index.Files.GetValueOrDefault(path);

    public ClassSymbol? FindClass(Name name)
    {
        if (_classes.TryGetValue(name, out ClassSymbol? known)) return known;

        // Autoloading goes by the spelling, so each spelling is looked up once, and all share the one symbol.
        return _classes.GetOrAdd(name, LoadClass(name));
    }

    public FunctionSymbol? FindFunction(Name name) => _functions.GetOrAdd(name.Folded, static (folded, self) => self.LoadFunction(folded), this);

    public FunctionSymbol? FindFunction(NameRef name) => FindFunction(name.Resolved) ?? (name.Fallback is { } global ? FindFunction(global) : null);

    public ConstantSymbol? FindConstant(Name name) => _constants.GetOrAdd(name, static (exact, self) => self.LoadConstant(exact), this);

    public ConstantSymbol? FindConstant(NameRef name) => FindConstant(name.Resolved) ?? (name.Fallback is { } global ? FindConstant(global) : null);

    /// <summary>The symbol of this very declaration, which is not the one that its name finds if it is a duplicate.</summary>
    public ClassSymbol ClassOf(FileDeclarations file, ClassDeclaration syntax) => _declared.TryGetValue(syntax, out ClassSymbol? known) ? known
        : _declared.GetOrAdd(syntax, new ClassSymbol(this, new(file, syntax), syntax.Name is { } name ? _index.StubClasses.GetValueOrDefault(name.Name.Folded) : null));

    public FunctionSymbol FunctionOf(FileDeclarations file, FunctionSyntax syntax) =>
        FindFunction(syntax.Name!.Name) is { } found && found.Syntax == syntax ? found : new FunctionSymbol(this, new(file, syntax), null);

    /// <summary>The project's classes that extend, implement or use this one, at any remove.</summary>
    public IReadOnlyList<ClassSymbol> Descendants(ClassSymbol ancestor) =>
        (_subclasses ?? Once.Publish(ref _subclasses, IndexDescendants())).GetValueOrDefault(ancestor) ?? [];

    public IClassFacts? FactsOf(Name className) => FindClass(className);

    public CallableAtom? SignatureOf(Atom callable) => CallableTargets.Find(callable, this)?.AsCallable(callable as InstanceAtom, this);

    internal bool HasSideEffects(Name builtin) => _builtins.HasSideEffects(builtin.Folded);

    private Dictionary<ClassSymbol, List<ClassSymbol>> IndexDescendants()
    {
        var index = new Dictionary<ClassSymbol, List<ClassSymbol>>();
        foreach (ClassSymbol symbol in ProjectClasses)
        {
            foreach (ClassSymbol ancestor in symbol.Lineage.Ancestors)
            {
                (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(index, ancestor, out _) ??= []).Add(symbol);
            }
        }
        return index;
    }

    private ClassSymbol? LoadClass(Name name)
    {
        Name folded = name.Folded;

        // Older PHP reads an attribute as a comment, so code for it may still name the class that marks one.
        if ((folded.Text == "attribute" && !Settings.PhpVersion.AtLeast(8, 0) ? new BuiltinLibrary(new PhpVersion(8, 0)) : _builtins).FindClass(folded) is { } builtin)
        {
            if (name != folded) return FindClass(folded);
            (Declared<ClassDeclaration> main, Declared<ClassDeclaration>? stub) = ParseBuiltin(builtin, tree => tree.Classes[0]);
            return new ClassSymbol(this, main, _index.StubClasses.GetValueOrDefault(folded) ?? stub);
        }
        Declared<ClassDeclaration>? found = _index.Classes.GetValueOrDefault(folded) ?? Locate(name) ?? _index.StubClasses.GetValueOrDefault(folded);
        if (found is not null) return ClassOf(found.File, found.Syntax);
        return _index.ClassAliases.TryGetValue(folded, out Name? target) && !_index.ClassAliases.ContainsKey(target.Folded) ? FindClass(target) : null;
    }

    private Declared<ClassDeclaration>? Locate(Name name)
    {
        if (_locator.Locate(name) is not { } source) return null;
        FileDeclarations file = _libraryFiles.GetOrAdd(source.Path, _ => FileDeclarations.Of(SyntaxTree.Parse(source, Settings.PhpVersion, skipBodies: true), SymbolOrigin.Library));
        return file.Tree.Classes.FirstOrDefault(each => each.Name?.Name.Folded == name.Folded) is { } syntax ? new(file, syntax) : null;
    }

    private FunctionSymbol? LoadFunction(Name folded)
    {
        Declared<FunctionSyntax>? userStub = _index.StubFunctions.GetValueOrDefault(folded);
        if (_builtins.FindFunction(folded) is { } builtin)
        {
            (Declared<FunctionSyntax> main, Declared<FunctionSyntax>? stub) = ParseBuiltin(builtin, tree => tree.Functions[0]);
            return new FunctionSymbol(this, main, userStub ?? stub);
        }
        return (_index.Functions.GetValueOrDefault(folded) ?? userStub) is { } found ? new FunctionSymbol(this, found, userStub) : null;
    }

    private ConstantSymbol? LoadConstant(Name name)
    {
        if (_builtins.FindConstant(name) is { } builtin)
        {
            (Declared<ConstStatement> main, Declared<ConstStatement>? stub) = ParseBuiltin(builtin, tree => tree.Constants[0]);
            (FileDeclarations file, ConstStatement statement) = stub ?? main;
            return new ConstantSymbol(this, file, name, statement.Constants[0].Span, statement.Constants[0].Value, statement.Docs.LastOrDefault());
        }
        return _index.Constants.TryGetValue(name, out DeclarationIndex.Constant? found)
            ? new ConstantSymbol(this, found.File, name, found.Value, found.Value, found.Doc) { IsRedefined = found.IsRedefined }
            : null;
    }

    private static (Declared<T> Main, Declared<T>? Stub) ParseBuiltin<T>(BuiltinSource source, Func<SyntaxTree, T> pick) where T : Node
    {
        return source.Reflected is null ? (Parse(source.Stub!), null) : (Parse(source.Reflected), source.Stub is null ? null : Parse(source.Stub));

        Declared<T> Parse(byte[] text)
        {
            SyntaxTree tree = SyntaxTree.Parse(new SourceFile("(built-in)", text), PhpVersion.Latest);
            return new Declared<T>(FileDeclarations.Of(tree, SymbolOrigin.Builtin), pick(tree));
        }
    }
}
