using System.IO.Hashing;

namespace Selah.Workspace;

/// <summary>Holds one file for each project. Only files of Selah's own are ever removed, as the folder may be shared.</summary>
public static class CacheFolder
{
    private const string Pattern = "selah-*.cache*";

    // Linkers put a hash of the whole file, or the time of linking, into its headers.
    private const int HeaderBytes = 16 << 10;

    private static readonly TimeSpan KeptFor = TimeSpan.FromDays(30);

    /// <summary>Null if the user has no home folder.</summary>
    public static string? OfUser()
    {
        var home = Environment.GetFolderPath(
            OperatingSystem.IsWindows() ? Environment.SpecialFolder.LocalApplicationData : Environment.SpecialFolder.UserProfile
        );
        return Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is { Length: > 0 } chosen ? Path.Combine(chosen, "selah")
            : home == "" ? null
            : Path.Combine(home, OperatingSystem.IsWindows() ? "" : ".cache", "selah");
    }

    public static void Clear(string folder) => Remove(folder, DateTime.MaxValue);

    internal static void RemoveStale(string folder) => Remove(folder, DateTime.UtcNow - KeptFor);

    internal static string FileFor(string folder, UInt128 project) => Path.Combine(folder, $"selah-{project:x32}.cache");

    /// <summary>Differs between any two builds, whether native or made of assemblies, and not between two copies of one.</summary>
    internal static string BuildStamp() =>
        string.Join(
            ' ',
            Directory
                .EnumerateFiles(AppContext.BaseDirectory, "Selah.*.dll")
                .Order(StringComparer.Ordinal)
                .Append(Environment.ProcessPath)
                .OfType<string>()
                .Select(HashOf)
        );

    private static UInt128 HashOf(string path)
    {
        try
        {
            using var file = File.OpenHandle(path);
            Span<byte> header = stackalloc byte[HeaderBytes];
            return XxHash128.HashToUInt128(header[..RandomAccess.Read(file, header, 0)], RandomAccess.GetLength(file));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A binary may be executable and not readable.
            return (UInt128)File.GetLastWriteTimeUtc(path).Ticks;
        }
    }

    private static void Remove(string folder, DateTime writtenBefore)
    {
        try
        {
            foreach (var file in new DirectoryInfo(folder).EnumerateFiles(Pattern).Where(each => each.LastWriteTimeUtc < writtenBefore))
                file.Delete();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A cache that stays is still checked before it is used.
        }
    }
}
