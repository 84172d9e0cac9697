namespace Fenrir.Kernels;

/// <summary>B ← L⁻¹ B for a lower triangle L. Strides turn both solves with an upper triangle into this one.</summary>
internal static unsafe class TriangularSolve
{
    private const int Height = ProductTile.Height;

    /// <summary>The rows of the widest tile that fill <see cref="BlockedProduct.PanelBytes"/>.</summary>
    private const int BlockRows = 120;

    /// <summary>Up to three bands, too few rows read the solved ones to repay packing them.</summary>
    private const int LargestUnpacked = 3 * Height;

    /// <summary>Goes down L in blocks, and down each block in bands of six rows, for a panel of B at a time.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Run<T>(int size, int columns, Strided lower, double* b, nint stride)
        where T : unmanaged, ILanes<T>
    {
        int width = ProductTile.Width<T>();
        double* buffer = stackalloc double[(BlockedProduct.PanelBytes / sizeof(double)) + AlignedBuffer.Slack];
        double* solved = (double*)AlignedBuffer.Align(buffer);
        double* triangles = stackalloc double[BlockRows * Height];
        for (int k = 0; k < size; k += BlockRows)
        {
            int deep = Math.Min(BlockRows, size - k);
            for (int i = 0; i < deep; i += Height)
            {
                PackTriangle(Math.Min(Height, deep - i), lower.From(k + i, k + i), triangles + (i * Height));
            }

            if (size <= LargestUnpacked)
            {
                SolveSmall<T>(size, columns, lower, triangles, b, stride);
                return;
            }

            for (int j = 0; j < columns; j += width)
            {
                int across = Math.Min(width, columns - j);
                double* block = b + (k * stride) + j;
                for (int i = 0; i < deep; i += Height)
                {
                    int rows = Math.Min(Height, deep - i);
                    double* band = block + (i * stride);
                    if (i > 0)
                    {
                        Subtract<T>(rows, across, i, lower.From(k + i, k), solved, width, band, stride);
                    }

                    Substitute<T>(rows, across, triangles + (i * Height), band, stride);
                    BlockedProduct.Copy<T>(rows, across, band, stride, solved + (i * width), width);
                }

                int rowsBelow = size - k - deep;
                double* below = block + (deep * stride);
                Subtract<T>(rowsBelow, across, deep, lower.From(k + deep, k), solved, width, below, stride);
            }
        }
    }

    /// <summary>Copies a diagonal block, with the diagonal inverted and the rest negated and divided by it.</summary>
    [MethodImpl(Jit.Hot)]
    public static void PackTriangle(int rows, Strided lower, double* triangle)
    {
        for (int i = 0; i < rows; i++, triangle += Height)
        {
            double inverse = 1 / lower[i, i];
            for (int j = 0; j < i; j++)
            {
                triangle[j] = -inverse * lower[i, j];
            }

            triangle[i] = inverse;
        }
    }

    /// <summary>
    /// Forward substitution on up to six rows, held in registers. With the triangle l of <see cref="PackTriangle"/>,
    /// row i is x_i = l_ii b_i + Σ l_ij x_j over j &lt; i.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Substitute<T>(int rows, int columns, double* triangle, double* b, nint stride)
        where T : unmanaged, ILanes<T>
    {
        for (; columns > 0; columns -= T.Count, b += T.Count)
        {
            double* row = b;
            T x0 = LaneMath.LoadUpTo<T>(row, columns) * Entry<T>(triangle, 0, 0);
            LaneMath.StoreUpTo(row, columns, x0);
            if (rows == 1)
            {
                continue;
            }

            row += stride;
            T x1 = LaneMath.LoadUpTo<T>(row, columns) * Entry<T>(triangle, 1, 1);
            x1 = T.Fma(Entry<T>(triangle, 1, 0), x0, x1);
            LaneMath.StoreUpTo(row, columns, x1);
            if (rows == 2)
            {
                continue;
            }

            row += stride;
            T x2 = LaneMath.LoadUpTo<T>(row, columns) * Entry<T>(triangle, 2, 2);
            x2 = T.Fma(Entry<T>(triangle, 2, 0), x0, x2);
            x2 = T.Fma(Entry<T>(triangle, 2, 1), x1, x2);
            LaneMath.StoreUpTo(row, columns, x2);
            if (rows == 3)
            {
                continue;
            }

            row += stride;
            T x3 = LaneMath.LoadUpTo<T>(row, columns) * Entry<T>(triangle, 3, 3);
            x3 = T.Fma(Entry<T>(triangle, 3, 0), x0, x3);
            x3 = T.Fma(Entry<T>(triangle, 3, 1), x1, x3);
            x3 = T.Fma(Entry<T>(triangle, 3, 2), x2, x3);
            LaneMath.StoreUpTo(row, columns, x3);
            if (rows == 4)
            {
                continue;
            }

            row += stride;
            T x4 = LaneMath.LoadUpTo<T>(row, columns) * Entry<T>(triangle, 4, 4);
            x4 = T.Fma(Entry<T>(triangle, 4, 0), x0, x4);
            x4 = T.Fma(Entry<T>(triangle, 4, 1), x1, x4);
            x4 = T.Fma(Entry<T>(triangle, 4, 2), x2, x4);
            x4 = T.Fma(Entry<T>(triangle, 4, 3), x3, x4);
            LaneMath.StoreUpTo(row, columns, x4);
            if (rows == 5)
            {
                continue;
            }

            row += stride;
            T x5 = LaneMath.LoadUpTo<T>(row, columns) * Entry<T>(triangle, 5, 5);
            x5 = T.Fma(Entry<T>(triangle, 5, 0), x0, x5);
            x5 = T.Fma(Entry<T>(triangle, 5, 1), x1, x5);
            x5 = T.Fma(Entry<T>(triangle, 5, 2), x2, x5);
            x5 = T.Fma(Entry<T>(triangle, 5, 3), x3, x5);
            x5 = T.Fma(Entry<T>(triangle, 5, 4), x4, x5);
            LaneMath.StoreUpTo(row, columns, x5);
        }
    }

    /// <summary>A few rows need no packing, and are quickest solved across their whole length.</summary>
    [MethodImpl(Jit.Hot)]
    private static void SolveSmall<T>(int size, int columns, Strided lower, double* triangles, double* b, nint stride)
        where T : unmanaged, ILanes<T>
    {
        int width = ProductTile.Width<T>();
        for (int i = 0; i < size; i += Height)
        {
            int rows = Math.Min(Height, size - i);
            double* band = b + (i * stride);
            for (int j = 0; i > 0 && j < columns; j += width)
            {
                int across = Math.Min(width, columns - j);
                Subtract<T>(rows, across, i, lower.From(i, 0), b + j, stride, band + j, stride);
            }

            Substitute<T>(rows, columns, triangles + (i * Height), band, stride);
        }
    }

    /// <summary>B −= L X, for rows X that are already solved.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Subtract<T>(
        int rows,
        int columns,
        int depth,
        Strided l,
        double* x,
        nint xStride,
        double* b,
        nint bStride
    )
        where T : unmanaged, ILanes<T> =>
        ProductTile.Panel<T>(rows, columns, depth, alpha: -1, l, x, xStride, b, bStride, add: true);

    [MethodImpl(Jit.Inline)]
    private static T Entry<T>(double* triangle, int row, int column)
        where T : unmanaged, ILanes<T> => T.Of(triangle[(row * Height) + column]);
}
