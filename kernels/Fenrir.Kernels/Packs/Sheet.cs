namespace Fenrir.Kernels;

/// <summary>Zeroed rows of packs or numbers that never move, so that kernels can hold pointers to them.</summary>
internal sealed unsafe class Sheet<T>
    where T : unmanaged
{
    /// <summary>Kernels that work in tiles may read this far past the last row.</summary>
    private const int Overrun = 16;

    private readonly AlignedBuffer buffer;

    public Sheet(int rows, int length)
    {
        // An odd stride keeps the rows out of each other's places in the cache.
        Stride = length | 1;
        Rows = rows;
        Length = length;
        buffer = new AlignedBuffer(checked((int)((((long)rows * Stride) + Overrun) * sizeof(T) / sizeof(double))));
        First = (T*)Unsafe.AsPointer(ref buffer.Span[0]);
    }

    public Sheet(int length)
        : this(1, length) { }

    public int Rows { get; }

    public int Length { get; }

    public int Stride { get; }

    public T* First { get; }

    public T* this[int row]
    {
        [MethodImpl(Jit.Inline)]
        get => First + ((nint)row * Stride);
    }

    public Span<T> Row(int row) => new(this[row], Length);

    public void Clear() => buffer.Span.Clear();
}
