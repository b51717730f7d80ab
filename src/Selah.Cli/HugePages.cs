using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Selah.Cli;

/// <summary>
/// Asks Linux to back the collector's heap with 2 MB pages, which spares most page faults and TLB misses. The runtime has no setting
/// for this short of reserved huge pages. It commits its heap in steps too small for one, so the range is opened here in advance.
/// </summary>
internal static partial class HugePages
{
    private const int ReadAndWrite = 3, AdviseHugePages = 14, AdviseDump = 17;
    private const long PageBytes = 2 << 20, MostBytes = 2L << 30;

    /// <summary>To be called at the start, while the heap lies at the low end of the range that the runtime has reserved. A refusal does no harm.</summary>
    public static void Request()
    {
        if (!OperatingSystem.IsLinux() || GC.GetConfigurationVariables().GetValueOrDefault("GCRegionRange") is not long reserved) return;
        var young = new object();
        var start = (nint)((Unsafe.As<object, nint>(ref young) + PageBytes) & -PageBytes);
        var length = (nint)(Math.Min(reserved / 4, MostBytes) & -PageBytes);
        // A huge page needs a stretch that is alike throughout, so the range gets all the marks that committing would give it.
        if (length > 0 && madvise(start, length, AdviseHugePages) == 0 && mprotect(start, length, ReadAndWrite) == 0) _ = madvise(start, length, AdviseDump);
    }

    [LibraryImport("libc")]
    private static partial int madvise(nint start, nint length, int advice);

    [LibraryImport("libc")]
    private static partial int mprotect(nint start, nint length, int protection);
}
