using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>In one outcome of a condition, its subject has only these of its kinds, or else is the replacement.</summary>
internal readonly record struct Vetting(Expr Subject, bool WhenTrue, ulong Kinds = 0, FlowNode? Replacement = null);

/// <summary>Conditions that make a value harmless without narrowing its type to one that shows it.</summary>
public sealed class Guards(BodyFlows body)
{
    private Dictionary<Expr, Vetting[]>? _byCall;

    /// <summary>Notes what a call's result shows, for the condition that it may be a part of.</summary>
    internal void Note(Expr call, params Vetting[] shown) => (_byCall ??= [])[call] = shown;

    internal Vetting[] ShownBy(Expr condition)
    {
        Recursion.Guard();
        return condition switch
        {
            CallExpr => _byCall?.GetValueOrDefault(condition) ?? [],
            Variable flag when body.TypeOf(flag)?.IsOnly(Kinds.AnyBool) == true => body.Locals.Definition(flag) is CallExpr test
                ? Array.FindAll(ShownBy(test), each => IsSettled(each.Subject))
                : [],
            Variable variable when body.WritesOf(variable.Name).Length > 0 => [new Vetting(variable, false)],
            Assignment assignment => ShownBy(assignment.Value),
            Cast { To: CastKind.Bool } cast => ShownBy(cast.Operand),
            Isset test => [.. test.Operands.SelectMany(operand => AsKey(operand, whenTrue: true))],
            Empty { Operand: Variable variable } => [new Vetting(variable, true)],
            Empty test => AsKey(test.Operand, whenTrue: false),
            Binary { Operator: BinaryOperator.Identical or BinaryOperator.Equal or BinaryOperator.NotIdentical or BinaryOperator.NotEqual } test =>
                Compared(test),
            Binary { Operator: BinaryOperator.Greater, Right: IntLiteral { Value: 0 } } test => Array.FindAll(ShownBy(test.Left), each =>
                each.WhenTrue
            ),
            Binary { Operator: BinaryOperator.Or, Left: Empty { Operand: var list } } test when IsOwnList(list) && Searches(test.Right, list) =>
                ShownBy(test.Right),
            _ => [],
        };
    }

    /// <summary>A value that is found in a list is harmless, unless the list may itself be input.</summary>
    internal static Vetting[] Among(Expr subject, Expr list, FlowNode? items, bool whenTrue = true) =>
        items?.IsGiven == true && !IsOwnList(list) ? [] : [new Vetting(subject, whenTrue)];

    /// <summary>What holds for a value holds for the text that it was tidied or put together from.</summary>
    internal void Apply(Vetting shown)
    {
        Recursion.Guard();
        body.Narrow(shown.Subject, shown.Kinds, shown.Replacement);
        Expr[] parts = shown.Subject switch
        {
            Assignment assignment => [assignment.Target],
            Cast { To: CastKind.String } cast => [cast.Operand],
            Binary { Operator: BinaryOperator.Coalesce } fallback => [fallback.Left],
            Binary { Operator: BinaryOperator.Concat } joined => [joined.Left, joined.Right],
            Interpolation text => text.Parts,
            FunctionCall { Arguments: [var only] } call
                when NameOf(call)
                    is "strtolower"
                        or "strtoupper"
                        or "mb_strtolower"
                        or "mb_strtoupper"
                        or "trim"
                        or "ucfirst"
                        or "strval"
                        or "wp_unslash" => [only.Value],
            _ => [],
        };
        foreach (Expr part in parts)
            Apply(shown with { Subject = part });
    }

    /// <summary>On the way into a <c>case</c> or an arm of a <c>match</c>.</summary>
    internal void Select(Expr subject, Expr[] values)
    {
        if (subject is ConstantFetch { Name.Resolved.Text: "true" } && values is [var condition])
            body.Require(condition, true);
        else if (values.Length > 0 && Array.TrueForAll(values, IsFixedText))
            Apply(new Vetting(subject, true));
    }

    internal static string NameOf(Expr call) => call is FunctionCall { Callee: NameRef name } ? name.Global.Folded.Text : "";

    private static bool IsOwnList(Expr list)
    {
        Recursion.Guard();
        return list is PropertyFetch { Object: Variable { Name.Text: "this" } } or StaticPropertyFetch
            || (list is FunctionCall { Arguments: [var only] } && IsOwnList(only.Value));
    }

    private bool IsSettled(Expr subject) => body.Writes.UnchangedParameter(subject) is not null || body.Locals.Definition(subject) != subject;

    private bool Searches(Expr test, Expr list) =>
        test is FunctionCall { Arguments: [_, var searched, ..] } && Place.Of(body, list) is { } place && Place.Of(body, searched.Value) == place;

    private bool IsFixedText(Expr expr) => expr is StringLiteral or ClassConstantFetch || body.TypeOf(expr)?.StringValue is not null;

    private Vetting[] AsKey(Expr lookup, bool whenTrue) =>
        lookup is ArrayFetch { Index: not (null or StringLiteral or IntLiteral) } fetch && body.TypeOf(fetch.Array)?.Has(Kinds.AnyObject) != true
            ? Among(fetch.Index, fetch.Array, body.Values.Of(fetch.Array), whenTrue)
            : [];

    private Vetting[] Compared(Binary test)
    {
        bool equal = test.Operator is BinaryOperator.Identical or BinaryOperator.Equal;
        bool isStrict = test.Operator is BinaryOperator.Identical or BinaryOperator.NotIdentical;
        (Expr subject, Expr other) = test.Left is IntLiteral or StringLiteral or ConstantFetch or ClassConstantFetch
            ? (test.Right, test.Left)
            : (test.Left, test.Right);
        if (IsFixedText(other) || (subject is Variable && other is ConstantFetch { Name.Resolved.Text: "null" or "false" }))
            return [new Vetting(subject, equal)];
        if (ShownBy(subject) is not [_, ..] shown || body.TypeOf(other) is not { } value || Truthiness.Of(value) is not { } truthy)
            return [];
        bool hasTwoOutcomes =
            !isStrict
            || body.TypeOf(subject)?.IsOnly(Kinds.AnyBool) == true
            || NameOf(subject) switch
            {
                "preg_match" => value.IntValue is not null,
                var name => !truthy && name != "" && (value.Kinds == Kinds.False || value.IntValue == 0 && name != "array_search"),
            }
            || (subject is StaticCall && value.Kinds == Kinds.Null);
        return
        [
            .. shown
                .Where(each => hasTwoOutcomes || each.WhenTrue == truthy)
                .Select(each => each with { WhenTrue = each.WhenTrue == truthy == equal }),
        ];
    }
}
