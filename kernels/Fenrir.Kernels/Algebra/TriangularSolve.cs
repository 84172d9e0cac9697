namespace Fenrir.Kernels;

/// <summary>B ← L⁻¹ B for a lower triangle L. Strides turn both solves with an upper triangle into this one.</summary>
internal static unsafe class TriangularSolve
{
    private const int Height = ProductTile.Height;
    private const int BlockRows = 120;

    [MethodImpl(Jit.Hot)]
    public static void Run<T>(int size, int columns, Strided lower, double* b, nint stride)
        where T : unmanaged, ILanes<T>
    {
        int width = ProductTile.Width<T>();
        double* buffer = stackalloc double[BlockedProduct.PanelLength + 8];
        double* panel = BlockedProduct.Align(buffer);
        double* triangles = stackalloc double[BlockRows * Height];
        for (int k = 0; k < size; k += BlockRows)
        {
            int deep = Math.Min(BlockRows, size - k);
            for (int i = 0; i < deep; i += Height)
            {
                PackTriangle(Math.Min(Height, deep - i), lower.From(k + i, k + i), triangles + (i * Height));
            }

            if (size <= 3 * Height)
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
                    if (i > 0)
                    {
                        ProductTile.Panel<T>(
                            rows,
                            across,
                            i,
                            -1,
                            lower.From(k + i, k),
                            panel,
                            width,
                            block + (i * stride),
                            stride,
                            add: true
                        );
                    }

                    Substitute<T>(rows, across, triangles + (i * Height), block + (i * stride), stride);
                    BlockedProduct.Copy<T>(rows, across, block + (i * stride), stride, panel + (i * width), width);
                }

                ProductTile.Panel<T>(
                    size - k - deep,
                    across,
                    deep,
                    -1,
                    lower.From(k + deep, k),
                    panel,
                    width,
                    block + (deep * stride),
                    stride,
                    add: true
                );
            }
        }
    }

    /// <summary>Copies a diagonal block, with the diagonal inverted and the rest negated and divided by it.</summary>
    [MethodImpl(Jit.Hot)]
    public static void PackTriangle(int rows, Strided lower, double* triangle)
    {
        for (int i = 0; i < rows; i++, triangle += Height)
        {
            double inverse = 1 / *lower.From(i, i).Start;
            for (int j = 0; j < i; j++)
            {
                triangle[j] = -inverse * *lower.From(i, j).Start;
            }

            triangle[i] = inverse;
        }
    }

    /// <summary>Forward substitution on up to six rows, held in registers.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Substitute<T>(int rows, int columns, double* l, double* b, nint stride)
        where T : unmanaged, ILanes<T>
    {
        for (; columns > 0; columns -= T.Count, b += T.Count)
        {
            T x0 = Scaled<T>(b, columns, l[0]);
            LaneMath.StoreUpTo(b, columns, x0);
            if (rows == 1)
            {
                continue;
            }

            double* row = b + stride;
            T x1 = T.Fma(T.Of(l[6]), x0, Scaled<T>(row, columns, l[7]));
            LaneMath.StoreUpTo(row, columns, x1);
            if (rows == 2)
            {
                continue;
            }

            row += stride;
            T x2 = T.Fma(T.Of(l[13]), x1, T.Fma(T.Of(l[12]), x0, Scaled<T>(row, columns, l[14])));
            LaneMath.StoreUpTo(row, columns, x2);
            if (rows == 3)
            {
                continue;
            }

            row += stride;
            T x3 = AddThree(l + 18, x0, x1, x2, Scaled<T>(row, columns, l[21]));
            LaneMath.StoreUpTo(row, columns, x3);
            if (rows == 4)
            {
                continue;
            }

            row += stride;
            T x4 = T.Fma(T.Of(l[27]), x3, AddThree(l + 24, x0, x1, x2, Scaled<T>(row, columns, l[28])));
            LaneMath.StoreUpTo(row, columns, x4);
            if (rows == 6)
            {
                row += stride;
                T partial = AddThree(l + 30, x0, x1, x2, Scaled<T>(row, columns, l[35]));
                LaneMath.StoreUpTo(row, columns, T.Fma(T.Of(l[34]), x4, T.Fma(T.Of(l[33]), x3, partial)));
            }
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
            for (int j = 0; i > 0 && j < columns; j += width)
            {
                ProductTile.Panel<T>(
                    rows,
                    Math.Min(width, columns - j),
                    i,
                    -1,
                    lower.From(i, 0),
                    b + j,
                    stride,
                    b + (i * stride) + j,
                    stride,
                    add: true
                );
            }

            Substitute<T>(rows, columns, triangles + (i * Height), b + (i * stride), stride);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T Scaled<T>(double* row, int remaining, double factor)
        where T : unmanaged, ILanes<T> => LaneMath.LoadUpTo<T>(row, remaining) * T.Of(factor);

    [MethodImpl(Jit.Inline)]
    private static T AddThree<T>(double* l, T x0, T x1, T x2, T sum)
        where T : unmanaged, ILanes<T> => T.Fma(T.Of(l[2]), x2, T.Fma(T.Of(l[1]), x1, T.Fma(T.Of(l[0]), x0, sum)));
}
