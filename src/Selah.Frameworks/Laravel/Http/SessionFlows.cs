using Selah.Syntax;
using Selah.Taint;

namespace Selah.Frameworks;

/// <summary>What <c>laravel.models</c> cannot say of the session.</summary>
internal static class SessionFlows
{
    private static readonly Name Redirect = Illuminate.Of(@"Http\RedirectResponse");
    private static readonly StoreRule Flash = new("session", Key: 0, Value: 1);

    public static bool Call(BodyFlows body, CallValues call)
    {
        string name = call.Name?.Folded.Text ?? "";
        if (name != "with" || !IsRedirect(call))
            return name == "session" && call is { Node: FunctionCall, Arguments: [] };
        KeyedStores.Apply(body, call, Flash);
        return true;
    }

    private static bool IsRedirect(CallValues call) =>
        call.Class?.IsA(Redirect)
        ?? call.Receiver?.Chain().LastOrDefault() is FunctionCall start && start.CalledName() is "redirect" or "back" or "to_route";
}
