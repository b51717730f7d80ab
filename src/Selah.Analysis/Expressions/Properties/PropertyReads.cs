using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class PropertyReads
{
    public static PhpType Check(Checker c, PropertyFetch fetch, bool quietly)
    {
        Receiver receiver = Receiver.Check(c, fetch.Object, quietly, fetch.Nullsafe);
        if (fetch.Name is Expr computed)
            c.Check(computed);
        c.Model.ClearTargets(fetch);
        Name? name = c.NameOf(fetch.Name);
        if (name is null)
            c.Usage.UseAnyMember(c, UseKind.Property, receiver.Type);

        // What a condition or an assignment has shown to be there needs no declaration.
        Binding? known = c.PlaceOf(fetch) is { } place ? c.Flow[place] : null;
        int mark = c.Issues.Mark;
        PhpType declared = Declared(c, fetch, receiver.Type.Erased(), name, quietly || known is not null, isKnown: known is not null);
        if (known is null && c.Issues.Mark > mark && !receiver.Type.HasMixed)
            c.Remember(fetch, declared);
        return known is not null ? known.Type : receiver.Finish(c, fetch, declared);
    }

    private static PhpType Declared(Checker c, PropertyFetch fetch, PhpType receiver, Name? name, bool quietly, bool isKnown)
    {
        if (receiver.Kinds == Kinds.Null && !quietly)
            c.Report(IssueKind.NullPropertyFetch, fetch, $"{c.Quote(fetch.Object)} is null, which has no properties");
        else if (receiver.MayBeNull() && !receiver.HasMixed && !quietly)
            c.Report(
                IssueKind.PossiblyNullPropertyFetch,
                fetch,
                $"{c.Quote(fetch.Object)} may be null, which has no properties",
                finer: receiver.IsExcused
            );
        if (receiver.HasMixed)
        {
            if (!quietly)
                c.Report(
                    IssueKind.MixedPropertyFetch,
                    fetch,
                    $"The type of {c.Quote(fetch.Object)} is unknown, so its properties cannot be checked",
                    finer: receiver.IsExcused
                );
            if (name is not null)
                c.Usage.UseUnknownMember(UseKind.Property, name);
            return PhpType.Mixed;
        }

        var result = new UnionBuilder(c.Symbols);
        Atom? invalid = null;
        foreach (Atom atom in receiver.Atoms)
        {
            if (quietly && name is not null && IsOnlyOnOthers(c, receiver, atom, name))
                result.Add(PhpType.Null);
            else if (atom.Is(Kinds.AnyObject))
                result.Add(name is null ? PhpType.Mixed : Read(c, fetch, atom, name, quietly, receiver.FromDocblock));
            else if (quietly || (atom.Kind == Kinds.Null && receiver.MayBeNull()))
                result.Add(PhpType.Null);
            if (
                !isKnown
                && !(quietly && receiver.Has(Kinds.AnyObject))
                && name is not null
                && !atom.Is(Kinds.AnyObject | Kinds.Null | Kinds.Void)
                && (atom.Kind != Kinds.False || receiver.MayBeFalse())
            )
            {
                invalid = atom;
            }
        }
        bool anyValid = receiver.Has(Kinds.AnyObject);
        // Magic may not supply the property either, so it does not make the fetch a possible one.
        bool mayWork = anyValid && (invalid is null || c.Model.TargetsOf(fetch) is not [FunctionSymbol]);
        if (invalid is not null)
        {
            c.Report(
                mayWork ? IssueKind.PossiblyInvalidPropertyFetch : IssueKind.InvalidPropertyFetch,
                fetch,
                $"{c.Quote(fetch.Object)} {(anyValid ? "may be" : "is")} {invalid}, which has no properties"
            );
        }

        return anyValid || receiver.IsNever ? result.Build() : PhpType.Mixed;
    }

    /// <summary>A test for a property that some members of a union declare is meant to pick those.</summary>
    private static bool IsOnlyOnOthers(Checker c, PhpType union, Atom member, Name name) =>
        union.Atoms.Count > 1
        && PropertyLookup.Find(c, member, name, isWrite: false).Status == PropertyStatus.Undefined
        && union.Atoms.Any(other => PropertyLookup.Find(c, other, name, isWrite: false).Property is not null);

    private static PhpType Read(Checker c, PropertyFetch fetch, Atom receiver, Name name, bool quietly, bool fromDocblock)
    {
        ClassSymbol? symbol =
            receiver is not InstanceAtom instance ? null
            : fetch.Object is NewExpr { Class: NameRef } ? c.Symbols.Class(instance.Class)
            : ClassNames.RequireOfValue(c, instance.Class, fetch, fromDocblock);
        PropertyLookup found = PropertyLookup.Find(c, receiver, name, isWrite: false);
        if (found.Accessor is { } accessor)
            UseAccessor(c, fetch, accessor);
        if (found.Property is { } property)
        {
            c.Model.AddTarget(fetch, property);
            if (fetch != c.Body.BeingWritten || fetch.Object.IsThis())
                c.Usage.UseProperty(property, c.Body);
            CheckUse(c, property, fetch);
        }
        if (symbol is { Purity: > Purity.ReadsSelf, Form: not ClassKind.Enum } && !c.TypeOf(fetch.Object).Is(TypeMarks.Unshared))
            Effects.Require(c, Purity.ReadsSelf, IssueKind.ImpurePropertyFetch, fetch, "read a property of the mutable ", symbol);
        if (found.Status == PropertyStatus.Found)
            return symbol is null && receiver is InstanceAtom ? ClassNames.MemberOf(c, receiver) : Excused(found);
        if (quietly)
            return found.Property is null ? PhpType.Mixed : found.Type;

        string id = $"{symbol}::${name}";
        switch (found.Status)
        {
            case PropertyStatus.Hidden:
                c.Report(IssueKind.InaccessibleProperty, fetch, $"{id} is not visible from here", id);
                break;
            case PropertyStatus.OnInterface:
                c.Report(IssueKind.NoInterfaceProperties, fetch, $"The interface {symbol} declares no property ${name}", symbol);
                return found.Type.Marked(TypeMarks.Excused);
            case PropertyStatus.UndefinedMagic:
                c.Report(
                    fetch.Object.IsThis() ? IssueKind.UndefinedThisPropertyFetch : IssueKind.UndefinedMagicPropertyFetch,
                    fetch,
                    $"{symbol} has no @property ${name}",
                    id,
                    finer: c.Settings.PsalmMajor < 6 && !PropertyLookup.IsSealedAgainst(symbol!, name)
                );
                break;
            default:
                c.Report(
                    fetch.Object.IsThis() ? IssueKind.UndefinedThisPropertyFetch : IssueKind.UndefinedPropertyFetch,
                    fetch,
                    $"{receiver} has no property ${name}{Hints.Property(symbol, name)}",
                    id,
                    finer: c.TypeOf(fetch.Object) is { IsDeduced: true, Atoms.Count: > 1 }
                );
                break;
        }
        return found.Type;
    }

    /// <summary>Code mostly knows whether a DOM node has a parent, or a document a root.</summary>
    private static PhpType Excused(PropertyLookup found) =>
        found is { Property.IsBuiltin: true, Type.IsNullable: true } ? found.Type.AsDeduced().Marked(TypeMarks.Excused) : found.Type;

    /// <summary>A direct call of <c>__get</c> or <c>__set</c> with a known name is an access to that property.</summary>
    public static PhpType? ThroughAccessor(Checker c, MethodCall call, FunctionSymbol accessor, InstanceAtom receiver)
    {
        bool isWrite = accessor.Name.Folded == Known.Set;
        if (
            !(isWrite || accessor.Name.Folded == Known.Get)
            || call.Arguments is not [var first, ..]
            || c.TypeOf(first.Value).StringValue is not { } name
        )
            return null;
        PropertyLookup found = PropertyLookup.Find(c, receiver, Name.Of(name), isWrite);
        if (found.Status == PropertyStatus.UndefinedMagic)
            c.Report(
                isWrite ? IssueKind.UndefinedThisPropertyAssignment : IssueKind.UndefinedThisPropertyFetch,
                call,
                $"{receiver.Class} has no @property ${name}"
            );
        if (isWrite && call.Arguments is [_, var value])
            PropertyWrites.CheckValue(c, c.TypeOf(value.Value), found.Type, $"${name}", call, call);
        return isWrite ? null : found.Type;
    }

    public static void UseAccessor(Checker c, PropertyFetch fetch, FunctionSymbol accessor)
    {
        c.Model.AddTarget(fetch, accessor);
        c.Usage.UseMethod(accessor, c.Body, usesResult: true);
    }

    public static void CheckUse(Checker c, PropertySymbol property, Span span)
    {
        if (property.IsDeprecated)
            c.Report(IssueKind.DeprecatedProperty, span, $"{property} is deprecated", property);
        Internals.Check(
            c,
            IssueKind.InternalProperty,
            property,
            property.Owner,
            span,
            finer: property.IsStatic || c.Body.Self is null || (!property.Doc.Has("var") && !property.Owner.Doc.Has("internal"))
        );
    }
}
