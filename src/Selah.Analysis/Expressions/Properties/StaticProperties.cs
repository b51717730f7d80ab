using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class StaticProperties
{
    public static PhpType Read(Checker c, StaticPropertyFetch fetch, bool quietly)
    {
        PropertySymbol? property = Find(c, fetch, isWrite: false, quietly || (c.PlaceOf(fetch) is { } tested && c.Flow[tested] is not null));
        if (property is not null)
            c.Usage.UseProperty(property, c.Body);
        if (c.PlaceOf(fetch) is { } place && c.Flow[place] is { } known)
            return known.Type;
        return property?.Type is { } type ? FunctionBodies.Localize(c, type) : PhpType.Mixed;
    }

    public static void Store(Checker c, StaticPropertyFetch fetch, PhpType value, Expr source)
    {
        if (c.Model.TargetsOf(fetch) is [PropertySymbol written])
            c.Usage.UseProperty(written, c.Body);
        if (c.Model.TargetsOf(fetch) is [PropertySymbol { Type: { } wanted } property])
        {
            // Without a native type it starts as null, and code resets it to that.
            PhpType stored = property.Hint is null ? value.Without(Kinds.Null) : value;
            int mark = c.Issues.Mark;
            // Psalm lets a false pass into a static property.
            using (c.Issues.Excusing(stored.Has(Kinds.False) && stored.Atoms.Count > 1 && c.Types.Fits(stored.Without(Kinds.False), wanted)))
                PropertyWrites.CheckValue(c, stored, FunctionBodies.Localize(c, wanted), property, source, fetch);
            if (!stored.HasMixed && !c.Types.Overlaps(stored, wanted))
                c.GiveUpAfter(source, mark);
        }
        if (c.PlaceOf(fetch) is { } place)
            Variables.Bind(c, place, value);
    }

    /// <summary>After a call, what is known of a static property is still assumed, but may no longer hold.</summary>
    public static void Doubt(Checker c)
    {
        foreach (Place place in c.Body.Places.All)
            if (place.Kind == PlaceKind.Static && c.Flow[place] is { Type: { IsDeduced: false, HasMixed: false } } known)
                c.Flow.Replace(place, new Binding(known.Type.AsDeduced(), known.State, known));
    }

    public static PropertySymbol? Find(Checker c, StaticPropertyFetch fetch, bool isWrite, bool quietly)
    {
        Effects.Require(c, Purity.MutatesSelf, IssueKind.ImpureStaticProperty, fetch, "use a static property");
        ClassSymbol? owner =
            fetch.Class is NameRef written ? ClassNames.Resolve(c, written)
            : InstanceTests.InstancesNamedBy(c.Check((Expr)fetch.Class)).Erased().Single is InstanceAtom instance ? c.Symbols.Class(instance.Class)
            : null;
        if (fetch.Name is Expr computed)
            c.Check(computed);
        if (owner is null)
            return null;
        if (fetch.Class is NameRef { Resolved: var named } && !ClassNames.IsRelative(named))
            ClassNames.CheckUse(c, owner, fetch, finer: true);
        if (fetch.Name is not Identifier { Name: var name })
        {
            c.Usage.UseAnyMember(c, UseKind.Property, PhpType.Of(owner.Name));
            return null;
        }
        if (owner.FindProperty(name) is not { IsStatic: true } property)
        {
            if (!quietly && owner.Lineage.Missing is null)
                c.Report(
                    isWrite ? IssueKind.UndefinedPropertyAssignment : IssueKind.UndefinedPropertyFetch,
                    fetch,
                    $"{owner} has no static property ${name}{Hints.Property(owner, name, isStatic: true)}",
                    $"{owner}::${name}"
                );
            return null;
        }
        c.Model.ClearTargets(fetch);
        c.Model.AddTarget(fetch, property);
        if (!property.IsVisibleFrom(c.Body.Self))
            c.Report(IssueKind.InaccessibleProperty, fetch, $"{property} is not visible from here", property);
        PropertyReads.CheckUse(c, property, fetch);
        return property;
    }
}
