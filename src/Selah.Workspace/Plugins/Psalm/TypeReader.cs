using System.Globalization;
using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>The reverse of <see cref="TypeWriter"/>. A type that was lent and comes back untouched is the very same again.</summary>
internal sealed class TypeReader(Codebase codebase, FileDeclarations file)
{
    private readonly List<PhpType> lent = [];

    public JsonObject Lend(PhpType type)
    {
        lent.Add(type);
        return TypeWriter.Write(type)!.With("loan", lent.Count - 1);
    }

    /// <summary>Null if the text is no type.</summary>
    public PhpType? Parse(string text, IReadOnlyList<TemplateParameter> templates)
    {
        var (notes, reader) = (new DocNotes(), DocReader.Of(text.Trim()));
        var type = new TypeResolver(new TypeScope(codebase, file, null).With(templates), DocBlock.Empty, notes).Read(reader);
        return notes.Problems.Count == 0 ? type?.Unmarked(TypeMarks.FromDocblock) : null;
    }

    public PhpType? Read(JsonNode? written)
    {
        if (written is null)
            return null;
        if ((int?)written["loan"] is { } loan)
            return lent[loan];
        var union = new UnionBuilder(codebase);
        foreach (var atom in written.Items("atoms"))
            union.Add(ReadAtom(atom));
        var marks =
            (written.Flag("fromDocblock") ? TypeMarks.FromDocblock : 0)
            | (written.Flag("ignoresNull") ? TypeMarks.IgnoreNull : 0)
            | (written.Flag("ignoresFalse") ? TypeMarks.IgnoreFalse : 0);
        return union.Build().Marked(marks);
    }

    public TemplateParameter[] Templates(JsonNode holder) =>
        [.. holder.Items("templates").Select(each => new TemplateParameter((TemplateAtom)ReadAtom(each).Single!, Variance.Invariant))];

    public Parameter ReadParameter(JsonNode written) =>
        new(written.NameAt("name")!, default)
        {
            DeclaredType = Read(written["type"]),
            OutType = Read(written["outType"]),
            IsOptional = written.Flag("isOptional") || written.Flag("isVariadic"),
            IsVariadic = written.Flag("isVariadic"),
            ByReference = written.Flag("byReference"),
        };

    private PhpType ReadAtom(JsonNode written)
    {
        var name = written.NameAt("name");
        PhpType type = (string?)written["kind"] switch
        {
            "string" => PhpType.Of(written.Bytes("value")!),
            "float" => PhpType.Of(double.Parse((string)written["value"]!, CultureInfo.InvariantCulture)),
            "class-string" when name is not null => ClassStringAtom.Exactly(name),
            "class-string" => new ClassStringAtom(written["of"] is { } bound ? ReadAtom(bound).Single : null),
            "array" => ReadArray(written),
            "iterable" => new IterableAtom(Read(written["key"])!, Read(written["value"])!),
            "instance" => new InstanceAtom(codebase.FindClass(name!)?.Name ?? name!, written.Items("arguments").Select(each => Read(each)!).ToArray())
            {
                IsStatic = written.Flag("isStatic"),
                EnumCase = written.NameAt("case"),
            },
            "object" => new ObjectAtom(ReadFields(written), written.Items("methods").Select(each => (string)each!).ToArray()),
            "closure" => ReadCallable(written, Kinds.Closure),
            "callable" => ReadCallable(written, Kinds.Callable),
            "template" => new TemplateAtom(name!, written.NameAt("owner")!, Read(written["bound"])!),
            _ => Parse(name!.Text, []) ?? throw new InputException($"{file.Source.Path}: A plugin gave \"{name}\", which is not a type."),
        };
        foreach (var side in written.Items("also"))
            type = type.Single is IntersectableAtom both && ReadAtom(side).Single is { } other ? both.And(other) : type;
        return type;
    }

    private ArrayAtom ReadArray(JsonNode written)
    {
        var (fields, key, value) = (ReadFields(written), Read(written["key"]) ?? PhpType.Never, Read(written["value"]) ?? PhpType.Never);
        var isList = written.Flag("isList") && ArrayAtom.AreListKeys(fields);
        if (fields.Length > 0)
            return value.IsNever ? ArrayAtom.Shape(fields) : new ArrayAtom(fields, key, value, isList);
        var isNonEmpty = written.Flag("isNonEmpty");
        return isList ? ArrayAtom.ListOf(value, isNonEmpty) : ArrayAtom.Of(Generics.AsArrayKey(key), value, isNonEmpty);
    }

    private Field[] ReadFields(JsonNode written) =>
        [
            .. written
                .Items("fields")
                .Select(each => new Field(
                    ArrayKey.Of(each.Bytes("key")!) with
                    {
                        IsClassName = each.Flag("isClass"),
                    },
                    Read(each["type"])!,
                    each.Flag("isOptional")
                )),
        ];

    private CallableAtom ReadCallable(JsonNode written, Kinds kind) =>
        new(
            kind,
            written
                .Items("parameters")
                .Select(ReadParameter)
                .Select(each => new CallableParameter(each.Type, each.IsOptional && !each.IsVariadic, each.IsVariadic, each.ByReference))
                .ToArray(),
            Read(written["return"]),
            written.Flag("isPure") ? Purity.Pure : Purity.Impure
        );
}
