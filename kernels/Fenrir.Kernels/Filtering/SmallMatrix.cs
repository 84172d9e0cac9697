namespace Fenrir.Kernels;

/// <summary>Scalar algebra on the Q × Q matrices of the state space, which are small and mostly zeros.</summary>
internal static class SmallMatrix
{
    /// <summary>A pivot below this part of its diagonal entry is some fifty roundings of it, and so is noise.</summary>
    private const double LostAgainstDiagonal = 1e-14;

    /// <summary>Where the whole entry is noise, it is about a squared rounding of the scale: far below this.</summary>
    private const double LostAgainstScale = 1e-22;

    /// <summary>C = A B.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Multiply(int size, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c)
    {
        c[..(size * size)].Clear();
        for (int i = 0; i < size; i++)
        {
            Span<double> row = c.Slice(i * size, size);
            for (int k = 0; k < size; k++)
            {
                double factor = a[(i * size) + k];
                if (factor != 0)
                {
                    ReadOnlySpan<double> source = b.Slice(k * size, size);
                    for (int j = 0; j < row.Length; j++)
                    {
                        row[j] += factor * source[j];
                    }
                }
            }
        }
    }

    /// <summary>
    /// result = G C G' + W, leaving G C in the scratch. The result may be C or W; an empty W is zero.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Propagate(
        int size,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> c,
        ReadOnlySpan<double> w,
        Span<double> result,
        Span<double> scratch
    )
    {
        Multiply(size, g, c, scratch);
        if (w.IsEmpty)
        {
            result[..(size * size)].Clear();
        }
        else
        {
            w[..(size * size)].CopyTo(result);
        }

        for (int i = 0; i < size; i++)
        {
            for (int k = 0; k < size; k++)
            {
                double factor = g[(i * size) + k];
                for (int j = 0; factor != 0 && j <= i; j++)
                {
                    result[(i * size) + j] += factor * scratch[(j * size) + k];
                }
            }

            for (int j = 0; j < i; j++)
            {
                result[(j * size) + i] = result[(i * size) + j];
            }
        }
    }

    /// <summary>
    /// Replaces a positive semidefinite A by a lower triangle L with L L' = A. A pivot lost in rounding, against its
    /// own diagonal entry or against that of <paramref name="scale"/>, gives a zero column.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void SemidefiniteRoot(int size, Span<double> a, ReadOnlySpan<double> scale = default)
    {
        for (int j = 0; j < size; j++)
        {
            int corner = (j * size) + j;
            double tolerance =
                (LostAgainstDiagonal * a[corner]) + (scale.IsEmpty ? 0 : LostAgainstScale * scale[corner]);
            double inverse = 0;
            for (int i = j; i < size; i++)
            {
                double sum = a[(i * size) + j];
                for (int k = 0; k < j; k++)
                {
                    sum -= a[(i * size) + k] * a[(j * size) + k];
                }

                if (i == j)
                {
                    inverse = sum > tolerance ? 1 / Math.Sqrt(sum) : 0;
                }
                else
                {
                    a[(j * size) + i] = 0;
                }

                a[(i * size) + j] = sum * inverse;
            }
        }
    }

    /// <summary>x ← (U'U)⁻¹ x.</summary>
    [MethodImpl(Jit.Hot)]
    internal static void SolveWithUpper(MatrixSpan upper, Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            Span<double> row = upper.Row(i);
            double solved = x[i] /= row[i];
            for (int k = i + 1; k < x.Length; k++)
            {
                x[k] -= row[k] * solved;
            }
        }

        for (int i = x.Length - 1; i >= 0; i--)
        {
            Span<double> row = upper.Row(i);
            double sum = x[i];
            for (int k = x.Length - 1; k > i; k--)
            {
                sum -= row[k] * x[k];
            }

            x[i] = sum / row[i];
        }
    }

    /// <summary>x ← (L L')⁻ x, taking the components of zero columns as zero.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SolveWithRoot(int size, ReadOnlySpan<double> root, Span<double> x)
    {
        for (int i = 0; i < size; i++)
        {
            double sum = x[i];
            double pivot = root[(i * size) + i];
            for (int k = 0; k < i; k++)
            {
                sum -= root[(i * size) + k] * x[k];
            }

            x[i] = pivot == 0 ? 0 : sum / pivot;
        }

        for (int i = size - 1; i >= 0; i--)
        {
            double sum = x[i];
            double pivot = root[(i * size) + i];
            for (int k = i + 1; k < size; k++)
            {
                sum -= root[(k * size) + i] * x[k];
            }

            x[i] = pivot == 0 ? 0 : sum / pivot;
        }
    }

    public static void Identity(int size, Span<double> a)
    {
        a[..(size * size)].Clear();
        for (int i = 0; i < size; i++)
        {
            a[(i * size) + i] = 1;
        }
    }
}
