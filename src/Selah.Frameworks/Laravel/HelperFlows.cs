using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>The helpers whose flows depend on how their arguments are written.</summary>
internal static class HelperFlows
{
    public static bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        string name = call.Name?.Folded.Text ?? "";
        bool isFunction = call.Node is FunctionCall,
            isOnArr = call.Class?.Name.Text == @"Illuminate\Support\Arr";
        if (isFunction && name is "abort_if" or "abort_unless" or "throw_if" or "throw_unless" && call.Arguments is [var condition, ..])
        {
            body.Require(condition.Value, name.EndsWith("unless", StringComparison.Ordinal));
            return true;
        }
        if (!(isFunction ? name == "data_get" : isOnArr && name is "get" or "pull") || call.Arguments is not [_, { Value: StringLiteral path }, ..])
            return false;
        if (path.Value.Contains('*', StringComparison.Ordinal))
            return false;
        result = call.Values[0];
        foreach ((int depth, string key) in path.Value.Split('.').Index())
        {
            FlowNode? property = isFunction ? body.Graph.Apply(call.Node, FlowOp.Read, result, PathKeys.Property(Name.Of(key)), depth) : null;
            result = body.Graph.Join(
                call.Node,
                body.Graph.Apply(call.Node, FlowOp.Read, result, PathKeys.Element(key), depth),
                property,
                slot: 30 + depth
            );
        }
        result = body.Graph.Join(call.Node, result, call.Values.ElementAtOrDefault(2), slot: 29);
        return true;
    }
}
