namespace Fenrir.Kernels;

/// <summary>
/// Softmax down the columns of a categories × samples matrix. Vectors run along the samples, so they are full at any
/// number of categories. The workspace holds two doubles for each sample.
/// </summary>
public static unsafe class Softmax
{
    /// <summary>Replaces each column of logits by its proportions.</summary>
    public static void InPlace(MatrixSpan logits, Span<double> workspace)
    {
        Exponentiate(logits, logits, counts: default, workspace);
        Span<double> scale = workspace.Slice(logits.Columns, logits.Columns);
        Elementwise.Reciprocal(1, scale, scale);
        for (int d = 0; d < logits.Rows; d++)
        {
            Elementwise.Multiply(1, logits.Row(d), scale, logits.Row(d));
        }
    }

    /// <summary>Returns Σ Y ln π, without the multinomial coefficient, and writes its gradient Y − n π.</summary>
    /// <param name="logits">A column for each sample. For log-ratios η, the last row is zero.</param>
    /// <param name="counts">Y, in the shape of the logits.</param>
    /// <param name="totals">n: the sum of each column of the counts.</param>
    /// <param name="gradient">Receives the gradient. May not overlap an input.</param>
    /// <param name="workspace">Two doubles for each sample.</param>
    [MethodImpl(Jit.Hot)]
    public static double LogLikelihood(
        MatrixSpan logits,
        MatrixSpan counts,
        ReadOnlySpan<double> totals,
        MatrixSpan gradient,
        Span<double> workspace
    )
    {
        int samples = logits.Columns;
        Check.That(
            counts.Rows == logits.Rows && counts.Columns == samples && totals.Length == samples,
            "The counts and totals must match the logits."
        );
        double value = Exponentiate(logits, gradient, counts, workspace);

        // Σ Y ln π = Σ Y (z − max) − Σ n ln(sum), and n π = exp(z − max) × n / sum.
        Span<double> scratch = workspace[..samples];
        Span<double> sums = workspace.Slice(samples, samples);
        Elementwise.Log(sums, scratch);
        value -= Elementwise.Dot(scratch, totals);
        Elementwise.Reciprocal(1, sums, scratch);
        Elementwise.Multiply(1, scratch, totals, scratch);
        fixed (
            double* y = counts.Data,
                g = gradient.Data,
                scale = scratch
        )
        {
            if (Jit.Wide)
            {
                Residuals<WideLanes>(logits.Rows, samples, y, counts.Stride, scale, g, gradient.Stride);
            }
            else
            {
                Residuals<PortableLanes>(logits.Rows, samples, y, counts.Stride, scale, g, gradient.Stride);
            }
        }

        return value;
    }

    /// <summary>
    /// Writes exp(z − max), leaves the columns' maxima and sums in the workspace, and returns Σ Y (z − max).
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private static double Exponentiate(MatrixSpan logits, MatrixSpan target, MatrixSpan counts, Span<double> workspace)
    {
        int samples = logits.Columns;
        Check.That(
            logits.Rows > 0 && target.Rows == logits.Rows && target.Columns == samples,
            "The result must match the logits, which need a row."
        );
        Check.That(workspace.Length / 2 >= samples, "The workspace needs two doubles for each sample.");
        Span<double> maxima = workspace[..samples];
        Span<double> sums = workspace.Slice(samples, samples);
        logits.Row(0).CopyTo(maxima);
        for (int d = 1; d < logits.Rows; d++)
        {
            Elementwise.Max(maxima, logits.Row(d), maxima);
        }

        sums.Clear();
        double value = 0;
        for (int d = 0; d < logits.Rows; d++)
        {
            // With no counts the value is not wanted, and any row of the right length will do for Y.
            fixed (
                double* z = logits.Row(d),
                    y = counts.Rows > 0 ? counts.Row(d) : maxima,
                    e = target.Row(d),
                    max = maxima,
                    sum = sums
            )
            {
                value += Jit.Wide
                    ? ExponentiateRow<WideLanes>(samples, z, y, max, sum, e)
                    : ExponentiateRow<PortableLanes>(samples, z, y, max, sum, e);
            }
        }

        return value;
    }

    [MethodImpl(Jit.Hot)]
    private static double ExponentiateRow<T>(int length, double* z, double* y, double* max, double* sum, double* target)
        where T : unmanaged, ILanes<T>
    {
        T value = default;
        nint i = 0;
        for (; i <= length - T.Count; i += T.Count)
        {
            T shifted = T.Load(z + i) - T.Load(max + i);
            T e = LaneMath.Exp(shifted);
            value = T.Fma(T.Load(y + i), shifted, value);
            T.Store(target + i, e);
            T.Store(sum + i, T.Load(sum + i) + e);
        }

        double total = T.Sum(value);
        for (; i < length; i++)
        {
            double shifted = z[i] - max[i];
            total += y[i] * shifted;
            double e = Math.Exp(shifted);
            target[i] = e;
            sum[i] += e;
        }

        return total;
    }

    /// <summary>g ← y − g × scale, with a scale for each column.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Residuals<T>(
        int rows,
        int length,
        double* y,
        nint yStride,
        double* scale,
        double* g,
        nint gStride
    )
        where T : unmanaged, ILanes<T>
    {
        for (; rows > 0; rows--, y += yStride, g += gStride)
        {
            nint i = 0;
            for (; i <= length - T.Count; i += T.Count)
            {
                T.Store(g + i, T.Fnma(T.Load(g + i), T.Load(scale + i), T.Load(y + i)));
            }

            for (; i < length; i++)
            {
                g[i] = y[i] - (g[i] * scale[i]);
            }
        }
    }
}
