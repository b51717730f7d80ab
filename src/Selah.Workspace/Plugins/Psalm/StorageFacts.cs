using System.Text.Json.Nodes;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Describes declarations, for Sdk/Psalm/Storage.php.</summary>
internal static class StorageFacts
{
    public static JsonObject Of(ClassSymbol symbol) =>
        Common(symbol, symbol.Syntax.Span, symbol.Syntax.Modifiers)
            .With("form", symbol.Form.ToString().ToLowerInvariant())
            .With("isFinal", symbol.IsFinal)
            .With("purity", symbol.Purity.ToString())
            .With("isUserDefined", symbol.File.Origin is SymbolOrigin.Project or SymbolOrigin.Library)
            .With("parents", Json.Texts(symbol.Lineage.LookupOrder.Skip(1).Where(each => each.Form == ClassKind.Class)))
            .With("interfaces", Json.Texts(symbol.Lineage.Ancestors.Where(each => each.Form == ClassKind.Interface)))
            .With("directInterfaces", Json.Texts(symbol.Lineage.Direct.Where(each => each.Form == ClassKind.Interface)))
            .With("traits", Json.Texts(symbol.Lineage.Direct.Where(each => each.Form == ClassKind.Trait)))
            .With("backingType", Facts.TextOf(symbol.Syntax.BackingType?.Name))
            .With("templates", Of(symbol.Templates));

    /// <summary>The inherited ones too.</summary>
    public static JsonObject MembersOf(ClassSymbol symbol) =>
        new()
        {
            ["methods"] = Json.Map(
                symbol.Lineage.LookupOrder.SelectMany(each => each.Members.Methods.Values),
                method => method.Name.Folded,
                method => Home(method.Owner, method.Declarer).With("overrides", Json.Texts(Overridden(symbol, method)))
            ),
            ["properties"] = Json.Map(symbol.AllProperties, property => property.Name, Of),
            ["constants"] = Json.Map(symbol.AllConstants, constant => constant.Name, Of),
            ["taggedMethods"] = Json.Map(symbol.Magic.Methods, each => each.Key, each => Of(each.Value)),
            ["taggedStaticMethods"] = Json.Map(symbol.Magic.StaticMethods, each => each.Key, each => Of(each.Value)),
            ["readable"] = Json.Map(symbol.Magic.Readable, each => $"${each.Key}", each => TypeWriter.Write(each.Value)),
            ["writable"] = Json.Map(symbol.Magic.Writable, each => $"${each.Key}", each => TypeWriter.Write(each.Value)),
            ["mixins"] = Json.List(symbol.Magic.Mixins, each => TypeWriter.Write(each)),
            ["ancestorArguments"] = Json.Map(
                symbol.Lineage.Ancestors.Where(each => each.Templates.Count > 0),
                ancestor => ancestor,
                ancestor =>
                    Json.Map(
                        ancestor.Templates.Zip(symbol.ArgumentsFor(ancestor.Name.Folded)),
                        pair => pair.First.Atom.Name,
                        pair => TypeWriter.Write(pair.Second)
                    )
            ),
        };

    public static JsonObject Of(FunctionSymbol function)
    {
        var signature = function.Signature;
        return Common(function, function.Syntax?.Span ?? function.NameSpan, function.Modifiers)
            .With("location", At(function, FirstLine(function.NameSpan, function.File.Source)))
            .With("declarer", Facts.TextOf(function.Declarer))
            .With("isInProject", function.File.Origin == SymbolOrigin.Project)
            .With("parameters", Json.List(signature.Parameters, each => Of(each, function)))
            .With("type", TypeWriter.Write(signature.DocumentedReturn is null ? signature.NativeReturn : signature.Return))
            .With("effectiveType", TypeWriter.Write(signature.Return))
            .With("nativeType", TypeWriter.Write(signature.NativeReturn))
            .With("isDocumented", signature.DocumentedReturn is not null)
            .With("typeLocation", (signature.DocumentedReturn ?? signature.NativeReturn) is null ? null : At(function, signature.ReturnSpan))
            .With("nativeTypeLocation", At(function, function.Syntax?.ReturnType?.Span))
            .With("purity", function.DeclaredPurity.ToString())
            .With("returnsReference", function.Syntax?.ReturnsReference)
            .With("isGenerator", function.Syntax?.IsGenerator)
            .With("throws", Json.Texts(signature.Throws.Atoms))
            .With("templates", Of(signature.Templates));
    }

    private static JsonObject Of(Parameter parameter, FunctionSymbol function)
    {
        var syntax = function.Syntax?.Parameters.FirstOrDefault(each => each.Variable.Name == parameter.Name);
        return new()
        {
            ["name"] = Facts.TextOf(parameter.Name),
            ["type"] = TypeWriter.Write(parameter.DeclaredType),
            ["nativeType"] = TypeWriter.Write(parameter.NativeType),
            ["outType"] = TypeWriter.Write(parameter.OutType),
            ["default"] = parameter.Default is { } value ? TypeWriter.Write(new ConstantEvaluator(function.OuterScope).Evaluate(value)) : null,
            ["isDocumented"] = parameter.DocumentedType is not null,
            ["isOptional"] = parameter.IsOptional && !parameter.IsVariadic,
            ["isVariadic"] = parameter.IsVariadic,
            ["isPromoted"] = syntax is { Modifiers: not 0 },
            ["byReference"] = parameter.ByReference,
            ["location"] = At(function, parameter.Span),
            ["typeLocation"] = At(function, parameter.DocumentedType is null ? syntax?.Type?.Span : parameter.DocumentedSpan),
            ["attributes"] = Of(syntax?.Attributes ?? [], function),
        };
    }

    private static JsonObject Of(PropertySymbol property) =>
        Common(property, property.NameSpan, property.Modifiers)
            .With("home", Home(property.Owner, property.Declarer))
            .With("type", TypeWriter.Write(property.Type))
            .With("nativeType", TypeWriter.Write(property.NativeType))
            .With("nativeTypeLocation", At(property, property.Hint?.Span))
            .With("hasDefault", property.Default is not null)
            .With("isPromoted", property.IsPromoted)
            .With("isReadonly", property.IsReadonly);

    private static JsonObject Of(ConstantSymbol constant) =>
        Common(constant, constant.NameSpan, constant.Modifiers)
            .With("isCase", constant.IsEnumCase)
            .With("type", TypeWriter.Write(constant.IsEnumCase ? constant.CaseValue : constant.DeclaredType() ?? constant.ValueType))
            .With("valueType", TypeWriter.Write(constant.ValueType));

    private static JsonObject Common(Symbol symbol, Span whole, Modifiers modifiers) =>
        new()
        {
            ["name"] = Facts.TextOf(symbol.Name),
            ["location"] = At(symbol, symbol.NameSpan),
            ["wholeLocation"] = At(symbol, whole),
            ["modifiers"] = Json.Texts(Enum.GetValues<Modifiers>().Where(each => modifiers.HasFlag(each)).Select(each => each.ToString())),
            ["isDeprecated"] = symbol.IsDeprecated,
            ["tags"] = Json.List(symbol.Doc.Tags, tag => new JsonObject
            {
                ["name"] = Facts.TextOf(tag.Name),
                ["isPsalms"] = tag.Prefix == TagPrefix.Psalm,
                ["text"] = Facts.TextOf(symbol.Doc.Text(tag.Body)),
            }),
            ["attributes"] = Of(symbol.Attributes, symbol),
        };

    private static JsonArray Of(AttributeSyntax[] attributes, Symbol holder) =>
        Json.List(attributes, attribute => new JsonObject
        {
            ["name"] = Facts.TextOf(attribute.Name.Resolved),
            ["location"] = At(holder, attribute.Span),
            ["nameLocation"] = At(holder, attribute.Name.Span),
            ["arguments"] = Json.List(attribute.Arguments, argument => new JsonObject
            {
                ["name"] = Facts.TextOf(argument.Name?.Name),
                ["location"] = At(holder, argument.Span),
                ["type"] = TypeWriter.Write(
                    new ConstantEvaluator(new TypeScope(holder.Codebase, holder.File, holder as ClassSymbol ?? (holder as IMember)?.Owner)).Evaluate(
                        argument.Value
                    )
                ),
            }),
        });

    private static JsonArray Of(IEnumerable<TemplateParameter> templates) => Json.List(templates, each => TypeWriter.Write(each.Atom));

    private static IEnumerable<ClassSymbol> Overridden(ClassSymbol symbol, FunctionSymbol method) =>
        symbol.Lineage.LookupOrder.Skip(1).Where(each => each.Members.Methods.ContainsKey(method.Name.Folded));

    /// <summary>A closure has no name, and is marked by its first line.</summary>
    private static Span FirstLine(Span span, SourceFile file) =>
        file.Bytes.AsSpan(span.Start, span.Length).IndexOf((byte)'\n') is > 0 and var length ? new Span(span.Start, span.Start + length) : span;

    private static JsonObject Home(ClassSymbol? owner, ClassSymbol? declarer) =>
        new() { ["owner"] = Facts.TextOf(owner), ["declarer"] = Facts.TextOf(declarer) };

    private static JsonObject? At(Symbol symbol, Span? span) => span is { } known ? Json.Of(known).With("path", symbol.File.Source.Path) : null;
}
