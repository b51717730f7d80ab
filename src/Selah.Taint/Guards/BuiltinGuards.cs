using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The built-ins whose result shows something about an argument that depends on their other arguments.</summary>
internal static class BuiltinGuards
{
    public static void Note(BodyFlows body, CallValues call)
    {
        if (call.Arguments is not [{ Value: var first, Name: null }, { Value: var second, Name: null }, ..])
            return;
        switch (call.Target!.Name.Text)
        {
            case "in_array" or "array_search" or "array_key_exists" or "key_exists":
                body.Guards.Note(call.Node, Guards.Among(first, second, call.Values[1]));
                break;
            case "filter_var" when body.TypeOf(second)?.IntValue is { } filter && Filters.Validates(filter):
                body.Guards.Note(call.Node, new Vetting(first, true, ~Filters.RemovedBy(filter)));
                break;
            case "preg_match" when Pattern.Parse(body.TypeOf(first)?.StringValue) is { } pattern:
                body.Guards.Note(
                    call.Node,
                    new Vetting(second, true, pattern.KindsLeftByMatch),
                    new Vetting(second, false, pattern.KindsLeftByAbsence)
                );
                break;
            case "hash_equals":
                body.Guards.Note(call.Node, [.. Signed(body, first), .. Signed(body, second)]);
                break;
        }
    }

    /// <summary>Text whose keyed hash has been verified was written by the program itself.</summary>
    private static Vetting[] Signed(BodyFlows body, Expr signature) =>
        body.Locals.Definition(signature) switch
        {
            FunctionCall { Arguments: [_, var data, ..] } call when Guards.NameOf(call) == "hash_hmac" => [new Vetting(data.Value, true)],
            FunctionCall { Arguments: [var data, ..] } call when Guards.NameOf(call) == "wp_hash" => [new Vetting(data.Value, true)],
            _ => [],
        };
}
