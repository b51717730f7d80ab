using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a <c>foreach</c> leaves in its array. If every round runs to its end, each element is what its round made of it.</summary>
internal static class ElementLoops
{
    public static void Around(BodyFlows body, ForeachStatement loop, Action walk)
    {
        if (loop.Value is not Variable item || !(loop.ByReference || Replacement(loop) is not null || Checks(loop, item)))
        {
            walk();
            return;
        }
        if (
            loop.Subject is not Variable array
            || loop.Body is []
            || loop.Body.Descendants(false).Exists(node => node is BreakStatement or ContinueStatement or GotoStatement)
        )
        {
            if (loop.ByReference)
                body.Writes.Add(loop.Subject, body.Share(item, item.Name).AsElement());
            walk();
            return;
        }

        FlowNode elements = body.Graph.Gather(loop, Purpose.Elements);
        body.AtEachRound(loop, walk, () =>
        {
            if (!loop.ByReference && Replacement(loop) is { } replacement)
                elements.From(body.Values.Of(replacement.Value));
            else
                foreach (FlowNode write in body.WritesOf(item.Name))
                    elements.From(write);
        });
        FlowNode? after = body.Graph.Gather(loop, Purpose.Subject).Only(PathKeys.Keys).Or(elements.Under(body.Keys.OfEntries(loop)));
        if (loop.ByReference || Replacement(loop) is not null)
            body.Writes.Assign(array, after);
        else
            body.Refine(loop, array.Name, default, _ => after);
    }

    /// <summary>After a <c>for</c> that does nothing but replace the element at its counter, which is taken to reach all that matter.</summary>
    public static void After(BodyFlows body, ForStatement loop)
    {
        if (
            loop is { Init: [Assignment { Target: Variable counter }, ..], Body: [ExpressionStatement { Expression: Assignment replacement }] }
            && replacement.Target is ArrayFetch { Array: Variable array, Index: Variable index }
            && index.Name == counter.Name
            && new[] { replacement.Value }.Find<Variable>().Exists(each => each.Name == array.Name)
        )
            body.Writes.Assign(array, body.Values.Of(replacement.Value).Under(PathKeys.AnyIndex));
    }

    /// <summary>The body does nothing but test the element: each statement is a call with it, or an <c>if</c> on it that leaves.</summary>
    private static bool Checks(ForeachStatement loop, Variable item) =>
        loop.Body.All(statement =>
            statement is ExpressionStatement { Expression: CallExpr }
            or IfStatement { Else: null, ElseIfs: [] }
            or IfStatement { Body: [] or [NopStatement] }
        )
        && loop.Body.Descendants(false) is var nodes
        && !nodes.Exists(node => node is Assignment or CompoundAssignment)
        && nodes.Exists(node => node is Argument { Value: Variable tested } && tested.Name == item.Name);

    private static Assignment? Replacement(ForeachStatement loop) =>
        loop is { Subject: Variable array, Key: Variable key, Body: [ExpressionStatement { Expression: Assignment assignment }] }
        && assignment.Target is ArrayFetch { Array: Variable target, Index: Variable index }
        && target.Name == array.Name
        && index.Name == key.Name
            ? assignment
            : null;
}
