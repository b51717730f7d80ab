using System.Collections.Concurrent;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>
/// Every declaration, frozen. Where dependencies are logged, the symbols of each file have a view of their own, which differs only
/// in whom it charges a lookup to.
/// </summary>
public sealed class Codebase : IClassHierarchy
{
    private readonly SymbolTable _symbols;
    private readonly DependencyLog? _log;
    private readonly ConcurrentDictionary<FileDeclarations, Codebase> _views;
    private readonly FileDeclarations? _viewer;
    private readonly Key _viewerKey;

    private Codebase(IReadOnlyList<FileDeclarations> files, IClassLocator locator, SymbolSettings settings, DependencyLog? log)
    {
        (Files, Settings, _log, _views) = (files, settings, log, []);
        (_symbols, Mentions) = (new SymbolTable(this, locator, log), new MentionIndex(files, log));
    }

    private Codebase(Codebase other, FileDeclarations viewer)
    {
        (Files, Settings, _log, _views, _symbols) = (other.Files, other.Settings, other._log, other._views, other._symbols);
        (_viewer, _viewerKey, Mentions) = (viewer, DependencyLog.OfFile(viewer.Source.Path), other.Mentions);
        // Built-ins have no path to tell them apart.
        if (viewer.Origin == SymbolOrigin.Builtin)
            _viewerKey = _viewerKey.And(viewer.Exports.Names.First());
        foreach (Name name in viewer.Exports.Names)
            _log!.Note(DependencyLog.OfName(name), _viewerKey);
    }

    public IReadOnlyList<FileDeclarations> Files { get; }

    public SymbolSettings Settings { get; }
    public MentionIndex Mentions { get; }

    public static Codebase Link(IReadOnlyList<FileDeclarations> files, IClassLocator locator, SymbolSettings settings, DependencyLog? log = null) =>
        new(files, locator, settings, log);

    public FileDeclarations? FindFile(string path)
    {
        _log?.Note(DependencyLog.OfFile(path));
        return _symbols.Index.Files.GetValueOrDefault(path);
    }

    /// <summary>For a check that reads all of another file.</summary>
    public void DependOnText(FileDeclarations file)
    {
        _log?.Note(DependencyLog.OfFile(file.Source.Path));
        _log?.Note(DependencyLog.OfText(file.Source.Path));
    }

    /// <summary>For a result that several checks share: it is worked out once, and each that takes it depends on all that it looked up.</summary>
    public Func<T> Shared<T>(Func<T> work)
    {
        var once = new Lazy<(T Result, Key[] Needs)>(() => _log?.Record(work) ?? (work(), []));
        return () =>
        {
            foreach (Key needed in once.Value.Needs)
                _log!.Note(needed);
            return once.Value.Result;
        };
    }

    public ClassSymbol? FindClass(Name name) => _symbols.Class(Noted(name));

    public FunctionSymbol? FindFunction(Name name) => _symbols.Function(Noted(name));

    public FunctionSymbol? FindFunction(NameRef name) =>
        FindFunction(name.Resolved) ?? (name.Fallback is { } global ? FindFunction(global) : null) ?? _symbols.LocatedFunction(name.Resolved);

    public ConstantSymbol? FindConstant(Name name) => _symbols.Constant(Noted(name));

    public ConstantSymbol? FindConstant(NameRef name) => FindConstant(name.Resolved) ?? (name.Fallback is { } global ? FindConstant(global) : null);

    public bool IsDeclaredTwice(ClassSymbol symbol) => FindClass(symbol.Name) != symbol || _symbols.Index.DeclarersOf(symbol.Name.Folded) > 1;

    public FunctionSymbol? FindNewerMethod(ClassSymbol symbol, Name folded) =>
        NewerAncestors(symbol).Select(each => each.Members.Method(folded)).FirstOrDefault(method => method is not null);

    public PropertySymbol? FindNewerProperty(ClassSymbol symbol, Name name) =>
        NewerAncestors(symbol).Select(each => each.Members.Properties.GetValueOrDefault(name)).FirstOrDefault(property => property is not null);

    /// <summary>The symbol of this very declaration, which is not the one that its name finds if it is a duplicate.</summary>
    public ClassSymbol ClassOf(FileDeclarations file, ClassDeclaration syntax) => _symbols.ClassOf(file, syntax);

    public FunctionSymbol FunctionOf(FileDeclarations file, FunctionSyntax syntax) =>
        FindFunction(syntax.Name!.Name) is { } found && found.Syntax == syntax ? found : new FunctionSymbol(this, new(file, syntax), null);

    /// <summary>The project's classes that extend, implement or use this one, at any remove. No symbol may keep what it learns from this.</summary>
    public IReadOnlyList<ClassSymbol> Descendants(ClassSymbol ancestor)
    {
        _log?.Note(DependencyLog.OfHeirs(ancestor.Name));
        return _symbols.Descendants(ancestor);
    }

    /// <summary>Whether one of the <see cref="Descendants"/> has a method of its own by that name.</summary>
    internal bool IsRedeclaredBelow(ClassSymbol ancestor, Name folded)
    {
        _log?.Note(DependencyLog.OfHeirs(ancestor.Name));
        _log?.Note(DependencyLog.OfMethod(ancestor.Name, folded.Key));
        foreach (ClassSymbol heir in _symbols.Descendants(ancestor))
            if (heir.Members.Unnoted.ContainsKey(folded))
                return true;
        return false;
    }

    public IClassFacts? FactsOf(Name className) => FindClass(className);

    public CallableAtom? SignatureOf(Atom callable) => CallableTargets.Find(callable, this)?.AsCallable(callable as InstanceAtom, this);

    internal TypeAlias? FindGlobalAlias(string name) => Settings.GlobalAliases == "" ? null : _symbols.GlobalAliases.ByName.GetValueOrDefault(name);

    internal bool HasSideEffects(Name builtin) => _symbols.Builtins.HasSideEffects(builtin.Folded);

    /// <summary>Charges the running check. Any other class than the project's changes only as a whole, with its file.</summary>
    /// <param name="folded">Null for all its methods.</param>
    internal void NoteMethod(ClassSymbol owner, Name? folded)
    {
        if (_log is not null && owner.File.Origin == SymbolOrigin.Project)
            _log.Note(folded is null ? DependencyLog.OfMethods(owner.Name) : DependencyLog.OfMethod(owner.Name, folded.Key));
    }

    internal void NoteBody(FileDeclarations file, Name function) => _log?.Note(DependencyLog.OfBody(file.Source.Path, function.Folded.Key));

    /// <summary>Makes the symbols of this view's file depend on all the methods of a class.</summary>
    internal void NoteBuiltOn(ClassSymbol ancestor)
    {
        if (ancestor.File.Origin == SymbolOrigin.Project)
            _log?.Note(_viewerKey, DependencyLog.OfMethods(ancestor.Name));
    }

    internal Codebase SeenFrom(FileDeclarations file) =>
        _log is null || _viewer == file ? this : _views.GetOrAdd(file, static (viewer, other) => new Codebase(other, viewer), this);

    /// <summary>The built-in classes above this one, as the latest PHP has them.</summary>
    private IEnumerable<ClassSymbol> NewerAncestors(ClassSymbol symbol) =>
        Settings.KnowsNewerBuiltins
            ? symbol.Lineage.LookupOrder.Where(each => each.IsBuiltin).Select(each => _symbols.NewerClass(each.Name.Folded)).OfType<ClassSymbol>()
            : [];

    private Name Noted(Name name)
    {
        if (_viewer is null)
            _log?.Note(DependencyLog.OfName(name));
        else
            _log!.Note(_viewerKey, DependencyLog.OfName(name));
        return name;
    }
}
