namespace Fenrir;

/// <summary>
/// Hestenes' one-sided Jacobi method. It allocates nothing, and keeps its digits where lengths differ widely.
/// </summary>
internal static class JacobiRotations
{
    /// <summary>The cosine below which two rows count as orthogonal.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>Convergence is quadratic, and takes under ten sweeps.</summary>
    private const int MostSweeps = 40;

    /// <summary>
    /// Rotates pairs of rows until their first so many columns are orthogonal, and orders them by the squared length of
    /// that part, which it writes. The other columns turn along.
    /// </summary>
    public static void Orthogonalise(Matrix rows, int columns, Span<double> squaredLengths, Span<double> spareRow)
    {
        bool turned = true;
        for (int sweep = 0; turned && sweep < MostSweeps; sweep++)
        {
            turned = Sweep(rows, columns, squaredLengths, spareRow);
        }

        Sort(rows, squaredLengths, spareRow);
    }

    [MethodImpl(Jit.Hot)]
    private static bool Sweep(Matrix rows, int columns, Span<double> squaredLengths, Span<double> spareRow)
    {
        for (int i = 0; i < rows.Rows; i++)
        {
            squaredLengths[i] = Elementwise.Dot(rows.Row(i)[..columns], rows.Row(i)[..columns]);
        }

        bool turned = false;
        for (int i = 0; i < rows.Rows; i++)
        {
            for (int j = i + 1; j < rows.Rows; j++)
            {
                double product = Elementwise.Dot(rows.Row(i)[..columns], rows.Row(j)[..columns]);
                if (product * product > Tolerance * Tolerance * Math.Abs(squaredLengths[i] * squaredLengths[j]))
                {
                    double cotangent = (squaredLengths[j] - squaredLengths[i]) / (2 * product);
                    double tangent =
                        Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
                    Rotate(rows.Row(i), rows.Row(j), tangent, spareRow);
                    squaredLengths[i] -= tangent * product;
                    squaredLengths[j] += tangent * product;
                    turned = true;
                }
            }
        }

        return turned;
    }

    private static void Rotate(Span<double> first, Span<double> second, double tangent, Span<double> spareRow)
    {
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        Elementwise.Combine(-tangent, second, first, spareRow);
        Elementwise.AddScaled(second, tangent, first);
        Elementwise.Scale(cosine, second, second);
        Elementwise.Scale(cosine, spareRow, first);
    }

    private static void Sort(Matrix rows, Span<double> squaredLengths, Span<double> spareRow)
    {
        for (int i = 0; i < rows.Rows; i++)
        {
            int least = i;
            for (int j = i + 1; j < rows.Rows; j++)
            {
                least = squaredLengths[j] < squaredLengths[least] ? j : least;
            }

            (squaredLengths[i], squaredLengths[least]) = (squaredLengths[least], squaredLengths[i]);
            rows.Row(i).CopyTo(spareRow);
            rows.Row(least).CopyTo(rows.Row(i));
            spareRow.CopyTo(rows.Row(least));
        }
    }
}
