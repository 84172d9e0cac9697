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
            BlockedProduct.Run<T>(
                size,
                size,
                length,
                1,
                new Strided(a, aStride, 1),
                a,
                aStride,
                c,
                cStride,
                add: true,
                ProductShape.UpperResultOfTranspose
            );
            return;
        }

        int height = T.Count == 8 && size > 18 ? 6 : 3;
        for (int k = 0; k < length; k += BlockLength)
        {
            for (int j = 0; j < size; j += 3)
            {
                for (int i = 0; i <= j; i += height)
                {
                    double* left = a + (i * aStride) + k;
                    double* right = a + (j * aStride) + k;
                    double* target = c + (i * cStride) + j;
                    int rows = Math.Min(height, Math.Min(size, j + 3) - i);
                    int columns = Math.Min(3, size - j);
                    int run = Math.Min(BlockLength, length - k);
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
    private static void Tile<T, TRows>(
        int rows,
        int columns,
        int length,
        double* a,
        double* b,
        nint stride,
        double* c,
        nint cStride
    )
        where T : unmanaged, ILanes<T>
        where TRows : struct, ISize
    {
        // Rows past the edge repeat the last one and are not stored.
        nint a1 = Math.Min(1, rows - 1) * stride;
        nint a2 = Math.Min(2, rows - 1) * stride;
        nint a3 = 3 * stride;
        nint a4 = Math.Min(4, rows - 1) * stride;
        nint a5 = (rows - 1) * stride;
        nint b1 = Math.Min(1, columns - 1) * stride;
        nint b2 = (columns - 1) * stride;
        T c00 = default;
        T c01 = default;
        T c02 = default;
        T c10 = default;
        T c11 = default;
        T c12 = default;
        T c20 = default;
        T c21 = default;
        T c22 = default;
        T c30 = default;
        T c31 = default;
        T c32 = default;
        T c40 = default;
        T c41 = default;
        T c42 = default;
        T c50 = default;
        T c51 = default;
        T c52 = default;
        for (; length >= T.Count; length -= T.Count, a += T.Count, b += T.Count)
        {
            T x = T.Load(b);
            T y = T.Load(b + b1);
            T z = T.Load(b + b2);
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
        sums[0] = c00;
        sums[1] = c01;
        sums[2] = c02;
        sums[3] = c10;
        sums[4] = c11;
        sums[5] = c12;
        sums[6] = c20;
        sums[7] = c21;
        sums[8] = c22;
        if (TRows.Value > 3)
        {
            sums[9] = c30;
            sums[10] = c31;
            sums[11] = c32;
            sums[12] = c40;
            sums[13] = c41;
            sums[14] = c42;
            sums[15] = c50;
            sums[16] = c51;
            sums[17] = c52;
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
