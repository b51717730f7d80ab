using System.IO.Enumeration;

namespace Selah.Workspace;

/// <summary>Files and folders, less those that are ignored. Of two entries that cover a file, the more specific decides.</summary>
public sealed class FileSet(IReadOnlyList<string> included, IReadOnlyList<string> ignored)
{
    private static readonly EnumerationOptions WithoutLinks = new() { AttributesToSkip = FileAttributes.ReparsePoint, IgnoreInaccessible = false };

    private readonly HashSet<string> includedPaths = [.. included];
    private readonly HashSet<string> ignoredPaths = [.. ignored];

    public static FileSet Empty { get; } = new([], []);

    public bool IsEmpty => includedPaths.Count == 0;

    public bool Contains(string path)
    {
        if (IsEmpty)
            return false;
        var isIgnored = ignoredPaths.GetAlternateLookup<ReadOnlySpan<char>>();
        var isIncluded = includedPaths.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var prefix = path.AsSpan(); !prefix.IsEmpty; prefix = Path.GetDirectoryName(prefix))
        {
            if (isIgnored.Contains(prefix))
                return false;
            if (isIncluded.Contains(prefix))
                return true;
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
            if (Directory.Exists(path))
                Collect(path, extensions, files);
            else
                files.Add(path);
        }
        return [.. files.Order(StringComparer.Ordinal)];
    }

    private void Collect(string directory, IReadOnlyList<string> extensions, HashSet<string> files)
    {
        try
        {
            // Unlike FileSystemInfo, this learns what an entry is from the listing, without a system call for each.
            var entries = new FileSystemEnumerable<(string Path, bool IsFolder)>(
                directory,
                static (ref entry) => (entry.ToFullPath(), entry.IsDirectory),
                WithoutLinks
            );
            foreach (var (path, isFolder) in entries)
            {
                if (ignoredPaths.Contains(path) || Path.GetFileName(path.AsSpan()) is ".git")
                    continue;
                if (isFolder)
                    Collect(path, extensions, files);
                else if (extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase)))
                    files.Add(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{directory}: The folder cannot be read. {error.Message}");
        }
    }
}
