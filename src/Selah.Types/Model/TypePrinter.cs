using System.Globalization;
using Selah.Syntax;

namespace Selah.Types;

/// <summary>Prints types in docblock syntax, with union members sorted so that equal types read the same.</summary>
public static class TypePrinter
{
    public static string Print(PhpType type) =>
        type.IsNever ? "never"
        : type.Single is { } atom ? Print(atom)
        : string.Join('|', type.Atoms.Select(Member).Order(StringComparer.Ordinal));

    public static string Print(Atom atom)
    {
        Recursion.Guard();
        return atom switch
        {
            IntersectableAtom { Also.Count: > 0 } both => string.Join('&', both.Sides.Select(Print)),
            KeywordAtom keyword => Keyword(keyword),
            IntAtom number => Int(number),
            FloatAtom { Value: { } value } => $"float({FormatFloat(value)})",
            FloatAtom => "float",
            StringAtom { Value: { } value } => Quote(value),
            StringAtom text => Text(text),
            ClassStringAtom { ExactName: { } name } => $"{name}::class",
            ClassStringAtom name => $"{name.Form.ToString().ToLowerInvariant()}-string{(name.Of is null ? "" : $"<{name.Of}>")}",
            ArrayAtom array => Array(array),
            IterableAtom iterable => $"iterable<{iterable.Key}, {iterable.Value}>",
            InstanceAtom { EnumCase: { } name } instance => $"enum({instance.Class}::{name})",
            InstanceAtom instance => instance.Class.Text
                + (instance.Arguments.Count == 0 ? "" : $"<{string.Join(", ", instance.Arguments)}>")
                + (instance.IsStatic ? "&static" : ""),
            ObjectAtom shape => Object(shape),
            CallableAtom callable => Callable(callable),
            TemplateAtom template => template.Name.Text,
            DerivedAtom derived => Derived(derived),
            _ => throw new ArgumentOutOfRangeException(nameof(atom)),
        };
    }

    /// <summary>As PHP converts a float to a string, with its default precision.</summary>
    public static string FormatFloat(double value) =>
        double.IsNaN(value) ? "NAN"
        : double.IsInfinity(value) ? (value > 0 ? "INF" : "-INF")
        : value.ToString("G14", CultureInfo.InvariantCulture);

    private static string Member(Atom atom) => atom is CallableAtom { Return: not null } ? $"({Print(atom)})" : Print(atom);

    private static string Keyword(KeywordAtom atom) =>
        atom.Truth switch
        {
            Truth.Truthy => "non-empty-",
            Truth.Falsy => "empty-",
            _ => "",
        }
        + atom.Kind switch
        {
            Kinds.Mixed when atom.Truth == Truth.NotNull => "nonnull",
            Kinds.ArrayKey => "array-key",
            Kinds.ClosedResource => "closed-resource",
            _ => atom.Kind.ToString().ToLowerInvariant(),
        };

    private static string Int(IntAtom atom)
    {
        string min = atom.Min.ToString(CultureInfo.InvariantCulture),
            max = atom.Max.ToString(CultureInfo.InvariantCulture);
        if (atom.IsLiteral)
            return min;
        if (atom.IsUnbounded)
            return atom.FromLiterals ? "literal-int" : "int";
        return $"int<{(atom.Min == long.MinValue ? "min" : min)}, {(atom.Max == long.MaxValue ? "max" : max)}>";
    }

    private static string Text(StringAtom atom)
    {
        if (atom.Has(StringTraits.Callable))
            return "callable-string";
        if (atom.Has(StringTraits.Numeric))
            return "numeric-string";
        string nonEmpty = atom.Has(StringTraits.NonEmpty) ? "non-empty-" : "";
        if (atom.Has(StringTraits.Literal))
            return nonEmpty + "literal-string";
        if (atom.Has(StringTraits.Lowercase))
            return nonEmpty + "lowercase-string";
        return atom.Has(StringTraits.NonFalsy) ? "non-falsy-string" : nonEmpty + "string";
    }

    private static string Quote(string value) =>
        "'"
        + value
            .Replace("\\", @"\\", StringComparison.Ordinal)
            .Replace("'", @"\'", StringComparison.Ordinal)
            .Replace("\n", @"\n", StringComparison.Ordinal)
        + "'";

    private static string Array(ArrayAtom array)
    {
        if (array.IsEmpty)
            return "array<never, never>";
        if (array.Variants.Count > 0)
            return string.Join('|', array.Variants.Select(Print));
        if (array.MappedClass is { } mapped)
            return $"class-string-map<{mapped} as {mapped.Bound}, {array.RestValue}>";
        string word = (array.IsCallable && !array.Equals(Generics.CallableArray) ? "callable-" : "") + (array.IsList ? "list" : "array");
        string rest = array.IsList ? $"<{array.RestValue}>" : $"<{array.RestKey}, {array.RestValue}>";
        if (array.HasEntry && array.Fields.All(field => field.IsOptional))
            word = "non-empty-" + word;
        if (!array.IsShape)
            return word + rest;
        bool keyless = array.IsList && !array.Fields.Any(field => field.IsOptional);
        IEnumerable<string> fields = array.Fields.Select(field => keyless ? Print(field.Type) : $"{Key(field)}: {field.Type}");
        return $"{word}{{{string.Join(", ", array.IsSealed ? fields : fields.Append("..." + rest))}}}";
    }

    private static string Key(Field field) =>
        field.Key switch
        {
            { IsClassName: true, Text: var name } => name + "::class",
            { Text: { } text } when text.Length == 0 || char.IsAsciiDigit(text[0]) || !text.All(c => char.IsAsciiLetterOrDigit(c) || c == '_') =>
                Quote(text),
            var key => key.ToString(),
        } + (field.IsOptional ? "?" : "");

    private static string Object(ObjectAtom shape) =>
        shape switch
        {
            { Properties.Count: 0, Methods: [] } => "object",
            { Properties.Count: 0, Methods: ["__invoke"] } => "callable-object",
            { Properties.Count: 0, Methods: ["__tostring"] } => "stringable-object",
            _ =>
                $"object{{{string.Join(", ", shape.Properties.Select(field => $"{Key(field)}:{field.Type}").Concat(shape.Methods.Select(name => name + "()")))}}}",
        };

    private static string Callable(CallableAtom callable)
    {
        string word =
            callable.Purity switch
            {
                Purity.Pure => "pure-",
                Purity.ReadsSelf => "self-accessing-",
                Purity.MutatesSelf => "self-mutating-",
                _ => "impure-",
            } + (callable.Kind == Kinds.Closure ? "Closure" : "callable");
        if (callable.Return is not { } result)
            return word;
        IEnumerable<string> parameters = callable.Parameters.Select(each =>
            Print(each.Type)
            + (
                each.IsVariadic ? "..."
                : each.IsOptional ? "="
                : ""
            )
        );
        return $"{word}({string.Join(", ", parameters)}):{(result.Atoms.Count > 1 ? $"({result})" : result)}";
    }

    private static string Derived(DerivedAtom atom) =>
        atom.How switch
        {
            Derivation.Conditional => $"({atom.Operands[0]} is {atom.Operands[1]} ? {atom.Operands[2]} : {atom.Operands[3]})",
            Derivation.Offset => $"{atom.Operands[0]}[{atom.Operands[1]}]",
            Derivation.KeyOf => $"key-of<{atom.Operands[0]}>",
            Derivation.ValueOf => $"value-of<{atom.Operands[0]}>",
            _ => $"properties-of<{atom.Operands[0]}>",
        };
}
