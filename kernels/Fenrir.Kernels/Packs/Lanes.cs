namespace Fenrir.Kernels;

/// <summary>Moves one block of lanes to or from a row of doubles, which must have room for the whole of it.</summary>
internal static unsafe class Lanes<T>
    where T : unmanaged, IPack<T>
{
    [MethodImpl(Jit.Inline)]
    public static T Read(ReadOnlySpan<double> row, int block)
    {
        fixed (double* first = row.Slice(block * T.Count, T.Count))
        {
            return T.Load(first);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Write(T pack, Span<double> row, int block)
    {
        fixed (double* first = row.Slice(block * T.Count, T.Count))
        {
            T.Store(first, pack);
        }
    }
}
