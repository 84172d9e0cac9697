namespace Fenrir.Kernels;

/// <summary>Which part of a product is known to be zero or unwanted.</summary>
internal enum ProductShape
{
    Full,

    /// <summary>B, the right factor, is zero below its diagonal.</summary>
    UpperRight,

    /// <summary>C is wanted only on and above its diagonal.</summary>
    UpperResult,

    /// <summary>As <see cref="UpperResult"/>, with B given as its transpose.</summary>
    UpperResultOfTranspose,
}

/// <summary>The matrix product, in blocks that keep a panel of B in the first-level cache.</summary>
internal static unsafe class BlockedProduct
{
    /// <summary>The size of a packed panel, which leaves room for A in a first-level cache.</summary>
    public const int PanelBytes = 30 * 1024;

    /// <summary>With <see cref="MostDepth"/>, a block of A takes at most 900 kB: a second-level cache.</summary>
    private const int BlockRows = 480;

    private const int MostDepth = 240;

    /// <summary>Copying a panel of B to lie together pays only when more rows than this will read it.</summary>
    private const int MostRowsUnpacked = 8 * ProductTile.Height;

    /// <summary>C = α A B, or C += α A B, where C is rows × columns and A is rows × depth.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Run<T>(
        int rows,
        int columns,
        int depth,
        double alpha,
        Strided a,
        double* b,
        nint bStride,
        double* c,
        nint cStride,
        bool add,
        ProductShape shape
    )
        where T : unmanaged, ILanes<T>
    {
        int width = ProductTile.Width<T>();
        int blockDepth = Math.Min(MostDepth, PanelBytes / sizeof(double) / width);
        double* buffer = stackalloc double[(PanelBytes / sizeof(double)) + AlignedBuffer.Slack];
        double* panel = (double*)AlignedBuffer.Align(buffer);
        for (int i = 0; i < rows; i += BlockRows)
        {
            // The first block runs even with no depth, since it is what clears C.
            for (int k = 0; k == 0 || k < depth; k += blockDepth)
            {
                for (int j = 0; j < columns; j += width)
                {
                    int across = Math.Min(width, columns - j);
                    int wantedRows = shape >= ProductShape.UpperResult ? Math.Min(rows, j + across) : rows;
                    int nonzeroDepth = shape == ProductShape.UpperRight ? Math.Min(depth, j + across) : depth;
                    int down = Math.Min(BlockRows, wantedRows - i);
                    int deep = Math.Min(blockDepth, nonzeroDepth - k);
                    if (down <= 0 || (deep <= 0 && k > 0))
                    {
                        continue;
                    }

                    double* source = b + (k * bStride) + j;
                    bool transposed = shape == ProductShape.UpperResultOfTranspose;
                    bool pack = transposed || (down > MostRowsUnpacked && bStride > width);
                    if (transposed)
                    {
                        Transposing.Copy(across, deep, b + (j * bStride) + k, bStride, panel, width);
                    }
                    else if (pack)
                    {
                        Copy<T>(deep, across, source, bStride, panel, width);
                    }

                    ProductTile.Panel<T>(
                        down,
                        across,
                        deep,
                        alpha,
                        a.From(i, k),
                        pack ? panel : source,
                        pack ? width : bStride,
                        c + (i * cStride) + j,
                        cStride,
                        add || k > 0
                    );
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Copy<T>(
        int rows,
        int columns,
        double* source,
        nint sourceStride,
        double* target,
        nint targetStride
    )
        where T : unmanaged, ILanes<T>
    {
        for (; rows > 0; rows--, source += sourceStride, target += targetStride)
        {
            for (int j = 0; j < columns; j += T.Count)
            {
                LaneMath.StoreUpTo(target + j, columns - j, LaneMath.LoadUpTo<T>(source + j, columns - j));
            }
        }
    }
}
