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
        return receiver is IntersectableAtom { Also.Count: > 0 } both
            ? FindOnAll(c, both, name, isWrite)
            : FindOn(c, receiver, name, isWrite, depth: 0);
    }

    private static PropertyLookup FindOnAll(Checker c, IntersectableAtom both, Name name, bool isWrite) =>
        both.Sides.Select(side => FindOn(c, side, name, isWrite, depth: 0)).MinBy(each => (each.Status, each.Type.HasMixed));

    /// <summary>The properties of a cast array are only what it started with.</summary>
    private static PropertyLookup FindOn(ObjectAtom shape, Name name, bool isWrite)
    {
        PhpType? held = shape.Properties.FirstOrDefault(field => field.Key.Text == name.Text).Type;
        return Found(held is null || (isWrite && !held.FromDocblock) ? PhpType.Mixed : isWrite ? held.AsDeduced() : held);
    }

    private static PropertyLookup FindOn(Checker c, Atom receiver, Name name, bool isWrite, int depth)
    {
        Recursion.Guard();
        if (receiver is ObjectAtom shape)
            return FindOn(shape, name, isWrite);
        if (receiver is not InstanceAtom instance)
            return new(PropertyStatus.Undefined, PhpType.Mixed);
        if (c.Symbols.Class(instance.Class) is not { } symbol || (symbol.Lineage.Missing is not null && symbol.FindProperty(name) is null))
            return Found(PhpType.Mixed);
        if (Hooked.Property(c, symbol, name, isWrite) is { } overruled)
            return overruled;
        if (!isWrite && name.Text is "name" or "value" && OfEnum(symbol, instance, name) is { } member)
            return Found(member);
        var search = new Search(c, instance, symbol, name, isWrite);
        return search.Declared() ?? search.Tagged(isMixin: depth > 0) ?? search.FromPacks() ?? search.FromMixins(depth) ?? search.Dynamic();
    }

    private static PropertyLookup Found(PhpType type) => new(PropertyStatus.Found, type);

    /// <summary>The places where a class may have a property, in the order in which they count.</summary>
    private readonly struct Search(Checker c, InstanceAtom instance, ClassSymbol symbol, Name name, bool isWrite)
    {
        /// <summary>A private property of the class whose code this is wins over one of a subclass.</summary>
        private PropertySymbol? Property =>
            c.Body.Self is { } self
            && self != symbol
            && symbol.IsA(self)
            && self.Members.Properties.GetValueOrDefault(name) is { } own
            && own.Modifiers.HasFlag(Modifiers.Private)
                ? own
                : symbol.FindProperty(name) ?? c.Codebase.FindNewerProperty(symbol, name);

        private FunctionSymbol? Accessor => symbol.FindMethod(isWrite ? Known.Set : Known.Get);

        public PropertyLookup? Declared()
        {
            if (Property is not { } property)
                return null;
            PhpType type = property.Type is { } declared ? Localize(c, declared, instance, property.Owner) : PhpType.Mixed;
            if (!property.IsStatic && property.IsVisibleFrom(c.Body.Self))
                return new(PropertyStatus.Found, Redeclared(property) ?? type, property);
            bool isOutOfSight = property.IsStatic || (property.Owner != symbol && property.Modifiers.HasFlag(Modifiers.Private));
            return Accessor is null ? new(isOutOfSight ? PropertyStatus.Undefined : PropertyStatus.Hidden, type, property) : null;
        }

        /// <summary>By <c>@property</c>, which counts only where something could supply the value.</summary>
        public PropertyLookup? Tagged(bool isMixin)
        {
            bool isInterface = symbol.Form == ClassKind.Interface;
            if (Accessor is null && !isMixin && !isInterface && !AllowsDynamicProperties(symbol) && !c.Settings.UsePhpDocPropertiesWithoutMagicCall)
                return null;
            foreach (ClassSymbol owner in symbol.Lineage.Ancestors.Prepend(symbol))
            {
                if (TaggedBy(owner) is { } type)
                {
                    PropertyStatus status = isInterface && !IsCrate(c, symbol) ? PropertyStatus.OnInterface : PropertyStatus.Found;
                    return new(status, type, Accessor: Accessor);
                }
            }
            return null;
        }

        public PropertyLookup? FromPacks()
        {
            foreach (IAnalysisPack pack in c.Packs)
                if (pack.FindProperty(symbol, instance, name, isWrite) is { } provided)
                    return Found(provided);
            return null;
        }

        public PropertyLookup? FromMixins(int depth)
        {
            foreach (InstanceAtom mixin in depth < Mixins.Deepest ? Mixins.Of(c, instance, symbol).OfType<InstanceAtom>() : [])
                if (c.Symbols.Class(mixin.Class) is not null && FindOn(c, mixin, name, isWrite, depth + 1) is { Status: PropertyStatus.Found } found)
                    return found;
            return null;
        }

        public PropertyLookup Dynamic()
        {
            if (IsCrate(c, symbol))
            {
                bool isChild = symbol.IsA(Known.SimpleXmlElement.Folded) && !isWrite;
                return Found(isChild ? PhpType.Of(symbol.Name).Or(PhpType.Null).Marked(TypeMarks.IgnoreNull) : PhpType.Mixed);
            }
            if (Accessor is not { } accessor)
                return new(symbol.Form == ClassKind.Interface ? PropertyStatus.OnInterface : PropertyStatus.Undefined, PhpType.Mixed);
            if (IsSealed(c, symbol) && Property is null)
                return new(PropertyStatus.UndefinedMagic, PhpType.Mixed, Accessor: accessor);
            return new(PropertyStatus.Found, isWrite ? PhpType.Mixed : ResultOfGetter(accessor), Accessor: accessor);
        }

        /// <summary>A generic <c>__get</c> learns its template from the property's name.</summary>
        private PhpType ResultOfGetter(FunctionSymbol getter)
        {
            Substitution known = instance.SubstitutionFor(getter.Owner!, c.Symbols);
            if (getter.Signature is { Templates: [var key], Parameters: [{ Type.Single: TemplateAtom taken }] } && taken.Id == key.Atom.Id)
                known.Bind(taken.Id, PhpType.Of(name.Text));
            return Derivations.Flatten(Substitution.ToBounds(known.Apply(getter.Signature.Return ?? PhpType.Mixed), c.Symbols), c.Types);
        }

        /// <summary>A <c>@property</c> tag of the receiver's class, or of the declaring one, overrules the declaration.</summary>
        private PhpType? Redeclared(PropertySymbol property) => TaggedBy(symbol) ?? (property.Owner == symbol ? null : TaggedBy(property.Owner));

        private PhpType? TaggedBy(ClassSymbol owner) =>
            owner.Doc.Tags.Length > 0 && (isWrite ? owner.Magic.Writable : owner.Magic.Readable).TryGetValue(name, out PhpType? type)
                ? Localize(c, type, instance, owner)
                : null;
    }

    private static PhpType Localize(Checker c, PhpType type, InstanceAtom receiver, ClassSymbol owner) =>
        type.IsOpen ? receiver.SubstitutionFor(owner, c.Symbols).Apply(type) : type;

    private static PhpType? OfEnum(ClassSymbol symbol, InstanceAtom instance, Name name)
    {
        if (!symbol.IsA((name.Text == "name" ? Known.UnitEnum : Known.BackedEnum).Folded))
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

    /// <summary>Psalm 5 goes only by the tags of classes, and lets a tag for reading or for writing allow both.</summary>
    public static bool IsSealedAgainst(ClassSymbol symbol, Name name) =>
        !symbol.Lineage.LookupOrder.Any(each =>
            each.Magic.Readable.ContainsKey(name)
            || each.Magic.Writable.ContainsKey(name)
            || (each.Form == ClassKind.Interface && each.Magic.Readable.Count > 0)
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
