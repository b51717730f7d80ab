using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Builds a function's own signature from its syntax, its docblock and any stub that lies over it.</summary>
internal sealed class SignatureReader(FunctionSymbol function)
{
    private sealed record ParameterTag(PhpType? Type, Span TypeSpan, bool IsVariadic);

    private readonly FunctionSyntax _syntax = function.Syntax!;
    private readonly DocBlock _doc = function.Doc;
    private readonly DocNotes _notes = new();
    private readonly SymbolSettings _settings = function.Codebase.Settings;
    private TypeScope _scope = function.OuterScope;

    /// <summary>The syntax whose parameter names the docblock uses.</summary>
    private FunctionSyntax Documented => function.Stub is { Syntax.Doc: not null } stub ? stub.Syntax : _syntax;
    private bool UsesDocblockTypes => _settings.UseDocblockTypes || function.File.Origin >= SymbolOrigin.Stub || function.Stub is not null;

    public Signature Read()
    {
        Name? owner = null;
        TemplateParameter[] templates = [];
        if (_doc.Tags.Length > 0)
        {
            owner = Name.Of(_syntax.Name is null ? $"fn-closure@{_syntax.Start}" : $"fn-{function.Declarer}::{_syntax.Name.Name}");
            templates = TemplateReader.Read(_doc, owner, _scope, _notes);
            _scope = _scope.With(templates) with { Function = owner };
        }
        PhpType? native = (function.Stub?.Syntax.ReturnType ?? _syntax.ReturnType) is { } hint ? NativeTypes.Resolve(hint, _scope) : null;
        (PhpType? documented, Span? documentedSpan) = ReadReturn();
        return new Signature
        {
            Parameters = ReadParameters(),
            Templates = templates,
            TemplateOwner = owner,
            NativeReturn = native,
            DocumentedReturn = documented,
            Return = (documented is null ? native : NativeTypes.Refine(native, documented, native?.IsNullable == true && !function.IsBuiltin))
                is { } result
                ? Finish(result)
                : null,
            ReturnSpan = (Documented == _syntax ? documentedSpan : null) ?? _syntax.ReturnType?.Span ?? function.NameSpan,
            Assertions = AssertionReader.Read(_doc, new TypeResolver(_scope, _doc, _notes) { NotesTypes = false }, _notes, RealName)
                is { Length: > 0 } written
                ? written
                : AssertionReader.Implied(documented) ?? SimpleBodies.OpeningGuards(_syntax, _scope),
            Throws = _doc.Has("throws")
                ? PhpType.Union(
                    _doc.All("throws").Select(tag => Resolver.Resolve(Lenient(TypeParser.Parse(_doc.Read(tag), ",.;:"))) ?? PhpType.Never)
                )
                : PhpType.Never,
            ThisOut = TypeOf("this-out") ?? TypeOf("self-out"),
            IfThisIs = TypeOf("if-this-is"),
            Notes = _notes,
        };

        static TypeSyntax Lenient(TypeSyntax thrown) =>
            thrown.Form == TypeForm.Error ? thrown with { Form = TypeForm.Named, Text = "never" } : thrown;
    }

    private TypeResolver Resolver => new(_scope, _doc, _notes);

    private PhpType? TypeOf(string tag) => _doc.Find(tag) is { } found ? Resolver.Read(_doc.Read(found)) : null;

    private Name RealName(Name documented) =>
        Array.FindIndex(Documented.Parameters, each => each.Variable.Name == documented) is >= 0 and int index && index < _syntax.Parameters.Length
            ? _syntax.Parameters[index].Variable.Name
            : documented;

    private (PhpType?, Span?) ReadReturn()
    {
        if (!UsesDocblockTypes)
            return default;
        if (_doc.Find("return") is not { } tag)
        {
            // Reflection gives a tentative return type as a docblock, which a stub's docblock must not hide.
            DocBlock own = Documented == _syntax || function.Stub!.Syntax.ReturnType is not null ? DocBlock.Empty : function.File.Read(_syntax.Doc);
            return (own.Find("return") is { } hidden ? new TypeResolver(_scope, own, new DocNotes()).Read(own.Read(hidden)) : null, null);
        }
        if (_doc.Tags.Count(other => other.Name == tag.Name && other.Prefix == tag.Prefix) > 1)
            _notes.Add(DocFault.Malformed, tag.Span, "there is more than one @return");
        if (tag.Body.Length == 0)
        {
            _notes.Add(DocFault.EmptyTag, tag.Span, "@return needs a type");
            return default;
        }
        TypeSyntax syntax = TypeParser.Parse(_doc.Read(tag));
        return Resolver.Resolve(syntax) is { } type ? (type, syntax.Span) : default((PhpType?, Span?));
    }

    private PhpType Finish(PhpType result)
    {
        result = NativeTypes.HonourIgnores(ForOwner(result), _doc);
        if (result.Has(Kinds.Void) && result.Atoms.Count > 1 && !result.IsNullable)
            result = result.Marked(TypeMarks.IgnoreNull);
        if (!function.IsBuiltin)
            return result;

        // Where a search gives a position, false is an ordinary answer, and easily taken for 0.
        bool searches =
            function.Name.Text.Replace("mb_", "", StringComparison.Ordinal) is "strpos" or "stripos" or "strrpos" or "strripos" or "array_search";
        bool rarelyFails =
            function.Owner?.Name.Text is { } owner && (owner.StartsWith("Intl", StringComparison.Ordinal) || owner is "NumberFormatter" or "Locale");
        if ((_settings.IgnoreInternalFunctionFalseReturn && !searches) || rarelyFails)
            result = result.Marked(TypeMarks.IgnoreFalse);
        if (_settings.IgnoreInternalFunctionNullReturn && function.Owner is null)
            result = result.Marked(TypeMarks.IgnoreNull);
        return Enforced(result);
    }

    /// <summary>A built-in's types are facts, wherever they are written.</summary>
    private static PhpType Enforced(PhpType type)
    {
        Recursion.Guard();
        return type.Map(atom =>
                atom switch
                {
                    ArrayAtom array => array.MapValues(Enforced),
                    DerivedAtom derived => derived with { Operands = derived.Operands.Map(Enforced) },
                    _ => (PhpType?)null,
                }
            )
            .Unmarked(TypeMarks.FromDocblock);
    }

    private PhpType ForOwner(PhpType type) =>
        type.IsOpen && function is { Owner: { } owner, Declarer: { Templates.Count: > 0 } trait } && trait != owner
            ? owner.SubstitutionFor(trait).Apply(type)
            : type;

    private Parameter[] ReadParameters()
    {
        Dictionary<Name, ParameterTag>? inputs = ReadTags("param"),
            outputs = ReadTags("param-out"),
            bindings = ReadTags("param-closure-this");
        ParameterSyntax[] stubbed = function.Stub?.Syntax.Parameters ?? [];
        var parameters = new Parameter[
            function.Stub?.File.Origin == SymbolOrigin.Stub ? Math.Max(_syntax.Parameters.Length, stubbed.Length) : _syntax.Parameters.Length
        ];
        for (int i = 0; i < parameters.Length; i++)
        {
            ParameterSyntax syntax = i < _syntax.Parameters.Length ? _syntax.Parameters[i] : stubbed[i];
            Name? name = i < Documented.Parameters.Length ? Documented.Parameters[i].Variable.Name : null;
            ParameterTag? tag = name is null ? null : inputs?.GetValueOrDefault(name);
            parameters[i] = ReadParameter(syntax, stubbed.ElementAtOrDefault(i)?.Type ?? syntax.Type, tag ?? OwnTag(syntax)) with
            {
                ClosureThis = name is null ? null : bindings?.GetValueOrDefault(name)?.Type,
                OutType =
                    name is not null && outputs?.GetValueOrDefault(name)?.Type is { } written
                        ? (function.IsBuiltin ? Enforced(written) : ForOwner(written))
                        : null,
            };
        }
        return parameters;
    }

    private ParameterTag? OwnTag(ParameterSyntax syntax)
    {
        DocBlock doc = function.File.Read(syntax.Doc);
        if (!UsesDocblockTypes || doc.Find("var") is not { } tag)
            return null;
        TypeSyntax written = TypeParser.Parse(doc.Read(tag));
        return new ParameterTag(new TypeResolver(_scope, doc, _notes).Resolve(written), written.Span, false);
    }

    private Parameter ReadParameter(ParameterSyntax syntax, TypeHint? hint, ParameterTag? tag)
    {
        bool defaultsToNull = syntax.Default is ConstantFetch { Name.Resolved.Text: "null" };
        PhpType? native = hint is null ? null : NativeTypes.Resolve(hint, _scope),
            documented = tag?.Type;
        if (defaultsToNull && native is { HasMixed: false })
            native = native.Or(PhpType.Null);
        if (syntax.IsVariadic && tag is { IsVariadic: false, Type.Single: ArrayAtom each })
            documented = each.Values;
        if (
            documented is not null
            && syntax.Default is not null
            && _settings.AddParamDefaultToDocblockType
            && !documented.IsOpen
            && _scope.File.Origin != SymbolOrigin.Builtin
        )
            documented = documented.Or(new ConstantEvaluator(_scope).Evaluate(syntax.Default));
        PhpType? declared = documented is null
            ? native
            : NativeTypes.Refine(native, ForOwner(documented), defaultsToNull || native?.IsNullable == true);
        if (defaultsToNull && declared is { IsNullable: false } && !(declared.HasMixed && (function.IsBuiltin || documented is null)))
            declared = declared.Or(PhpType.Null);
        return new Parameter(syntax.Variable.Name, syntax.Variable.Span)
        {
            NativeType = native,
            DocumentedType = documented,
            DocumentedSpan = tag?.TypeSpan ?? default,
            DeclaredType =
                !function.IsBuiltin || documented is null ? declared
                : documented.Has(Kinds.Callable) ? declared!.Unmarked(TypeMarks.FromDocblock)
                : declared!.Marked(TypeMarks.FromDocblock),
            Default = syntax.Default,
            IsOptional = syntax.Default is not null || syntax.IsVariadic,
            IsVariadic = syntax.IsVariadic,
            ByReference = syntax.ByReference,
        };
    }

    private Dictionary<Name, ParameterTag>? ReadTags(string tagName)
    {
        if (!UsesDocblockTypes || !_doc.Has(tagName))
            return null;
        var found = new Dictionary<Name, ParameterTag>();
        foreach (DocTag tag in _doc.All(tagName))
        {
            DocReader reader = _doc.Read(tag);
            if (reader.Variable() is not (null or "this"))
                continue;
            reader.Position = tag.Body.Start;
            TypeSyntax syntax = TypeParser.Parse(reader, "$.&");
            int afterType = reader.Position;
            string? name = reader.Variable();
            var nameSpan = new Span(reader.Position - (name?.Length ?? 0) - 1, reader.Position);
            if (syntax.Form == TypeForm.Error && _doc.Text(syntax.Span) == "*")
                _notes.Add(DocFault.MissingType, tag.Span, $"@{tagName} needs a type");
            else if (name is null && syntax.Form == TypeForm.Error && !reader.AtEnd)
                _notes.Add(DocFault.Unreadable, tag.Span, $"@{tagName} needs a type and then a variable");
            else if (name is null && (syntax.Form == TypeForm.Error || reader.AtEnd))
                _notes.Add(DocFault.Malformed, tag.Span, $"@{tagName} needs a type and then a variable");
            else if (name is null)
                continue;
            else if (!Array.Exists(Documented.Parameters, each => each.Variable.Name.Text == name))
                _notes.Add(DocFault.UnknownParameter, nameSpan, $"there is no parameter ${name}");
            else
                found[Name.Of(name)] = new ParameterTag(
                    Resolver.Resolve(syntax, DocFault.MalformedParameter),
                    syntax.Span,
                    reader.Since(afterType).Contains("...", StringComparison.Ordinal)
                );
        }
        return found;
    }
}
