using System.Runtime.InteropServices;

namespace Fenrir;

/// <summary>
/// The same number of floats for each draw: in memory within a budget, and past it in a mapped temporary file.
/// </summary>
internal sealed unsafe class DrawStore : IDisposable
{
    /// <summary>256 MB: well under the largest array.</summary>
    private const int ChunkFloats = 1 << 26;

    private readonly int drawsInChunk;
    private readonly MappedFloats? file;

    /// <summary>Null once disposed, and empty beside a file.</summary>
    private volatile float[][]? chunks = [];

    /// <param name="draws">The number of draws.</param>
    /// <param name="width">The floats in each.</param>
    /// <param name="budgetBytes">The most that may be held in memory.</param>
    /// <param name="isReadInOrder">
    /// Such a store gains little from huge pages, which a virtual machine may have to fetch back from its host.
    /// </param>
    public DrawStore(int draws, long width, long budgetBytes, bool isReadInOrder = false)
    {
        double bytes = (double)sizeof(float) * draws * width;
        bool inFile = bytes > budgetBytes;
        StorageRoom.Require(bytes, width, inFile);
        Draws = draws;
        Width = (int)width;
        if (inFile)
        {
            file = new MappedFloats(draws * width);
            return;
        }

        BytesInMemory = (long)bytes;
        drawsInChunk = (int)Math.Max(1, ChunkFloats / Math.Max(1, width));
        chunks = new float[(draws + drawsInChunk - 1) / drawsInChunk][];
        for (int i = 0; i < chunks.Length; i++)
        {
            int drawsHere = Math.Min(drawsInChunk, draws - (i * drawsInChunk));
            chunks[i] = GC.AllocateUninitializedArray<float>(drawsHere * Width, pinned: true);
            if (!isReadInOrder)
            {
                PageAdvice.UseHugePages(FirstOf(chunks[i]), chunks[i].Length);
            }
        }
    }

    /// <summary>
    /// A quarter of what the process may use leaves room for the workspaces, and for a merge, which holds its draws
    /// twice.
    /// </summary>
    public static int DefaultBudgetMegabytes => (int)Math.Min(1024, StorageRoom.MachineBytes / 4 / (1 << 20));

    public int Draws { get; }

    public int Width { get; }

    public long BytesInMemory { get; }

    private float[][] Chunks =>
        chunks
        ?? throw new ObjectDisposedException(
            null,
            "These draws were disposed of. Dispose of a fit or a prediction only after the last use of its results."
        );

    /// <summary>The room for one draw, for whoever fills the store before anyone else can see it.</summary>
    public Span<float> RoomFor(int draw)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)draw, (uint)Draws, nameof(draw));
        float[][] held = Chunks;
        file?.Touch(Width);
        return file is null
            ? held[draw / drawsInChunk].AsSpan(draw % drawsInChunk * Width, Width)
            : new Span<float>(StartOf(held, draw), Width);
    }

    /// <summary>Makes a store and fills it, and gives its room back at once if that fails or is cancelled.</summary>
    public static DrawStore Filled(int draws, long width, long budgetBytes, Action<DrawStore> fill)
    {
        var store = new DrawStore(draws, width, budgetBytes);
        try
        {
            fill(store);
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>
    /// One draw, which stays valid until the lease ends even if another thread disposes of the store.
    /// </summary>
    public DrawLease Read(int draw) => new(RoomFor(draw), file);

    /// <summary>
    /// Adds weight × a run of each draw's floats to the rows of a target that has a column for each draw.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(int offset, double weight, bool add, MatrixSpan target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)(uint)offset + target.Rows, Width, nameof(offset));
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, Draws, nameof(target));
        float** sources = stackalloc float*[Transposing.Batch];
        float[][] held = Chunks;
        using var lease = new DrawLease(default, file);
        for (int first = 0; first < Draws; first += Transposing.Batch)
        {
            int count = Math.Min(Transposing.Batch, Draws - first);
            for (int i = 0; i < count; i++)
            {
                sources[i] = StartOf(held, first + i) + offset;

                // This is the next batch's run, but for the end of a chunk, where a wrong hint does no harm.
                Transposing.Prefetch(sources[i] + ((long)Transposing.Batch * Width), target.Rows);
            }

            Transposing.Gather(sources, weight, add, target.Block(0, first, target.Rows, count));
        }

        file?.Touch((long)Draws * target.Rows);
        GC.KeepAlive(held);
    }

    public void Dispose()
    {
        chunks = null;
        file?.Dispose();
    }

    [MethodImpl(Jit.Inline)]
    private static float* FirstOf(float[] pinned) =>
        (float*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(pinned));

    [MethodImpl(Jit.Inline)]
    private float* StartOf(float[][] held, int draw) =>
        file is null
            ? FirstOf(held[draw / drawsInChunk]) + ((long)(draw % drawsInChunk) * Width)
            : file.First + ((long)draw * Width);
}
