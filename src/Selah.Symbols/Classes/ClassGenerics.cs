using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>The templates that a class declares.</summary>
public sealed class ClassGenerics
{
    private readonly ClassSymbol _symbol;
    private Ancestry? _ancestry;

    internal ClassGenerics(ClassSymbol symbol)
    {
        _symbol = symbol;
        Templates = TemplateReader.Read(symbol.Doc, symbol.Name.Folded, new TypeScope(symbol.Codebase, symbol.File, symbol), Notes);
    }

    public TemplateParameter[] Templates { get; }
    public DocNotes Notes { get; } = new();
    public Ancestry Ancestry => _ancestry ?? Once.Publish(ref _ancestry, new Ancestry(_symbol));
}

/// <summary>The type arguments that a class passes to each ancestor, through <c>@extends</c>, <c>@implements</c> and <c>@use</c>.</summary>
public sealed class Ancestry
{
    private static readonly string[] Tags = ["extends", "template-extends", "inherits", "implements", "template-implements", "use", "template-use"];

    private readonly Dictionary<Name, Seq<PhpType>> _arguments = [];
    private readonly List<InstanceAtom> _written = [];

    internal Ancestry(ClassSymbol symbol)
    {
        Recursion.Guard();
        TypeScope scope = TypeScope.Of(symbol);
        Read(symbol.Doc, scope);
        foreach (Node member in symbol.Syntax.Members)
            if (member is TraitUse use)
                Read(symbol.File.Read(use.Doc), scope);
        if (symbol.Doc.Find("inheritors") is { } tag)
            Inheritors = new TypeResolver(scope, symbol.Doc, Notes).Read(symbol.Doc.Read(tag));

        foreach (InstanceAtom written in _written)
            _arguments[written.Class.Folded] = written.Arguments;
        foreach (ClassSymbol direct in symbol.Lineage.Direct.OrderBy(each => !_written.Exists(tagged => tagged.Is(each.Name.Folded))))
        {
            Seq<PhpType> passed = Types.Generics.ArgumentsAs(
                new InstanceAtom(direct.Name, ArgumentsFor(direct.Name.Folded)),
                direct,
                symbol.Codebase
            );
            Substitution substitution = Substitution.For(direct, passed, symbol.Codebase);
            foreach ((Name ancestor, Seq<PhpType> arguments) in direct.Generics.Ancestry._arguments)
            {
                if (!_arguments.TryGetValue(ancestor, out Seq<PhpType> known) || known.All(argument => argument.IsMixed))
                    _arguments[ancestor] = arguments.Map(substitution.Apply);
            }
        }
    }

    /// <summary>The ancestors as the tags give them.</summary>
    public IReadOnlyList<InstanceAtom> Written => _written;
    public PhpType? Inheritors { get; }
    public DocNotes Notes { get; } = new();

    internal Seq<PhpType> ArgumentsFor(Name folded) => _arguments.GetValueOrDefault(folded);

    private void Read(DocBlock doc, TypeScope scope)
    {
        foreach (DocTag tag in doc.Tags.Where(tag => Tags.Contains(tag.Name)).OrderBy(tag => tag.Prefix))
        {
            PhpType? type = new TypeResolver(scope, doc, Notes).Read(doc.Read(tag));
            if (type?.Single is InstanceAtom { Arguments.Count: > 0 } ancestor)
            {
                _written.RemoveAll(earlier => earlier.Is(ancestor.Class.Folded));
                _written.Add(ancestor);
            }
            else if (type is not null)
            {
                Notes.Add(DocFault.Malformed, tag.Span, $"@{tag.Name} needs a class with its type arguments, as in Base<int>");
            }
        }
    }
}
