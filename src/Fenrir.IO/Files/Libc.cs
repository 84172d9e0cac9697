using System.Runtime.InteropServices;

namespace Fenrir.IO;

/// <summary>What .NET has no call for: the group of a file, and a path without its symbolic links.</summary>
internal static partial class Libc
{
    // From statx(2), whose record is the same on every processor.
    private const int WorkingFolder = -100;
    private const uint GroupWanted = 0x10;
    private const int RecordWords = 64;
    private const int GroupWord = 6;

    private const uint SameOwner = uint.MaxValue;

    /// <summary>Null anywhere but on Linux.</summary>
    public static uint? GroupOf(string path)
    {
        Span<uint> record = stackalloc uint[RecordWords];
        return OperatingSystem.IsLinux() && Statx(WorkingFolder, Path.GetFullPath(path), 0, GroupWanted, record) == 0
            ? record[GroupWord]
            : null;
    }

    /// <summary>Does nothing if the user is not in that group.</summary>
    public static void TrySetGroup(string path, uint group) => _ = Chown(Path.GetFullPath(path), SameOwner, group);

    /// <summary>The full path of the file that opening a path would reach.</summary>
    public static string RealPath(string path)
    {
        var file = new FileInfo(path);
        string? real = OperatingSystem.IsWindows()
            ? (file.Exists ? file.ResolveLinkTarget(returnFinalTarget: true)?.FullName : null)
            : Realpath(file.FullName, buffer: 0);
        return real ?? file.FullName;
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Statx(int folder, string path, int flags, uint wanted, Span<uint> record);

    [LibraryImport("libc", EntryPoint = "chown", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Chown(string path, uint owner, uint group);

    // With no buffer it allocates the result, which the marshaller frees.
    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial string? Realpath(string path, nint buffer);
}
