using System.Runtime.InteropServices;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Fixer;

/// <summary>A place that calls a function or a method, or touches a property.</summary>
/// <param name="Receiver">The object or class; null for a function.</param>
/// <param name="Touch">For a property.</param>
internal sealed record Access(Scope Scope, Expr Node, Node? Receiver, Touch? Touch = null)
{
    /// <summary>What gives the member's name, where that is computed.</summary>
    public Expr? ComputedName { get; init; }

    /// <summary>It sees private and protected members from anywhere.</summary>
    public bool IgnoresVisibility { get; init; }
}

/// <summary>Every way in which the project's code names or reaches a declaration, from its syntax alone.</summary>
internal sealed class ProjectIndex(Codebase codebase, bool isWhole, Lazy<HashSet<string>> templateWords)
{
    public Codebase Codebase => codebase;

    /// <summary>Its files are all that the project has.</summary>
    public bool IsWhole => isWhole;
    public HashSet<string> TemplateWords => templateWords.Value;

    public Dictionary<FileDeclarations, List<Scope>> Scopes { get; } = [];

    /// <summary>By folded name, without the namespace. <c>new</c> is a call of <c>__construct</c>.</summary>
    public Multimap Calls { get; } = new();
    public Multimap Fetches { get; } = new();

    /// <summary>Those whose name is computed, and those that take in all the members of an object.</summary>
    public List<Access> BlindCalls { get; } = [];
    public List<Access> BlindFetches { get; } = [];

    /// <summary>The words of the strings that could be names, and the starts of those that are pieced together.</summary>
    public HashSet<string> Words { get; } = new(StringComparer.OrdinalIgnoreCase);
    public HashSet<string> WordStarts { get; } = [];

    /// <summary>The classes whose name is used as a value.</summary>
    public HashSet<string> NamedClasses { get; } = [];

    /// <summary>What is handed to a function that makes test doubles.</summary>
    public List<(Scope Scope, Expr Model)> Doubles { get; } = [];

    /// <summary>What the code that is written in strings declares and extends, folded and without namespaces.</summary>
    public HashSet<Name> GeneratedMethods { get; } = [];
    public HashSet<Name> GeneratedParents { get; } = [];

    public HashSet<Name> ArgumentNames { get; } = [];
    public HashSet<Name> Globals { get; } = [];
    public bool HasComputedGlobals { get; set; }

    /// <summary>The literal end of each included path, which is empty if it has none.</summary>
    public HashSet<string> IncludedEndings { get; } = [];

    private HashSet<Name> DoubledClasses =>
        field ??= [
            .. Doubles.SelectMany(each =>
                each.Model is StringLiteral text
                    ? [Name.Of(Indexer.ClassNameIn(text.Value)).Folded]
                    : each.Scope.ReceiverOf(each.Model).Atoms.OfType<InstanceAtom>().Select(instance => instance.Class.Folded)
            ),
        ];

    public ProjectIndex With(FileDeclarations file)
    {
        new Indexer(this, file).VisitAll(file.Tree.Statements);
        return this;
    }

    public Scope ScopeAt(FileDeclarations file, int position) => Scopes[file].FindLast(scope => scope.Function?.Span.Contains(position) != false)!;

    public bool IsSharedGlobal(Name name) => !IsWhole || HasComputedGlobals || Globals.Contains(name);

    public bool IsExtendedAtRunTime(Name className) =>
        DoubledClasses.Contains(className.Folded) || GeneratedParents.Contains(Indexer.ShortName(className));

    public bool IsInString(string name) =>
        Words.Contains(name) || WordStarts.Any(start => name.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    internal sealed class Multimap
    {
        private readonly Dictionary<Name, List<Access>> byName = [];

        public IReadOnlyList<Access> this[Name name] => byName.GetValueOrDefault(name) ?? [];

        public void Add(Name name, Access access) => (CollectionsMarshal.GetValueRefOrAddDefault(byName, name, out _) ??= []).Add(access);
    }
}
