using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The built-ins that call a function which they are given.</summary>
internal static class CallbackModels
{
    /// <summary>True if the call is fully dealt with.</summary>
    public static bool TakeOver(BodyFlows body, CallValues call, out FlowNode? result)
    {
        (Argument[] arguments, FlowNode?[] values, result) = (call.Arguments, call.Values, null);
        switch (call.Target!.Name.Text)
        {
            case "array_map" when arguments is [{ Value: var callback }, _, ..]:
                // Each result keeps the key of its element.
                Key own = arguments.Length == 2 ? PathKeys.Local(byte.MaxValue) : PathKeys.AnyElement;
                Argument[] implied = Array.ConvertAll(arguments[1..], _ => Argument.Implied(callback));
                FlowNode? mapped = body.Calls.CallValue(
                    callback is Closure ? call.Node : callback, callback, implied, Array.ConvertAll(values[1..], each => each.At(own))
                );
                result = mapped.Under(own).Or(arguments.Length == 2 ? values[1].Only(PathKeys.Keys) : null);
                return true;
            case "array_filter" when arguments is [_, var test]
            && ModelOf(body, test.Value)?.Checks is [{ Time: CheckTime.True, Form: CheckForm.Clears } rule]:
                result = values[0].Only(PathKeys.Keys).Or(values[0].Elements().Keep(~rule.Kinds).AsElement());
                return true;
            case "call_user_func" when arguments.Length > 0:
                result = body.Calls.CallValue(call.Node, arguments[0].Value, arguments[1..], values[1..]);
                return true;
            case "call_user_func_array" when arguments is [var callee, var list]:
                result = body.Calls.CallValue(call.Node, callee.Value, [Argument.Spread(list.Value)], [values[1]]);
                return true;
            default:
                return false;
        }
    }

    private static TaintModel? ModelOf(BodyFlows body, Expr callback) =>
        body.Closures.NamedFunction(callback) is { Owner: null } function ? body.Analysis.Models.ForFunction(function.Name) : null;
}
