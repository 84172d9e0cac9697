namespace Fenrir.Kernels;

/// <summary>
/// The products and solves of <see cref="Dense"/> in single precision, always on the managed kernels. No result may
/// overlap an input.
/// </summary>
internal static unsafe class SingleDense
{
    /// <summary>C = A B.</summary>
    public static void Multiply(SingleMatrix a, SingleMatrix b, SingleMatrix c) =>
        Product(a, transposed: false, b, c, ProductShape.Full);

    /// <summary>C = A'A on and above the diagonal. What lies below the diagonal of C is left undefined.</summary>
    public static void ColumnGram(SingleMatrix a, SingleMatrix c) =>
        Product(a, transposed: true, a, c, ProductShape.UpperResult);

    /// <summary>C = A A' on and above the diagonal. What lies below the diagonal of C is left undefined.</summary>
    [MethodImpl(Jit.Hot)]
    public static void RowGram(SingleMatrix a, SingleMatrix c)
    {
        Check.That(c.Rows == a.Rows && c.Columns == a.Rows, "C must be square, with as many rows as A.");
        c.Flat.Clear();
        fixed (
            float* pa = a.Flat,
                pc = c.Flat
        )
        {
            if (Jit.Wide)
            {
                Kernels.RowGram.Run<WideSingles, float>(a.Rows, a.Columns, pa, a.Stride, pc, c.Stride);
            }
            else
            {
                Kernels.RowGram.Run<PortableSingles, float>(a.Rows, a.Columns, pa, a.Stride, pc, c.Stride);
            }
        }
    }

    /// <summary>B ← (U'U)⁻¹ B, reading U on and above its diagonal.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SolveFactored(SingleMatrix upper, SingleMatrix b)
    {
        int size = upper.Rows;
        Check.That(upper.Columns == size && b.Rows == size, "The triangle must be square, with as many rows as B.");
        fixed (
            float* pu = upper.Flat,
                pb = b.Flat
        )
        {
            Solve(size, b.Columns, Strided<float>.Transposed(pu, upper.Stride), pb, b.Stride);

            // Read from its last row and column backwards, an upper triangle is a lower one.
            float* lastRow = pb + ((nint)(size - 1) * b.Stride);
            Solve(size, b.Columns, Strided<float>.Reversed(pu, size, upper.Stride), lastRow, -b.Stride);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Solve(int size, int columns, Strided<float> lower, float* b, nint stride)
    {
        if (Jit.Wide)
        {
            TriangularSolve.Run<WideSingles, float>(size, columns, lower, b, stride);
        }
        else
        {
            TriangularSolve.Run<PortableSingles, float>(size, columns, lower, b, stride);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Product(SingleMatrix a, bool transposed, SingleMatrix b, SingleMatrix c, ProductShape shape)
    {
        if (Jit.Wide)
        {
            Product<WideSingles>(a, transposed, b, c, shape);
        }
        else
        {
            Product<PortableSingles>(a, transposed, b, c, shape);
        }
    }

    /// <summary>C = A B, or A'B when transposed.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Product<T>(SingleMatrix a, bool transposed, SingleMatrix b, SingleMatrix c, ProductShape shape)
        where T : unmanaged, ILanes<T, float>
    {
        int rows = transposed ? a.Columns : a.Rows;
        int depth = transposed ? a.Rows : a.Columns;
        Check.That(
            depth == b.Rows && c.Rows == rows && c.Columns == b.Columns,
            "The shapes of the matrices do not match."
        );
        fixed (
            float* pa = a.Flat,
                pb = b.Flat,
                pc = c.Flat
        )
        {
            Strided<float> left = transposed
                ? Strided<float>.Transposed(pa, a.Stride)
                : Strided<float>.Plain(pa, a.Stride);
            BlockedProduct.Run<T, float>(
                rows,
                b.Columns,
                depth,
                alpha: 1,
                left,
                pb,
                b.Stride,
                pc,
                c.Stride,
                add: false,
                shape
            );
        }
    }
}
