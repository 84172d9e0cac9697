namespace Fenrir;

/// <summary>Joins successive steps (G, W) into one.</summary>
internal static class Folding
{
    /// <summary>The Q × Q matrices of scratch that <see cref="Repeat"/> needs.</summary>
    public const int ScratchMatrices = 4;

    /// <summary>Appends a step to (g, w). The scratch holds two matrices.</summary>
    public static void Append(
        int size,
        ReadOnlySpan<double> nextG,
        ReadOnlySpan<double> nextW,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    )
    {
        SmallMatrix.Propagate(size, nextG, w, nextW, scratch[(size * size)..], scratch);
        scratch.Slice(size * size, size * size).CopyTo(w);
        SmallMatrix.Multiply(size, nextG, g, scratch);
        scratch[..(size * size)].CopyTo(g);
    }

    /// <summary>One step taken many times, by doubling.</summary>
    public static void Repeat(
        int size,
        ReadOnlySpan<double> stepG,
        ReadOnlySpan<double> stepW,
        long times,
        Span<double> g,
        Span<double> w,
        Span<double> scratch
    )
    {
        int square = size * size;
        Span<double> doubledG = scratch[..square];
        Span<double> doubledW = scratch.Slice(square, square);
        stepG.CopyTo(doubledG);
        stepW.CopyTo(doubledW);
        SmallMatrix.Identity(size, g);
        w.Clear();
        for (; times > 0; times >>= 1)
        {
            if ((times & 1) == 1)
            {
                Append(size, doubledG, doubledW, g, w, scratch[(2 * square)..]);
            }

            Append(size, doubledG, doubledW, doubledG, doubledW, scratch[(2 * square)..]);
        }
    }
}
