namespace Fenrir.Kernels;

/// <summary>
/// C += A A' as tiles of dot products along the rows, so that vectors are full however few the rows are.
/// </summary>
internal static unsafe class RowGram
{
    /// <summary>The nine rows of a tile take 45 kB at this length, about a first-level cache.</summary>
    private const int BlockLength = 640;

    /// <summary>A tile is the dot products of three or six rows with this many.</summary>
    private const int TileColumns = 3;

    /// <summary>In a smaller matrix, too much of a tile of six rows would lie below the diagonal.</summary>
    private const int LeastForTallTiles = 19;

    /// <summary>
    /// From here on, transposing panels for the general product costs less than the dot products lose.
    /// </summary>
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
                alpha: 1,
                Strided.Plain(a, aStride),
                a,
                aStride,
                c,
                cStride,
                add: true,
                ProductShape.UpperResultOfTranspose
            );
            return;
        }

        // Six rows make 18 sums, which do not fit the 16 registers of AVX2.
        int height = sizeof(T) == Jit.WideBytes && size >= LeastForTallTiles ? 6 : 3;
        for (int k = 0; k < length; k += BlockLength)
        {
            for (int j = 0; j < size; j += TileColumns)
            {
                for (int i = 0; i <= j; i += height)
                {
                    double* left = a + (i * aStride) + k;
                    double* right = a + (j * aStride) + k;
                    double* target = c + (i * cStride) + j;
                    int rows = Math.Min(height, Math.Min(size, j + TileColumns) - i);
                    int columns = Math.Min(TileColumns, size - j);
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

    /// <summary>C[i, j] += the dot product of row i from a with row j from b.</summary>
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
        RowSums<T> c0 = default;
        RowSums<T> c1 = default;
        RowSums<T> c2 = default;
        RowSums<T> c3 = default;
        RowSums<T> c4 = default;
        RowSums<T> c5 = default;
        for (; length >= T.Count; length -= T.Count, a += T.Count, b += T.Count)
        {
            T x = T.Load(b);
            T y = T.Load(b + b1);
            T z = T.Load(b + b2);
            c0.Add(T.Load(a), x, y, z);
            c1.Add(T.Load(a + a1), x, y, z);
            c2.Add(T.Load(a + a2), x, y, z);
            if (TRows.Value > 3)
            {
                c3.Add(T.Load(a + a3), x, y, z);
                c4.Add(T.Load(a + a4), x, y, z);
                c5.Add(T.Load(a + a5), x, y, z);
            }
        }

        T* sums = stackalloc T[6 * TileColumns];
        c0.Store(sums);
        c1.Store(sums + TileColumns);
        c2.Store(sums + (2 * TileColumns));
        if (TRows.Value > 3)
        {
            c3.Store(sums + (3 * TileColumns));
            c4.Store(sums + (4 * TileColumns));
            c5.Store(sums + (5 * TileColumns));
        }

        // What is left of the length is less than a vector.
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                T sum = sums[(TileColumns * i) + j];
                if (length > 0)
                {
                    sum = T.Fma(T.LoadFirst(a + (i * stride), length), T.LoadFirst(b + (j * stride), length), sum);
                }

                c[(i * cStride) + j] += T.Sum(sum);
            }
        }
    }

    /// <summary>The running dot products of one row with three others, lane by lane, in registers.</summary>
    private struct RowSums<T>
        where T : unmanaged, ILanes<T>
    {
        private T withX;
        private T withY;
        private T withZ;

        [MethodImpl(Jit.Inline)]
        public void Add(T row, T x, T y, T z)
        {
            withX = T.Fma(row, x, withX);
            withY = T.Fma(row, y, withY);
            withZ = T.Fma(row, z, withZ);
        }

        [MethodImpl(Jit.Inline)]
        public readonly void Store(T* target)
        {
            target[0] = withX;
            target[1] = withY;
            target[2] = withZ;
        }
    }
}
