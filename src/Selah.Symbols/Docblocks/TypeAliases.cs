using Selah.Syntax;

namespace Selah.Symbols;

/// <summary>A <c>@psalm-type</c> with its definition, or a <c>@psalm-import-type</c> with where it comes from.</summary>
public sealed record TypeAlias(DocBlock Doc, DocTag Tag, TypeSyntax? Definition, Name? From = null, string? Original = null);

/// <summary>The aliases of a class, or those that the other docblocks of a file declare.</summary>
public sealed class TypeAliases
{
    private readonly Dictionary<string, TypeAlias> _aliases = [];

    internal TypeAliases(ClassSymbol symbol) => Read(symbol.Doc);

    internal TypeAliases(FileDeclarations file)
    {
        foreach (DocComment comment in file.Tree.DocComments)
        {
            if (file.Source.Bytes.AsSpan(comment.Span.Start, comment.Span.Length).IndexOf("-type "u8) >= 0)
                Read(file.Read(comment));
        }
    }

    public IReadOnlyDictionary<string, TypeAlias> ByName => _aliases;
    public DocNotes Notes { get; } = new();

    private void Read(DocBlock doc)
    {
        foreach (DocTag tag in doc.Tags)
        {
            if (tag.Prefix == TagPrefix.None || tag.Name is not ("type" or "import-type"))
                continue;
            DocReader reader = doc.Read(tag);
            string name = reader.Word();
            if (tag.Name == "type")
            {
                reader.Take("=");
                _aliases[name] = new TypeAlias(doc, tag, TypeParser.Parse(reader, ";"));
                continue;
            }
            string from = reader.Take("from") ? reader.Word() : "",
                local = reader.Take("as") ? reader.Word() : name;
            if (from == "" || local == "")
                Notes.Add(DocFault.BadImport, tag.Body, "an import is written as: Alias from ClassName [as NewName]");
            else
                _aliases[local] = new TypeAlias(doc, tag, null, doc.Scope.ResolveClass(from), name);
        }
    }
}
