namespace Fenrir.Kernels;

/// <summary>
/// The inner kernel of the product, the solve and the factorisation. A tile of C, up to 6 rows by 4 vectors, stays in
/// registers for the whole depth: each step loads one row of B and adds it, times an element of A, to each row of C.
/// The tile's shape is a pair of types, so that each shape is compiled with no branch or loop over it.
/// </summary>
internal static unsafe class ProductTile
{
    /// <summary>The most rows in a tile.</summary>
    public const int Height = 6;

    /// <summary>Four of the widest vectors.</summary>
    private const int MostRowBytes = 4 * Jit.WideBytes;

    /// <summary>The columns in a tile: 24 sums fit the 32 registers of AVX-512, and 12 the 16 of AVX2.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Width<T>()
        where T : unmanaged, ILanes<T> => (sizeof(T) == Jit.WideBytes ? 4 : 2) * T.Count;

    /// <summary>C = α A B, or C += α A B, for a C no wider than <see cref="Width{T}"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Panel<T>(
        int rows,
        int columns,
        int depth,
        double alpha,
        Strided a,
        double* b,
        nint bStride,
        double* c,
        nint cStride,
        bool add
    )
        where T : unmanaged, ILanes<T>
    {
        int vectors = (columns + T.Count - 1) / T.Count;
        var job = new Job
        {
            EdgeLanes = columns - ((vectors - 1) * T.Count),
            Depth = depth,
            Alpha = alpha,
            A = a,
            B = b,
            BStride = bStride,
            C = c,
            CStride = cStride,
            Add = add,
        };
        while (rows > 0)
        {
            // Seven or eight rows go as two tiles of four, since a tile of two cannot keep the multipliers busy.
            job.Rows = rows is 7 or 8 ? 4 : Math.Min(Height, rows);
            if (job.Rows > 4)
            {
                ByWidth<T, Six>(&job, vectors);
            }
            else if (job.Rows == 4)
            {
                ByWidth<T, Four>(&job, vectors);
            }
            else
            {
                ByWidth<T, Three>(&job, vectors);
            }

            rows -= job.Rows;
            job.A = job.A.From(job.Rows, 0);
            job.C += job.Rows * cStride;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void ByWidth<T, TRows>(Job* job, int vectors)
        where T : unmanaged, ILanes<T>
        where TRows : struct, ISize
    {
        if (vectors == 4)
        {
            Tile<T, TRows, Four>(job);
        }
        else if (vectors == 3)
        {
            Tile<T, TRows, Three>(job);
        }
        else if (vectors == 2)
        {
            Tile<T, TRows, Two>(job);
        }
        else
        {
            Tile<T, TRows, One>(job);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Tile<T, TRows, TVectors>(Job* job)
        where T : unmanaged, ILanes<T>
        where TRows : struct, ISize
        where TVectors : struct, ISize
    {
        // A tile may have fewer rows than its shape. The rest then read A's last row again, and are not kept.
        int lastRow = job->Rows - 1;
        nint rowStep = job->A.RowStep;
        nint row1 = Math.Min(1, lastRow) * rowStep;
        nint row2 = Math.Min(2, lastRow) * rowStep;
        nint row3 = 3 * rowStep;
        nint row4 = 4 * rowStep;
        nint row5 = lastRow * rowStep;

        int edgeLanes = job->EdgeLanes;
        nint aStep = job->A.ColumnStep;
        nint bStep = job->BStride;
        double* a = job->A.Start;
        double* b = job->B;
        TileRow<T, TVectors> c0 = default;
        TileRow<T, TVectors> c1 = default;
        TileRow<T, TVectors> c2 = default;
        TileRow<T, TVectors> c3 = default;
        TileRow<T, TVectors> c4 = default;
        TileRow<T, TVectors> c5 = default;
        for (int k = job->Depth; k > 0; k--, a += aStep, b += bStep)
        {
            TileRow<T, TVectors> rowOfB = default;
            rowOfB.Load(b, edgeLanes);
            c0.AddScaled(T.Of(a[0]), rowOfB);
            c1.AddScaled(T.Of(a[row1]), rowOfB);
            c2.AddScaled(T.Of(a[row2]), rowOfB);
            if (TRows.Value > 3)
            {
                c3.AddScaled(T.Of(a[row3]), rowOfB);
            }

            if (TRows.Value > 4)
            {
                c4.AddScaled(T.Of(a[row4]), rowOfB);
                c5.AddScaled(T.Of(a[row5]), rowOfB);
            }
        }

        // A whole tile that replaces C goes there straight from the registers; any other goes by way of the stack.
        T alpha = T.Of(job->Alpha);
        bool direct = !job->Add && edgeLanes == T.Count && lastRow == TRows.Value - 1;
        StackTile sums;
        double* target = direct ? job->C : (double*)sums.Values;
        nint stride = direct ? job->CStride : MostRowBytes / sizeof(double);
        c0.StoreScaled(alpha, target);
        c1.StoreScaled(alpha, target + stride);
        c2.StoreScaled(alpha, target + (2 * stride));
        if (TRows.Value > 3)
        {
            c3.StoreScaled(alpha, target + (3 * stride));
        }

        if (TRows.Value > 4)
        {
            c4.StoreScaled(alpha, target + (4 * stride));
            c5.StoreScaled(alpha, target + (5 * stride));
        }

        if (!direct)
        {
            Merge<T, TVectors>(job, target);
        }
    }

    /// <summary>Adds or copies to C the rows and lanes of a <see cref="StackTile"/> that lie within it.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Merge<T, TVectors>(Job* job, double* sums)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        bool add = job->Add;
        int edge = (TVectors.Value - 1) * T.Count;
        int edgeLanes = job->EdgeLanes;
        nint stride = job->CStride;
        double* c = job->C;
        for (int rows = job->Rows; rows > 0; rows--, c += stride, sums += MostRowBytes / sizeof(double))
        {
            for (int j = 0; j < edge; j += T.Count)
            {
                T.Store(c + j, T.Load(sums + j) + (add ? T.Load(c + j) : default));
            }

            T before = add ? LaneMath.LoadUpTo<T>(c + edge, edgeLanes) : default;
            LaneMath.StoreUpTo(c + edge, edgeLanes, T.Load(sums + edge) + before);
        }
    }

    private struct StackTile
    {
        public fixed double Values[Height * MostRowBytes / sizeof(double)];
    }

    /// <summary>The arguments of a tile, which are too many to pass in registers.</summary>
    private struct Job
    {
        public int Rows;

        /// <summary>The columns in the last vector of a row.</summary>
        public int EdgeLanes;
        public int Depth;
        public double Alpha;
        public Strided A;
        public double* B;
        public double* C;
        public nint BStride;
        public nint CStride;
        public bool Add;
    }
}
