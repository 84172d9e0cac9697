using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>Hints to Linux about large buffers. Elsewhere they do nothing.</summary>
internal static unsafe partial class PageAdvice
{
    // The values of MADV_DONTNEED and MADV_HUGEPAGE.
    private const int DontNeed = 4;
    private const int HugePage = 14;

    /// <summary>The floats in one huge page.</summary>
    private const int LeastLength = 1 << 19;

    /// <summary>Faulting in small pages one by one costs as much as making the draws.</summary>
    public static void UseHugePages(float* start, long length) => Advise(start, length, HugePage);

    /// <summary>Only for a mapped file, which keeps the contents.</summary>
    public static void Drop(float* start, long length) => Advise(start, length, DontNeed);

    private static void Advise(float* start, long length, int advice)
    {
        if (OperatingSystem.IsLinux() && length >= LeastLength)
        {
            nint page = Environment.SystemPageSize;
            nint firstPage = ((nint)start + page - 1) & -page;
            nint wholePages = ((nint)(start + length) - firstPage) & -page;

            // Only a hint, so its failure changes nothing.
            _ = Madvise(firstPage, (nuint)wholePages, advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint address, nuint length, int advice);
}
