namespace Fenrir;

/// <summary>Products of a small square matrix, given row by row, with a few long rows. Zeros cost nothing.</summary>
internal static class RowProducts
{
    /// <summary>target = A rows.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Transform(ReadOnlySpan<double> a, MatrixSpan rows, MatrixSpan target)
    {
        int size = rows.Rows;
        for (int i = 0; i < size; i++)
        {
            Elementwise.Scale(a[i * size], rows.Row(0), target.Row(i));
            for (int j = 1; j < size; j++)
            {
                AddUnlessZero(target.Row(i), a[(i * size) + j], rows.Row(j));
            }
        }
    }

    /// <summary>target += A rows, or A' rows.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(ReadOnlySpan<double> a, MatrixSpan rows, MatrixSpan target, bool transposed = false)
    {
        int size = rows.Rows;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                AddUnlessZero(target.Row(i), transposed ? a[(j * size) + i] : a[(i * size) + j], rows.Row(j));
            }
        }
    }

    /// <summary>By Gram and Schmidt. A row that those before it all but span becomes 0.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Orthonormalise(MatrixSpan rows)
    {
        const double LeastLeft = 1e-12;
        for (int i = 0; i < rows.Rows; i++)
        {
            Span<double> row = rows.Row(i);
            double before = Elementwise.Dot(row, row);
            for (int j = 0; j < i; j++)
            {
                Elementwise.AddScaled(row, -Elementwise.Dot(row, rows.Row(j)), rows.Row(j));
            }

            double left = Elementwise.Dot(row, row);
            Elementwise.Scale(left > LeastLeft * before ? 1 / Math.Sqrt(left) : 0, row, row);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddUnlessZero(Span<double> target, double weight, ReadOnlySpan<double> row)
    {
        if (weight != 0)
        {
            Elementwise.AddScaled(target, weight, row);
        }
    }
}
