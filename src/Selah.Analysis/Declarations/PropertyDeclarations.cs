using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>A class's properties: their types, their defaults, and how they override those of its parent.</summary>
internal static class PropertyDeclarations
{
    public static void Check(Checker c, ClassSymbol symbol)
    {
        foreach (PropertyGroup group in symbol.Syntax.Members.OfType<PropertyGroup>())
        {
            Attributes.Check(c, group.Attributes, AttributeTarget.Property);
            if (group.Type is { } hint)
                WrittenTypes.CheckHint(c, hint);
            foreach (PropertyDeclaration syntax in group.Properties)
            {
                if (symbol.Members.Properties[syntax.Name.Name] is { } property && property.File == c.File)
                    CheckDeclared(c, symbol, group, property);
            }
        }
        foreach (PropertySymbol property in symbol.Members.Properties.Values)
        {
            if (property.Declarer == symbol && property.File == c.File && property.Overridden is { } parent)
                CheckOverride(c, property, parent);
        }
    }

    private static void CheckDeclared(Checker c, ClassSymbol symbol, PropertyGroup group, PropertySymbol property)
    {
        using (c.Issues.Excusing(WrittenTypes.NamesMissingClass(c, property.NativeType)))
            WrittenTypes.CheckNotes(c, property.Notes, faultsAt: group);
        if (property.Doc.Find("internal") is { Prefix: TagPrefix.Psalm, Body.Length: 0 })
            c.Report(IssueKind.InvalidDocblock, group, "@psalm-internal needs a namespace");
        if (symbol.Purity == Purity.Pure)
            c.Report(IssueKind.InaccessibleProperty, property.NameSpan, $"{symbol} is pure, so it cannot have properties", property);
        if (property.Doc.Has("property"))
            c.Report(IssueKind.InvalidDocblock, group, "@property belongs on a class; a property takes @var");
        if (symbol.Form == ClassKind.Interface && (property.Hooks.Length == 0 || property.Modifiers != Modifiers.Public || !c.Version.AtLeast(8, 4)))
            c.Report(IssueKind.ParseError, group, "An interface can have only public hooked properties, and only from PHP 8.4");
        else if (property.Hooks.Length > 0 && !c.Version.AtLeast(8, 4))
            c.Report(IssueKind.ParseError, group, "Property hooks need PHP 8.4");
        if (property is { NativeType: { } native, DocumentedType: { } documented } && !SignatureChecks.Agrees(c, documented, native))
        {
            c.Report(
                IssueKind.MismatchingDocblockPropertyType,
                property.Hint!,
                $"The docblock makes {property} {documented}, which the declared {native} does not allow",
                finer: Conformity.IsLooseIterable(documented, native)
            );
        }
        if (property.Type is null && property.Overridden is null && symbol.Form != ClassKind.Enum)
            c.Report(IssueKind.MissingPropertyType, property.NameSpan, $"{property} has no declared type", property);
        if (property.IsNativelyReadonly && property.Hint is null)
            c.Report(IssueKind.MissingPropertyType, group, $"{property} is readonly, so PHP needs its type", property);
        if (property.Default is not { } initial)
            return;
        PhpType value = c.Check(initial);
        if (property.IsNativelyReadonly)
        {
            c.Report(IssueKind.InvalidPropertyAssignment, initial, $"{property} is readonly, so it cannot have a default");
        }

        if (
            property.Type is { } wanted
            && !value.HasMixed
            && (property.Hint is not null || property.DocumentedType is not null || property.Overridden is not null)
        )
        {
            Conformity.Check(
                c,
                value,
                FunctionBodies.Localize(c, wanted),
                initial,
                MisfitIssues.Property,
                new Destination("", property),
                finer: property.Owner.Form == ClassKind.Trait
            );
        }
    }

    private static void CheckOverride(Checker c, PropertySymbol property, PropertySymbol parent)
    {
        if (property.IsStatic != parent.IsStatic || property.IsNativelyReadonly != parent.IsNativelyReadonly)
            c.Report(
                IssueKind.NonInvariantPropertyType,
                property.NameSpan,
                $"{property} and {parent} must agree in being static and readonly",
                property
            );
        if (MethodOverrides.Secrecy(property) > MethodOverrides.Secrecy(parent))
            c.Report(IssueKind.OverriddenPropertyAccess, property.NameSpan, $"{property} is less visible than {parent}", property);
        if (
            !Equals(property.NativeType, parent.NativeType)
            && !parent.IsBuiltin
            && parent.Hooks.Length == 0
            && !(property.NativeType is { } a && parent.NativeType is { } b && c.Types.IsSubtype(a, b) && c.Types.IsSubtype(b, a))
        )
        {
            c.Report(
                IssueKind.NonInvariantPropertyType,
                property.NameSpan,
                $"{property} is {property.NativeType?.ToString() ?? "untyped"}, but {parent} is {parent.NativeType?.ToString() ?? "untyped"}",
                property
            );
            return;
        }
        if (property.DocumentedType is null || property.Type is not { } own || parent.Type is not { } inherited)
            return;
        bool mayNarrow =
            parent.IsReadonly
            || TypeParts.Contains(inherited, atom =>
                atom is TemplateAtom template
                && parent.Owner.Templates.Any(each => each.Atom.Id == template.Id && each.Variance == Variance.Covariant)
            );
        bool isGeneric = inherited.IsOpen;
        inherited = FunctionBodies.Localize(c, property.Owner.SubstitutionFor(parent.Owner).Apply(inherited));
        own = FunctionBodies.Localize(c, own);
        if (!c.Types.IsSubtype(own, inherited) || (!mayNarrow && !c.Types.IsSubtype(inherited, own)))
        {
            c.Report(
                IssueKind.NonInvariantDocblockPropertyType,
                property.NameSpan,
                $"{property} is {own}, but {parent} is {inherited}",
                property,
                finer: isGeneric
            );
        }
    }
}
