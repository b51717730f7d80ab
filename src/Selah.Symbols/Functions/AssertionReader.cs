using Selah.Syntax;
using Selah.Types;

namespace Selah.Symbols;

/// <summary>Reads <c>@psalm-assert[-if-true|-if-false] [!][=|~]type $subject[->path]</c>.</summary>
internal static class AssertionReader
{
    public static DeclaredAssertion[] Read(DocBlock doc, TypeResolver resolver, DocNotes notes, Func<Name, Name> realName)
    {
        List<DeclaredAssertion>? found = null;
        foreach (DocTag tag in doc.Tags)
        {
            AssertionTime? when = tag.Name switch
            {
                "assert" => AssertionTime.Always,
                "assert-if-true" => AssertionTime.IfTrue,
                "assert-if-false" => AssertionTime.IfFalse,
                _ => null,
            };
            if (when is null || tag.Prefix == TagPrefix.None || tag.Prefix < doc.Find(tag.Name)!.Value.Prefix)
                continue;
            DocReader reader = doc.Read(tag);
            if (ReadClaim(reader, resolver) is not { } assertion)
                continue;
            string[] steps = reader.Token().Replace("::$", "->", StringComparison.Ordinal).Split("->");
            if (steps is [[not '$', ..], _, ..])
                (found ??= []).Add(new DeclaredAssertion(when.Value, resolver.ClassName(steps[0]), steps[1..], assertion, IsStatic: true));
            else if (steps[0].StartsWith('$'))
                (found ??= []).Add(new DeclaredAssertion(when.Value, realName(Name.Of(steps[0][1..])), steps[1..], assertion));
            else if (steps[0] == "")
                notes.Add(DocFault.Malformed, tag.Span, $"@psalm-{tag.Name} needs a type and then a variable");
        }
        return found?.ToArray() ?? [];
    }

    /// <summary>A result of <c>($x is T ? true : false)</c> is a test of <c>$x</c>. Null for any other.</summary>
    public static DeclaredAssertion[]? Implied(PhpType? result)
    {
        if (result?.Single is not DerivedAtom { How: Derivation.Conditional, Operands: [{ Single: TemplateAtom tested }, var type, var yes, var no] })
            return null;
        if (tested.Name.Text is not ['$', .. var parameter] || (yes.Kinds | no.Kinds) != (Kinds.True | Kinds.False) || yes.Kinds == no.Kinds)
            return null;
        var claim = new Assertion(Claim.IsType, type, Negated: yes.Kinds == Kinds.False);
        return [new(AssertionTime.IfTrue, Name.Of(parameter), [], claim), new(AssertionTime.IfFalse, Name.Of(parameter), [], claim.Opposite)];
    }

    private static Assertion? ReadClaim(DocReader reader, TypeResolver resolver)
    {
        bool negated = reader.Take("!");
        Claim claim =
            reader.Take("=") ? Claim.Identical
            : reader.Take("~") ? Claim.Equal
            : Claim.IsType;
        if (reader.Take("empty ") || reader.Take("falsy "))
            return new Assertion(Claim.Truthy, Negated: !negated);
        if (reader.Take("truthy ") || reader.Take("non-empty "))
            return new Assertion(Claim.Truthy, Negated: negated);
        if (reader.Take("non-empty-countable "))
            return new Assertion(Claim.CountAtLeast, Number: 1, Negated: negated);
        if (reader.Take("countable "))
            return new Assertion(claim, PhpType.Array.Or(PhpType.Of(Known.Countable)).Marked(TypeMarks.Deduced), Negated: negated);
        if (reader.Take("isset "))
            return Assertion.Set with { Negated = negated };
        return resolver.Read(reader) is { } type ? new Assertion(claim, type, Negated: negated) : null;
    }
}
