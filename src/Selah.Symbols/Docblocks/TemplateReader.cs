using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Reads <c>@template Name [of Bound] [= Default]</c> and its variants.</summary>
internal static class TemplateReader
{
    public static TemplateParameter[] Read(DocBlock doc, Name owner, TypeScope scope, DocNotes notes)
    {
        List<(DocTag Tag, DocReader Reader)>? rest = null;
        var templates = new List<TemplateParameter>();
        foreach (DocTag tag in doc.Tags)
        {
            if (tag.Name is not ("template" or "template-covariant" or "template-contravariant"))
                continue;
            DocReader reader = doc.Read(tag);
            Name name = Name.Of(reader.Word());
            if (name.Text == "")
            {
                notes.Add(DocFault.MissingType, tag.Span, $"@{tag.Name} needs a name");
                continue;
            }
            Variance variance =
                tag.Name == "template" ? Variance.Invariant
                : tag.Name == "template-covariant" ? Variance.Covariant
                : Variance.Contravariant;
            int earlier = templates.FindIndex(each => each.Atom.Name == name);
            rest ??= [];
            if (earlier < 0)
            {
                templates.Add(new TemplateParameter(new TemplateAtom(name, owner, PhpType.Mixed), variance));
                rest.Add((tag, reader));
            }
            else if (tag.Prefix > rest[earlier].Tag.Prefix)
            {
                (templates[earlier], rest[earlier]) = (templates[earlier] with { Variance = variance }, (tag, reader));
            }
        }

        // Every name is in scope for every bound; one that is not read yet counts as unbounded there.
        for (int i = 0; i < templates.Count; i++)
        {
            DocReader reader = rest![i].Reader;
            var resolver = new TypeResolver(scope.With(templates), doc, notes);
            PhpType? bound = reader.Take("of") || reader.Take("as") ? resolver.Read(reader) : null;
            templates[i] = new TemplateParameter(
                templates[i].Atom with
                {
                    Bound = bound ?? PhpType.Mixed,
                },
                templates[i].Variance,
                reader.Take("=") ? resolver.Read(reader) : null
            );
        }
        return [.. templates];
    }
}
