using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Reads <c>@method [static] [type] name(parameters)[: type]</c>.</summary>
internal static class MethodTagReader
{
    public static FunctionSymbol? Read(ClassSymbol owner, DocTag tag, DocNotes notes)
    {
        DocReader reader = owner.Doc.Read(tag);
        var resolver = new TypeResolver(TypeScope.Of(owner), owner.Doc, new DocNotes());
        bool isStatic = reader.Take("static ");
        TypeSyntax? result = AtName(reader) ? null : TypeParser.Parse(reader);
        if (result is { Form: TypeForm.Error })
            return Fail($"@method has a return type that does not parse: {result.Text}");
        string name = reader.Word();
        if (name == "" || !reader.Take("(") || ReadParameters(reader, resolver) is not { } parameters)
            return Fail("@method needs a name and a well-formed parameter list");
        if (reader.Take(":"))
            result = TypeParser.Parse(reader);

        // In `@method static make()` the word is the return type.
        PhpType? returns =
            result is not null ? resolver.Resolve(result)
            : isStatic ? (PhpType)new InstanceAtom(owner.Name) { IsStatic = true }
            : null;
        var signature = new Signature
        {
            Parameters = parameters,
            DocumentedReturn = returns,
            Return = returns,
            ReturnSpan = result?.Span ?? tag.Body,
        };
        return new FunctionSymbol(owner, Name.Of(name), tag.Body, signature)
        {
            Modifiers = Modifiers.Public | (isStatic && result is not null ? Modifiers.Static : 0),
        };

        FunctionSymbol? Fail(string message)
        {
            notes.Add(DocFault.Malformed, tag.Span, message);
            return null;
        }
    }

    private static bool AtName(DocReader reader)
    {
        int start = reader.Position;
        bool found = reader.Word() is not ("" or "callable" or "Closure" or "\\Closure") && reader.Take("(");
        reader.Position = start;
        return found;
    }

    private static Parameter[]? ReadParameters(DocReader reader, TypeResolver resolver)
    {
        var parameters = new List<Parameter>();
        while (!reader.Take(")"))
        {
            reader.SkipSpace();
            int start = reader.Position;
            TypeSyntax? syntax = reader.Current is '$' or '.' or '&' ? null : TypeParser.Parse(reader, "$.&,)");
            bool byReference = reader.Take("&"),
                variadic = reader.Take("...");
            if (syntax is { Form: TypeForm.Error } || (byReference && (syntax is null || reader.Current == ' ')) || reader.Variable() is not { } name)
                return null;
            bool optional = reader.Take("="),
                defaultsToNull = optional && (reader.Take("null") || reader.Take("NULL"));
            if (optional)
                SkipDefault(reader);
            PhpType? type = syntax is null ? null : resolver.Resolve(syntax);
            parameters.Add(
                new Parameter(Name.Of(name), new Span(start, reader.Position))
                {
                    DocumentedType = type,
                    DeclaredType = defaultsToNull ? type?.Or(PhpType.Null) : type,
                    IsOptional = optional || variadic,
                    IsVariadic = variadic,
                    ByReference = byReference,
                }
            );
            if (!reader.Take(",") && reader.AtEnd)
                return null;
        }
        return [.. parameters];
    }

    private static void SkipDefault(DocReader reader)
    {
        char quote = '\0';
        for (int depth = 0; !reader.AtEnd && (depth > 0 || quote != '\0' || reader.Current is not (',' or ')')); reader.Position++)
        {
            if (quote != '\0')
                quote = reader.Current == quote ? '\0' : quote;
            else if (reader.Current is '\'' or '"')
                quote = reader.Current;
            else
                depth +=
                    reader.Current is '(' or '[' ? 1
                    : reader.Current is ')' or ']' ? -1
                    : 0;
        }
    }
}
