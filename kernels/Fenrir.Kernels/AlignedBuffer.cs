using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>
/// Zeroed doubles that start on a cache line, since a vector that straddles two costs twice as much to load.
/// </summary>
internal readonly struct AlignedBuffer
{
    /// <summary>The doubles in a cache line: what a stack buffer needs to spare for <see cref="Align"/>.</summary>
    public const int Slack = LineBytes / sizeof(double);

    private const int LineBytes = 64;

    private readonly double[] array;
    private readonly int offset;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        // With a line to spare at the end too, no other thread's memory shares one with the buffer.
        array = GC.AllocateArray<double>(checked(length + (2 * Slack) - 1), pinned: true);
        nint bytesToLine = -Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & (LineBytes - 1);
        offset = (int)bytesToLine / sizeof(double);
        this.length = length;
    }

    public Span<double> Span
    {
        [MethodImpl(Jit.Inline)]
        get => new(array, offset, length);
    }

    /// <summary>The first place in a buffer that starts a cache line.</summary>
    [MethodImpl(Jit.Inline)]
    public static unsafe double* Align(double* buffer) => (double*)(((nint)buffer + (LineBytes - 1)) & -LineBytes);
}
