using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>What a class's own docblock declares with <c>@property</c>, <c>@method</c> and <c>@mixin</c>.</summary>
public sealed class MagicMembers
{
    private readonly NameMap<PhpType> _readable = [],
        _writable = [];
    private readonly NameMap<FunctionSymbol> _methods = [],
        _staticMethods = [];
    private readonly List<Atom> _mixins = [];

    internal MagicMembers(ClassSymbol symbol)
    {
        DocBlock doc = symbol.Doc;
        foreach (DocTag tag in doc.Tags.OrderBy(tag => (tag.Prefix, tag.Name != "property")))
        {
            if (tag.Name is not ("property" or "property-read" or "property-write" or "method" or "mixin"))
                continue;
            var resolver = new TypeResolver(TypeScope.Of(symbol), doc, Notes);
            DocReader reader = doc.Read(tag);
            if (tag.Name == "mixin")
                _mixins.AddRange(new TypeResolver(TypeScope.Of(symbol), doc, MixinNotes).Read(reader, ",")?.Atoms ?? []);
            else if (tag.Name != "method")
                ReadProperty(tag, reader, resolver);
            else if (MethodTagReader.Read(symbol, tag, Notes) is { } method)
                (method.IsStatic ? _staticMethods : _methods)[method.Name.Folded] = method;
        }
    }

    public NameMap<PhpType> Readable => _readable;
    public NameMap<PhpType> Writable => _writable;
    public NameMap<FunctionSymbol> Methods => _methods;
    public NameMap<FunctionSymbol> StaticMethods => _staticMethods;
    public IReadOnlyList<Atom> Mixins => _mixins;
    public DocNotes Notes { get; } = new();
    public DocNotes MixinNotes { get; } = new();

    private void ReadProperty(DocTag tag, DocReader reader, TypeResolver resolver)
    {
        if (reader.Current == '$' && !reader.Take("$this"))
            return;
        reader.Position = tag.Body.Start;
        if (resolver.Read(reader) is not { } type)
            return;
        string name = reader.Variable() ?? reader.Word();
        if (name == "")
            Notes.Add(DocFault.Malformed, tag.Span, $"@{tag.Name} needs a type and then a name");
        if (tag.Name != "property-write")
            _readable[Name.Of(name)] = type;
        if (tag.Name != "property-read")
            _writable[Name.Of(name)] = type;
    }
}
