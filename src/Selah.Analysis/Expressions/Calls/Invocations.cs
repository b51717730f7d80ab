using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary>What is being called, with what is known before the arguments are seen.</summary>
/// <param name="Known">The receiver's type arguments, and <c>static</c>.</param>
internal sealed record Callee(Signature Signature, FunctionSymbol? Function, Substitution Known)
{
    /// <summary>Those to infer from the arguments: the function's own, and for a constructor its class's too.</summary>
    public IReadOnlyList<TemplateParameter> Templates { get; init; } = Signature.Templates;

    public object Label { get; init; } = (object?)Function ?? "the callable";

    /// <summary>The name of a built-in function, for the rules that go by it.</summary>
    public string? Builtin => Function is { IsBuiltin: true, Owner: null } ? Function.Name.Folded.Text : null;
}

/// <summary>What every call has in common: evaluating and checking arguments, inferring templates, and the effects afterwards.</summary>
internal static class Invocations
{
    public static PhpType Call(Checker c, CallSite site, Callee callee) => Call(c, site, callee, out _);

    public static PhpType Call(Checker c, CallSite site, Callee callee, out Substitution solution)
    {
        callee = Hooked.Redeclared(c, site, callee);
        Evaluate(c, site, callee);
        var arguments = new MatchedArguments(c, site, callee.Signature, callee.Label, reports: !site.IsLenient);
        solution = Solve(c, callee, arguments, site);
        foreach (Passed passed in arguments.Values)
        {
            if (!site.IsLenient)
                ArgumentChecks.Check(c, site, passed, solution, callee);
            if (passed.Parameter.ByReference)
                ByReferenceArguments.WriteBack(c, site, passed, solution, callee);
        }
        if (callee.Function is { } function)
        {
            c.Model.AddTarget(site.Node, function);
            if (callee.Signature.Assertions.Length > 0)
                DeclaredAssertions.AfterCall(c, site, function, arguments, solution);
            Exceptions.MayThrow(c, callee.Signature.Throws, site.Node is MethodCall ? site.NameSpan : site.Node.Span);
            if (c.Body.Places.HasStatics && !function.IsBuiltin && function.Purity > Purity.ReadsSelf)
                StaticProperties.Doubt(c);
        }
        // That an extension declares no type for a result is not the caller's fault.
        if (callee.Signature.Return is not { } declared)
            return callee.Function is { IsBuiltin: true } ? ClassNames.Unresolved : PhpType.Mixed;
        PhpType result = Derivations.Flatten(solution.Apply(declared), c.Types, onlyConditionals: true).Unmarked(TypeMarks.Inferred);
        if (
            (declared.IsOpen && declared.Single is not InstanceAtom { Arguments.Count: 0 })
            || (callee.Function?.IsBuiltin == true && (!Equals(declared, callee.Signature.NativeReturn) || !c.Version.AtLeast(8, 0)))
        )
            result = result.AsDeduced();
        bool isUndecided = declared.Has(Kinds.Derived) && result is { HasMixed: true, IsMixed: false };
        bool isBlind = declared.IsOpen && !result.HasMixed && arguments.Values.Exists(each => each.Type.IsMixed && HidesTemplate(each.Parameter));
        if (isUndecided || isBlind || (callee.Function is { IsBuiltin: true, Owner: not null } && result.Has(Kinds.False)))
            result = result.AsDeduced().Marked(TypeMarks.Excused);
        return declared.Single is CallableAtom && result.Single is CallableAtom made && callee.Templates.Count > 0
            ? WithOpenTemplates(made, callee, solution)
            : result;
    }

    /// <summary>An argument of unknown type says nothing of such a parameter's templates, so their bounds are only a guess.</summary>
    private static bool HidesTemplate(Parameter parameter) => parameter.Type is { IsOpen: true, Single: not TemplateAtom };

    /// <summary>A template that only the returned callable uses is inferred when that is called.</summary>
    private static CallableAtom WithOpenTemplates(CallableAtom made, Callee callee, Substitution solution) =>
        made with
        {
            Templates = [.. callee.Templates.Where(each => (solution.Apply(each.Atom).Single as TemplateAtom)?.Id == each.Atom.Id)],
        };

    /// <summary>Closures go last, so that their parameters can take types from the other arguments.</summary>
    public static void Evaluate(Checker c, CallSite site, Callee? callee)
    {
        if (site.IsEvaluated)
            return;
        site.IsEvaluated = true;
        c.Body.OpenArgumentLists++;
        bool hasClosures = false;
        for (int i = 0; i < site.Arguments.Length; i++)
        {
            Expr value = site.Arguments[i].Value;
            if (value is Closure && callee is not null)
            {
                hasClosures = true;
                c.Model.Record(value, PhpType.Never);
            }
            else if (callee is null && value is Variable)
                ByReferenceArguments.PassToUnknown(c, value);
            else if (ParameterFor(site, i, callee?.Signature) is { ByReference: true } && !site.Arguments[i].Unpack)
                c.Model.Record(value, ArrayWrites.ReadForWrite(c, value) ?? PhpType.Never);
            else
                c.Check(value);
            hasClosures |= callee is not null && value is FunctionCall { IsFirstClassCallable: true };
        }
        for (int i = 0; hasClosures && i < site.Arguments.Length; i++)
        {
            if (
                site.Arguments[i].Value is FunctionCall { IsFirstClassCallable: true } named
                && c.Model.TargetsOf(named) is [FunctionSymbol function]
                && function.Signature.Return?.Has(Kinds.Derived) == true
            )
            {
                c.Model.Record(named, function.AsCallable(null, c.Symbols, ExpectedCallable(c, site, callee!, i)) with { Kind = Kinds.Closure });
            }

            if (site.Arguments[i].Value is not Closure closure)
                continue;
            CallableAtom? expected = ExpectedCallable(c, site, callee!, i);
            using (c.Issues.Excusing(site.BindsToUnknown || CallbackFunctions.LeavesUntyped(c, callee!, closure, expected)))
                c.Model.Record(closure, Closures.Check(c, closure, expected, site.ClosureScope ?? BoundClass(c, site, callee!, i)));
        }

        c.Body.OpenArgumentLists--;
    }

    /// <summary>The class that <c>@param-closure-this</c> gives a closure's <c>$this</c>.</summary>
    private static ClassSymbol? BoundClass(Checker c, CallSite site, Callee callee, int index) =>
        ParameterFor(site, index, callee.Signature)?.ClosureThis is { } declared && callee.Known.Apply(declared).Erased().Single is InstanceAtom bound
            ? c.Symbols.Class(bound.Class)
            : BoundByPack(c, callee.Function);

    private static ClassSymbol? BoundByPack(Checker c, FunctionSymbol? callee) =>
        callee is null ? null : c.Packs.Select(pack => pack.BindsClosuresTo(callee)).FirstOrDefault(each => each is not null);

    public static Parameter? ParameterFor(CallSite site, int index, Signature? signature) =>
        site.Arguments[index].Name is { } name ? signature?.Find(name.Name) ?? signature?.At(int.MaxValue) : signature?.At(index);

    private static CallableAtom? ExpectedCallable(Checker c, CallSite site, Callee callee, int index)
    {
        if (CallbackFunctions.Expected(c, site, callee, site.Arguments[index].Value) is { } special)
            return special;
        if (ParameterFor(site, index, callee.Signature)?.Type is not { } declared)
            return null;
        if (declared.Single is CallableAtom { Return: null } bare && callee.Function is { IsBuiltin: false })
            return bare;
        Substitution solution = Solve(c, callee, new MatchedArguments(c, site, callee.Signature, callee.Label, reports: false), site, isFinal: false);
        if (declared.Find<CallableAtom>()?.Return is { IsOpen: true } result)
            solution = WithRoomToGrow(c, solution, callee, result);
        return solution.Apply(declared).Erased().Atoms.OfType<CallableAtom>().FirstOrDefault(callable => callable.Return is not null);
    }

    /// <summary>A template that the callback also returns, such as a fold's accumulator, will hold more than its first value.</summary>
    private static Substitution WithRoomToGrow(Checker c, Substitution solution, Callee callee, PhpType result)
    {
        var widened = new Substitution(c.Symbols);
        foreach (TemplateParameter template in callee.Templates)
        {
            if (!TypeParts.Contains(result, atom => atom is TemplateAtom used && used.Id == template.Atom.Id))
                continue;
            widened.Bind(
                template.Atom.Id,
                Widening
                    .Mutable(solution.Apply(template.Atom))
                    .Map(atom =>
                        atom is InstanceAtom made && made.Arguments.Any(each => each.IsNever) ? made with { Arguments = [] } : (PhpType?)null
                    )
            );
        }

        widened.Include(solution);
        return widened;
    }

    private static Substitution Solve(Checker c, Callee callee, MatchedArguments arguments, CallSite site, bool isFinal = true) =>
        callee.Templates.Count == 0 && (callee.Signature.TemplateOwner is null || callee.Signature.Return?.IsOpen != true)
            ? callee.Known
            : Infer(c, callee, arguments, site, isFinal);

    private static Substitution Infer(Checker c, Callee callee, MatchedArguments arguments, CallSite site, bool isFinal)
    {
        Signature signature = callee.Signature;

        // Bounds may mention the receiver's templates; the function's own stay as they are.
        TemplateParameter[] templates =
        [
            .. callee.Templates.Select(each => each with { Atom = each.Atom with { Bound = callee.Known.Apply(each.Atom.Bound) } }),
        ];
        var inference = new Inference(templates, c.Types);
        foreach (Passed passed in arguments.Values.OrderBy(each => each.Parameter.Type.Has(Kinds.Callable | Kinds.Closure)))
        {
            if (!passed.Type.IsNever)
                inference.Match(callee.Known.Apply(PatternOf(passed.Parameter, signature)), passed.Type);
        }
        foreach (Parameter parameter in signature.Parameters)
        {
            // Leaving out a `T|null` makes an empty container, and not one of nulls.
            if (callee.Function?.IsConstructor == true && parameter.Default is ConstantFetch { Name.Resolved.Text: "null" })
                continue;
            if (
                parameter.Type.IsOpen
                && !arguments.Has(parameter)
                && (parameter.IsVariadic ? PhpType.Never : DefaultOf(callee, parameter)) is { HasMixed: false } fallback
            )
                inference.Match(PatternOf(parameter, signature), fallback);
        }
        Substitution solution = inference.Solve(template =>
            !isFinal ? null
            : signature.Return?.Single is CallableAtom ? template.Atom
            : template is { Default: null, Atom.Bound.IsOpen: false } ? template.Atom.Bound.Marked(TypeMarks.Unconstrained)
            : null
        );
        solution.Include(callee.Known);
        if (signature.TemplateOwner is not { } owner || signature.Return?.IsOpen != true)
            return solution;

        solution.Bind(
            new TemplateId(Name.Of("$func_num_args"), owner),
            Array.Exists(site.Arguments, each => each.Unpack) ? PhpType.Int : PhpType.Of(site.Arguments.Length)
        );
        foreach (Parameter parameter in signature.Parameters)
        {
            int index = arguments.Values.FindIndex(each => ReferenceEquals(each.Parameter, parameter));
            solution.Bind(
                new TemplateId(Name.Of("$" + parameter.Name.Text), owner),
                index >= 0 ? arguments.Values[index].Type : DefaultOf(callee, parameter)
            );
        }
        return solution;
    }

    /// <summary>Where the result asks whether a template is null, the null that a parameter allows is one of the template's values.</summary>
    private static PhpType PatternOf(Parameter parameter, Signature signature) =>
        parameter.DocumentedType is { Single: TemplateAtom { Bound: { IsNullable: true } or { IsMixed: true } } } template
        && signature.Return?.Has(Kinds.Derived) == true
            ? template
            : parameter.Type;

    private static PhpType DefaultOf(Callee callee, Parameter parameter) =>
        parameter.Default is { } value && callee.Function is { } function
            ? new ConstantEvaluator(function.OuterScope).Evaluate(value)
            : parameter.Type;

    public static PhpType Refine(Checker c, CallSite site, FunctionSymbol target, InstanceAtom? receiver, PhpType result)
    {
        foreach (IAnalysisPack pack in c.Packs)
            result = pack.ResultOf(new CheckedCall(site.Node, target, receiver, site.Arguments, c.Model, result) { Scope = new(c) }) ?? result;
        return result;
    }

    /// <summary>The checks that any use of a declared function or method gets.</summary>
    /// <param name="through">The class that a method is called on.</param>
    public static void CheckUse(Checker c, CallSite site, FunctionSymbol function, Span span, Name? through = null)
    {
        // A constructor is deprecated in favour of its class's own factories, which have to call it.
        if (function.IsDeprecated && !(function.IsConstructor && function.Owner == c.Body.Self))
            c.Report(
                function.Owner is null ? IssueKind.DeprecatedFunction : IssueKind.DeprecatedMethod,
                span,
                $"{function} is deprecated",
                function,
                finer: function.IsBuiltin || (site.Node is MethodCall call && c.TypeOf(call.Object).IsDeduced)
            );
        Internals.Check(c, IssueKind.InternalMethod, function, Internals.IsPublished(c, function, through) ? null : function.Owner, span);
        if (function.Owner is not null)
            c.Usage.UseMethod(function, c.Body, usesResult: c.Body.Discarded != site.Node);
    }
}
