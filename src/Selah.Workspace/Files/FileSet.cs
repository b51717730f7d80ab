namespace Selah.Workspace;

/// <summary>Files and folders, less those that are ignored. Of two entries that cover a file, the more specific decides.</summary>
public sealed class FileSet(IReadOnlyList<string> included, IReadOnlyList<string> ignored)
{
    private readonly HashSet<string> includedPaths = [.. included];
    private readonly HashSet<string> ignoredPaths = [.. ignored];

    public static FileSet Empty { get; } = new([], []);

    public bool IsEmpty => includedPaths.Count == 0;

    public bool Contains(string path)
    {
        if (IsEmpty) return false;
        var isIgnored = ignoredPaths.GetAlternateLookup<ReadOnlySpan<char>>();
        var isIncluded = includedPaths.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var prefix = path.AsSpan(); !prefix.IsEmpty; prefix = Path.GetDirectoryName(prefix))
        {
            if (isIgnored.Contains(prefix)) return false;
            if (isIncluded.Contains(prefix)) return true;
        }
        return false;
    }

    /// <summary>Other paths, with the same things ignored.</summary>
    public FileSet Retargeted(IReadOnlyList<string> paths) => new(paths, [.. ignoredPaths.Except(paths)]);

    /// <summary>Sorted. A file that is named counts whatever its ending. Symbolic links inside a folder are not followed.</summary>
    public IReadOnlyList<string> List(IReadOnlyList<string> extensions)
    {
        HashSet<string> files = [];
        foreach (var path in includedPaths.Except(ignoredPaths))
        {
            if (Directory.Exists(path)) Collect(new DirectoryInfo(path), extensions, files);
            else files.Add(path);
        }
        return [.. files.Order(StringComparer.Ordinal)];
    }

    private void Collect(DirectoryInfo directory, IReadOnlyList<string> extensions, HashSet<string> files)
    {
        try
        {
            foreach (var entry in directory.EnumerateFileSystemInfos())
            {
                if (ignoredPaths.Contains(entry.FullName) || entry.Name == ".git" || entry.Attributes.HasFlag(FileAttributes.ReparsePoint)) continue;
                if (entry is DirectoryInfo child) Collect(child, extensions, files);
                else if (extensions.Any(extension => entry.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase))) files.Add(entry.FullName);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{directory.FullName}: The folder cannot be read. {error.Message}");
        }
    }
}
