using Selah.Syntax;
using Selah.Types;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace Selah.Taint;

/// <summary>
/// Conditions on a parameter that callers pass a constant for, as in <c>$escape</c> or <c>$mode === 'int'</c>. Under such a test values
/// flow only for the callers that can pass it, so one function can clean for some of them and not for others.
/// </summary>
internal sealed class ParameterTests(BodyFlows body)
{
    private const int MostDenials = 64;

    private Dictionary<Node, Name[]>? _assigned;

    /// <summary>The <c>if</c> or <c>switch</c> whose condition is being tested.</summary>
    public Statement? Branching { get; set; }

    /// <summary>What holds if the condition does.</summary>
    public ParameterTest? Of(Expr condition)
    {
        if (condition is not Binary { Operator: >= BinaryOperator.Equal and <= BinaryOperator.NotIdentical } test)
            return IsFlag(condition) ? Compared(condition, PathKeys.Truth(true), true) : null;
        bool isEqual = test.Operator is BinaryOperator.Equal or BinaryOperator.Identical;
        return Compared(test.Left, ConstantFor(test.Left, test.Right), isEqual) ?? Compared(test.Right, ConstantFor(test.Right, test.Left), isEqual);
    }

    /// <summary>On the way into the branch of a <c>switch</c> or a <c>match</c> that these of all its values lead to; none for the default.</summary>
    public void Select(Expr subject, Expr[] taken, IEnumerable<Expr> all)
    {
        if (body.Writes.UnchangedParameter(subject) is null)
            return;
        // What a branch of a long switch is not says little, and would be said of each value in it.
        foreach (Expr value in taken is [var only] ? [only] : all.Except(taken).Take(MostDenials))
            if (Compared(subject, ConstantFor(subject, value), taken.Length == 1) is { } test)
                Assume(taken.FirstOrDefault() ?? subject, test);
    }

    /// <summary>What is read from here on is guarded as it is read. A variable that the other branch replaces is guarded now.</summary>
    public void Assume(Expr at, ParameterTest test)
    {
        if (body.Current is not { } state)
            return;
        if (!state.Tests.Contains(test))
            state.Tests = [.. state.Tests, test];
        foreach (Name variable in Branching is null ? [] : AssignedIn(Branching))
            body.Refine(at, variable, test.Constant.And(test.Is ? 1 : 0), test.Guard);
    }

    public FlowNode? Guarded(FlowNode? value)
    {
        foreach (ParameterTest test in body.Current?.Tests ?? [])
            value = test.Guard(value);
        return value;
    }

    private Name[] AssignedIn(Statement branching) =>
        GetValueRefOrAddDefault(_assigned ??= [], branching, out _) ??= [
            .. new[] { branching }.Find<Assignment>().Select(each => (each.Target as Variable)?.Name).OfType<Name>().Distinct(),
        ];

    private bool IsFlag(Expr expr) =>
        body.Writes.UnchangedParameter(expr) is { } index
        && body.Body.Function!.Signature.Parameters.ElementAtOrDefault(index) is { } parameter
        && (parameter.Type.Kinds == Kinds.Bool || parameter.Default is ConstantFetch { Name.Resolved.Text: "true" or "false" });

    // A test for the empty string is about the data, and says nothing of a mode.
    private Key ConstantFor(Expr subject, Expr value) =>
        body.TypeOf(value) is { } type && (type.IsOnly(Kinds.AnyBool) ? IsFlag(subject) : type is { StringValue: not "", Kinds: not Kinds.Null })
            ? KeyFlows.Constant(type)
            : default;

    private ParameterTest? Compared(Expr subject, Key constant, bool isEqual) =>
        constant != default && body.Writes.UnchangedParameter(subject) is < Premises.Receiver and int index
            ? new ParameterTest(index, constant, isEqual)
            : null;
}
