using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal enum PropertyStatus : byte
{
    Found,
    Undefined,
    UndefinedMagic,
    OnInterface,
    Hidden,
}

/// <summary>What <c>$object->name</c> means for one class: a declared property, a magic one, or a fault.</summary>
internal readonly record struct PropertyLookup(PropertyStatus Status, PhpType Type, PropertySymbol? Property = null, FunctionSymbol? Accessor = null)
{
    public static PropertyLookup Find(Checker c, Atom receiver, Name name, bool isWrite)
    {
        if (receiver is not IntersectableAtom { Also.Count: > 0 } both)
            return FindOn(c, receiver, name, isWrite, depth: 0);
        return both.Sides.Select(side => FindOn(c, side, name, isWrite, depth: 0)).MinBy(each => (each.Status, each.Type.HasMixed));
    }

    private static PropertyLookup FindOn(Checker c, Atom receiver, Name name, bool isWrite, int depth)
    {
        Recursion.Guard();
        if (receiver is ObjectAtom shape)
        {
            // The properties of a cast array are only what it started with.
            PhpType? held = shape.Properties.FirstOrDefault(field => field.Key.Text == name.Text).Type;
            return new(PropertyStatus.Found, held is null || (isWrite && !held.FromDocblock) ? PhpType.Mixed : held);
        }
        if (receiver is not InstanceAtom instance)
            return new(PropertyStatus.Undefined, PhpType.Mixed);
        if (c.Symbols.Class(instance.Class) is not { } symbol || (symbol.Lineage.Missing is not null && symbol.FindProperty(name) is null))
            return new(PropertyStatus.Found, PhpType.Mixed);
        if (!isWrite && OfEnum(symbol, instance, name) is { } member)
            return new(PropertyStatus.Found, member);

        // A private property of the class whose code this is wins over one of a subclass.
        PropertySymbol? property =
            c.Body.Self is { } self
            && self != symbol
            && symbol.IsA(self)
            && self.Members.Properties.GetValueOrDefault(name) is { } own
            && own.Modifiers.HasFlag(Modifiers.Private)
                ? own
                : symbol.FindProperty(name);
        bool visible = property is { IsStatic: false } && property.IsVisibleFrom(c.Body.Self);
        FunctionSymbol? accessor = visible ? null : symbol.FindMethod(isWrite ? Known.Set : Known.Get);
        if (
            visible
            && !isWrite
            && property!.Owner != symbol
            && symbol.Doc.Tags.Length > 0
            && symbol.Magic.Readable.TryGetValue(name, out PhpType? redeclared)
        )
        {
            return new(PropertyStatus.Found, Localize(c, redeclared, instance, symbol), property);
        }
        if (visible || (property is not null && accessor is null))
        {
            PhpType type = property!.Type is { } declared ? Localize(c, declared, instance, property.Owner) : PhpType.Mixed;
            return new(
                visible ? PropertyStatus.Found
                    : property.IsStatic || (property.Owner != symbol && property.Modifiers.HasFlag(Modifiers.Private)) ? PropertyStatus.Undefined
                    : PropertyStatus.Hidden,
                type,
                property
            );
        }
        if (
            accessor is not null
            || depth > 0
            || symbol.Form == ClassKind.Interface
            || AllowsDynamicProperties(symbol)
            || c.Settings.UsePhpDocPropertiesWithoutMagicCall
        )
        {
            foreach (ClassSymbol owner in symbol.Lineage.Ancestors.Prepend(symbol))
            {
                if ((isWrite ? owner.Magic.Writable : owner.Magic.Readable).TryGetValue(name, out PhpType? type))
                {
                    return new(
                        symbol.Form == ClassKind.Interface && !IsCrate(c, symbol) ? PropertyStatus.OnInterface : PropertyStatus.Found,
                        Localize(c, type, instance, owner),
                        Accessor: accessor
                    );
                }
            }
        }
        foreach (IAnalysisPack pack in c.Settings.Packs)
        {
            if (pack.FindProperty(symbol, instance, name, isWrite) is { } provided)
                return new(PropertyStatus.Found, provided);
        }
        foreach (Atom mixin in depth < Mixins.Deepest ? Mixins.Of(c, instance, symbol) : [])
        {
            if (
                mixin is InstanceAtom other
                && c.Symbols.Class(other.Class) is not null
                && FindOn(c, mixin, name, isWrite, depth + 1) is { Status: PropertyStatus.Found } found
            )
                return found;
        }
        if (IsCrate(c, symbol))
            return new(
                PropertyStatus.Found,
                symbol.IsA(Known.SimpleXmlElement.Folded) && !isWrite
                    ? PhpType.Of(symbol.Name).Or(PhpType.Null).Marked(TypeMarks.IgnoreNull)
                    : PhpType.Mixed
            );
        if (accessor is null)
            return new(symbol.Form == ClassKind.Interface ? PropertyStatus.OnInterface : PropertyStatus.Undefined, PhpType.Mixed);
        PhpType magic = isWrite
            ? PhpType.Mixed
            : Substitution.ToBounds(Localize(c, accessor.Signature.Return ?? PhpType.Mixed, instance, accessor.Owner!), c.Symbols);
        return IsSealed(c, symbol) && property is null
            ? new(PropertyStatus.UndefinedMagic, PhpType.Mixed, Accessor: accessor)
            : new(PropertyStatus.Found, Derivations.Flatten(magic, c.Types), Accessor: accessor);
    }

    private static PhpType Localize(Checker c, PhpType type, InstanceAtom receiver, ClassSymbol owner) =>
        type.IsOpen ? receiver.SubstitutionFor(owner, c.Symbols).Apply(type) : type;

    private static PhpType? OfEnum(ClassSymbol symbol, InstanceAtom instance, Name name)
    {
        if (name.Text is not ("name" or "value") || !symbol.IsA((name.Text == "name" ? Known.UnitEnum : Known.BackedEnum).Folded))
            return null;
        if (symbol.CaseNames.Count == 0)
            return name.Text == "name" ? PhpType.NonEmptyString : PhpType.IntOrString;
        return PhpType.Union(
            (instance.EnumCase is { } one ? [one] : symbol.CaseNames).Select(each =>
                name.Text == "name" ? PhpType.Of(each.Text) : symbol.ValueOfCase(each) ?? PhpType.Mixed
            )
        );
    }

    private static bool AllowsDynamicProperties(ClassSymbol symbol) =>
        symbol.Lineage.LookupOrder.Any(each =>
            Array.Exists(each.Attributes, attribute => attribute.Name.Resolved.Folded.Text == "allowdynamicproperties")
        );

    private static bool IsCrate(Checker c, ClassSymbol symbol) =>
        symbol.Lineage.LookupOrder.Any(each =>
            each.Name == Known.StdClass
            || each.Name == Known.SimpleXmlElement
            || ClassNames.Lists(c.Settings.UniversalObjectCrates, each.Name)
            || ClassNames.IsMock(c, each.Name)
            || each.Doc.Has("override-property-visibility")
        );

    private static bool IsSealed(Checker c, ClassSymbol symbol) =>
        Mixins.Sealing(symbol, "properties")
        ?? (
            c.Settings.SealAllProperties
            || (
                c.Settings.DocblockPropertyTypesSealProperties
                && symbol.Lineage.LookupOrder.Any(each => each.Magic.Readable.Count + each.Magic.Writable.Count > 0)
            )
        );
}
