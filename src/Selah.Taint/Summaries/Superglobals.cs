using Selah.Syntax;
using Selah.Types;

namespace Selah.Taint;

/// <summary>The parts of PHP's superglobals that the client controls.</summary>
internal static class Superglobals
{
    public const string RequestInput = "request_input";

    private static readonly string[] ServerKeys =
    [
        "REQUEST_URI",
        "QUERY_STRING",
        "PHP_SELF",
        "PATH_INFO",
        "PHP_AUTH_USER",
        "PHP_AUTH_PW",
        "CONTENT_TYPE",
        "HTTP_HOST",
        "HTTP_REFERER",
        "HTTP_USER_AGENT",
        "HTTP_X_FORWARDED_FOR",
    ];

    private static readonly string[] UploadKeys = ["name", "type", "full_path"];

    /// <summary>The source for a superglobal, or for an element of one; null for any other expression.</summary>
    public static FlowNode? Source(BodyFlows body, Expr expr)
    {
        (Expr root, Expr? first, Expr? second) = (expr, null, null);
        for (; root is ArrayFetch fetch; root = fetch.Array)
            (first, second) = (fetch.Index, first);
        if (root is not Variable { Name.Text: ['_', ..] name })
            return null;
        return name switch
        {
            "_GET" or "_POST" or "_REQUEST" or "_COOKIE" => Whole(),
            "_SERVER" when first is null => Under(Whole(), ServerKeys),
            "_SERVER" => IsFromClient(body, first) ? Whole() : null,
            "_FILES" when first is null => body.Graph.Apply(expr, FlowOp.Wrap, Under(Whole(), UploadKeys), PathKeys.AnyElement),
            "_FILES" when second is null => Under(Whole(), UploadKeys),
            "_FILES" => body.TypeOf(second)?.StringValue is not { } key || UploadKeys.Contains(key) ? Whole() : null,
            _ => null,
        };

        FlowNode Whole() => body.Graph.Source(expr, TaintKinds.Input, RequestInput);

        FlowNode Under(FlowNode source, string[] keys) =>
            keys.Aggregate(body.Graph.Node(expr, FlowOp.Pass), (all, key) =>
                all.From(body.Graph.Apply(expr, FlowOp.Wrap, source, PathKeys.Element(key)))
            );
    }

    /// <summary>A key that is wholly unknown is taken for the name of an environment variable.</summary>
    private static bool IsFromClient(BodyFlows body, Expr key)
    {
        Recursion.Guard();
        return body.Locals.Definition(key) switch
        {
            Binary { Operator: BinaryOperator.Concat } joined => IsFromClient(body, joined.Left),
            Interpolation { Parts: [StringLiteral start, ..] } => IsFromClient(start.Value),
            var other => body.TypeOf(other)?.Atoms.Any(atom => atom is StringAtom { Value: { } text } && IsFromClient(text)) == true,
        };
    }

    private static bool IsFromClient(string key) => key.StartsWith("HTTP_", StringComparison.Ordinal) || ServerKeys.Contains(key);

    /// <summary>Its elements are sources by themselves or not at all, and are not read from the whole.</summary>
    public static bool IsPartlyInput(Expr expr)
    {
        Recursion.Guard();
        return expr is ArrayFetch fetch ? IsPartlyInput(fetch.Array) : expr is Variable { Name.Text: "_SERVER" or "_FILES" };
    }
}
