using Selah.Syntax;

namespace Selah.Taint;

/// <summary>Text that follows the host of a URL cannot send a request or a redirect anywhere else.</summary>
internal static class Urls
{
    /// <summary>Whether the text has the two slashes, a host and what ends it.</summary>
    public static bool NamesHost(string start) =>
        start.IndexOf('/', StringComparison.Ordinal) is >= 0 and int slash
        && start.AsSpan(slash) is ['/', '/', .. var rest]
        && rest.IndexOfAny("/?#") > 0;

    public static bool HasFixedHost(BodyFlows body, Expr url)
    {
        Expr first = body.Locals.Definition(url);
        while (first is Binary { Operator: BinaryOperator.Concat } or Interpolation { Parts: [_, ..] })
            first = (first as Binary)?.Left ?? ((Interpolation)first).Parts[0];
        if (body.TypeOf(first)?.StringValue is not { } start)
            return false;
        return NamesHost(start)
            || start is ['/', not ('/' or '\\'), ..]
            || (start.AsSpan().IndexOfAny("/?#:") is > 0 and int end && start[end] != ':');
    }
}
