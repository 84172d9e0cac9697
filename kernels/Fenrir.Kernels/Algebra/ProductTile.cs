namespace Fenrir.Kernels;

/// <summary>A matrix read one element at a time through two strides, so that its transpose or reversal costs nothing.</summary>
internal readonly unsafe struct Strided(double* start, nint rowStep, nint columnStep)
{
    public readonly double* Start = start;
    public readonly nint RowStep = rowStep;
    public readonly nint ColumnStep = columnStep;

    [MethodImpl(Jit.Inline)]
    public Strided From(nint row, nint column) =>
        new(Start + (row * RowStep) + (column * ColumnStep), RowStep, ColumnStep);
}

/// <summary>The register tile under the product, the solve and the factorisation: up to 6 rows by 4 vectors of C.</summary>
internal static unsafe class ProductTile
{
    public const int Height = 6;

    /// <summary>24 accumulators fit the 32 registers of AVX-512, and 12 the 16 of AVX2.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Width<T>()
        where T : unmanaged, ILanes<T> => T.Count == 8 ? 32 : 2 * T.Count;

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
        int last = columns - ((vectors - 1) * T.Count);
        var job = new Job
        {
            Last = last,
            Depth = depth,
            Alpha = alpha,
            A = a,
            B = b,
            BStride = bStride,
            C = c,
            CStride = cStride,
            Add = add,
        };
        for (; rows > 0; rows -= job.Rows, job.A = job.A.From(job.Rows, 0), job.C += job.Rows * cStride)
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
        // Rows past the edge repeat the last one and are not stored.
        int top = job->Rows - 1;
        int last = job->Last;
        nint row = job->A.RowStep;
        nint aStep = job->A.ColumnStep;
        nint bStep = job->BStride;
        nint r1 = Math.Min(1, top) * row;
        nint r2 = Math.Min(2, top) * row;
        nint r3 = 3 * row;
        nint r4 = 4 * row;
        nint r5 = top * row;
        double* a = job->A.Start;
        double* b = job->B;
        T c00 = default;
        T c01 = default;
        T c02 = default;
        T c03 = default;
        T c10 = default;
        T c11 = default;
        T c12 = default;
        T c13 = default;
        T c20 = default;
        T c21 = default;
        T c22 = default;
        T c23 = default;
        T c30 = default;
        T c31 = default;
        T c32 = default;
        T c33 = default;
        T c40 = default;
        T c41 = default;
        T c42 = default;
        T c43 = default;
        T c50 = default;
        T c51 = default;
        T c52 = default;
        T c53 = default;
        for (int k = job->Depth; k > 0; k--, a += aStep, b += bStep)
        {
            // The last vector, which may be partial, is always the first of the four.
            T b0 = LaneMath.LoadUpTo<T>(b + ((TVectors.Value - 1) * T.Count), last);
            T b1 = TVectors.Value > 1 ? T.Load(b) : default;
            T b2 = TVectors.Value > 2 ? T.Load(b + T.Count) : default;
            T b3 = TVectors.Value > 3 ? T.Load(b + (2 * T.Count)) : default;
            Accumulate<T, TVectors>(T.Of(a[0]), b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            Accumulate<T, TVectors>(T.Of(a[r1]), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            Accumulate<T, TVectors>(T.Of(a[r2]), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            if (TRows.Value > 3)
            {
                Accumulate<T, TVectors>(T.Of(a[r3]), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            }

            if (TRows.Value > 4)
            {
                Accumulate<T, TVectors>(T.Of(a[r4]), b0, b1, b2, b3, ref c40, ref c41, ref c42, ref c43);
                Accumulate<T, TVectors>(T.Of(a[r5]), b0, b1, b2, b3, ref c50, ref c51, ref c52, ref c53);
            }
        }

        T alpha = T.Of(job->Alpha);

        // A whole tile that replaces C goes there straight from the registers; any other goes by way of the stack.
        bool direct = !job->Add && last == T.Count && top == TRows.Value - 1;
        Sums sums;
        double* c = direct ? job->C : sums.Values;
        nint stride = direct ? job->CStride : Sums.Stride;
        Keep<T, TVectors>(c, alpha, c00, c01, c02, c03);
        Keep<T, TVectors>(c + stride, alpha, c10, c11, c12, c13);
        Keep<T, TVectors>(c + (2 * stride), alpha, c20, c21, c22, c23);
        if (TRows.Value > 3)
        {
            Keep<T, TVectors>(c + (3 * stride), alpha, c30, c31, c32, c33);
        }

        if (TRows.Value > 4)
        {
            Keep<T, TVectors>(c + (4 * stride), alpha, c40, c41, c42, c43);
            Keep<T, TVectors>(c + (5 * stride), alpha, c50, c51, c52, c53);
        }

        if (!direct)
        {
            Merge<T, TVectors>(job, c);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Merge<T, TVectors>(Job* job, double* sums)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        bool add = job->Add;
        int last = job->Last;
        nint stride = job->CStride;
        double* c = job->C;
        for (int rows = job->Rows; rows > 0; rows--, c += stride, sums += Sums.Stride)
        {
            for (int j = 0; j < (TVectors.Value - 1) * T.Count; j += T.Count)
            {
                T.Store(c + j, T.Load(sums + j) + (add ? T.Load(c + j) : default));
            }

            int edge = (TVectors.Value - 1) * T.Count;
            LaneMath.StoreUpTo(
                c + edge,
                last,
                T.Load(sums + edge) + (add ? LaneMath.LoadUpTo<T>(c + edge, last) : default)
            );
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Accumulate<T, TVectors>(T a, T b0, T b1, T b2, T b3, ref T c0, ref T c1, ref T c2, ref T c3)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        c0 = T.Fma(a, b0, c0);
        if (TVectors.Value > 1)
        {
            c1 = T.Fma(a, b1, c1);
        }

        if (TVectors.Value > 2)
        {
            c2 = T.Fma(a, b2, c2);
        }

        if (TVectors.Value > 3)
        {
            c3 = T.Fma(a, b3, c3);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Keep<T, TVectors>(double* row, T alpha, T c0, T c1, T c2, T c3)
        where T : unmanaged, ILanes<T>
        where TVectors : struct, ISize
    {
        T.Store(row + ((TVectors.Value - 1) * T.Count), alpha * c0);
        if (TVectors.Value > 1)
        {
            T.Store(row, alpha * c1);
        }

        if (TVectors.Value > 2)
        {
            T.Store(row + T.Count, alpha * c2);
        }

        if (TVectors.Value > 3)
        {
            T.Store(row + (2 * T.Count), alpha * c3);
        }
    }

    private struct Sums
    {
        public const int Stride = 32;
        public fixed double Values[Height * Stride];
    }

    private struct Job
    {
        public int Rows;
        public int Last;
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
