using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>The variables that a closure takes from the code around it. Arrays of their types are in the order of its <c>use</c> list.</summary>
internal static class Captures
{
    public static PhpType[] Read(Checker c, Closure closure)
    {
        PhpType[] types = closure.Uses.Length == 0 ? [] : new PhpType[closure.Uses.Length];
        for (int i = 0; i < types.Length; i++)
            types[i] = Read(c, closure.Uses[i]);
        return types;
    }

    /// <summary>Whether it takes an empty array by reference, whose type says nothing of what it is for.</summary>
    public static bool StartsCollecting(Closure closure, PhpType[] captured)
    {
        for (int i = 0; i < captured.Length; i++)
            if (IsCollector(closure.Uses[i], captured[i]))
                return true;
        return false;
    }

    /// <summary>An array that the closure leaves empty is filled by other code, with anything.</summary>
    public static void AddCollected(Checker c, Closure closure, PhpType[] captured, Body trial)
    {
        for (int i = 0; i < captured.Length; i++)
        {
            if (IsCollector(closure.Uses[i], captured[i]))
                captured[i] = Widening.Mutable(c.Union(captured[i], Left(trial, closure.Uses[i])));
        }
    }

    /// <summary>Gives the closure's body, just entered, what it can see of the state around it.</summary>
    public static void Bind(Checker c, Closure closure, PhpType[] captured, FlowState around, bool keepsThis)
    {
        foreach (Place place in c.Body.Outer!.Places.All)
        {
            // A property may well have changed by the time the closure runs, above all a flag.
            bool isProperty = place.Kind == PlaceKind.Property;
            if (around[place] is not { } binding || (isProperty && binding.Type.IsOnly(Kinds.AnyBool)))
                continue;
            if (Import(c, place, closure, keepsThis) is not { } inner)
                continue;
            c.Flow[inner] = binding;
            if (isProperty)
                c.Body.Volatile.Add(inner);
        }

        for (int i = 0; i < captured.Length; i++)
        {
            Variable variable = closure.Uses[i].Variable;
            Place place = c.Body.Places.Variable(variable.Name);
            c.Flow[place] = new Binding(captured[i]);
            if (closure.Uses[i].ByReference)
                c.Body.Volatile.Add(place);
            if (c.Body.Function!.Signature.Find(variable.Name) is null)
                continue;
            c.Report(IssueKind.DuplicateParam, variable, $"{place} is both captured and a parameter");
        }
    }

    public static void WriteBack(Checker c, Closure closure, PhpType[] captured, Body inside)
    {
        for (int i = 0; i < captured.Length; i++)
        {
            if (!closure.Uses[i].ByReference)
                continue;
            Place place = c.Body.Places.Variable(closure.Uses[i].Variable.Name);
            PhpType after = Left(inside, closure.Uses[i]);
            bool isUntouched =
                ReferenceEquals(after, captured[i]) && c.Flow[place] is { MayBeUnset: false, Type.Single: ArrayAtom { IsEmpty: true } };
            if (isUntouched && after.Equals(PhpType.Array))
                continue;
            Variables.Bind(c, place, after.HasMixed || c.Flow[place] is not { } before ? PhpType.Mixed : c.Union(before.Type, after).AsDeduced());
        }
    }

    private static bool IsCollector(ClosureUse use, PhpType type) => use.ByReference && type.Single is ArrayAtom { IsEmpty: true };

    private static PhpType Left(Body inside, ClosureUse use) =>
        inside.Outcomes.Exits?[inside.Places.Variable(use.Variable.Name)]?.Type ?? PhpType.Mixed;

    private static PhpType Read(Checker c, ClosureUse use)
    {
        Place place = c.Body.Places.Variable(use.Variable.Name);
        if (use.ByReference)
        {
            // The closure may run at any time, and any number of times.
            PhpType type = c.Flow[place]?.Type ?? PhpType.Mixed;
            return c.Model.Record(use.Variable, IsCollector(use, type) ? type : Widening.Mutable(type));
        }

        if (c.Flow[place] is not null || c.Body.HasUnknownVariables)
            return c.Check(use.Variable);
        c.Report(IssueKind.UndefinedVariable, use.Variable, $"{place} is never assigned before this point", place);
        return c.Model.Record(use.Variable, PhpType.Mixed);
    }

    /// <summary>The closure's own place for one of the outer body's, if it can see it.</summary>
    private static Place? Import(Checker c, Place outer, Closure closure, bool keepsThis)
    {
        Recursion.Guard();
        return outer switch
        {
            { Kind: PlaceKind.Variable, Name: { } name } when (name == Known.This ? keepsThis : closure.IsArrow || TakesByValue(closure, name)) =>
                c.Body.Places.Variable(name),
            { Kind: PlaceKind.Static, Name: { } name } when !name.Text.Contains("::", StringComparison.Ordinal) => c.Body.Places.Static(name.Text),
            { Kind: PlaceKind.Property or PlaceKind.Element or PlaceKind.HasMethod, Parent: { } parent }
                when Import(c, parent, closure, keepsThis) is { } owner => c.Body.Places.Part(owner, outer.Kind, outer.Name, outer.Key),
            _ => null,
        };
    }

    private static bool TakesByValue(Closure closure, Name name)
    {
        foreach (ClosureUse use in closure.Uses)
            if (use.Variable.Name == name)
                return !use.ByReference;
        return false;
    }
}
