using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>Calls of named functions and of callable values.</summary>
internal static class FunctionCalls
{
    /// <summary>The folded name of a call that reaches the global namespace.</summary>
    public static string? BuiltinName(Expr expr) =>
        expr is FunctionCall { Callee: NameRef name, IsFirstClassCallable: false } ? name.Global.Folded.Text : null;

    public static PhpType Check(Checker c, FunctionCall call)
    {
        c.Model.ClearTargets(call);
        var site = new CallSite(call, call.Arguments, call.Callee);
        if (call.Callee is not NameRef name)
        {
            PhpType callable = Closures.CheckInPlace(c, (Expr)call.Callee);
            // Calling an object calls a method, and a method's argument count is reported at its name.
            if (callable.Erased().Has(Kinds.Instance | Kinds.Object))
            {
                site = new CallSite(call, call.Arguments, call.Callee) { CountSpan = call.Callee };
            }

            return call.IsFirstClassCallable
                ? callable.Map(atom =>
                    (atom as CallableAtom ?? c.Symbols.SignatureOf(atom)) is { } known ? known with { Kind = Kinds.Closure } : PhpType.Closure
                )
                : CallValue(c, site, (Expr)call.Callee, callable);
        }
        Misuses.CheckSearchOrder(c, call);
        if ((c.Codebase.FindFunction(name) ?? c.Symbols.FunctionBesideClasses(name)) is not { } function)
        {
            if (Hooked.UndeclaredFunction(c, site, name) is { } provided)
                return provided;
            Name written = name.Global;
            if (!ExistenceTests.AllowsFunction(c, written) && !ExistenceTests.IsSought(c, name.Resolved))
                c.Report(
                    IssueKind.UndefinedFunction,
                    call,
                    $"No function is named {written}",
                    written,
                    finer: UnlistedExtensions.MayDeclare(written)
                );
            Invocations.Evaluate(c, site, null);
            return UnlistedExtensions.MayDeclare(written) ? ClassNames.Unresolved : PhpType.Mixed;
        }
        if (
            function.Name.Text is "class_exists" or "interface_exists" or "enum_exists" or "trait_exists"
            && call.Arguments is [{ Value: ClassConstantFetch { Class: NameRef sought } }, ..]
        )
        {
            c.Body.SoughtNames.Add(sought.Resolved.Folded);
        }
        if (function is { IsBuiltin: true, Name.Text: "function_exists" or "defined" } && call.Arguments is [{ Value: StringLiteral asked }])
            ExistenceTests.Seek(c, PhpType.Of(asked.Value));
        if (function.IsNewerThanTarget && !ExistenceTests.AllowsFunction(c, name.Global))
            ClassNames.CheckAge(c, function, call.Callee);
        if (call.IsFirstClassCallable)
            return CallableValues.FirstClass(c, call, function, null);
        if (function is { IsBuiltin: true, Name.Text: "assert" } && call.Arguments is [var condition, ..])
        {
            c.Model.AddTarget(call, function);
            FlowState? before = MixedAssignments.BeforeTest(c);
            c.Flow = Conditions
                .Check(
                    c,
                    condition.Value,
                    new Site(call)
                    {
                        IsQuiet = condition.Value is ConstantFetch or FunctionCall { Callee: Closure },
                        IsFinerPoint = true,
                        AllowsRisk = true,
                    }
                )
                .True;
            c.Flow.IsDead |= c.TypeOf(condition.Value).Kinds == Kinds.False && condition.Value is ConstantFetch;
            MixedAssignments.WithdrawVetted(c, before);
            foreach (Argument other in call.Arguments.Skip(1))
                c.Check(other.Value);
            return Hooked.FunctionResult(c, call, function, PhpType.Bool);
        }
        return
            function is { IsBuiltin: true, Name.Text: "call_user_func" or "call_user_func_array" }
            && ForwardedArguments(call, function) is { } forwarded
            ? CallThrough(c, call, function, forwarded)
            : Hooked.FunctionResult(c, call, function, CallFunction(c, site, function));
    }

    public static PhpType CheckPipe(Checker c, Binary pipe)
    {
        c.Check(pipe.Left);
        PhpType callable = c.Check(pipe.Right);
        var site = new CallSite(pipe, [Argument.Implied(pipe.Left)], pipe.Right) { IsEvaluated = true };
        return pipe.Right is FunctionCall { IsFirstClassCallable: true } && c.Model.TargetsOf(pipe.Right) is [FunctionSymbol function]
            ? CallFunction(c, site, function)
            : CallValue(c, site, pipe.Right, callable);
    }

    public static PhpType CallFunction(Checker c, CallSite site, FunctionSymbol function)
    {
        var callee = new Callee(function.Signature, function, new Substitution(c.Symbols));
        PhpType result = Invocations.Call(c, site, callee);
        Invocations.CheckUse(c, site, function, site.Node);
        Output.Forbid(c, function.Name.Folded.Text, site.Node);
        result = Invocations.Refine(c, site, function, null, function.IsBuiltin ? BuiltinCalls.Check(c, site, function, result) : result);

        Purity purity = function.IsBuiltin ? CallbackFunctions.PurityWith(c, site, function) : function.Purity;
        if (purity > Purity.ReadsSelf && function != c.Body.Function)
            Effects.Require(
                c,
                purity,
                IssueKind.ImpureFunctionCall,
                function.IsBuiltin ? site.Node : site.NameSpan,
                "call the impure function ",
                function,
                finer: function.IsBuiltin && SideEffects.IsSlight(function.Name.Folded.Text)
            );
        else if (
            purity <= Purity.ReadsSelf
            && c.Body.Discarded == site.Node
            && c.Settings.FindsUnusedVariables
            && HasOnlyResult(site, function, result)
        )
        {
            c.Report(IssueKind.UnusedFunctionCall, site.NameSpan, $"{function} has no side effects, and its result is not used", function);
        }
        if (
            !c.Settings.RememberPropertyAssignmentsAfterCall
            && purity == Purity.Impure
            && !(function.IsBuiltin && SideEffects.IsSlight(function.Name.Folded.Text))
        )
            MethodCalls.ForgetProperties(c);
        return result;
    }

    /// <summary>Calling it does nothing but compute a result.</summary>
    public static bool HasOnlyResult(CallSite site, FunctionSymbol function, PhpType result) =>
        result.Kinds is not (Kinds.Void or Kinds.None)
        && function is { Name.Text: not "array_multisort", Signature: { Assertions: [], Throws.IsNever: true } signature }
        && !site.Arguments.Where((_, i) => Invocations.ParameterFor(site, i, signature)?.ByReference == true).Any();

    public static PhpType CallValue(Checker c, CallSite site, Expr callee, PhpType type)
    {
        type = Derivations.Flatten(type, c.Types).Erased();
        if (type.Kinds == Kinds.Null)
            c.Report(IssueKind.NullFunctionCall, site.Node, "null cannot be called");
        else if (type.MayBeNull())
            c.Report(IssueKind.PossiblyNullFunctionCall, site.Node, $"{c.Quote(callee)} may be null, which cannot be called");
        var result = new UnionBuilder(c.Symbols);
        Atom? invalid = null;
        bool anyValid = false;
        foreach (Atom atom in type.Without(Kinds.Null).Atoms)
        {
            PhpType? own = CallAtom(c, site, callee, atom);
            anyValid |= own is not null;
            if (own is null)
                invalid = atom;
            else
                result.Add(own);
        }
        Invocations.Evaluate(c, site, null);
        if (invalid is not null)
        {
            c.Report(
                anyValid ? IssueKind.PossiblyInvalidFunctionCall : IssueKind.InvalidFunctionCall,
                site.Node,
                $"{invalid} cannot be called",
                finer: invalid is InstanceAtom instance && c.Symbols.Class(instance.Class) is not { Lineage.Missing: null }
            );
        }
        return anyValid || (type.IsNever && c.Body.Discarded != site.Node && c.Body.Postpone()) ? result.Build() : PhpType.Mixed;
    }

    private static Argument[]? ForwardedArguments(FunctionCall call, FunctionSymbol forwarder) =>
        call.Arguments switch
        {
            [{ Name: null or { Name.Text: "callback" }, Unpack: false }, .. var rest] when forwarder.Name.Text == "call_user_func" => rest,
            [{ Name: null or { Name.Text: "callback" }, Unpack: false }, { Name: null or { Name.Text: "args" }, Unpack: false } all] =>
            [
                new Argument(null, all.Value, unpack: true),
            ],
            _ => null,
        };

    /// <summary><c>call_user_func($f, ...)</c> is checked as <c>$f(...)</c>.</summary>
    private static PhpType CallThrough(Checker c, FunctionCall call, FunctionSymbol forwarder, Argument[] forwarded)
    {
        Expr callee = call.Arguments[0].Value;
        Output.Forbid(c, forwarder.Name.Text, call);
        c.Body.OpenArgumentLists++;
        PhpType callable = c.Check(callee);
        c.Body.OpenArgumentLists--;
        PhpType result = CallValue(
            c,
            new CallSite(call, forwarded, call.Callee)
            {
                IsLenient = callable.IsOnly(Kinds.AnyString) || forwarded is [{ Unpack: true, Value: FunctionCall }],
            },
            callee,
            callable
        );
        // To later passes the arguments stand as written, so the forwarder comes first, and a function that was only named is left out.
        Symbol[] reached = forwarder.Name.Text == "call_user_func" && !callable.IsOnly(Kinds.AnyString) ? c.Model.TargetsOf(call) : [];
        c.Model.ClearTargets(call);
        foreach (Symbol target in reached.Prepend(forwarder))
            c.Model.AddTarget(call, target);
        return callable.IsOnly(Kinds.AnyString) ? result.AsDeduced() : result;
    }

    private static PhpType? CallAtom(Checker c, CallSite site, Expr callee, Atom atom)
    {
        if (atom is IntersectableAtom { Also.Count: > 0 } both && both.Also.FirstOrDefault(side => side is CallableAtom) is { } side)
            atom = side;
        if (atom is CallableAtom callable)
        {
            if (callable.Purity > Purity.ReadsSelf)
                Effects.Require(c, callable.Purity, IssueKind.ImpureFunctionCall, site.Node, "call the impure ", callable);
            if (callable.Return is null)
                return PhpType.Mixed;
            Parameter[] parameters =
            [
                .. callable.Parameters.Select(
                    (each, i) =>
                        new Parameter(each.Name ?? Name.Of($"{i}"), default)
                        {
                            DeclaredType = each.Type,
                            IsOptional = each.IsOptional || each.IsVariadic,
                            IsVariadic = each.IsVariadic,
                            ByReference = each.ByReference,
                        }
                ),
            ];
            return Invocations.Call(
                c,
                site,
                new Callee(
                    new Signature
                    {
                        Parameters = parameters,
                        Return = callable.Return,
                        Templates = [.. callable.Templates],
                    },
                    null,
                    new Substitution(c.Symbols)
                )
            );
        }
        if (atom is InstanceAtom instance)
            return MethodCalls.CallOn(c, site, callee, instance, Known.Invoke) ?? (c.Types.HasMethod(atom, Known.Invoke) ? PhpType.Mixed : null);
        if (atom.Kind == Kinds.Mixed)
            c.Report(
                IssueKind.MixedFunctionCall,
                site.Node,
                $"The type of {c.Quote(callee)} is unknown, so it may not be callable",
                finer: c.TypeOf(callee).IsExcused
            );
        if (!atom.Is(Kinds.Mixed | Kinds.AnyString | Kinds.Array) && !c.Types.HasMethod(atom, Known.Invoke))
            return null;
        if (CallableValues.Resolve(c, atom, site.Node, callee) is not { } target)
        {
            Effects.Require(c, Purity.Impure, IssueKind.ImpureFunctionCall, site.Node, "call an unknown function", finer: atom.Kind != Kinds.Mixed);
            return PhpType.Mixed;
        }
        return target.Owner is null
            ? CallFunction(c, site, target)
            : Invocations.Call(
                c,
                site,
                new Callee(
                    target.Signature,
                    target,
                    (CallableValues.ReceiverIn(atom) ?? new InstanceAtom(target.Owner.Name)).SubstitutionFor(target.Owner, c.Symbols)
                )
            );
    }
}
