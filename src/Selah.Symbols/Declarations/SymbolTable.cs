using System.Collections.Concurrent;
using System.Text;
using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>
/// Makes each symbol once. Built-ins win over the project, and the project over libraries; among equals the first
/// file wins. Library classes and built-ins are loaded when first named.
/// </summary>
internal sealed class SymbolTable
{
    private readonly Codebase _codebase;
    private readonly IClassLocator _locator;
    private readonly DependencyLog? _log;
    private readonly NameCache<ClassSymbol?> _classes = new();
    private readonly NameCache<FunctionSymbol?> _functions = new();
    private readonly NameCache<FunctionSymbol?> _locatedFunctions = new();
    private readonly NameCache<ConstantSymbol?> _constants = new();
    private readonly ConcurrentDictionary<ClassDeclaration, ClassSymbol> _declared = new();
    private readonly ConcurrentDictionary<ClassSymbol, ClassSymbol[]> _descendants = new();
    private readonly ConcurrentDictionary<string, FileDeclarations> _libraryFiles = new();
    private readonly ConcurrentDictionary<Name, ClassSymbol?> _newerClasses = new();
    private readonly Lazy<HeirIndex> _heirs;
    private readonly BuiltinLibrary? _newer;

    public SymbolTable(Codebase codebase, IClassLocator locator, DependencyLog? log)
    {
        (_codebase, _locator, _log) = (codebase, locator, log);
        (Index, Builtins) = (new DeclarationIndex(codebase.Files), new BuiltinLibrary(Version));
        _newer = codebase.Settings.KnowsNewerBuiltins ? new BuiltinLibrary(PhpVersion.Latest) : null;
        _heirs = new(() => new HeirIndex(codebase.Files, Above));
    }

    public DeclarationIndex Index { get; }

    public BuiltinLibrary Builtins { get; }

    public TypeAliases GlobalAliases =>
        field ??= FileDeclarations
            .Of(
                SyntaxTree.Parse(
                    new SourceFile("(aliases)", Encoding.Latin1.GetBytes($"<?php /**\n{_codebase.Settings.GlobalAliases}*/ echo 1;")),
                    Version
                ),
                SymbolOrigin.Library
            )
            .Aliases;

    private PhpVersion Version => _codebase.Settings.PhpVersion;

    // Autoloading goes by the spelling, so each spelling is looked up once, and all share the one symbol.
    public ClassSymbol? Class(Name name)
    {
        Recursion.Guard();
        return _classes.GetOrAdd(name, static (spelt, self) => self.LoadClass(spelt), this);
    }

    public FunctionSymbol? Function(Name name) => _functions.GetOrAdd(name.Folded, static (folded, self) => self.LoadFunction(folded), this);

    /// <summary>A library that loads its functions in a loop mostly keeps each in the file that a class of that name would have.</summary>
    public FunctionSymbol? LocatedFunction(Name name) =>
        _locatedFunctions.GetOrAdd(name, static (spelt, self) =>
            self.LibraryFile(spelt) is { } file && file.Tree.Functions.FirstOrDefault(each => each.Name!.Name.Folded == spelt.Folded) is { } syntax
                ? new FunctionSymbol(self._codebase, new(file, syntax), null)
                : null, this);

    public ConstantSymbol? Constant(Name name) => _constants.GetOrAdd(name, static (exact, self) => self.LoadConstant(exact), this);

    public ClassSymbol ClassOf(FileDeclarations file, ClassDeclaration syntax) =>
        _declared.TryGetValue(syntax, out ClassSymbol? known)
            ? known
            : _declared.GetOrAdd(
                syntax,
                new ClassSymbol(_codebase, new(file, syntax), syntax.Name is { } name ? Index.Class(name.Name.Folded, inStubs: true) : null)
            );

    public ClassSymbol? NewerClass(Name folded) => _newer is null ? null : _newerClasses.GetOrAdd(folded, LoadNewerClass);

    public ClassSymbol[] Descendants(ClassSymbol ancestor) =>
        _descendants.GetOrAdd(ancestor, static (root, self) => self.FindDescendants(root), this);

    private ClassSymbol[] FindDescendants(ClassSymbol ancestor)
    {
        ClassSymbol[] heirs =
        [
            .. _heirs
                .Value.CandidatesBelow(ancestor.Name.Folded)
                .Select(each => ClassOf(each.File, each.Syntax))
                .Where(each =>
                    ancestor.Form == ClassKind.Trait
                        ? each.Lineage.Ancestors.Contains(ancestor)
                        : each.Lineage.Includes(ancestor.Name.Folded) && !each.Lineage.IsCircular
                ),
        ];
        foreach (ClassSymbol heir in heirs)
            _log?.Note(DependencyLog.OfHeirs(ancestor.Name), DependencyLog.OfName(heir.Name));
        return heirs;
    }

    private IEnumerable<Name> Above(Name supertype) =>
        (Index.DeclaresClass(supertype.Folded) && Builtins.FindClass(supertype.Folded) is null) || Class(supertype) is not { } found
            ? []
            : found.Lineage.Ancestors.Append(found).Select(each => each.Name);

    private ClassSymbol? LoadClass(Name name)
    {
        Name folded = name.Folded;
        // Older PHP reads an attribute as a comment, so code for it may still name the class that marks one.
        if (
            (folded.Text == "attribute" && !Version.AtLeast(8, 0) ? new BuiltinLibrary(new PhpVersion(8, 0)) : Builtins).FindClass(folded) is
            { } builtin
        )
        {
            if (name != folded)
                return Class(folded);
            (Declared<ClassDeclaration> main, Declared<ClassDeclaration>? stub) = ParseBuiltin(builtin, tree => tree.Classes[0]);
            if (Index.Class(folded, inStubs: true) is not { } own)
                return new ClassSymbol(_codebase, main, stub);
            // Selah's members speak of its own templates, which the project's stub may name otherwise.
            return new ClassSymbol(_codebase, main, own)
            {
                UnderStub = own.File.Read(own.Syntax.Doc).Tags.Any(tag => tag.Name.StartsWith("template", StringComparison.Ordinal)) ? null : stub,
            };
        }
        // An empty heir beside an alias of its name is never declared; it is there for tools that read no class_alias.
        if (
            (Index.Class(folded) ?? Locate(name) ?? Index.Class(folded, inStubs: true)) is { } found
            && !(found.Syntax is { Members: [], Parent: { } parent } && AliasedBy(name)?.Folded == parent.Resolved.Folded)
        )
            return ClassOf(found.File, found.Syntax);
        HashSet<Name> passed = [];
        Name target = name;
        while (AliasedBy(target) is { } next)
        {
            if (!passed.Add(target.Folded))
                return null;
            _log?.Note(DependencyLog.OfName(name), DependencyLog.OfName(next));
            target = next;
        }
        return target == name ? NewerClass(folded) : Class(target);
    }

    private ClassSymbol? LoadNewerClass(Name folded) =>
        _newer!.FindClass(folded) is { } builtin && ParseBuiltin(builtin, tree => tree.Classes[0]) is var (main, stub)
            ? new ClassSymbol(_codebase, main, stub) { IsNewerThanTarget = true }
            : null;

    /// <summary>The file that Composer gives for a renamed class may only make the alias, or include the file that does.</summary>
    private Name? AliasedBy(Name name) =>
        Index.AliasedBy(name.Folded)
        ?? (LibraryFile(name) is { } file ? IncludedBy(file, name).Prepend(file) : [])
            .SelectMany(Defined.AliasesIn)
            .FirstOrDefault(each => each.Alias.Folded == name.Folded)
            .Target;

    /// <summary>Files are found only by a class that they hold, so each namespace around the old name is tried.</summary>
    private IEnumerable<FileDeclarations> IncludedBy(FileDeclarations file, Name name) =>
        from path in file.IncludedPaths
        from end in Enumerable.Range(0, name.Text.Length).Where(at => name.Text[at] == '\\')
        let included = LibraryFile(Name.Of(name.Text[..(end + 1)] + Path.GetFileNameWithoutExtension(path)))
        where included?.Source.Path == path
        select included;

    private Declared<ClassDeclaration>? Locate(Name name) =>
        LibraryFile(name) is { } file && file.Tree.Classes.FirstOrDefault(each => each.Name?.Name.Folded == name.Folded) is { } syntax
            ? new(file, syntax)
            : null;

    private FileDeclarations? LibraryFile(Name name) =>
        _locator.Locate(name) is { } source
            ? _libraryFiles.GetOrAdd(source.Path, _ => FileDeclarations.Of(SyntaxTree.Parse(source, Version, skipBodies: true), SymbolOrigin.Library))
            : null;

    private FunctionSymbol? LoadFunction(Name folded)
    {
        Declared<FunctionSyntax>? userStub = Index.Function(folded, inStubs: true);
        if (Builtins.FindFunction(folded) is { } builtin)
        {
            (Declared<FunctionSyntax> main, Declared<FunctionSyntax>? stub) = ParseBuiltin(builtin, tree => tree.Functions[0]);
            return new FunctionSymbol(_codebase, main, userStub ?? stub);
        }
        if ((Index.Function(folded) ?? userStub) is { } found)
            return new FunctionSymbol(_codebase, found, userStub);
        return _newer?.FindFunction(folded) is { } later && ParseBuiltin(later, tree => tree.Functions[0]) is var (declaration, refinement)
            ? new FunctionSymbol(_codebase, declaration, refinement) { IsNewerThanTarget = true }
            : null;
    }

    private ConstantSymbol? LoadConstant(Name name)
    {
        BuiltinSource? current = Builtins.FindConstant(name);
        if ((current ?? (Index.Constant(name) is null ? _newer?.FindConstant(name) : null)) is { } builtin)
        {
            (Declared<ConstStatement> main, Declared<ConstStatement>? stub) = ParseBuiltin(builtin, tree => tree.Constants[0]);
            (FileDeclarations file, ConstStatement statement) = stub ?? main;
            return new ConstantSymbol(
                _codebase,
                file,
                name,
                statement.Constants[0].Span,
                statement.Constants[0].Value,
                statement.Docs.LastOrDefault()
            )
            {
                IsNewerThanTarget = current is null,
            };
        }
        return Index.Constant(name) is { } found
            ? new ConstantSymbol(_codebase, found.File, name, found.Value, found.Value, found.Doc) { IsRedefined = found.IsRedefined }
            : null;
    }

    private static (Declared<T> Main, Declared<T>? Stub) ParseBuiltin<T>(BuiltinSource source, Func<SyntaxTree, T> pick)
        where T : Node
    {
        return source.Reflected is null ? (Parse(source.Stub!), null) : (Parse(source.Reflected), source.Stub is null ? null : Parse(source.Stub));

        Declared<T> Parse(byte[] text)
        {
            SyntaxTree tree = SyntaxTree.Parse(new SourceFile("(built-in)", text), PhpVersion.Latest);
            return new Declared<T>(FileDeclarations.Of(tree, SymbolOrigin.Builtin), pick(tree));
        }
    }
}
