namespace Selah.LanguageServer;

/// <summary>Converts between paths and <c>file:</c> URIs. <see cref="Uri"/> does not know a drive as VS Code writes it, <c>z%3A</c>.</summary>
public static class FileUris
{
    private const string Scheme = "file:";

    /// <summary>Null for another scheme: an untitled buffer, or an old revision in a diff view.</summary>
    public static string? PathOf(string uri, bool isWindows)
    {
        if (!uri.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return null;
        var path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        if (path.StartsWith("//localhost/", StringComparison.OrdinalIgnoreCase))
            path = path["//localhost".Length..];
        else if (path.StartsWith("///", StringComparison.Ordinal))
            path = path[2..];
        if (!isWindows)
            return path;
        return (path.TrimStart('/') is [var drive, ':', .. var rest] ? $"{char.ToUpperInvariant(drive)}:{rest}" : path).Replace('/', '\\');
    }

    public static string UriOf(string path, bool isWindows) =>
        (isWindows ? path.Replace('\\', '/') : path) switch
        {
            ['/', '/', ..] share => Scheme + Escaped(share),
            [var drive, ':', .. var rest] when isWindows => $"{Scheme}///{drive}:{Escaped(rest)}",
            var plain => $"{Scheme}//{Escaped(plain)}",
        };

    internal static string Escaped(string path) => string.Join('/', path.Split('/').Select(Uri.EscapeDataString));
}
