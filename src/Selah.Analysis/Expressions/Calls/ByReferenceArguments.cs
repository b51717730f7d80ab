using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Arguments that the callee may change.</summary>
internal static class ByReferenceArguments
{
    /// <summary>False if there is no incoming value to check.</summary>
    public static bool CheckTarget(Checker c, Passed passed, Callee callee, Destination to)
    {
        Expr value = passed.Argument.Value;
        bool takesValues = callee.Builtin is "extract" or "array_multisort" or "current" or "key";
        if (!passed.Argument.Unpack && !takesValues && !value.IsWritable && value is not (Assignment or NewExpr))
        {
            c.Report(IssueKind.InvalidPassByReference, value, $"{to} is taken by reference, so it must be a variable", callee.Label);
            return false;
        }
        if (
            passed.Type.IsNever
            && value is Variable
            && passed.Parameter.NativeType is { HasMixed: false, IsNullable: false } needed
            && callee.Function is { IsBuiltin: false }
            && !needed.Has(Kinds.Array)
        )
        {
            c.Report(IssueKind.NullReference, value, $"{to} should be {needed}, but {c.Quote(value)} is undefined and so null");
        }
        bool onlyWritten = callee.Function is { IsBuiltin: true } && (passed.Parameter.IsOptional || passed.Parameter.NativeType is null);
        return !passed.Type.IsNever && !onlyWritten;
    }

    public static void WriteBack(Checker c, CallSite site, Passed passed, Substitution solution, Callee callee)
    {
        Expr target = passed.Argument.Value;
        if (target is not (Variable or ArrayFetch or PropertyFetch or StaticPropertyFetch) || target.IsThis())
            return;
        if (target is PropertyFetch property && callee.Builtin is not ("reset" or "end" or "current" or "key"))
            PropertyWrites.CheckChange(c, property);
        PhpType after = ArrayMutators.After(c, site, callee, passed.Type)
            ?? Derivations.Flatten(solution.Apply(passed.Parameter.OutType ?? passed.Parameter.Type), c.Types).Unmarked(TypeMarks.Inferred);
        if (passed.Argument.Unpack)
        {
            if (callee.Builtin is not null || !passed.Parameter.IsVariadic || c.TypeOf(target).Single is not ArrayAtom unpacked)
                return;
            after = ArrayAtom.Of(Widening.Literals(unpacked.Keys), after);
        }

        if (
            ReferenceEquals(after, passed.Type)
            && callee.Builtin is not null
            && c.PlaceOf(target) is { } place
            && c.Flow[place] is not { MayBeUnset: true }
        )
            return;

        if (callee.Builtin is null || !ArrayMutators.Changes(callee.Builtin))
            after = after.AsDeduced();

        // PHP declares no type for most of what its functions write out.
        if (callee.Function is { IsBuiltin: true } && after.HasMixed && !ReferenceEquals(after, passed.Type))
            after = after.Marked(TypeMarks.Excused);

        // The callee's declaration is all that is known, and a property is not to blame for its being wide.
        int mark = c.Issues.Mark;
        Assignments.Store(c, target, after, target);
        if (target is Variable ? !c.Body.Constraints.ContainsKey(c.PlaceOf(target)!) : callee.Builtin is not ("array_push" or "array_unshift"))
            c.Issues.Rewind(mark);
        if (!passed.Argument.Unpack)
            c.Model.Record(target, passed.Type);

        // An object may keep the reference, and go on relying on its type.
        if (
            callee.Function is not { IsConstructor: true }
            || target is not Variable
            || after.HasMixed
            || c.Body.Constraints.TryAdd(c.PlaceOf(target)!, after)
        )
            return;
        if (c.Body.Constraints[c.PlaceOf(target)!] is var earlier && !c.Types.Overlaps(earlier, after))
        {
            c.Report(IssueKind.ConflictingReferenceConstraint, target, $"{c.Quote(target)} is held as {after} here, but as {earlier} elsewhere");
        }
    }

    /// <summary>An unknown callee may define a variable that it is given.</summary>
    public static void PassToUnknown(Checker c, Expr variable)
    {
        Place place = c.PlaceOf(variable)!;
        if (c.Flow[place] is null && !variable.IsThis() && Globals.Superglobal(c, place.Name!) is null)
        {
            if (!c.Body.HasUnknownVariables)
                c.Report(
                    c.Body.Function is null ? IssueKind.PossiblyUndefinedGlobalVariable : IssueKind.PossiblyUndefinedVariable,
                    variable,
                    $"{place} is undefined, unless the callee takes it by reference",
                    place
                );
            Variables.Bind(c, place, PhpType.Mixed);
        }
        c.Check(variable);
    }
}
