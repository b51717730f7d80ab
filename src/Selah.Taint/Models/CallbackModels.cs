using Selah.Symbols;
using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The built-ins that call a function which they are given.</summary>
internal static class CallbackModels
{
    /// <summary>True if the call is fully dealt with.</summary>
    public static bool TakeOver(BodyFlows body, CallValues call, out FlowNode? result)
    {
        (GraphBuilder graph, Argument[] arguments, result) = (body.Graph, call.Arguments, null);
        switch (call.Target!.Name.Text)
        {
            case "array_map" when arguments is [{ Value: var callback }, _, ..]:
                FlowNode?[] elements =
                [
                    .. arguments.Skip(1).Select((each, i) => graph.Apply(each, FlowOp.Read, call.Values[i + 1], PathKeys.AnyElement)),
                ];
                FlowNode? mapped = body.Calls.CallValue(callback is Closure ? call.Node : callback, callback, arguments[1..], elements);
                result = WithElements(graph, call.Node, arguments.Length == 2 ? call.Values[1] : null, mapped);
                return true;
            case "array_filter" when arguments is [_, var test] && ModelOf(body, test.Value)?.Vets is { WhenTrue: true } rule:
                FlowNode? passed = graph.Keep(test, graph.Apply(test, FlowOp.Read, call.Values[0], PathKeys.AnyElement), ~rule.Kinds);
                result = WithElements(graph, call.Node, call.Values[0], passed);
                return true;
            case "call_user_func" when arguments.Length > 0:
                result = body.Calls.CallValue(call.Node, arguments[0].Value, arguments[1..], call.Values[1..]);
                return true;
            case "call_user_func_array"
                when arguments is [var callee, { Value: ArrayLiteral list }]
                    && Array.TrueForAll(list.Items, item => item is { Key: null, Unpack: false }):
                Expr[] listed = [.. list.Items.Select(item => item!.Value)];
                result = body.Calls.CallValue(
                    call.Node,
                    callee.Value,
                    Array.ConvertAll(listed, Argument.Implied),
                    Array.ConvertAll(listed, body.Values.Of)
                );
                return true;
            default:
                return false;
        }
    }

    private static TaintModel? ModelOf(BodyFlows body, Expr callback) =>
        (
            body.TypeOf(callback)?.StringValue is { } name
                ? Name.Of(name)
                : (body.Body.Model.TargetsOf(callback).FirstOrDefault() as FunctionSymbol)?.Name
        )
            is { } function
            ? body.Analysis.Models.ForFunction(function)
            : null;

    private static FlowNode? WithElements(GraphBuilder graph, Expr at, FlowNode? keyed, FlowNode? elements) =>
        graph.Join(
            at,
            graph.Only(at, keyed, PathKeys.Keys),
            graph.Apply(at, FlowOp.Wrap, elements, PathKeys.AnyElement),
            slot: 31
        );
}
