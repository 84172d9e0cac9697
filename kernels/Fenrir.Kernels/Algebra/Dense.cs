namespace Fenrir.Kernels;

/// <summary>
/// Dense algebra on row-major matrices, on one thread and with no allocation. Large sizes go to the native library of
/// <see cref="AlgebraBackend"/> where there is one. No result may overlap an input.
/// </summary>
public static unsafe class Dense
{
    /// <summary>A running product kept within this and its inverse can take any factor up to 1e200.</summary>
    private const double LargestProduct = 1e100;

    /// <summary>C = α A B, or C += α A B when <paramref name="add"/> is set.</summary>
    public static void Multiply(MatrixSpan a, MatrixSpan b, MatrixSpan c, double alpha = 1, bool add = false) =>
        Product(a, transposed: false, b, c, alpha, add, ProductShape.Full);

    /// <summary>C = A U, for a square U that is zero below its diagonal.</summary>
    public static void MultiplyByUpper(MatrixSpan a, MatrixSpan upper, MatrixSpan c)
    {
        Check.That(upper.Rows == upper.Columns, "The triangle must be square.");
        Product(a, transposed: false, upper, c, 1, add: false, ProductShape.UpperRight);
    }

    /// <summary>C += A'A on and above the diagonal. What lies below the diagonal of C is left undefined.</summary>
    public static void AddColumnGram(MatrixSpan a, MatrixSpan c) =>
        Product(a, transposed: true, a, c, 1, add: true, ProductShape.UpperResult);

    /// <summary>C += A A' on and above the diagonal. What lies below the diagonal of C is left undefined.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddRowGram(MatrixSpan a, MatrixSpan c)
    {
        Check.That(c.Rows == a.Rows && c.Columns == a.Rows, "C must be square, with as many rows as A.");
        fixed (
            double* pa = a.Data,
                pc = c.Data
        )
        {
            NativeAlgebra? native = AlgebraBackend.For(Math.Min(a.Rows, a.Columns));
            if (native is not null && native.TryGram(columns: false, a.Rows, a.Columns, pa, a.Stride, pc, c.Stride))
            {
                return;
            }

            if (Jit.Wide)
            {
                RowGram.Run<WideLanes>(a.Rows, a.Columns, pa, a.Stride, pc, c.Stride);
            }
            else
            {
                RowGram.Run<PortableLanes>(a.Rows, a.Columns, pa, a.Stride, pc, c.Stride);
            }
        }
    }

    /// <summary>Replaces a symmetric A, read on and above its diagonal, by the upper triangle U with U'U = A.</summary>
    /// <returns>False, with A undefined, when A is not positive definite or not finite.</returns>
    [MethodImpl(Jit.Hot)]
    public static bool TryCholesky(MatrixSpan a)
    {
        Check.That(a.Rows == a.Columns, "The matrix must be square.");
        fixed (double* pa = a.Data)
        {
            bool? natively = AlgebraBackend.For(a.Rows)?.TryCholesky(a.Rows, pa, a.Stride);
            bool factored = natively ?? ManagedCholesky(a.Rows, pa, a.Stride);
            for (int i = 0; i < a.Rows; i++)
            {
                Span<double> row = a.Row(i);
                row[..i].Clear();
                factored &= double.IsFinite(row[i]);
            }

            return factored;
        }
    }

    /// <summary>B ← U⁻¹ B, reading U on and above its diagonal.</summary>
    public static void SolveUpper(MatrixSpan upper, MatrixSpan b) => Solve(upper, transposed: false, b);

    /// <summary>B ← U'⁻¹ B, reading U on and above its diagonal.</summary>
    public static void SolveUpperTransposed(MatrixSpan upper, MatrixSpan b) => Solve(upper, transposed: true, b);

    /// <summary>ln |U'U|, which stays finite where the determinant itself would overflow.</summary>
    [MethodImpl(Jit.Hot)]
    public static double LogDeterminant(MatrixSpan upper)
    {
        // One logarithm serves a run of factors, as long as their product stays in range.
        double sum = 0;
        double product = 1;
        for (int i = 0; i < upper.Rows; i++)
        {
            product *= upper[i, i];
            if (product is > LargestProduct or < 1 / LargestProduct)
            {
                sum += Math.Log(product);
                product = 1;
            }
        }

        return 2 * (sum + Math.Log(product));
    }

    [MethodImpl(Jit.Inline)]
    private static bool ManagedCholesky(int size, double* a, nint stride) =>
        Jit.Wide
            ? BlockedCholesky.Run<WideLanes>(size, a, stride)
            : BlockedCholesky.Run<PortableLanes>(size, a, stride);

    /// <summary>C = α A B, or α A'B when transposed, which is asked for only with B = A.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Product(
        MatrixSpan a,
        bool transposed,
        MatrixSpan b,
        MatrixSpan c,
        double alpha,
        bool add,
        ProductShape shape
    )
    {
        int rows = transposed ? a.Columns : a.Rows;
        int columns = b.Columns;
        int depth = transposed ? a.Rows : a.Columns;
        Check.That(
            depth == b.Rows && c.Rows == rows && c.Columns == columns,
            "The shapes of the matrices do not match."
        );
        fixed (
            double* pa = a.Data,
                pb = b.Data,
                pc = c.Data
        )
        {
            NativeAlgebra? native = AlgebraBackend.For(Math.Min(depth, Math.Min(rows, columns)));
            if (native is not null)
            {
                bool done = transposed
                    ? native.TryGram(columns: true, rows, depth, pa, a.Stride, pc, c.Stride)
                    : native.TryMultiply(rows, columns, depth, alpha, pa, a.Stride, pb, b.Stride, add, pc, c.Stride);
                if (done)
                {
                    return;
                }
            }

            Strided left = transposed ? Strided.Transposed(pa, a.Stride) : Strided.Plain(pa, a.Stride);
            if (Jit.Wide)
            {
                BlockedProduct.Run<WideLanes>(
                    rows,
                    columns,
                    depth,
                    alpha,
                    left,
                    pb,
                    b.Stride,
                    pc,
                    c.Stride,
                    add,
                    shape
                );
            }
            else
            {
                BlockedProduct.Run<PortableLanes>(
                    rows,
                    columns,
                    depth,
                    alpha,
                    left,
                    pb,
                    b.Stride,
                    pc,
                    c.Stride,
                    add,
                    shape
                );
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Solve(MatrixSpan upper, bool transposed, MatrixSpan b)
    {
        int size = upper.Rows;
        Check.That(upper.Columns == size && b.Rows == size, "The triangle must be square, with as many rows as B.");
        fixed (
            double* pu = upper.Data,
                pb = b.Data
        )
        {
            NativeAlgebra? native = AlgebraBackend.For(Math.Min(size, b.Columns));
            if (native is not null && native.TrySolve(transposed, size, b.Columns, pu, upper.Stride, pb, b.Stride))
            {
                return;
            }

            // Read from its last row and column backwards, an upper triangle is a lower one.
            nint last = size - 1;
            nint stride = transposed ? b.Stride : -b.Stride;
            Strided lower = transposed
                ? Strided.Transposed(pu, upper.Stride)
                : Strided.Reversed(pu, size, upper.Stride);
            double* first = transposed ? pb : pb + (last * b.Stride);
            if (Jit.Wide)
            {
                TriangularSolve.Run<WideLanes>(size, b.Columns, lower, first, stride);
            }
            else
            {
                TriangularSolve.Run<PortableLanes>(size, b.Columns, lower, first, stride);
            }
        }
    }
}
