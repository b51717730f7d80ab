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

    /// <summary>A superglobal that the body has assigned as a whole is an ordinary variable from there on.</summary>
    public static bool IsInput(BodyFlows body, Variable variable) =>
        variable.Name.Text is "_GET" or "_POST" or "_REQUEST" or "_COOKIE" or "_SERVER" or "_FILES" && !body.Writes.IsReassigned(variable.Name);

    /// <summary>The source for a superglobal, or for an element of one; null for any other expression.</summary>
    public static FlowNode? Source(BodyFlows body, Expr expr)
    {
        (Expr root, Expr? first, Expr? second) = (expr, null, null);
        for (; root is ArrayFetch fetch; root = fetch.Array)
            (first, second) = (fetch.Index, first);
        if (root is not Variable { Name.Text: ['_', ..] name } variable || !IsInput(body, variable))
            return null;
        return Source(body, expr, name, first, second);
    }

    private static FlowNode? Source(BodyFlows body, Expr expr, string name, Expr? first, Expr? second)
    {
        return name switch
        {
            "_GET" or "_POST" or "_REQUEST" => Whole(),
            "_COOKIE" => Whole().Doubted(Doubt.OwnClient, TaintKinds.Cookie),
            "_SERVER" when first is null => ServerKeys.Select(key => OfServer(Whole(), key).Under(PathKeys.Element(key))).Union(),
            "_SERVER" => IsFromClient(body, first) ? OfServer(Whole(), body.Texts.ShapeOf(first)) : null,
            "_FILES" when first is null => Under(Whole(), UploadKeys).AsElement(),
            "_FILES" when second is null => Under(Whole(), UploadKeys),
            "_FILES" => body.TypeOf(second)?.StringValue is not { } key || UploadKeys.Contains(key) ? Whole() : null,
            _ => null,
        };

        FlowNode Whole() => body.Graph.Source(expr, TaintKinds.Input, RequestInput, first is null ? Freshness.Bulk : Freshness.Fetched);
        static FlowNode? Under(FlowNode source, string[] keys) => keys.Select(key => source.Under(PathKeys.Element(key))).Union();
    }

    /// <summary>No one can make another's browser send a header, apart from the referrer; and a request's own path leads back to its site.</summary>
    private static FlowNode? OfServer(FlowNode source, string key) =>
        key switch
        {
            "PHP_SELF" => source.Doubted(Doubt.OwnClient, TaintKinds.Header | TaintKinds.Cookie).Doubted(Doubt.OwnScript),
            "REQUEST_URI" or "HTTP_REFERER" => source.Doubted(Doubt.OwnClient, TaintKinds.Header | TaintKinds.Cookie),
            "QUERY_STRING" or "PATH_INFO" => source,
            "HTTP_HOST" => source.Doubted(Doubt.OwnClient).Doubted(Doubt.Segment, TaintKinds.Path),
            _ => source.Doubted(Doubt.OwnClient),
        };

    /// <summary>A key that is wholly unknown is taken for the name of an environment variable.</summary>
    private static bool IsFromClient(BodyFlows body, Expr key) =>
        IsFromClient(body.Texts.ShapeOf(key))
        || body.TypeOf(key)?.Atoms.Any(atom => atom is StringAtom { Value: { } text } && IsFromClient(text)) == true;

    private static bool IsFromClient(string key) => key.StartsWith("HTTP_", StringComparison.Ordinal) || ServerKeys.Contains(key);

    /// <summary>Its elements are sources by themselves or not at all, and are not read from the whole.</summary>
    public static bool IsPartlyInput(Expr expr)
    {
        Recursion.Guard();
        return expr is ArrayFetch fetch ? IsPartlyInput(fetch.Array) : expr is Variable { Name.Text: "_SERVER" or "_FILES" };
    }
}
