using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

internal static class Closures
{
    /// <param name="expected">What the closure is going to be used as. A signature there types its bare parameters.</param>
    /// <param name="boundTo">The class that it will run in, if not the one around it.</param>
    /// <param name="isUsedInPlace">It is called at once, or is an item of an array or an arm of a match, so it need not declare its result.</param>
    public static PhpType Check(Checker c, Closure closure, CallableAtom? expected, ClassSymbol? boundTo = null, bool isUsedInPlace = false)
    {
        Body outer = c.Body;
        var function = new FunctionSymbol(closure.Function, boundTo is null ? outer.Scope : outer.Scope with { Self = boundTo, Declarer = boundTo });
        Parameter[] parameters = [.. function.Signature.Parameters.Select((each, i) => Refine(c, each, expected?.ParameterAt(i)?.Type))];
        bool isArgument = outer.OpenArgumentLists > 0;
        PhpType[] captured = Captures.Read(c, closure);
        if (!outer.IsTrial && Captures.StartsCollecting(closure, captured))
        {
            // A trial run shows what it collects.
            (int mark, outer.IsTrial) = (c.Issues.Mark, true);
            Captures.AddCollected(c, closure, captured, Run(c, closure, function, parameters, captured, boundTo, expected).Body);
            c.Issues.Rewind(mark);
            outer.IsTrial = false;
        }

        (Body inside, PhpType inferred) = Run(c, closure, function, parameters, captured, boundTo, expected);
        if (function.Signature.Return is null && !isArgument && expected is null && !closure.IsArrow && !isUsedInPlace)
        {
            c.Report(IssueKind.MissingClosureReturnType, c.FirstLine(closure), $"The closure declares no return type; it returns {inferred}");
        }

        if (!isArgument && outer.AllowedPurity < Purity.Impure && inside.Outcomes.Purity == Purity.Impure)
        {
            Effects.Require(c, Purity.Impure, IssueKind.ImpureFunctionCall, closure, "make an impure closure", finer: c.Settings.PsalmMajor < 7);
        }

        Captures.WriteBack(c, closure, captured, inside);
        PhpType? declared = inside.DeclaredReturn;
        bool isRefined =
            declared is null
            || (function.Signature.DocumentedReturn is null && !inferred.HasMixed && !inferred.IsNever && c.Types.IsSubtype(inferred, declared));
        CallableParameter[] takes = Array.ConvertAll(parameters, each => new CallableParameter(
            each.Type,
            each.IsOptional,
            each.IsVariadic,
            each.ByReference
        )
        {
            Name = each.Name,
        });
        if (closure.Function.ReadsArguments && takes is not [.., { IsVariadic: true }])
            takes = [.. takes, new CallableParameter(PhpType.Mixed, IsOptional: true, IsVariadic: true)];
        Purity purity = Array.Exists(closure.Uses, use => use.ByReference) ? Purity.Impure : inside.Outcomes.Purity;
        return new CallableAtom(Kinds.Closure, takes, isRefined ? inferred : declared, purity) { Templates = function.Signature.Templates };
    }

    public static PhpType CheckInPlace(Checker c, Expr value) =>
        value is Closure closure ? c.Model.Record(value, Hooked.Value(c, value, Check(c, closure, null, isUsedInPlace: true))) : c.Check(value);

    private static (Body Body, PhpType Returned) Run(
        Checker c,
        Closure closure,
        FunctionSymbol function,
        Parameter[] parameters,
        PhpType[] captured,
        ClassSymbol? boundTo,
        CallableAtom? expected
    )
    {
        (Body outer, FlowState around) = (c.Body, c.Flow);
        FunctionBodies.Enter(c, function, closure.IsStatic ? null : boundTo?.ThisType ?? outer.This, outer);
        c.Body.ExpectedReturn = expected?.Return;
        SignatureChecks.Check(c, function, parameters, isTypedByUse: expected is null ? outer.OpenArgumentLists > 0 : expected.Return is not null);
        Captures.Bind(c, closure, captured, around, keepsThis: !closure.IsStatic && boundTo is null);
        PhpType returned = FunctionBodies.Run(c, parameters);
        (Body inside, c.Body, c.Flow) = (c.Body, outer, around);
        return (inside, returned);
    }

    private static Parameter Refine(Checker c, Parameter parameter, PhpType? passed)
    {
        if (passed is null || passed.IsNever || parameter.DocumentedType is not null)
            return parameter;
        if (parameter.DeclaredType is not { } own)
            return parameter with { DeclaredType = passed };
        return !passed.HasMixed && c.Types.IsSubtype(passed, own)
            ? parameter with
            {
                DeclaredType = passed.Equals(own) ? passed : passed.AsDeduced(),
            }
            : parameter;
    }
}
