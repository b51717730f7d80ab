using Selah.Syntax;

namespace Selah.Workspace;

/// <summary>File access whose failures are <see cref="InputException"/>s.</summary>
public static class Disk
{
    private const int MaxMegabytes = 64;

    public static string FullPath(string path, string baseDirectory) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(path.Replace('\\', Path.DirectorySeparatorChar), baseDirectory));

    /// <summary>With forward slashes on every system, as reports and baselines have it.</summary>
    public static string RelativePath(string path, string baseDirectory) =>
        (
            path.Length > baseDirectory.Length
            && path[baseDirectory.Length] == Path.DirectorySeparatorChar
            && path.StartsWith(baseDirectory, StringComparison.Ordinal)
                ? path[(baseDirectory.Length + 1)..]
                : Path.GetRelativePath(baseDirectory, path)
        ).Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Unlike <see cref="File.Exists"/>, false for a link that leads nowhere.</summary>
    public static bool IsFile(string path) =>
        new FileInfo(path) is { Exists: true } file
        && (!file.Attributes.HasFlag(FileAttributes.ReparsePoint) || new FileInfo(FileIdentity.Of(path)) is { Exists: true, LinkTarget: null });

    public static bool Exists(string path) => Directory.Exists(path) || IsFile(path);

    public static byte[] Read(string path) => ReadStart(path, long.MaxValue);

    internal static byte[] ReadStart(string path, long limit)
    {
        try
        {
            using var handle = File.OpenHandle(path);
            var length = Math.Min(RandomAccess.GetLength(handle), limit);
            if (length > MaxMegabytes << 20)
                throw new InputException($"{path}: The file is larger than the limit of {MaxMegabytes} MB.");
            var (bytes, filled) = (GC.AllocateUninitializedArray<byte>((int)length), 0);
            while (filled < bytes.Length && RandomAccess.Read(handle, bytes.AsSpan(filled), filled) is > 0 and var count)
                filled += count;
            return filled == bytes.Length ? bytes : bytes[..filled];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new InputException($"{path}: The file cannot be read. {error.Message}");
        }
    }

    public static SourceFile ReadSource(string path) =>
        Read(path) switch
        {
            [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [(byte)'<', 0, (byte)'?', 0, ..] or [0, (byte)'<', 0, (byte)'?', ..] => throw new InputException(
                $"{path}: The file is UTF-16, which PHP cannot run. Save it as UTF-8."
            ),
            var bytes => new SourceFile(path, bytes),
        };

    /// <summary>A reader sees the old content or the new, never a part.</summary>
    public static void WriteAtomically(string path, string text) => WriteAtomically(path, System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>A file keeps its mode, and a link stays a link.</summary>
    public static void WriteAtomically(string path, byte[] bytes)
    {
        path = FileIdentity.Of(Path.GetFullPath(path));
        var temporary = $"{path}.{Random.Shared.NextInt64():x}.tmp";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            using (var file = new FileStream(temporary, FileMode.CreateNew))
                file.Write(bytes);
            if (!OperatingSystem.IsWindows() && File.Exists(path))
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(path));
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
            throw new InputException($"{path}: The file cannot be written. {error.Message}");
        }
    }
}
