using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Closures
{
    /// <param name="expected">The signature that the closure is going to be used as, which types its bare parameters.</param>
    public static PhpType Check(Checker c, Closure closure, CallableAtom? expected, bool isArgument = false)
    {
        (Body outer, FlowState around) = (c.Body, c.Flow);
        var function = new FunctionSymbol(closure.Function, outer.Scope);
        Parameter[] parameters = [.. function.Signature.Parameters.Select((each, i) => Refine(c, each, expected?.ParameterAt(i)?.Type))];
        var captured = new List<(Name, Binding)>();
        foreach (ClosureUse use in closure.Uses) captured.Add((use.Variable.Name, new Binding(Capture(c, use))));

        FunctionBodies.Enter(c, function, closure.IsStatic ? null : outer.This, outer);
        SignatureChecks.Check(c, function, parameters, isArgument || expected is not null);
        foreach (Place place in outer.Places.All)
        {
            // A flag in a property may well have changed by the time the closure runs.
            if (around[place] is { } binding && !(place.Kind == PlaceKind.Property && binding.Type.IsOnly(Kinds.AnyBool)) && Import(c, place, closure) is { } inner) c.Flow[inner] = binding;
        }
        foreach ((Name name, Binding binding) in captured) c.Flow[c.Body.Places.Variable(name)] = binding;
        foreach (ClosureUse use in closure.Uses)
        {
            if (use.ByReference) c.Body.Volatile.Add(c.Body.Places.Variable(use.Variable.Name));
            if (function.Signature.Find(use.Variable.Name) is not null) c.Report(IssueKind.DuplicateParam, use.Variable, $"${use.Variable.Name} is both captured and a parameter");
        }
        PhpType inferred = FunctionBodies.Run(c, parameters);
        if (function.Signature.Return is null && !isArgument && expected is null && !closure.IsArrow) c.Report(IssueKind.MissingClosureReturnType, c.FirstLine(closure), $"The closure declares no return type; it returns {inferred}");

        (Body inside, c.Body, c.Flow) = (c.Body, outer, around);
        if (!isArgument && outer.AllowedPurity < Purity.Impure) Effects.Require(c, inside.Outcomes.Purity == Purity.Impure ? Purity.Impure : Purity.Pure, IssueKind.ImpureFunctionCall, closure, "make an impure closure");
        foreach (ClosureUse use in closure.Uses) if (use.ByReference) WriteBack(c, use, inside);
        PhpType? declared = inside.DeclaredReturn;
        PhpType result = declared is null || (function.Signature.DocumentedReturn is null && !inferred.HasMixed && !inferred.IsNever && c.Types.IsSubtype(inferred, declared)) ? inferred : declared;
        return new CallableAtom(Kinds.Closure, Array.ConvertAll(parameters, each => new CallableParameter(each.Type, each.IsOptional, each.IsVariadic, each.ByReference) { Name = each.Name }),
            result, Array.Exists(closure.Uses, use => use.ByReference) ? Purity.Impure : inside.Outcomes.Purity)
        { Templates = function.Signature.Templates };
    }

    private static Parameter Refine(Checker c, Parameter parameter, PhpType? passed)
    {
        if (passed is null || passed.IsNever || parameter.DocumentedType is not null) return parameter;
        if (parameter.DeclaredType is not { } own) return parameter with { DeclaredType = passed };
        return !passed.HasMixed && c.Types.IsSubtype(passed, own) ? parameter with { DeclaredType = passed } : parameter;
    }

    private static PhpType Capture(Checker c, ClosureUse use)
    {
        if (!use.ByReference && c.PlaceOf(use.Variable) is { } place && c.Flow[place] is null && !c.Body.HasUnknownVariables)
        {
            c.Report(IssueKind.UndefinedVariable, use.Variable, $"{place} is never assigned before this point", place);
            return c.Model.Record(use.Variable, PhpType.Mixed);
        }
        if (!use.ByReference) return c.Check(use.Variable);

        // The closure may run at any time, and any number of times.
        PhpType type = c.Flow[c.Body.Places.Variable(use.Variable.Name)]?.Type ?? PhpType.Mixed;
        return c.Model.Record(use.Variable, type.Kinds == Kinds.Null ? PhpType.Mixed
            : Widening.Literals(type).Map(atom => atom.Is(Kinds.AnyBool) ? PhpType.Bool : atom is ArrayAtom array ? (array.IsEmpty ? PhpType.Array : array.Unshaped() with { HasEntry = false }) : null));
    }

    private static void WriteBack(Checker c, ClosureUse use, Body inside)
    {
        Place place = c.Body.Places.Variable(use.Variable.Name);
        PhpType after = inside.Outcomes.Exits?[inside.Places.Variable(use.Variable.Name)]?.Type ?? PhpType.Mixed;
        Variables.Bind(c, place, after.HasMixed || c.Flow[place] is not { } before ? PhpType.Mixed : c.Union(before.Type, after));
    }

    /// <summary>The closure's own place for one of the outer body's, if it can see it.</summary>
    private static Place? Import(Checker c, Place outer, Closure closure) => outer switch
    {
        { Kind: PlaceKind.Variable, Name: { } name } when (name == Known.This ? !closure.IsStatic : closure.IsArrow || Array.Exists(closure.Uses, use => !use.ByReference && use.Variable.Name == name)) =>
            c.Body.Places.Variable(name),
        { Kind: PlaceKind.Property or PlaceKind.Element, Parent: { } parent } when Import(c, parent, closure) is { } owner => c.Body.Places.Part(owner, outer.Kind, outer.Name, outer.Key),
        _ => null,
    };
}
