using Selah.Analysis;
using Selah.Symbols;
using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>In one outcome of a condition, its subject has only these of its kinds.</summary>
internal readonly record struct Vetting(Expr Subject, bool WhenTrue, ulong Kinds = 0)
{
    /// <summary>The values among which it was found. It keeps the kinds that they have too.</summary>
    public FlowNode? List { get; init; }

    /// <summary>It is what a function of the project hands back.</summary>
    public CalleeCheck? Callee { get; init; }

    /// <summary>Sorts of value that it is not.</summary>
    public Kinds Excluded { get; init; }

    /// <summary>What the test rules out is not known, so it only lowers the confidence.</summary>
    public Doubt Doubt { get; init; }
}

internal sealed record CalleeCheck(FlowCall Site, int Output, CallValues Call);

/// <summary>Conditions that make a value harmless without narrowing its type to one that shows it.</summary>
/// <remarks>
/// A call or a comparison notes what it shows when it is evaluated. <see cref="ShownBy"/> then carries that up through whatever the
/// condition makes of it, and <see cref="Apply(Vetting[], bool)"/> carries it down to the variables that the subject was made from.
/// </remarks>
public sealed class Guards(BodyFlows body)
{
    private Dictionary<Expr, Vetting[]>? _noted;

    internal static string NameOf(Expr call) => call is FunctionCall { Callee: NameRef name } ? name.Global.Folded.Text : "";

    /// <summary>The array of a <c>count()</c>, whose truth is that of the array.</summary>
    internal static Expr? Counted(Expr expr) =>
        expr is FunctionCall { Arguments: [var array] } && NameOf(expr) is "count" or "sizeof" ? array.Value : null;

    /// <summary>For a variable that is tested later: gives what notes, once it is written, what its truth will show.</summary>
    /// <param name="isAdded">The value is a compound assignment, which keeps what the variable showed.</param>
    internal Action? BeforeAssigning(Expr target, Expr value, bool isAdded)
    {
        if (
            (target is ArrayFetch fetch ? fetch.Array : target) is not Variable { Name: var flag }
            || body.Current is null
            || !body.Locals.IsTested(flag)
        )
            return null;
        return BeforeAssigning(flag, target, value, isAdded);
    }

    private Action? BeforeAssigning(Name flag, Expr target, Expr value, bool isAdded)
    {
        bool? truth =
            target is ArrayFetch || value is CompoundAssignment { Operator: BinaryOperator.Concat } ? true
            : body.TypeOf(value) is { FromDocblock: false } type && !isAdded ? Truthiness.Of(type)
            : null;
        Vetting[] shown = truth is not null ? []
            : value is CompoundAssignment both ? [.. Implied(both.Target, true), .. Implied(both.Value, true)]
            : [.. Implied(value, true), .. Implied(value, false)];
        Verdicts.Passed[] When(bool outcome) => [.. shown.Where(each => each.WhenTrue == outcome).Select(Remember).Where(each => each.Root != flag)];
        return truth is null && shown is [] ? null : () =>
        {
            if (body.Current is { } state)
                state.Verdicts =
                    truth is { } known
                        ? state.Verdicts.Implying(flag, !known, null)
                        : state.Verdicts.Implying(flag, true, When(true)).Implying(flag, false, When(false));
        };
    }

    /// <summary>Notes what a result shows, for the condition that it may be a part of.</summary>
    internal void Note(Expr test, params Vetting[] shown) => (_noted ??= [])[test] = shown;

    /// <summary>Two texts that are equal are each no worse than the other.</summary>
    internal void NoteComparison(Expr test, BinaryOperator op, (Expr Syntax, FlowNode? Value) left, (Expr Syntax, FlowNode? Value) right)
    {
        if (op > BinaryOperator.NotIdentical || (left.Value ?? right.Value) is null)
            return;
        bool isEqual = op is BinaryOperator.Equal or BinaryOperator.Identical;
        IEnumerable<Vetting> Among((Expr Syntax, FlowNode? Value) subject, (Expr Syntax, FlowNode? Value) other) =>
            subject.Value is not null && body.TypeOf(other.Syntax) is { } type && type.Has(Kinds.AnyString | Kinds.Mixed)
                ? [new Vetting(subject.Syntax, isEqual) { List = other.Value }]
                : [];
        Note(test, [.. Among(left, right), .. Among(right, left)]);
    }

    internal Vetting[] ShownBy(Expr condition)
    {
        Recursion.Guard();
        return condition switch
        {
            CallExpr => Counted(condition) is { } array ? ShownBy(array) : Noted(condition),
            Variable variable => Remembered(variable, body.WritesOf(variable.Name) is [] && !IsHost(variable) ? [] : [new(variable, false)]),
            Assignment assignment => ShownBy(assignment.Value),
            InstanceOf test => [new Vetting(test.Operand, true) { Excluded = Kinds.String | Kinds.Array }],
            Cast { To: CastKind.Bool } cast => ShownBy(cast.Operand),
            Isset test => [.. test.Operands.SelectMany(operand => IsHost(operand) ? [new Vetting(operand, false)] : AsKey(operand))],
            Empty { Operand: Variable or ArrayFetch or CallExpr } test => Inverted(ShownBy(test.Operand)),
            ArrayFetch => IsHost(condition) ? [new Vetting(condition, false)] : AsKey(condition),
            Binary { Operator: BinaryOperator.Coalesce } lookup when IsFalsy(lookup.Right) =>
                Array.FindAll(ShownBy(lookup.Left), each => each.WhenTrue),
            Ternary { Then: not null } choice when IsFalsy(choice.Else) => Array.FindAll(ShownBy(choice.Condition), each => each.WhenTrue),
            Binary { Operator: >= BinaryOperator.Equal and <= BinaryOperator.NotIdentical } test => [.. Noted(test), .. Compared(test)],
            Binary { Operator: BinaryOperator.Greater, Right: IntLiteral { Value: 0 } } test =>
                Array.FindAll(ShownBy(test.Left), each => each.WhenTrue),
            Binary { Operator: BinaryOperator.Or, Left: Empty { Operand: var list } } test when Searches(test.Right, list) => ShownBy(test.Right),
            _ => [],
        };
    }

    internal void Apply(Vetting[] shown, bool outcome)
    {
        foreach (Vetting each in shown)
        {
            if (each.WhenTrue != outcome || body.Current is null)
                continue;
            Apply(each);
            if (body.Current is { } state && (each.Callee is null || Ports.VerdictOf(each.Callee.Output) != Verdict.Returns))
                state.Verdicts = state.Verdicts.After(Remember(each));
        }
    }

    /// <summary>The call of a built-in or a library that a condition is, or compares with something.</summary>
    internal CallExpr? TestingCall(Expr condition) =>
        (
            condition as CallExpr
            ?? (condition is Binary { Operator: > BinaryOperator.Coalesce } test ? test.Left as CallExpr ?? test.Right as CallExpr : null)
        )
            is { Arguments: [_, ..] } call
        && body.Body.Model.TargetsOf(call) is [FunctionSymbol { File.Origin: not SymbolOrigin.Project }]
            ? call
            : null;

    /// <summary>Puts the call into the traces of the variables that it tests.</summary>
    internal void ShowTest(CallExpr? call, bool outcome)
    {
        foreach (Argument each in call?.Arguments ?? [])
        {
            if (TextParts.Untidied(each.Value) is Variable tested && body.Body.Model.TargetsOf(call!) is [var callee])
                body.Refine(call!, tested.Name, default, value => body.Graph.Tested(tested, callee.Name).From(value));
            if (outcome && TextChecks.UrlOfHost(body, each.Value) is { } url)
                DoubtHost(url);
        }
    }

    /// <summary>On the way into a <c>case</c> or an arm of a <c>match</c>.</summary>
    internal void Select(Expr subject, Expr[] values)
    {
        if (subject is ConstantFetch { Name.Resolved.Text: "true" } && values is [var condition])
            body.Require(condition, true);
        else if (values.Length > 0 && Array.TrueForAll(values, IsFixedText))
            Apply(new Vetting(subject, true));
    }

    private static Vetting[] Inverted(Vetting[] shown) => Array.ConvertAll(shown, each => each with { WhenTrue = !each.WhenTrue });

    private Vetting[] Noted(Expr test) => _noted?.GetValueOrDefault(test) ?? [];

    private bool IsHost(Expr expr) => TextChecks.UrlOfHost(body, expr) is not null;

    private bool IsFalsy(Expr expr) => body.TypeOf(expr) is { } type && Truthiness.Of(type) == false;

    /// <summary>What holds for a value holds for the text that it was tidied or put together from.</summary>
    /// <param name="isOfUrl">It comes from a test of the subject's host. One variable may hold first a URL and then its host.</param>
    private void Apply(Vetting shown, bool isOfUrl = false)
    {
        Recursion.Guard();
        Expr subject = shown.Subject;
        if (shown.Excluded != Kinds.None)
        {
            Exclude(subject, shown.Excluded);
            return;
        }
        if (shown.Doubt != Doubt.None)
        {
            body.Narrow(TextParts.Untidied(subject), new Key(6), value => value.Doubted(shown.Doubt));
            return;
        }
        bool isPlain = shown is { List: null, Callee: null };
        if (isPlain)
            body.Narrow(subject, shown.Kinds);
        else if (shown.Callee is var (site, output, call))
            body.Narrow(
                subject, new Key(1).And(output), value => site.Output(output, new FlowStep(StepRole.Call, call.Node, call.Name?.Text)).From(value)
            );
        else
            body.Narrow(subject, new Key(2), value => body.Graph.IfListed(subject, shown.List!).From(value));

        if (!isOfUrl && (shown.Kinds & TaintKinds.Host) == 0 && TextChecks.UrlOfHost(body, subject) is { } url)
        {
            if (shown.Callee is null)
                Apply(new Vetting(url, true, ~TaintKinds.Host), isOfUrl: true);
            else if (Ports.VerdictOf(shown.Callee.Output) == Verdict.True)
                DoubtHost(url);
        }
        foreach (Name made in isPlain && subject is Variable tested ? TextParts.MadeFrom(body, tested) : [])
            body.Refine(subject, made, new Key(shown.Kinds), value => value.Keep(Landings.OnceLanded(shown.Kinds)));
        foreach (Expr part in TextParts.Of(body, subject, isPlain))
            Apply(shown with { Subject = part }, isOfUrl);
    }

    internal void DoubtHost(Expr url) => body.Narrow(TextParts.Untidied(url), new Key(3), value => value.Doubted(Doubt.HostTested));

    private static Verdicts.Passed Remember(Vetting check) =>
        new((check.Subject as Variable ?? new[] { check.Subject }.Find<Variable>().FirstOrDefault())?.Name, check with { WhenTrue = true });

    /// <summary>Adds the checks that the truth of a flag stands for.</summary>
    private Vetting[] Remembered(Variable flag, Vetting[] shown)
    {
        foreach (bool truth in (ReadOnlySpan<bool>)[true, false])
            foreach (Verdicts.Passed passed in body.Current?.Verdicts.If(flag.Name, truth) ?? [])
                shown = [.. shown, passed.Check with { WhenTrue = truth }];
        return shown;
    }

    /// <summary>What one outcome of a condition shows, through its logical operators.</summary>
    private IEnumerable<Vetting> Implied(Expr condition, bool outcome)
    {
        Recursion.Guard();
        return condition switch
        {
            Unary { Operator: UnaryOperator.Not } not => Inverted([.. Implied(not.Operand, !outcome)]),
            Binary { Operator: BinaryOperator.And or BinaryOperator.Or } both => outcome == (both.Operator == BinaryOperator.And)
                ? [.. Implied(both.Left, outcome), .. Implied(both.Right, outcome)]
                : [],
            _ => ShownBy(condition).Where(each => each.WhenTrue == outcome && each.Subject != condition),
        };
    }

    /// <summary>What is no string holds input only in its elements, and what is no array either only in its properties.</summary>
    private void Exclude(Expr subject, Kinds excluded)
    {
        if (excluded == (Kinds.String | Kinds.Array))
            body.Narrow(subject, new Key(4), value => value.Objects());
        if (subject is not Variable { Name: var name } || body.Current is not { } state)
            return;
        state.Learn(new Knowledge(new StableValue(name.Key.And((int)excluded), name), 0));
        bool IsNot(Kinds sort) => state.About(name.Key.And((int)sort)) is not null;
        Key any = PathKeys.Local(byte.MaxValue);
        if (IsNot(Kinds.String) && IsNot(Kinds.Array))
            body.Narrow(subject, new Key(4), value => value.Objects());
        else if (excluded == Kinds.String)
            body.Narrow(subject, new Key(5), value => value.Objects().Or(value.Only(any)).Or(value.Only(PathKeys.Keys)));
    }

    /// <summary>A class's own list is trusted even where the test is skipped while it is empty.</summary>
    private bool Searches(Expr test, Expr list) =>
        list is PropertyFetch { Object: Variable { Name.Text: "this" } }
        && test is FunctionCall call
        && body.Calls.ArgumentAt(call, 1) is { } searched
        && StableValue.Of(body, searched) == StableValue.Of(body, list);

    private bool IsFixedText(Expr expr) => expr is StringLiteral or ClassConstantFetch || body.TypeOf(expr)?.StringValue is not null;

    /// <summary>A key that a lookup has found.</summary>
    private Vetting[] AsKey(Expr lookup)
    {
        Recursion.Guard();
        if (lookup is not ArrayFetch { Index: { } index } fetch)
            return [];
        bool isConstant = index is StringLiteral or IntLiteral || (index is Variable variable && body.WritesOf(variable.Name) is []);
        return isConstant || body.TypeOf(fetch.Array)?.Has(Kinds.AnyObject) == true
            ? AsKey(fetch.Array)
            : [.. AsKey(fetch.Array), new Vetting(index, true) { List = body.Values.Of(fetch.Array).At(PathKeys.Keys) }];
    }

    private Vetting[] Compared(Binary test)
    {
        bool equal = test.Operator is BinaryOperator.Identical or BinaryOperator.Equal;
        bool isStrict = test.Operator is BinaryOperator.Identical or BinaryOperator.NotIdentical;
        (Expr subject, Expr other) =
            test.Left is IntLiteral or StringLiteral or ConstantFetch or ClassConstantFetch || (test.Right is CallExpr && test.Left is Variable)
            ? (test.Right, test.Left)
            : (test.Left, test.Right);
        Vetting[] shown = TextChecks.Compared(body, subject, other, isStrict)
        ?? (
            IsFixedText(other) && !(other is StringLiteral { Value: "" } && subject is Variable)
                ? [new Vetting(subject, true)]
                : OfResult(subject, other, isStrict)
        );
        return equal ? shown : Inverted(shown);
    }

    /// <summary>What it shows that a result equals a constant, given what its truth shows.</summary>
    private Vetting[] OfResult(Expr subject, Expr constant, bool isStrict)
    {
        if (body.TypeOf(constant) is not { } value || Truthiness.Of(value) is not { } truthy)
            return [];
        bool hasTwoOutcomes =
            !isStrict
            || body.TypeOf(subject)?.IsOnly(Kinds.AnyBool) == true
            || NameOf(body.Writes.Origin(subject)) switch
            {
                "preg_match" => value.IntValue is not null,
                "array_search" => value.Kinds == Kinds.False,
                _ => !truthy,
            };
        Vetting[] shown = Array.FindAll(ShownBy(subject), each => hasTwoOutcomes || each.WhenTrue == truthy);

        // A loose comparison with a number proves nothing of a text, which PHP 7 turns into one.
        shown = value.Has(Kinds.AnyNumber) ? Array.FindAll(shown, each => each.Subject != subject) : shown;
        return truthy ? shown : Inverted(shown);
    }
}
