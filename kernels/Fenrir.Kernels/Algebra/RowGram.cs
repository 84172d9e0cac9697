namespace Fenrir.Kernels;

/// <summary>C += A A' as tiles of dot products along the rows, so that vectors are full however few the rows are.</summary>
internal static unsafe class RowGram
{
    private const int BlockLength = 640;

    /// <summary>From here on, transposing panels for the general product costs less than the dot products lose.</summary>
    private const int LeastForProduct = 88;

    [MethodImpl(Jit.Hot)]
    public static void Run<T>(int size, int length, double* a, nint aStride, double* c, nint cStride)
        where T : unmanaged, ILanes<T>
    {
        if (size >= LeastForProduct)
        {
            BlockedProduct.Run<T>(size, size, length, 1, new Strided(a, aStride, 1), a, aStride, c, cStride, add: true, ProductShape.UpperResultOfTranspose);
            return;
        }

        int height = T.Count == 8 && size > 18 ? 6 : 3;
        for (int k = 0; k < length; k += BlockLength)
        {
            for (int j = 0; j < size; j += 3)
            {
                for (int i = 0; i <= j; i += height)
                {
                    double* left = a + (i * aStride) + k, right = a + (j * aStride) + k, target = c + (i * cStride) + j;
                    int rows = Math.Min(height, Math.Min(size, j + 3) - i), columns = Math.Min(3, size - j), run = Math.Min(BlockLength, length - k);
                    if (rows > 3)
                    {
                        Tile<T, Six>(rows, columns, run, left, right, aStride, target, cStride);
                    }
                    else
                    {
                        Tile<T, Three>(rows, columns, run, left, right, aStride, target, cStride);
                    }
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Tile<T, TRows>(int rows, int columns, int length, double* a, double* b, nint stride, double* c, nint cStride)
        where T : unmanaged, ILanes<T>
        where TRows : struct, ISize
    {
        // Rows past the edge repeat the last one and are not stored.
        nint a1 = Math.Min(1, rows - 1) * stride, a2 = Math.Min(2, rows - 1) * stride, a3 = 3 * stride, a4 = Math.Min(4, rows - 1) * stride, a5 = (rows - 1) * stride;
        nint b1 = Math.Min(1, columns - 1) * stride, b2 = (columns - 1) * stride;
        T c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default, c20 = default, c21 = default, c22 = default;
        T c30 = default, c31 = default, c32 = default, c40 = default, c41 = default, c42 = default, c50 = default, c51 = default, c52 = default;
        for (; length >= T.Count; length -= T.Count, a += T.Count, b += T.Count)
        {
            T x = T.Load(b), y = T.Load(b + b1), z = T.Load(b + b2);
            Accumulate(T.Load(a), x, y, z, ref c00, ref c01, ref c02);
            Accumulate(T.Load(a + a1), x, y, z, ref c10, ref c11, ref c12);
            Accumulate(T.Load(a + a2), x, y, z, ref c20, ref c21, ref c22);
            if (TRows.Value > 3)
            {
                Accumulate(T.Load(a + a3), x, y, z, ref c30, ref c31, ref c32);
                Accumulate(T.Load(a + a4), x, y, z, ref c40, ref c41, ref c42);
                Accumulate(T.Load(a + a5), x, y, z, ref c50, ref c51, ref c52);
            }
        }

        T* sums = stackalloc T[18];
        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7], sums[8]) = (c00, c01, c02, c10, c11, c12, c20, c21, c22);
        if (TRows.Value > 3)
        {
            (sums[9], sums[10], sums[11], sums[12], sums[13], sums[14], sums[15], sums[16], sums[17]) = (c30, c31, c32, c40, c41, c42, c50, c51, c52);
        }

        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                T sum = sums[(3 * i) + j];
                if (length > 0)
                {
                    sum = T.Fma(T.LoadFirst(a + (i * stride), length), T.LoadFirst(b + (j * stride), length), sum);
                }

                c[(i * cStride) + j] += T.Sum(sum);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Accumulate<T>(T a, T x, T y, T z, ref T c0, ref T c1, ref T c2)
        where T : unmanaged, ILanes<T>
    {
        c0 = T.Fma(a, x, c0);
        c1 = T.Fma(a, y, c1);
        c2 = T.Fma(a, z, c2);
    }
}
