using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Text that follows the host of a URL cannot send a request or a redirect anywhere else.</summary>
internal static class Urls
{
    public static bool HasFixedHost(BodyFlows body, Expr url)
    {
        Expr first = body.Locals.Definition(url);
        while (first is Binary { Operator: BinaryOperator.Concat } or Interpolation { Parts: [_, ..] }) first = (first as Binary)?.Left ?? ((Interpolation)first).Parts[0];
        if (body.TypeOf(first)?.StringValue is not { } start) return false;
        int slashes = start.IndexOf("//", StringComparison.Ordinal);
        if (slashes >= 0 && start.IndexOf('/', StringComparison.Ordinal) == slashes) return start.AsSpan(slashes + 2).IndexOfAny("/?#") > 0;
        return start is ['/', not ('/' or '\\'), ..] || (start.AsSpan().IndexOfAny("/?#:") is > 0 and int end && start[end] != ':');
    }
}
