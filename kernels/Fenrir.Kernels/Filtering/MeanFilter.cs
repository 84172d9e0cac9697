namespace Fenrir.Kernels;

/// <summary>
/// The half of the Kalman filter that is linear in the data, keeping every mean: A = G M, e' = η' − F'A, M = A + S e'.
/// Vectors run across the P columns. Where only the errors are wanted, <see cref="StripedFilter"/> is quicker.
/// </summary>
public static unsafe class MeanFilter
{
    /// <summary>Filters one series.</summary>
    /// <param name="steps">The series' steps.</param>
    /// <param name="gains">S, from <see cref="CovarianceFilter"/>.</param>
    /// <param name="forecastVariances">q, from <see cref="CovarianceFilter"/>.</param>
    /// <param name="values">A row for each step with a sample: η on entry, and e / √q on return.</param>
    /// <param name="means">Q rows holding M₀ on entry, then Q rows for each step, which receive M.</param>
    [MethodImpl(Jit.Hot)]
    public static void Run(
        in StepSequence steps,
        ReadOnlySpan<double> gains,
        ReadOnlySpan<double> forecastVariances,
        MatrixSpan values,
        MatrixSpan means
    )
    {
        Check.That(
            gains.Length == steps.Length * steps.States && forecastVariances.Length == steps.Length,
            "The gains and variances need one entry for each step."
        );
        Check.That(
            means.Rows == (steps.Length + 1) * steps.States && means.Columns == values.Columns,
            "The means need Q rows for the start and for each step."
        );
        if (Jit.Wide)
        {
            BySize<WideLanes>(steps, gains, forecastVariances, values, means);
        }
        else
        {
            BySize<PortableLanes>(steps, gains, forecastVariances, values, means);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void BySize<T>(
        in StepSequence steps,
        ReadOnlySpan<double> gains,
        ReadOnlySpan<double> variances,
        MatrixSpan values,
        MatrixSpan means
    )
        where T : unmanaged, ILanes<T>
    {
        if (steps.States == 1)
        {
            Run<T, One>(steps, gains, variances, values, means);
        }
        else if (steps.States == 2)
        {
            Run<T, Two>(steps, gains, variances, values, means);
        }
        else
        {
            Run<T, AnySize>(steps, gains, variances, values, means);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Run<T, TStates>(
        in StepSequence steps,
        ReadOnlySpan<double> gains,
        ReadOnlySpan<double> variances,
        MatrixSpan values,
        MatrixSpan means
    )
        where T : unmanaged, ILanes<T>
        where TStates : struct, ISize
    {
        int states = TStates.Value > 0 ? TStates.Value : steps.States;
        int columns = means.Columns;
        int sample = 0;
        nint stride = means.Stride;
        fixed (
            double* allMeans = means.Data,
                allValues = values.Data,
                allF = steps.Observations,
                allG = steps.Transitions,
                allS = gains
        )
        {
            for (int t = 0; t < steps.Length; t++)
            {
                bool observed = !double.IsPositiveInfinity(variances[t]);
                Check.That(!observed || sample < values.Rows, "The values need a row for each step with a sample.");
                long endOfG = ((uint)steps.Kinds[t] + 1L) * (states * states);
                Check.That(endOfG <= steps.Transitions.Length, "A step's kind has no transition.");
                double* before = allMeans + (t * states * stride);
                double* after = before + (states * stride);
                double* value = allValues + ((nint)sample * values.Stride);
                double* g = allG + (steps.Kinds[t] * states * states);
                double* f = allF + (t * states);
                double* s = allS + (t * states);
                T whiten = T.Of(1 / Math.Sqrt(variances[t]));
                for (int j = 0; j < columns; j += T.Count)
                {
                    int left = columns - j;
                    T forecast = default;
                    T predicted = default;
                    for (int i = 0; i < states; i++)
                    {
                        double* rowOfG = g + (i * states);
                        predicted = StateRows.AddWeighted<T, TStates>(
                            states,
                            rowOfG,
                            before + j,
                            stride,
                            left,
                            default
                        );
                        forecast = T.Fma(T.Of(f[i]), predicted, forecast);

                        // A single state waits in its register for the update.
                        if (TStates.Value != 1 || !observed)
                        {
                            LaneMath.StoreUpTo(after + (i * stride) + j, left, predicted);
                        }
                    }

                    if (observed)
                    {
                        T error = LaneMath.LoadUpTo<T>(value + j, left) - forecast;
                        LaneMath.StoreUpTo(value + j, left, error * whiten);
                        for (int i = 0; i < states; i++)
                        {
                            double* mean = after + (i * stride) + j;
                            T prior = TStates.Value == 1 ? predicted : LaneMath.LoadUpTo<T>(mean, left);
                            LaneMath.StoreUpTo(mean, left, T.Fma(T.Of(s[i]), error, prior));
                        }
                    }
                }

                sample += observed ? 1 : 0;
            }
        }

        Check.That(sample == values.Rows, "The values need a row for each step with a sample, and no more.");
    }
}
