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
        if (
            name is "map" or "flatmap" or "mapwithkeys"
            && call.Class?.IsA(Illuminate.Enumerable) == true
            && call.Arguments is [{ Value: Closure mapper }]
        )
        {
            result = Mapped(body, call.This, mapper, keepsKeys: name == "map");
            return true;
        }
        if (!(isFunction ? name == "data_get" : isOnArr && name is "get" or "pull") || call.Arguments is not [_, { Value: StringLiteral path }, ..])
            return false;
        if (path.Value.Contains('*', StringComparison.Ordinal))
            return false;
        result = call.Values[0];
        foreach (string key in path.Value.Split('.'))
        {
            FlowNode? property = isFunction ? result.At(PathKeys.Property(Name.Of(key))) : null;
            result = result.At(PathKeys.Element(key)).Or(property);
        }
        result = result.Or(call.Values.ElementAtOrDefault(2));
        return true;
    }

    /// <summary>A mapped collection holds what the closure gives, and nothing else of the items.</summary>
    private static FlowNode? Mapped(BodyFlows body, FlowNode? items, Closure mapper, bool keepsKeys)
    {
        for (int i = 0; i < Math.Min(2, mapper.Function.Parameters.Length); i++)
            body.Closures.Parameter(mapper, i).From(i == 0 ? items.Elements() : items.At(PathKeys.Keys));
        FlowNode given = body.Closures.Result(mapper);
        return keepsKeys ? given.AsElement().Or(items.Only(PathKeys.Keys)) : given;
    }
}
