namespace Fenrir.Kernels;

/// <summary>A = U'U in place, six rows at a time, halving matrices that outgrow the cache.</summary>
internal static unsafe class BlockedCholesky
{
    private const int Height = ProductTile.Height;
    private const int LargestDirect = 320;

    [MethodImpl(Jit.Hot)]
    public static bool Run<T>(int size, double* a, nint stride)
        where T : unmanaged, ILanes<T>
    {
        if (size <= LargestDirect)
        {
            return Direct<T>(size, a, stride);
        }

        int half = size / 2 / 24 * 24;
        int rest = size - half;
        double* right = a + half;
        double* corner = right + (half * stride);
        if (!Run<T>(half, a, stride))
        {
            return false;
        }

        TriangularSolve.Run<T>(half, rest, new Strided(a, 1, stride), right, stride);
        BlockedProduct.Run<T>(
            rest,
            rest,
            half,
            -1,
            new Strided(right, 1, stride),
            right,
            stride,
            corner,
            stride,
            add: true,
            ProductShape.UpperResult
        );
        return Run<T>(rest, corner, stride);
    }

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
                    -1,
                    new Strided(a + i, 1, stride),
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

    /// <summary>Factors a diagonal block, and packs it as <see cref="TriangularSolve.PackTriangle"/> would.</summary>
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
