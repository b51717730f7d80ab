using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Analysis;

/// <summary><c>array_map</c>, <c>array_filter</c> and <c>array_reduce</c>, whose callbacks' signatures depend on the other arguments.</summary>
internal static class CallbackFunctions
{
    private const int UseBoth = 1,
        UseKey = 2;

    public static readonly Provider[] Providers =
    [
        new("array_map", args => Map(args.C, args)),
        new("array_filter", args => Filter(args.C, args)),
        new("array_reduce", args => Reduce(args.C, args)),
    ];

    /// <summary>What the function will pass to the callback that is written as <paramref name="callback"/>.</summary>
    public static CallableAtom? Expected(Checker c, CallSite site, Callee callee, Expr callback) =>
        callee.Builtin is "array_map" or "array_filter" or "array_reduce" && Args.Bind(c, site, callee.Function!) is { } args
            ? Expected(
                args,
                args.ValueAt(0) == callback ? 0
                    : args.ValueAt(1) == callback ? 1
                    : -1
            )
            : null;

    /// <summary>Whether Selah types parameters of the closure from a built-in for which Psalm does not, so that code is not written with them in mind.</summary>
    public static bool LeavesUntyped(Checker c, Callee callee, Closure closure, CallableAtom? expected) =>
        (callee.Builtin is "array_reduce" or "usort" or "uasort" or "uksort" || callee.Function is { IsBuiltin: true, IsConstructor: true })
        && expected is not null
        && closure
            .Function.Parameters.Where(
                (each, i) =>
                    expected.ParameterAt(i)?.Type is { HasMixed: false } passed
                    && (each.Type is null || !NativeTypes.Resolve(each.Type, c.Body.Scope).Equals(passed))
            )
            .Any();

    private static CallableAtom? Expected(Args args, int index)
    {
        PhpType Values(int at) => args.ArrayAt(at)?.Values ?? PhpType.Mixed;
        PhpType keys = args.ArrayAt(0)?.Keys ?? PhpType.ArrayKey;
        IEnumerable<PhpType>? passed = (args.Name, index) switch
        {
            ("array_map", 0) => Enumerable.Range(1, args.Count - 1).Select(Values),
            ("array_filter", 1) => (args[2] is null ? 0 : args[2]!.IntValue) switch
            {
                UseKey => [keys],
                UseBoth => [Values(0), keys],
                null => null,
                _ => [Values(0)],
            },
            ("array_reduce", 1) => [PhpType.Mixed, Values(0)],
            _ => null,
        };
        return passed is null ? null : new CallableAtom(Kinds.Callable, passed.Select(type => new CallableParameter(type)).ToArray(), PhpType.Mixed);
    }

    /// <summary>A built-in that takes a callback is as pure as the callback.</summary>
    public static Purity PurityWith(Checker c, CallSite site, FunctionSymbol function)
    {
        Purity purity = function.Name.Text switch
        {
            "print_r" or "var_export" => Args.Bind(c, site, function)?.IsTrue(1) == true ? Purity.Pure : Purity.Impure,
            "class_exists" or "interface_exists" or "trait_exists" or "enum_exists" when Args.Bind(c, site, function)?[1]?.Kinds != Kinds.False =>
                Purity.Impure,
            "serialize" or "unserialize" => Purity.Impure,
            "count" when Args.Bind(c, site, function)?[0]?.Find<InstanceAtom>() is { } countable => c.Symbols.Class(countable.Class)
                ?.FindMethod(function.Name)
                ?.Purity
                ?? function.Purity,
            _ => function.Purity,
        };
        for (int i = 0; i < site.Arguments.Length && purity < Purity.Impure; i++)
        {
            if (Invocations.ParameterFor(site, i, function.Signature)?.Type.Has(Kinds.Callable) != true)
                continue;
            foreach (Atom atom in c.TypeOf(site.Arguments[i].Value).Without(Kinds.Null).Atoms)
            {
                purity = (Purity)Math.Max((int)purity, (int)((atom as CallableAtom ?? c.Symbols.SignatureOf(atom))?.Purity ?? Purity.Impure));
            }
        }
        return purity;
    }

    /// <summary>Holds what will be passed against the callback's parameters, and gives its result.</summary>
    private static PhpType Apply(Checker c, Args args, int index)
    {
        CallableAtom? expected = Expected(args, index);
        return
            args[index]!
                .Erased()
                .Without(Kinds.Null)
                .Map(atom =>
                {
                    if (
                        (atom as CallableAtom ?? Named(c, atom)?.AsCallable(CallableValues.ReceiverIn(atom), c.Symbols, expected))
                        is not { Return: not null } callback
                    )
                    {
                        return PhpType.Mixed;
                    }

                    if (callback.Templates.Count > 0)
                        callback = Inference.Instantiate(callback, expected, c.Types);
                    if (expected is not null && args[1 - index]?.IsMixed != true)
                        CheckCallback(args, index, callback, expected);
                    return callback.Return;
                })
                is { IsNever: false } type
            ? (
                type.Has(Kinds.Void)
                    ? type.Without(Kinds.Void).Or(PhpType.Null)
                    : type.WithMarks(type.Marks & (TypeMarks.FromDocblock | TypeMarks.IgnoreFalse))
            )
            : PhpType.Mixed;
    }

    private static FunctionSymbol? Named(Checker c, Atom callable) =>
        CallableTargets.MethodNamedBy(callable) is var (owner, method)
            ? c.Symbols.Class(c.Body.Scope.ClassNamed(owner))?.FindMethod(method)
            : CallableTargets.Find(callable, c.Codebase);

    /// <summary>A closure's parameter types are its author's word on what an array of unknown values holds.</summary>
    private static void CheckCallback(Args args, int index, CallableAtom callback, CallableAtom expected)
    {
        (Checker c, string name, Expr written) = (args.C, args.Name, args.ValueAt(index)!);
        int passed = expected.Parameters.Count;

        // A function that is mapped by name is as good as called, so its findings are those of a call.
        bool isCalled = name == "array_map" && args[index]!.IsOnly(Kinds.String);
        if (callback.Parameters.Count(each => !each.IsOptional && !each.IsVariadic) > passed)
        {
            IssueKind issue = isCalled ? IssueKind.TooFewArguments : IssueKind.InvalidArgument;
            c.Report(issue, written, $"{name} passes {passed} arguments, and the callback needs more", name);
        }
        else if (name == "array_map" && (passed > 1 || isCalled) && callback.ParameterAt(passed - 1) is null)
        {
            IssueKind issue = isCalled ? IssueKind.TooManyArguments : IssueKind.InvalidArgument;
            c.Report(issue, written, $"{name} passes {passed} arguments, and the callback takes fewer", name);
        }
        for (int i = 0; i < passed; i++)
        {
            if (callback.ParameterAt(i) is not { Type: { HasMixed: false } takes } || expected.Parameters[i].Type is not { IsNever: false } given)
                continue;
            var to = new Destination("Parameter", $"the callback of {name}", i + 1);
            if (!given.HasMixed)
                Conformity.Check(
                    c,
                    given,
                    takes,
                    name == "array_reduce" ? ParameterHint(written, i)
                        : isCalled ? args.ValueAt(i + 1)!
                        : written,
                    MisfitIssues.Callback,
                    to
                );
            else if (args[index]!.Single is not CallableAtom && !(name == "array_reduce" && i == 0))
                c.Report(
                    name == "array_map" ? IssueKind.MixedArgument : IssueKind.MixedArgumentTypeCoercion,
                    written,
                    $"{to} is {takes}, but the type of what it gets is unknown",
                    name
                );
        }
    }

    private static Span ParameterHint(Expr callback, int index) =>
        (callback as Closure)?.Function.Parameters.ElementAtOrDefault(index)?.Type?.Span ?? callback.Span;

    private static PhpType Map(Checker c, Args args)
    {
        ArrayAtom?[] arrays = [.. Enumerable.Range(1, args.Count - 1).Select(i => args.ArrayAt(i))];
        if (args[0]!.Kinds == Kinds.Null)
        {
            if (arrays.Length > 1 && Array.TrueForAll(arrays, each => each is { IsSealed: true } && each.MinCount == each.MaxCount))
            {
                return ArrayAtom.Tuple(
                    Enumerable
                        .Range(0, arrays.Max(each => each!.MaxCount))
                        .Select(i => (PhpType)ArrayAtom.Tuple(arrays.Select(each => i < each!.MaxCount ? each.Fields[i].Type : PhpType.Null)))
                );
            }
            return arrays is [var only]
                ? only ?? PhpType.Array
                : ArrayAtom.ListOf(ArrayAtom.Tuple(arrays.Select(each => each?.Values.Or(PhpType.Null) ?? PhpType.Mixed)));
        }
        PhpType result = Apply(c, args, 0);
        if (arrays is not [var source])
            return ArrayAtom.ListOf(result, Array.Exists(arrays, each => each?.IsNonEmpty == true));
        return source is null ? ArrayAtom.Of(PhpType.ArrayKey, result) : source.MapValues(_ => result);
    }

    private static PhpType? Filter(Checker c, Args args)
    {
        bool hasCallback = args[1] is { Kinds: not Kinds.Null };
        if (hasCallback)
            Apply(c, args, 1);
        if (args.ArrayAt(0) is not { } array)
            return PhpType.Array;
        if (hasCallback)
            return ArrayAtom.Of(array.KeyRange, args.Count == 2 ? Kept(c, args.ValueAt(1)!, array.Values) : array.Values);
        if (!array.IsShape || !array.IsSealed)
            return ArrayAtom.Of(array.Keys, Truthiness.Keep(array.Values, true));
        Field[] kept =
        [
            .. array
                .Fields.Select(field => new Field(
                    field.Key,
                    Truthiness.Keep(field.Type, true),
                    field.IsOptional || Truthiness.Of(field.Type) != true
                ))
                .Where(field => !field.Type.IsNever),
        ];
        return kept.Length == 0
            ? ArrayAtom.Empty
            : ArrayAtom.Shape(kept) with
            {
                IsList = array.IsList && ArrayAtom.AreListKeys(kept) && kept.Count(field => field.IsOptional) <= 1,
            };
    }

    /// <summary>The values that pass a filter whose test can be read off: a type test by name, or a closure of one <c>return</c>.</summary>
    public static PhpType Kept(Checker c, Expr callback, PhpType values)
    {
        string? name = callback is FunctionCall { IsFirstClassCallable: true, Callee: NameRef function }
            ? function.Global.Text
            : c.TypeOf(callback).StringValue;
        if (CallTests.TestedType(name?.TrimStart('\\')) is { } tested)
            return c.Types.Intersect(values, tested);
        if (callback is not Closure { Function: { Parameters: [var parameter], Body: [ReturnStatement { Value: { } test }] } })
            return values;

        (FlowState around, int mark, Purity purity) = (c.Flow, c.Issues.Mark, c.Body.Outcomes.Purity);
        Place place = c.Body.Places.Variable(parameter.Variable.Name);
        c.Flow = around.Fork();
        c.Flow.Replace(place, new Binding(values));
        PhpType kept = Conditions.Check(c, test).True[place]?.Type ?? values;
        (c.Flow, c.Body.Outcomes.Purity) = (around, purity);
        c.Issues.Rewind(mark);
        return kept;
    }

    private static PhpType Reduce(Checker c, Args args)
    {
        PhpType initial = args[2] ?? PhpType.Null,
            result = c.Union(Apply(c, args, 1), initial);
        if (
            args[1]!.Single is CallableAtom { Parameters: [{ Type: { HasMixed: false } carry }, ..] }
            && !result.HasMixed
            && !c.Types.Fits(result, carry)
        )
        {
            c.Report(
                IssueKind.InvalidArgument,
                ParameterHint(args.ValueAt(1)!, 0),
                $"The callback's first parameter is {carry}, but it will be given {result}",
                "array_reduce",
                finer: carry.IsOpen
            );
        }
        // Mostly the array is known to have entries, and then the missing start is never the result.
        return initial.Kinds == Kinds.Null && !result.HasMixed ? result.Marked(TypeMarks.Excused) : result;
    }
}
