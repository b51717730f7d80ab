using Selah.Syntax;

namespace Selah.Types;

internal static class ObjectSubtyping
{
    public static bool Fits(Atom atom, InstanceAtom wanted, Subtyping subtyping, ref Misfit misfit)
    {
        IClassHierarchy classes = subtyping.Classes;
        if (atom is not InstanceAtom given)
        {
            if (wanted.Is(Known.Stringable.Folded) && subtyping.HasMethod(atom, Known.ToText))
                return true;
            if (atom.Kind == Kinds.Object || (atom.Kind == Kinds.Iterable && classes.FactsOf(wanted.Class)?.IsA(Known.Traversable.Folded) == true))
                misfit = Misfit.Wider;
            return false;
        }

        IClassFacts? facts = classes.FactsOf(given.Class),
            wantedFacts = classes.FactsOf(wanted.Class);
        Name wantedName = (wantedFacts?.Name ?? wanted.Class).Folded;
        if (!given.Is(wantedName) && facts?.IsA(wantedName) != true)
        {
            if (wantedFacts?.IsA(given.Class.Folded) == true)
                misfit = Misfit.Wider;
            return false;
        }
        if (wanted.EnumCase is not null && wanted.EnumCase != given.EnumCase)
        {
            if (given.EnumCase is null)
                misfit = Misfit.Wider;
            return given.EnumCase is null && facts?.CaseNames.Count == 1;
        }
        if (wanted.IsStatic && !given.IsStatic && facts?.IsFinal != true)
        {
            misfit = Misfit.Wider;
            return false;
        }
        return wanted.Arguments.Count == 0 || wantedFacts is null || ArgumentsFit(given, wanted, wantedFacts, subtyping, ref misfit);
    }

    public static bool Fits(Atom given, ObjectAtom wanted, Subtyping subtyping, ref Misfit misfit)
    {
        if (!given.Is(Kinds.AnyObject))
            return false;
        var parts = new PartVerdicts();
        Misfit ifAbsent = given.Equals(ObjectAtom.Any) ? Misfit.Wider : Misfit.None;
        foreach (string method in wanted.Methods)
            parts.Add(subtyping.HasMethod(given, Name.Of(method)), Misfit.None);
        foreach (Field property in wanted.Properties)
        {
            IEnumerable<Field> known = given is InstanceAtom instance
                ? Generics.PublicProperties(instance, subtyping.Classes)
                : (given as ObjectAtom)?.Properties ?? [];
            Field found = known.FirstOrDefault(each => each.Key == property.Key);
            if (found.Type is not null && (property.IsOptional || !found.IsOptional))
                parts.Compare(found.Type, property.Type, subtyping);
            else if (!property.IsOptional)
                parts.Add(subtyping.Converts && given is InstanceAtom bag && bag.Is(Known.StdClass.Folded), ifAbsent);
        }
        return parts.Conclude(ref misfit);
    }

    private static bool ArgumentsFit(InstanceAtom given, InstanceAtom wanted, IClassFacts wantedClass, Subtyping subtyping, ref Misfit misfit)
    {
        Seq<PhpType> arguments = Generics.ArgumentsAs(given, wantedClass, subtyping.Classes);
        var parts = new PartVerdicts();
        for (int i = 0; i < Math.Min(arguments.Count, wanted.Arguments.Count); i++)
        {
            (PhpType have, PhpType want) = (arguments[i], wanted.Arguments[i]);
            Variance variance =
                want.Is(TypeMarks.Covariant) ? Variance.Covariant
                : want.Is(TypeMarks.Contravariant) ? Variance.Contravariant
                : wantedClass.Templates[i].Variance;
            bool isGeneratorSend = i == 2 && wanted.Is(Known.Generator.Folded);
            if (have.IsNever || have.Is(TypeMarks.Unconstrained) || (isGeneratorSend && have.IsMixed))
                continue;
            // A null that was passed for a `T|null` leaves T open.
            if (have.Kinds == Kinds.Null && have.Is(TypeMarks.Inferred) && want.Single is TemplateAtom && subtyping.Converts)
                continue;
            if (variance == Variance.Contravariant)
                (have, want) = (want, have);

            bool fits = subtyping.Nested(have, want, out Misfit own);
            // A class written without its arguments may have been meant with these.
            parts.Add(fits, given.Arguments.Count == 0 && have.Is(TypeMarks.Inferred) ? Misfit.Wider | Misfit.FromMixed : own);
            if (fits && variance == Variance.Invariant && !MayWiden(have, want, subtyping) && !subtyping.Nested(want, have, out Misfit back))
            {
                parts.Add(back.HasFlag(Misfit.FromMixed) && subtyping.Converts, Misfit.None);
            }
        }
        return parts.Conclude(ref misfit);
    }

    /// <summary>An argument that was only inferred from a value, as in <c>new Box(1)</c>, is not yet fixed.</summary>
    private static bool MayWiden(PhpType have, PhpType want, Subtyping subtyping) =>
        subtyping.Converts && (have.Is(TypeMarks.Inferred) || want.Is(TypeMarks.Inferred) || have.IsOpen || want.IsOpen || Widening.HasLiteral(have));
}
