using System.Numerics;
using System.Runtime.InteropServices;

namespace Fenrir.Kernels;

/// <summary>Algebra on the Q × Q matrices of the state space, which are small and mostly zeros.</summary>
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
                AddScaled(row, a[(i * size) + k], b.Slice(k * size, size));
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
            // The row of G, from its first entry that is not 0 to its last.
            ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(g.Slice(i * size, size));
            int first = Math.Max(0, bits.IndexOfAnyExcept(0));
            ReadOnlySpan<double> entries = g.Slice((i * size) + first, bits.LastIndexOfAnyExcept(0) + 1 - first);
            for (int j = 0; j <= i; j++)
            {
                AddDot(ref result[(i * size) + j], entries, scratch.Slice((j * size) + first, entries.Length));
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

    /// <summary>X ← (L L')⁻ X for a square X, taking the rows that go with zero columns of L as zero.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SolveWithRoot(int size, ReadOnlySpan<double> root, Span<double> x)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = x.Slice(i * size, size);
            for (int k = 0; k < i; k++)
            {
                AddScaled(row, -root[(i * size) + k], x.Slice(k * size, size));
            }

            DivideByPivot(row, root[(i * size) + i]);
        }

        for (int i = size - 1; i >= 0; i--)
        {
            Span<double> row = x.Slice(i * size, size);
            for (int k = i + 1; k < size; k++)
            {
                AddScaled(row, -root[(k * size) + i], x.Slice(k * size, size));
            }

            DivideByPivot(row, root[(i * size) + i]);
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

    [MethodImpl(Jit.Inline)]
    private static void AddScaled(Span<double> row, double factor, ReadOnlySpan<double> source)
    {
        if (factor == 0)
        {
            return;
        }

        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(row);
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int j = 0; j < vectors.Length; j++)
        {
            vectors[j] += factor * sources[j];
        }

        for (int j = vectors.Length * Vector<double>.Count; j < row.Length; j++)
        {
            row[j] += factor * source[j];
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void AddDot(ref double target, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        Vector<double> sums = default;
        for (int k = 0; k < xs.Length; k++)
        {
            sums += xs[k] * ys[k];
        }

        double sum = target + Vector.Sum(sums);
        for (int k = xs.Length * Vector<double>.Count; k < x.Length; k++)
        {
            sum += x[k] * y[k];
        }

        target = sum;
    }

    [MethodImpl(Jit.Inline)]
    private static void DivideByPivot(Span<double> row, double pivot)
    {
        double inverse = pivot == 0 ? 0 : 1 / pivot;
        foreach (ref double entry in row)
        {
            entry *= inverse;
        }
    }
}
