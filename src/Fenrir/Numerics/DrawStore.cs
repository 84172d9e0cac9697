using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>The same number of floats for each draw: in memory within a budget, and past it in a mapped temporary file.</summary>
internal sealed unsafe partial class DrawStore
{
    public const int DefaultBudgetMegabytes = 1024;

    /// <summary>Far more than any fit that finishes in days.</summary>
    private const double MostBytes = 256.0 * (1 << 30);

    private const int ChunkFloats = 1 << 26;
    private const int ResidentFloats = 1 << 23;

    private readonly float[][] chunks = [];
    private readonly int drawsInChunk;
    private readonly MemoryMappedViewAccessor? view;
    private readonly float* mapped;
    private long touched;

    public DrawStore(int draws, long width, long budgetBytes)
    {
        double bytes = 4.0 * draws * width;
        CheckRoom(bytes, width, inFile: bytes > budgetBytes);
        Draws = draws;
        Width = (int)width;
        if (bytes > budgetBytes)
        {
            view = MapTemporaryFile((long)bytes);
            mapped = (float*)view.SafeMemoryMappedViewHandle.DangerousGetHandle();
            return;
        }

        BytesInMemory = (long)bytes;
        drawsInChunk = (int)Math.Max(1, ChunkFloats / Math.Max(1, width));
        chunks = new float[(draws + drawsInChunk - 1) / drawsInChunk][];
        for (int i = 0; i < chunks.Length; i++)
        {
            chunks[i] = GC.AllocateUninitializedArray<float>(
                Math.Min(drawsInChunk, draws - (i * drawsInChunk)) * Width,
                pinned: true
            );

            // Faulting in small pages one by one costs as much as making the draws.
            Advise((float*)Marshal.UnsafeAddrOfPinnedArrayElement(chunks[i], 0), chunks[i].Length, Advice.HugePages);
        }
    }

    private enum Advice
    {
        DropPages = 4,
        HugePages = 14,
    }

    public int Draws { get; }

    public int Width { get; }

    public long BytesInMemory { get; }

    /// <summary>One draw. The span is valid while the store is reachable.</summary>
    public Span<float> this[int draw]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)draw, (uint)Draws, nameof(draw));
            Touch(Width);
            return new(Start(draw), Width);
        }
    }

    /// <summary>Refuses draws that cannot be held.</summary>
    public static void CheckRoom(double bytes, long width, bool inFile)
    {
        double room =
            width > 2_000_000_000 ? 0
            : inFile ? Math.Min(MostBytes, FreeDiskBytes())
            : Math.Min(MostBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);
        if (bytes > room)
        {
            throw new InputException(words =>
                $"The draws would take {Gigabytes(bytes)}, and {(room == MostBytes ? "the limit is" : inFile ? "the temporary folder has" : "the machine has")} {Gigabytes(room)}. "
                + $"Ask for fewer draws ({words(Setting.Draws)}), categories ({words(Setting.Top)}) "
                + $"or times (no {words(Setting.EveryStep)}), "
                + $"or change how much stays in memory ({words(Setting.MemoryMegabytes)})."
            );
        }
    }

    public static string Gigabytes(double bytes) => $"{Wording.Show(bytes / (1 << 30), "N1")} GB";

    /// <summary>Adds weight × a run of each draw's floats to the rows of a target that has a column for each draw.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(int offset, double weight, bool add, MatrixSpan target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)(uint)offset + target.Rows, Width, nameof(offset));
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, Draws, nameof(target));
        float** sources = stackalloc float*[Transposing.Batch];
        for (int first = 0; first < Draws; first += Transposing.Batch)
        {
            int count = Math.Min(Transposing.Batch, Draws - first);
            for (int i = 0; i < count; i++)
            {
                sources[i] = Start(first + i) + offset;
            }

            Transposing.Gather(sources, weight, add, target.Block(0, first, target.Rows, count));
        }

        Touch((long)Draws * target.Rows);
        GC.KeepAlive(this);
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

    private static MemoryMappedViewAccessor MapTemporaryFile(long bytes)
    {
        // Reserving the space turns a full disk into an exception here, instead of a fault at a later write.
        string path = Path.Combine(Path.GetTempPath(), $"fenrir-{Path.GetRandomFileName()}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
            PreallocationSize = bytes,
        };
        using var map = MemoryMappedFile.CreateFromFile(
            new FileStream(path, options),
            null,
            bytes,
            MemoryMappedFileAccess.ReadWrite,
            HandleInheritability.None,
            leaveOpen: false
        );

        // The collector cannot see the disk that the maps of earlier fits hold, so it is asked to look.
        GC.Collect();
        return map.CreateViewAccessor();
    }

    private static void Advise(float* start, long length, Advice advice)
    {
        if (OperatingSystem.IsLinux() && length >= 1 << 19)
        {
            // Only a hint, so its failure changes nothing.
            nint page = Environment.SystemPageSize;
            nint first = ((nint)start + page - 1) & -page;
            _ = Madvise(first, (nuint)((nint)(start + length) - first) & (nuint)(-page), (int)advice);
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint address, nuint length, int advice);

    [MethodImpl(Jit.Inline)]
    private float* Start(int draw) =>
        view is not null
            ? mapped + ((long)draw * Width)
            : (float*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(chunks[draw / drawsInChunk]))
                + ((long)(draw % drawsInChunk) * Width);

    /// <summary>Hands a file's pages back to the system now and then, so that they do not count against the process.</summary>
    private void Touch(long floats)
    {
        if (
            view is not null
            && Interlocked.Add(ref touched, floats) > ResidentFloats
            && Interlocked.Exchange(ref touched, 0) > ResidentFloats
        )
        {
            Advise(mapped, (long)Draws * Width, Advice.DropPages);
        }
    }
}
