using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The built-ins that move the elements of an array, or pick some of them.</summary>
internal static class ArrayModels
{
    /// <summary>True if the call is fully dealt with. Otherwise it may have adjusted the values of the arguments.</summary>
    public static bool TakeOver(BodyFlows body, CallValues call, out FlowNode? result)
    {
        (Argument[] arguments, FlowNode?[] values, result) = (call.Arguments, call.Values, null);
        switch (call.Target!.Name.Text)
        {
            case "array_intersect" when arguments is [_, var allowed]:
                result = values[0].Only(PathKeys.Keys).Or(Listed(body, allowed, values[0].Elements(), values[1].Elements()).AsElement());
                return true;
            case "array_intersect_key" when arguments is [_, var allowed]:
                FlowNode? keys = Listed(body, allowed, values[0].At(PathKeys.Keys), values[1].At(PathKeys.Keys));
                result = values[0].Without(PathKeys.Keys).Or(keys.Under(PathKeys.Keys));
                return true;
            case "array_column" when arguments is [_, var column]:
                FlowNode? rows = values[0].Elements();
                Key property = PathKeys.AsSortOf(body.Keys.Passed(column.Value), PathKeys.AnyProperty);
                result = body.Keys.Read(rows, column.Value).Or(rows.At(property)).Under(PathKeys.AnyIndex);
                return true;
            case "array_flip" when arguments is [_]:
                result = values[0].Elements().Under(PathKeys.Keys).Or(values[0].At(PathKeys.Keys).AsElement());
                return true;
            case "array_combine" or "array_fill_keys" when arguments is [_, _]:
                result = values[0].Elements()
                    .Under(PathKeys.Keys)
                    .Or((call.Target.Name.Text == "array_combine" ? values[1].Elements() : values[1]).AsElement());
                return true;
            case "array_shift" or "array_splice" or "sort" or "rsort" or "usort" or "shuffle" when arguments.Length > 0:
                values[0] = values[0].Only(PathKeys.AnyElement);
                return false;
            case "array_merge":
                for (int i = 1; i < arguments.Length; i++)
                    if (body.TypeOf(arguments[i].Value)?.Single is ArrayAtom { IsList: true })
                        values[i] = values[i].Only(PathKeys.AnyIndex);
                return false;
            case "array_push" or "array_unshift" when arguments.Length > 0:
                FlowNode? moved = call.Target.Name.Text == "array_unshift" ? values[0].Only(PathKeys.AnyIndex) : null;
                body.Writes.Add(arguments[0].Value, moved.Or(values[1..].Union().Under(PathKeys.AnyIndex)));
                foreach (Argument added in arguments[1..])
                    body.Classes.Assign(arguments[0].Value, added.Value);
                return true;
            default:
                return false;
        }
    }

    private static FlowNode? Listed(BodyFlows body, Argument at, FlowNode? value, FlowNode? list) =>
        value is null || list is null ? null : body.Graph.IfListed(at, list).From(value);
}
