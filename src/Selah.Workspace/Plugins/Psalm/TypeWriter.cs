using System.Globalization;
using System.Text.Json.Nodes;
using Selah.Types;

namespace Selah.Workspace;

/// <summary>Writes a type in parts, for Sdk/Host/TypeWire.php to build Psalm's classes from.</summary>
internal static class TypeWriter
{
    /// <summary>Below this a type is <c>mixed</c>, so that a message stays within the depth that both ends read.</summary>
    private const int Deepest = 40;

    public static JsonObject? Write(PhpType? type, int depth = 0)
    {
        if (type is null)
            return null;
        JsonObject written = new() { ["atoms"] = Json.List((depth < Deepest ? type : PhpType.Mixed).Atoms, atom => Write(atom, depth + 1)) };
        if (type.FromDocblock)
            written["fromDocblock"] = true;
        if (type.Is(TypeMarks.IgnoreNull))
            written["ignoresNull"] = true;
        if (type.Is(TypeMarks.IgnoreFalse))
            written["ignoresFalse"] = true;
        return written;
    }

    private static JsonObject Write(Atom atom, int depth)
    {
        var written = atom switch
        {
            IntAtom { IsUnbounded: false } number => Of("int")
                .With("min", number.Min == long.MinValue && !number.IsLiteral ? null : number.Min)
                .With("max", number.Max == long.MaxValue && !number.IsLiteral ? null : number.Max),
            FloatAtom { Value: { } value } when double.IsFinite(value) => Of("float")
                .With("value", value.ToString("R", CultureInfo.InvariantCulture)),
            FloatAtom => Of("keyword", "float"),
            StringAtom { Value: { } value } => Of("string").With("value", Facts.TextOf(value)),
            ClassStringAtom name => Of("class-string", name.ExactName).With("of", name.Of is null ? null : Write(name.Of, depth)),
            ArrayAtom array => Of("array")
                .With("fields", Write(array.Fields, depth))
                .With("key", array.IsSealed ? null : Write(array.RestKey, depth))
                .With("value", array.IsSealed ? null : Write(array.RestValue, depth))
                .With("isList", array.IsList)
                .With("isNonEmpty", array.IsNonEmpty),
            IterableAtom iterable => Of("iterable").With("key", Write(iterable.Key, depth)).With("value", Write(iterable.Value, depth)),
            InstanceAtom instance => Of("instance", instance.Class)
                .With("arguments", Json.List(instance.Arguments, each => Write(each, depth)))
                .With("isStatic", instance.IsStatic)
                .With("case", Facts.TextOf(instance.EnumCase)),
            ObjectAtom shape => Of("object").With("fields", Write(shape.Properties, depth)).With("methods", Json.Texts(shape.Methods)),
            CallableAtom callable => Of(callable.Kind == Kinds.Closure ? "closure" : "callable")
                .With("parameters", Json.List(callable.Parameters, each => Write(each, depth)))
                .With("return", Write(callable.Return, depth))
                .With("isPure", callable.Purity == Purity.Pure),
            TemplateAtom template => Of("template", template.Name)
                .With("owner", Facts.TextOf(template.Owner))
                .With("bound", Write(template.Bound, depth)),
            DerivedAtom => Of("keyword", "mixed"),
            _ => Of("keyword", atom),
        };
        return atom is IntersectableAtom { Also.Count: > 0 } both ? written.With("also", Json.List(both.Also, side => Write(side, depth))) : written;
    }

    private static JsonArray Write(Seq<Field> fields, int depth) =>
        Json.List(fields, field => new JsonObject
        {
            ["key"] = Facts.TextOf(field.Key),
            ["isClass"] = field.Key.IsClassName,
            ["isOptional"] = field.IsOptional,
            ["type"] = Write(field.Type, depth),
        });

    private static JsonObject Write(CallableParameter parameter, int depth) =>
        new()
        {
            ["name"] = Facts.TextOf(parameter.Name),
            ["type"] = Write(parameter.Type, depth),
            ["isOptional"] = parameter.IsOptional,
            ["isVariadic"] = parameter.IsVariadic,
            ["byReference"] = parameter.ByReference,
        };

    private static JsonObject Of(string kind, object? name = null) => new() { ["kind"] = kind, ["name"] = Facts.TextOf(name) };
}
