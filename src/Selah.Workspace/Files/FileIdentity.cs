namespace Selah.Workspace;

/// <summary>What <see cref="FileIdentity"/> asks of a file system.</summary>
public interface IFileNames
{
    bool Exists(string path);

    /// <summary>Null unless the path is a link.</summary>
    string? LinkTarget(string path);

    IEnumerable<string> NamesIn(string folder);
}

/// <summary>
/// The one path by which a file is known: absolute, with links resolved, in the letter case that the file system has stored, and with a
/// capital drive letter. Every path from outside (an argument, the configuration, a baseline, an editor) is brought to this form on entry,
/// so that inside a run two paths name the same file exactly if they are equal strings.
/// </summary>
public static class FileIdentity
{
    private const int MaxLinks = 40;
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    public static string Of(string path, string baseDirectory) => Of(Disk.FullPath(path, baseDirectory));

    /// <summary>The part of the path that does not exist is kept as it is written.</summary>
    public static string Of(string fullPath) => Of(fullPath, new RealNames());

    public static string Of(string fullPath, IFileNames files)
    {
        var links = 0;
        return Follow("", fullPath);

        string Follow(string from, string path)
        {
            var root = Path.GetPathRoot(path) ?? "";
            var reached = root is [_, ':', ..] ? root.ToUpperInvariant() : root == "" ? from : root;
            foreach (var name in path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries).Where(name => name != "."))
            {
                var next = name == ".." ? Path.GetDirectoryName(reached) ?? reached : Path.Join(reached, StoredName(reached, name, files));
                reached = files.LinkTarget(next) is { } target && ++links <= MaxLinks ? Follow(reached, target) : next;
            }
            return reached;
        }
    }

    /// <summary>Whether an identity is that of the folder, or lies below it.</summary>
    public static bool IsWithin(string path, string folder) =>
        path.StartsWith(folder, StringComparison.Ordinal)
        && (path.Length == folder.Length || Path.EndsInDirectorySeparator(folder) || path[folder.Length] == Path.DirectorySeparatorChar);

    // Folding is a property of a folder, not of a system, so the folder is asked. It is listed only if another spelling is found too.
    private static string StoredName(string folder, string name, IFileNames files)
    {
        var other = name.ToUpperInvariant() is var upper && upper != name ? upper : name.ToLowerInvariant();
        if (other == name || !files.Exists(Path.Join(folder, other)) || !files.Exists(Path.Join(folder, name)))
            return name;
        string[] alike = [.. files.NamesIn(folder).Where(each => each.Equals(name, StringComparison.OrdinalIgnoreCase))];
        return alike is [var only] ? only : name;
    }

    private sealed class RealNames : IFileNames
    {
        public bool Exists(string path) => Path.Exists(path);

        public string? LinkTarget(string path) => Tolerating(() => new FileInfo(path).LinkTarget);

        public IEnumerable<string> NamesIn(string folder) =>
            (Tolerating(() => Directory.GetFileSystemEntries(folder)) ?? []).Select(path => Path.GetFileName(path));

        // Whoever opens the file reports what is wrong with it.
        private static T? Tolerating<T>(Func<T?> ask)
            where T : class
        {
            try
            {
                return ask();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                return null;
            }
        }
    }
}
