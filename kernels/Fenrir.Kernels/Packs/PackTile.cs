namespace Fenrir.Kernels;

/// <summary>Nine packs in registers, which meet nine numbers of a table at a time.</summary>
internal unsafe struct PackTile<T>
    where T : unmanaged, IPack<T>
{
    private T p0,
        p1,
        p2,
        p3,
        p4,
        p5,
        p6,
        p7,
        p8;

    [MethodImpl(Jit.Inline)]
    public PackTile(T* source)
    {
        (p0, p1, p2) = (source[0], source[1], source[2]);
        (p3, p4, p5) = (source[3], source[4], source[5]);
        (p6, p7, p8) = (source[6], source[7], source[8]);
    }

    [MethodImpl(Jit.Inline)]
    public void Add(T weight, T* table, nint place)
    {
        p0 = T.Fma(weight, T.At(table, place), p0);
        p1 = T.Fma(weight, T.At(table, place + 1), p1);
        p2 = T.Fma(weight, T.At(table, place + 2), p2);
        p3 = T.Fma(weight, T.At(table, place + 3), p3);
        p4 = T.Fma(weight, T.At(table, place + 4), p4);
        p5 = T.Fma(weight, T.At(table, place + 5), p5);
        p6 = T.Fma(weight, T.At(table, place + 6), p6);
        p7 = T.Fma(weight, T.At(table, place + 7), p7);
        p8 = T.Fma(weight, T.At(table, place + 8), p8);
    }

    /// <summary>In three short chains, which the processor runs side by side.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly T Dot(T* table, nint place) =>
        T.Fma(p0, T.At(table, place), T.Fma(p1, T.At(table, place + 1), p2 * T.At(table, place + 2)))
        + T.Fma(p3, T.At(table, place + 3), T.Fma(p4, T.At(table, place + 4), p5 * T.At(table, place + 5)))
        + T.Fma(p6, T.At(table, place + 6), T.Fma(p7, T.At(table, place + 7), p8 * T.At(table, place + 8)));

    [MethodImpl(Jit.Inline)]
    public readonly void Store(T* target)
    {
        (target[0], target[1], target[2]) = (p0, p1, p2);
        (target[3], target[4], target[5]) = (p3, p4, p5);
        (target[6], target[7], target[8]) = (p6, p7, p8);
    }
}
