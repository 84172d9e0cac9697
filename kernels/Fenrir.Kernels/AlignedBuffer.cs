using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>Zeroed doubles that start on a cache line, since a vector that straddles two costs twice as much to load.</summary>
internal readonly struct AlignedBuffer
{
    private readonly double[] array;
    private readonly int offset;
    private readonly int length;

    public AlignedBuffer(int length)
    {
        array = GC.AllocateArray<double>(checked(length + 15), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) & 63) / sizeof(double);
        this.length = length;
    }

    public Span<double> Span
    {
        [MethodImpl(Jit.Inline)]
        get => new(array, offset, length);
    }
}
