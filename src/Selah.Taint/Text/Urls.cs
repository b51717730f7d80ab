using System.Text.RegularExpressions;

namespace Selah.Taint;

/// <summary>Text that follows the host of a URL cannot send a request or a redirect anywhere else.</summary>
internal static partial class Urls
{
    /// <summary>Where a value lands that follows this text, if the whole is a URL or a header.</summary>
    public static Landing After(ReadOnlySpan<char> start)
    {
        foreach (ValueMatch name in HeaderName().EnumerateMatches(start))
        {
            if (start.StartsWith("Location", StringComparison.OrdinalIgnoreCase))
                start = start[name.Length..];
            else if (!start.StartsWith("Refresh", StringComparison.OrdinalIgnoreCase))
                return Landing.AfterHost;
            else
                start = start[(start.IndexOf('=') + 1)..];
        }
        int end = start.IndexOfAny("/?#&");
        if (end < 0)
            return Landing.Anywhere;
        if (start[end..] is ['/', '/', .. var rest])
        {
            bool isHttp = start.StartsWith("http", StringComparison.OrdinalIgnoreCase);
            return (rest.IndexOfAny("/?#") > 0 ? Landing.AfterHost : 0) | (isHttp && rest.IndexOfAny("/?#") > 0 ? Landing.Remote : 0);
        }
        return start is "/" ? Landing.AfterSlash
            : start is [.., ':', '/'] && end == start.Length - 1 ? Landing.Anywhere
            : Landing.AfterHost;
    }

    [GeneratedRegex(@"^(?:[A-Za-z][\w-]*:[ ]+|[A-Za-z]+(?:-\w+)+:|(?i:location|refresh):)")]
    private static partial Regex HeaderName();
}
