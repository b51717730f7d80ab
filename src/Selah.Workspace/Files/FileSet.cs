using System.IO.Enumeration;

namespace Selah.Workspace;

/// <summary>Files and folders, less those that are ignored. Of two entries that cover a file, the more specific decides.</summary>
/// <remarks>Every path is a <see cref="FileIdentity"/>.</remarks>
public sealed class FileSet(IReadOnlyList<string> included, IReadOnlyList<string> ignored)
{
    private static readonly EnumerationOptions WithoutLinks = new() { AttributesToSkip = FileAttributes.ReparsePoint, IgnoreInaccessible = false },
        WithLinks = new() { AttributesToSkip = 0 };

    private readonly HashSet<string> includedPaths = [.. included];
    private readonly HashSet<string> ignoredPaths = [.. ignored];

    public static FileSet Empty { get; } = new([], []);

    public bool IsEmpty => includedPaths.Count == 0;

    /// <summary>The files and folders that are included by name.</summary>
    public IReadOnlySet<string> Roots => includedPaths;

    public bool Contains(string path) => !IsEmpty && Verdict(path) == true;

    public bool Ignores(string path) => Verdict(path) == false;

    public static bool HasEnding(string path, IReadOnlyList<string> extensions) =>
        extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));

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

    /// <summary>The roots, and the folders and source files that the links below them lead to.</summary>
    internal string[] WithLinked(IReadOnlyList<string> extensions)
    {
        HashSet<string> roots = [.. includedPaths],
            entered = [];
        Stack<string> folders = new(includedPaths);
        while (folders.TryPop(out var folder))
        {
            if (!Directory.Exists(folder) || Ignores(folder) || Path.GetFileName(folder) == ".git" || !entered.Add(folder))
                continue;
            foreach (var entry in new DirectoryInfo(folder).EnumerateFileSystemInfos("*", WithLinks))
            {
                var path = entry.LinkTarget is null ? entry.FullName : FileIdentity.Of(entry.FullName);
                var isFolder = entry is DirectoryInfo;
                if (entry.LinkTarget is not null && !Ignores(path) && (isFolder || (Disk.IsFile(path) && HasEnding(entry.Name, extensions))))
                    roots.Add(path);
                if (isFolder)
                    folders.Push(path);
            }
        }
        return [.. roots];
    }

    /// <summary>Null if no entry covers the path.</summary>
    private bool? Verdict(string path)
    {
        var isIgnored = ignoredPaths.GetAlternateLookup<ReadOnlySpan<char>>();
        var isIncluded = includedPaths.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var prefix = path.AsSpan(); !prefix.IsEmpty; prefix = Path.GetDirectoryName(prefix))
        {
            if (isIgnored.Contains(prefix))
                return false;
            if (isIncluded.Contains(prefix))
                return true;
        }
        return null;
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
                else if (HasEnding(path, extensions))
                    files.Add(path);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{directory}: The folder cannot be read. {error.Message}");
        }
    }
}
