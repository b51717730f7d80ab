using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Selah.Syntax;
using Selah.Workspace;

namespace Selah.LanguageServer;

/// <summary>A folder that the editor knows by another path, as when the server runs in a container.</summary>
/// <param name="Editor">Null stands for the editor's root folder.</param>
public sealed record FolderMap(string Server, string? Editor);

/// <summary>
/// Turns an editor's URIs into file identities, and back into the editor's own spelling: to an editor, a file that is named without the
/// link that it was opened through is another document.
/// </summary>
internal sealed class EditorPaths
{
    private readonly ConcurrentDictionary<string, string> spellings = [];
    private (string Server, string Editor)? mapped;

    /// <param name="editorFolder">A URI.</param>
    public void Map(string serverFolder, string editorFolder)
    {
        mapped = (serverFolder, Plain(editorFolder) ?? editorFolder);
        spellings[FileIdentity.Of(serverFolder)] = editorFolder.TrimEnd('/');
    }

    /// <summary>Null if the URI names no file.</summary>
    public string? PathOf(string uri)
    {
        if (Resolve(uri) is not { } path)
            return null;

        // The folders above it are learnt too, as far as the two spellings go together.
        var (known, spelt) = (path, uri.TrimEnd('/'));
        spellings[known] = spelt;
        while ((known = Path.GetDirectoryName(known)) is not null)
        {
            spelt = spelt[..Math.Max(0, spelt.LastIndexOf('/'))];
            if (Resolve(spelt) != known)
                break;
            spellings.TryAdd(known, spelt);
        }
        return path;
    }

    public JsonObject LocationOf(SourceFile file, Span span) => new() { ["uri"] = UriOf(file.Path), ["range"] = file.RangeOf(span) };

    private static string? Plain(string uri) => FileUris.PathOf(uri, isWindows: false)?.TrimEnd('/');

    private string? Resolve(string uri)
    {
        if (mapped is var (server, editor) && Plain(uri) is { } plain && $"{plain}/".StartsWith($"{editor}/", StringComparison.OrdinalIgnoreCase))
            return FileIdentity.Of(Path.GetFullPath(server + plain[editor.Length..]));
        return FileUris.PathOf(uri, OperatingSystem.IsWindows()) is { } path && Path.IsPathFullyQualified(path) ? FileIdentity.Of(path) : null;
    }

    public string UriOf(string path)
    {
        for (var known = path; known is not null; known = Path.GetDirectoryName(known))
        {
            if (spellings.TryGetValue(known, out var uri))
                return known == path ? uri : $"{uri}/{FileUris.Escaped(Disk.RelativePath(path, known))}";
        }
        return FileUris.UriOf(path, OperatingSystem.IsWindows());
    }
}
