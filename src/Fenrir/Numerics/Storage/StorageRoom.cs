namespace Fenrir;

/// <summary>Refuses draws that cannot be held, before any work is spent on them.</summary>
internal static class StorageRoom
{
    /// <summary>Far more than any fit that finishes in days.</summary>
    private const double MostBytes = 256.0 * (1 << 30);

    /// <summary>One draw must fit in a span.</summary>
    private const long MostWidth = 2_000_000_000;

    public static double MachineBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void Require(double bytes, long width, bool inFile)
    {
        if (inFile && !Directory.Exists(Path.GetTempPath()))
        {
            throw StorageCodes.NoTemporaryFolder.Refuse(
                $"The draws need a file in the temporary folder, and there is no folder {Path.GetTempPath()}.",
                words =>
                    $"Create it, name another in {(OperatingSystem.IsWindows() ? "TMP" : "TMPDIR")}, "
                    + $"or keep more draws in memory ({words(Setting.MemoryMegabytes)})."
            );
        }

        if (inFile && bytes <= MostBytes && bytes > FreeDiskBytes())
        {
            // A last resort: fits that were dropped but not disposed of hold their files until they are collected.
            GC.Collect();
            GC.WaitForPendingFinalizers();
        }

        (double room, string holder) = inFile
            ? (FreeDiskBytes(), "the temporary folder has")
            : (MachineBytes, "the machine has");
        if (room > MostBytes || width > MostWidth)
        {
            (room, holder) = (MostBytes, "the limit is");
        }

        if (bytes > room || width > MostWidth)
        {
            throw new InputException(words =>
                $"The draws would take {Wording.Gigabytes(bytes)}, and {holder} {Wording.Gigabytes(room)}. "
                + $"Ask for fewer draws ({words(Setting.Draws)}), categories ({words(Setting.Top)}) or times "
                + $"(no {words(Setting.EveryStep)}), or change how much stays in memory "
                + $"({words(Setting.MemoryMegabytes)})."
            );
        }
    }

    private static double FreeDiskBytes()
    {
        try
        {
            return new DriveInfo(Path.GetTempPath()).AvailableFreeSpace;
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            // Creating the file reports the cause.
            return double.PositiveInfinity;
        }
    }
}
