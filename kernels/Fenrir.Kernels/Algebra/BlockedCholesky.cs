namespace Fenrir.Kernels;

/// <summary>A = U'U in place, six rows at a time, halving matrices that outgrow the cache.</summary>
internal static unsafe class BlockedCholesky
{
    private const int Height = ProductTile.Height;

    /// <summary>A matrix of this size takes 800 kB, which a second-level cache still holds.</summary>
    private const int LargestDirect = 320;

    /// <summary>A split at a multiple of this leaves whole tiles of six rows and whole vectors of eight.</summary>
    private const int SplitMultiple = 24;

    /// <summary>Says whether A was positive definite.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool Run<T>(int size, double* a, nint stride)
        where T : unmanaged, ILanes<T>
    {
        if (size <= LargestDirect)
        {
            return Direct<T>(size, a, stride);
        }

        // Factor the top left, solve for the top right, take its Gram matrix from the corner, and factor that.
        int half = size / 2 / SplitMultiple * SplitMultiple;
        int rest = size - half;
        double* right = a + half;
        double* corner = right + (half * stride);
        if (!Run<T>(half, a, stride))
        {
            return false;
        }

        TriangularSolve.Run<T>(half, rest, Strided.Transposed(a, stride), right, stride);
        BlockedProduct.Run<T>(
            rest,
            rest,
            half,
            alpha: -1,
            Strided.Transposed(right, stride),
            right,
            stride,
            corner,
            stride,
            add: true,
            ProductShape.UpperResult
        );
        return Run<T>(rest, corner, stride);
    }

    /// <summary>Each band of rows takes off what the rows above it explain, and is solved by its own corner.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Direct<T>(int size, double* a, nint stride)
        where T : unmanaged, ILanes<T>
    {
        int width = ProductTile.Width<T>();
        double* triangle = stackalloc double[Height * Height];
        for (int i = 0; i < size; i += Height)
        {
            int rows = Math.Min(Height, size - i);
            double* band = a + (i * stride);

            // Starting on a vector boundary keeps loads aligned; the few extra columns land below the diagonal.
            for (int j = i & -T.Count; i > 0 && j < size; j += width)
            {
                ProductTile.Panel<T>(
                    rows,
                    Math.Min(width, size - j),
                    i,
                    alpha: -1,
                    Strided.Transposed(a + i, stride),
                    a + j,
                    stride,
                    band + j,
                    stride,
                    add: true
                );
            }

            if (!FactorCorner(rows, band + i, stride, triangle))
            {
                return false;
            }

            TriangularSolve.Substitute<T>(rows, size - i - rows, triangle, band + i + rows, stride);
        }

        return true;
    }

    /// <summary>
    /// Factors a diagonal block, and packs it as <see cref="TriangularSolve.PackTriangle"/> would.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static bool FactorCorner(int rows, double* a, nint stride, double* triangle)
    {
        for (int i = 0; i < rows; i++, triangle += Height)
        {
            double* row = a + (i * stride);
            double pivot = row[i];
            if (!(pivot > 0 && pivot < double.PositiveInfinity))
            {
                return false;
            }

            // The update needs only the reciprocal, so the square root stays off the critical path.
            double reciprocal = 1 / pivot;
            double inverseRoot = Math.Sqrt(pivot) * reciprocal;
            for (int k = i + 1; k < rows; k++)
            {
                double* below = a + (k * stride);
                double factor = row[k] * reciprocal;
                for (int j = k; j < rows; j++)
                {
                    below[j] -= factor * row[j];
                }
            }

            for (int j = i; j < rows; j++)
            {
                row[j] *= inverseRoot;
            }

            for (int j = 0; j < i; j++)
            {
                triangle[j] = -inverseRoot * a[(j * stride) + i];
            }

            triangle[i] = inverseRoot;
        }

        return true;
    }
}
