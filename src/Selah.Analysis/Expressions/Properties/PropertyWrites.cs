using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class PropertyWrites
{
    public static void Store(Checker c, PropertyFetch fetch, PhpType value, Expr source, bool isPartial)
    {
        PhpType receiver = Derivations.Flatten(c.TypeOf(fetch.Object), c.Types).Erased();
        CheckReceiver(c, fetch, receiver);
        if (c.NameOf(fetch.Name) is not { } name)
        {
            Effects.WriteProperty(c, fetch);
            c.Usage.UseAnyMember(c, UseKind.Property, receiver);
            return;
        }

        bool remembers = true;
        var wanted = new List<PropertyLookup>(1);
        foreach (Atom atom in receiver.Atoms)
        {
            if (!atom.Is(Kinds.AnyObject))
                continue;
            PropertyLookup found = PropertyLookup.Find(c, atom, name, isWrite: true);
            CheckTarget(c, fetch, atom, name, found);
            remembers &= (found.Accessor is null || !found.Type.IsMixed) && found.Property is not { Hooks.Length: > 0 };
            wanted.Add(found);
        }
        // A write to a read-only property is either allowed or reported as such.
        if (wanted is not [{ Property.IsReadonly: true }] || !fetch.Object.IsThis())
            Effects.WriteProperty(c, fetch);
        if (wanted.Count > 1 && wanted.Exists(each => c.Types.Fits(value, each.Type)) && wanted.Exists(each => !c.Types.Fits(value, each.Type)))
        {
            c.Report(IssueKind.PossiblyInvalidPropertyAssignmentValue, source, $"{value} suits ${name} in only some of {receiver}");
        }
        else
        {
            foreach (PropertyLookup each in wanted.Where(each => each.Status is PropertyStatus.Found or PropertyStatus.Hidden))
                CheckValue(
                    c,
                    value,
                    SetterType(c, each.Property) ?? (isPartial ? each.Type.Erased() : each.Type),
                    (object?)each.Property ?? $"${name}",
                    source,
                    fetch
                );
        }
        if (c.PlaceOf(fetch) is not { } place || !remembers)
            return;
        PhpType stored =
            wanted is not [{ Type: var declared }] ? value
            : value.HasMixed ? declared.Marked(TypeMarks.IgnoreNull).AsDeduced()
            : Generics.Settled(value, declared) ?? value;
        // Any code that has the object can change a property that nothing declares.
        if (wanted is [{ Property: null }])
            stored = stored.AsDeduced();
        if (isPartial)
            Variables.Update(c, place, stored);
        else
            Variables.Bind(c, place, stored);
    }

    /// <summary>For a change that is no assignment: <c>unset</c>, or passing by reference.</summary>
    public static void CheckChange(Checker c, PropertyFetch fetch)
    {
        if (c.Model.TargetsOf(fetch) is not [PropertySymbol { IsReadonly: true }] || !fetch.Object.IsThis())
            Effects.WriteProperty(c, fetch, finer: c.Settings.PsalmMajor < 7);
        foreach (PropertySymbol property in c.Model.TargetsOf(fetch).OfType<PropertySymbol>())
        {
            // PHP lets a class unset its own readonly property before it is set.
            if (WhyUnwritable(c, fetch, property) is { } reason)
                c.Report(IssueKind.InaccessibleProperty, fetch, $"{property} {reason}", property, finer: fetch.Object.IsThis());
        }
    }

    public static void CheckValue(Checker c, PhpType value, PhpType wanted, object property, Span source, Span target)
    {
        if (wanted.HasMixed)
            return;
        if (value.HasMixed)
            c.Report(IssueKind.MixedAssignment, target, $"The type of the value assigned to {property} is unknown", finer: value.IsExcused);
        else
            Conformity.Check(c, value, wanted, source, MisfitIssues.Property, new Destination("", property));
    }

    /// <summary>A <c>set</c> hook may take more than the property holds.</summary>
    private static PhpType? SetterType(Checker c, PropertySymbol? property) =>
        property?.Hooks.FirstOrDefault(hook => hook.Function.Name!.Name.Folded.Text == "set")?.Function is { Parameters: [{ Type: { } hint }] } setter
        && c.Body.Function?.Syntax != setter
            ? NativeTypes.Resolve(hint, TypeScope.Of(property.Owner))
            : null;

    private static void CheckReceiver(Checker c, PropertyFetch fetch, PhpType receiver)
    {
        if (receiver.HasMixed)
        {
            c.Report(
                IssueKind.MixedPropertyAssignment,
                fetch.Object,
                $"The type of {c.Quote(fetch.Object)} is unknown, so its properties cannot be checked",
                finer: receiver.IsExcused
            );
            return;
        }
        if (receiver.Kinds == Kinds.Null)
            c.Report(IssueKind.NullPropertyAssignment, fetch.Object, $"{c.Quote(fetch.Object)} is null, which has no properties");
        else if (receiver.MayBeNull())
            c.Report(IssueKind.PossiblyNullPropertyAssignment, fetch.Object, $"{c.Quote(fetch.Object)} may be null, which has no properties");
        if (receiver.Without(Kinds.AnyObject | Kinds.Null | (receiver.MayBeFalse() ? 0 : Kinds.False)) is { IsNever: false } invalid)
        {
            c.Report(
                receiver.Has(Kinds.AnyObject) ? IssueKind.PossiblyInvalidPropertyAssignment : IssueKind.InvalidPropertyAssignment,
                fetch.Object,
                $"{invalid} has no properties to assign"
            );
        }
    }

    private static void CheckTarget(Checker c, PropertyFetch fetch, Atom receiver, Name name, PropertyLookup found)
    {
        if (found.Accessor is { } accessor)
            PropertyReads.UseAccessor(c, fetch, accessor);
        if (found.Property is { } property)
        {
            c.Model.AddTarget(fetch, property);
            PropertyReads.CheckUse(c, property, fetch);
            if (found.Status == PropertyStatus.Found && WhyUnwritable(c, fetch, property) is { } reason)
                c.Report(IssueKind.InaccessibleProperty, fetch, $"{property} {reason}", property);
        }
        if (found.Status == PropertyStatus.Found)
            return;
        object owner = (object?)(receiver as InstanceAtom)?.Class ?? receiver;
        IssueKind issue = found.Status switch
        {
            PropertyStatus.Hidden => IssueKind.InaccessibleProperty,
            PropertyStatus.OnInterface => IssueKind.NoInterfaceProperties,
            _ when fetch.Object.IsThis() => IssueKind.UndefinedThisPropertyAssignment,
            PropertyStatus.UndefinedMagic => IssueKind.UndefinedMagicPropertyAssignment,
            _ => IssueKind.UndefinedPropertyAssignment,
        };
        ClassSymbol? holder = owner is Name named && found.Property is null ? c.Symbols.Class(named) : null;
        c.Report(
            issue,
            fetch,
            $"{owner} has no property ${name} that can be assigned from here{Hints.Property(holder, name)}",
            $"{owner}::${name}",
            finer: found.Status == PropertyStatus.UndefinedMagic
                && c.Settings.PsalmMajor < 6
                && holder is not null
                && !PropertyLookup.IsSealedAgainst(holder, name)
        );
    }

    private static string? WhyUnwritable(Checker c, PropertyFetch fetch, PropertySymbol property)
    {
        ClassSymbol? self = c.Body.Self;
        bool related = self is not null && (self.IsA(property.Owner) || property.Owner.IsA(self));
        if (property.Modifiers.HasFlag(Modifiers.PrivateSet) && self != property.Owner)
            return "can be set only by its own class";
        if (property.Modifiers.HasFlag(Modifiers.ProtectedSet) && !related)
            return "can be set only by its class and subclasses";
        if (!property.IsReadonly)
            return null;

        // PHP refuses a second write to a native readonly property, even on a fresh copy.
        bool initialises =
            Effects.InConstructor(c)
            || property.AllowsPrivateMutation
            || (!property.IsNativelyReadonly && c.TypeOf(fetch.Object).Is(TypeMarks.Unshared));
        return related && initialises ? null : "is read-only";
    }
}
