using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What a <c>foreach</c> leaves in its array. If every round runs to its end, each element is what its round made of it.</summary>
internal static class ElementLoops
{
    public static void Around(BodyFlows body, ForeachStatement loop, Action walk)
    {
        GraphBuilder graph = body.Graph;
        if (loop.Value is not Variable item || !(loop.ByReference || ChecksOrReplaces(loop, item)))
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
                body.Writes.Add(loop.Subject, graph.Apply(loop, FlowOp.Wrap, body.Share(item, item.Name), PathKeys.AnyElement));
            walk();
            return;
        }

        FlowNode elements = graph.Node(loop, FlowOp.Pass, slot: 1),
            original = graph.Node(loop, FlowOp.Pass);
        body.AtEachRound(loop, walk, () =>
        {
            if (!loop.ByReference && Replacement(loop) is { } replacement)
                elements.From(body.Values.Of(replacement.Value));
            else
                foreach (FlowNode write in body.WritesOf(item.Name))
                    elements.From(write);
        });
        FlowNode? keys = graph.Only(loop, original, PathKeys.Keys, slot: 1);
        body.Writes.Assign(array, graph.Join(loop, keys, graph.Apply(loop, FlowOp.Wrap, elements, PathKeys.AnyElement, slot: 1), slot: 2));
    }

    /// <summary>The body is a single assignment to the current element, or a single <c>if</c> that leaves.</summary>
    private static bool ChecksOrReplaces(ForeachStatement loop, Variable item) =>
        Replacement(loop) is not null
        || (
            loop.Body
                is [
                    IfStatement
                {
                    Else: null,
                    ElseIfs: [],
                    Body: [.., ExpressionStatement { Expression: Exit or Throw or FunctionCall } or ReturnStatement]
                } test,
                ]
            && new Node[] { test }.Descendants(false) is var nodes
            && !nodes.Exists(node => node is Assignment or CompoundAssignment)
            && nodes.Exists(node => node is Argument { Value: Variable tested } && tested.Name == item.Name)
        );

    private static Assignment? Replacement(ForeachStatement loop) =>
        loop is { Subject: Variable array, Key: Variable key, Body: [ExpressionStatement { Expression: Assignment assignment }] }
        && assignment.Target is ArrayFetch { Array: Variable target, Index: Variable index }
        && target.Name == array.Name
        && index.Name == key.Name
            ? assignment
            : null;
}
