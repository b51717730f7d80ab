using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>
/// An entry of the session gives what is put or flashed into it. That it holds other input besides is only a guess, which the models make.
/// </summary>
internal static class SessionFlows
{
    private static readonly Name[] Stores =
    [
        Illuminate.Of(@"Contracts\Session\Session"),
        Illuminate.Of(@"Session\SessionManager"),
        Illuminate.Of(@"Support\Facades\Session"),
    ];
    private static readonly Name Redirect = Illuminate.Of(@"Http\RedirectResponse");
    private static readonly Key Cell = Key.Of("Laravel's session");

    public static bool Call(BodyFlows body, CallValues call, out FlowNode? result)
    {
        result = null;
        string name = call.Name?.Folded.Text ?? "";
        bool isHelper = call.Node is FunctionCall && name == "session",
            onStore = call.Class is { } owner && Array.Exists(Stores, owner.IsA);
        if (call.Arguments is not [{ Value: var first }, ..])
            return isHelper;
        if (isHelper ? first is ArrayLiteral : onStore ? name is "put" or "flash" or "now" or "push" : name == "with" && IsRedirect(call))
        {
            GraphBuilder.Store(Cell, call.Values is [_, var value, ..] ? value.Under(KeyOf(body, first)) : call.Values[0]);
            return true;
        }
        if (!isHelper && !(onStore && name is "get" or "pull"))
            return false;
        result = body.Calls.Default(call).Or(body.Graph.HandedOn(call.Node, call.Name, body.Graph.Load(Cell).At(KeyOf(body, first))));
        return true;
    }

    private static Key KeyOf(BodyFlows body, Expr key) => PathKeys.Element(body.TypeOf(key));

    private static bool IsRedirect(CallValues call) =>
        call.Class?.IsA(Redirect) ?? call.Receiver?.Chain().LastOrDefault() is FunctionCall start
        && start.CalledName() is "redirect" or "back" or "to_route";
}
