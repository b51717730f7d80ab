using Selah.Syntax;

namespace Selah.Taint;

/// <summary>What is known of the path of an include. Separators are forward slashes.</summary>
/// <param name="Start">The whole path, or for a computed one the folder that it leads into; empty if that is not known.</param>
/// <param name="End">How the path ends.</param>
/// <param name="IsComputed">The name of the file is not a constant.</param>
internal sealed record IncludePattern(string Start, string End, bool IsComputed);

/// <summary>Finds the files of the project that an include may run.</summary>
internal sealed class IncludeTargets(FileFlows[] files)
{
    private ILookup<string, string> PathsByName =>
        field ??= files.Select(file => PathOf(file.File)).ToLookup(path => path[(path.LastIndexOf('/') + 1)..]);

    private string[] Templates =>
        field ??= [
            .. files
                .Where(file => Array.Exists(file.Functions, function => function.Traits.HasFlag(BodyTraits.Template)))
                .Select(file => PathOf(file.File))
                .OrderBy(path => path.Length),
        ];

    public static string PathOf(SourceFile file) => file.Path.Replace('\\', '/');

    public static Key KeyOf(string path) => Key.Of("file " + path);

    /// <summary>The file at that very path, or else the one nearest to the includer whose path ends like it.</summary>
    public Key? Named(IncludePattern pattern, SourceFile includer)
    {
        string from = PathOf(includer);
        string? found = PathsByName[pattern.End[(pattern.End.LastIndexOf('/') + 1)..]]
            .Where(path => path == pattern.Start || (path != from && path.EndsWith(pattern.End, StringComparison.Ordinal)))
            .OrderByDescending(path => (path == pattern.Start, path.AsSpan().CommonPrefixLength(from), -path.Length))
            .FirstOrDefault();
        return found is null ? null : KeyOf(found);
    }

    /// <summary>
    /// The templates that fit a computed path, each with the names that select it: the ends of its path, with and without the extension,
    /// and with dots for slashes. A name that fits several files means the one with the shortest path.
    /// </summary>
    public IEnumerable<(Key File, Key[] Names)> Matching(IncludePattern pattern)
    {
        const int mostFolders = 4;
        HashSet<string> taken = [];
        foreach (string path in Templates)
        {
            int start = path.IndexOf(pattern.Start, StringComparison.Ordinal);
            if (start < 0 || !path.EndsWith(pattern.End, StringComparison.Ordinal))
                continue;
            string[] parts = ByteString.FromText(path[(start + pattern.Start.Length)..]).Split('/');
            string stem = parts[^1].Split('.')[0];
            IEnumerable<string> names = Enumerable
                .Range(1, Math.Min(parts.Length, mostFolders))
                .Select(count => string.Concat(parts[^count..^1].Select(folder => folder + '/')))
                .SelectMany(folders => (string[])[folders + stem, folders + parts[^1], folders.Replace('/', '.') + stem, '/' + folders + parts[^1]]);
            yield return (KeyOf(path), [.. names.Where(taken.Add).Select(name => PathKeys.Element(name))]);
        }
    }
}
