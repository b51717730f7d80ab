using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Holds one argument against its parameter.</summary>
internal static class ArgumentChecks
{
    public static void Check(Checker c, CallSite site, Passed passed, Substitution solution, Callee callee)
    {
        (Expr value, Parameter parameter, PhpType given) = (passed.Argument.Value, passed.Parameter, passed.Type);
        var to = new Destination("Argument", callee.Label, passed.Position);
        if (parameter.ByReference && !ByReferenceArguments.CheckTarget(c, passed, callee, to))
            return;
        PhpType wanted = solution.Apply(parameter.Type);
        if (wanted.HasMixed && wanted.Single is null or KeywordAtom { Truth: Truth.Unknown })
            return;

        // A container that was built empty has not yet settled what it holds.
        if (
            parameter.Type.IsOpen
            && (wanted.IsNever || wanted.Find<IterableAtom>() is { Value.IsNever: true } || (wanted.Kinds == Kinds.Null && parameter.Type.IsNullable))
        )
            return;
        if (given.IsNever)
        {
            c.Report(IssueKind.NoValue, value, $"No value can reach {to}", finer: value is not CallExpr);
            return;
        }
        // Psalm does not look at what array_filter is given, unless there is a callback to match it with.
        bool isOverlooked = callee.Builtin == "array_filter" && site.Arguments.Length == 1;
        if (given.HasMixed)
            c.Report(
                IssueKind.MixedArgument,
                value,
                $"{to} should be {wanted}, but its type is unknown",
                callee.Label,
                given.IsExcused || isOverlooked
            );
        if (given.IsMixed)
        {
            Vouch(c, passed, wanted, callee);
            return;
        }
        // A scalar of another kind is at odds with what PHP declares, before any finer point of the stub.
        if (
            callee.Function is { IsBuiltin: true }
            && parameter.NativeType is { } declared
            && given.IsOnly(Kinds.AnyScalar)
            && !c.Types.Overlaps(given, declared.Or(wanted))
        )
            wanted = declared;
        if (wanted.Has(Kinds.Callable | Kinds.ClassString | Kinds.Array))
            given = CallableValues.CheckNames(c, given, wanted, value, callee.Function);
        if (
            wanted.Kinds == Kinds.String
            && !c.File.Tree.StrictTypes
            && parameter.NativeType is not null
            && callee.Signature.Return?.Has(Kinds.Derived) != true
            && !given.IsOnly(Kinds.AnyScalar | Kinds.Null)
        )
            Casts.ToText(c, value, given);
        bool finer = isOverlooked || (callee.Function is { IsBuiltin: true } builtin && AsksMoreThanPhp(c, builtin, parameter, given));
        if (
            !Conformity.Check(
                c,
                given,
                wanted,
                IsInConflict(c, callee, parameter, given, wanted) ? site.Node : value,
                MisfitIssues.Argument,
                to,
                finer
            )
        )
            return;
        if (given.Has(Kinds.Null | Kinds.False))
            Vouch(c, passed, wanted, callee);
        if (value is Variable && !value.IsThis() && !parameter.Type.IsOpen && Generics.Settled(given, wanted) is { } settled)
            Variables.Bind(c, c.PlaceOf(value)!, settled);
    }

    /// <summary>Whether only Selah's stub may refuse the value: a template's bound, or a method's finer type before Psalm 6.</summary>
    private static bool AsksMoreThanPhp(Checker c, FunctionSymbol builtin, Parameter parameter, PhpType given) =>
        (builtin.Owner is null ? parameter.Type.IsOpen && given.Find<ArrayAtom>()?.RestValue.IsMixed == true : c.Settings.PsalmMajor < 6)
        && parameter.NativeType is { } native
        && c.Types.Fits(given, native);

    /// <summary>An argument that would do by itself, and fails for what the others made of a template, is a fault of the whole call.</summary>
    private static bool IsInConflict(Checker c, Callee callee, Parameter parameter, PhpType given, PhpType wanted)
    {
        if (callee.Templates.Count == 0 || !parameter.Type.IsOpen || c.Types.Fits(given, wanted, out _, Kinds.Null | Kinds.False | Kinds.Mixed))
            return false;
        var alone = new Inference(callee.Templates, c.Types);
        PhpType declared = callee.Known.Apply(parameter.Type);
        alone.Match(declared, given);
        return c.Types.Fits(given, alone.Solve().Apply(declared)) || (callee.Function?.IsBuiltin == true && given.Single is CallableAtom);
    }

    /// <summary>PHP would have thrown if a variable did not suit a native type, so past the call it does. A built-in refuses less, unless types are strict.</summary>
    private static void Vouch(Checker c, Passed passed, PhpType wanted, Callee callee)
    {
        if (
            (callee.Function is { IsBuiltin: true } && !c.File.Tree.StrictTypes)
            || passed
                is not { Argument: { Unpack: false, Value: var value }, Parameter: { ByReference: false, NativeType: { HasMixed: false } native } }
            || value is not (Variable or PropertyFetch or StaticPropertyFetch)
            || c.PlaceOf(value) is not { } place
        )
            return;
        Binding? binding = c.Flow[place] ?? (value is Variable ? null : new Binding(passed.Type));
        if (binding is not { MayBeUnset: false } || !ReferenceEquals(binding.Type, passed.Type))
            return;
        PhpType vouched =
            // Code that knows which member of a union it holds would only be nagged about the others.
            passed.Type.IsMixed
            && native.Without(Kinds.Null).Atoms.Count > 1
                ? passed.Type.Marked(TypeMarks.Excused)
            : passed.Type.IsMixed ? (wanted.FromDocblock ? native : wanted).Marked(native.IsNullable ? TypeMarks.IgnoreNull : 0)
            : native.IsNullable ? passed.Type
            : passed.Type.Without(Kinds.Null).Unmarked(TypeMarks.FromDocblock);
        if (!vouched.IsNever && !ReferenceEquals(vouched, passed.Type))
            c.Flow[place] = new Binding(vouched, binding.State, binding);
    }
}
