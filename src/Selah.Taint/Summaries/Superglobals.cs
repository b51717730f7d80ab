using Selah.Syntax;

namespace Selah.Taint;

/// <summary>The parts of PHP's superglobals that the client controls.</summary>
internal static class Superglobals
{
    public const string RequestInput = "request_input";

    /// <summary>The source for a superglobal, or for an element of one; null for any other expression.</summary>
    public static FlowNode? Source(BodyFlows body, Expr expr)
    {
        Expr root = expr;
        Expr? firstKey = null, lastKey = (expr as ArrayFetch)?.Index;
        for (; root is ArrayFetch fetch; root = fetch.Array) firstKey = fetch.Index;
        if (root is not Variable { Name.Text: ['_', ..] name }) return null;
        bool tainted = name switch
        {
            "_GET" or "_POST" or "_REQUEST" or "_COOKIE" => true,
            "_SERVER" => firstKey is StringLiteral { Value: var key } && (key.StartsWith("HTTP_", StringComparison.Ordinal) || key is "REQUEST_URI" or "QUERY_STRING" or "PHP_SELF" or "PATH_INFO" or "PHP_AUTH_USER" or "PHP_AUTH_PW"),
            "_FILES" => lastKey != firstKey && lastKey is StringLiteral { Value: "name" or "type" or "full_path" },
            _ => false,
        };
        return tainted ? body.Graph.Source(expr, TaintKinds.Input, RequestInput) : null;
    }
}
