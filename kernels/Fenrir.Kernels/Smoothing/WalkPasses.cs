namespace Fenrir.Kernels;

/// <summary>The passes of <see cref="StatePasses{T}"/> for a random walk, with its state in a register.</summary>
internal static unsafe class WalkPasses<T>
    where T : unmanaged, IPack<T>
{
    private const int Start = 0;
    private const int Shock = 1;
    private const int Noise = 2;

    [MethodImpl(Jit.Hot)]
    public static T Filter(PackSteps steps, T* sds, T* extra, T* table, PackGains<T> result)
    {
        nint columns = result.Columns;
        T* means = result.Scratch.First;
        T* whitened = result.Whitened.First;
        T* gains = result.Gains.First;
        T* scales = result.Scales.First;
        double* shocks = steps.Shocks.First;
        double* noiseScales = steps.NoiseScales.First;
        var determinant = new LogProduct<T>();
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            T variance = sds[Start] * sds[Start];
            for (nint k = 0; k < columns; k++)
            {
                means[k] = default;
            }

            for (; t < end; t++, whitened += columns)
            {
                T shock = sds[Shock] * T.Spread(shocks + t);
                T noise = sds[Noise] * T.Spread(noiseScales + t);
                T seen = T.Fma(noise, noise, extra[t]);
                T ahead = T.Fma(shock, shock, variance);
                T total = ahead + seen;
                T inverse = T.Of(1) / total;
                T gain = ahead * inverse;
                T scale = T.Sqrt(inverse);

                // This form cannot cancel, which is what lets a walk run in single precision.
                variance = gain * seen;
                gains[t] = gain;
                scales[t] = scale;
                determinant.Multiply(total);
                for (nint k = 0; k < columns; k++)
                {
                    T error = T.At(table, (t * columns) + k) - means[k];
                    means[k] = T.Fma(gain, error, means[k]);
                    whitened[k] = error * scale;
                }
            }
        }

        return determinant.Log(steps.Count);
    }

    [MethodImpl(Jit.Hot)]
    public static void Forward(PackSteps steps, PackGains<T> filter, T* values, T* errors, T* sums)
    {
        nint columns = filter.Columns;
        T* whitened = filter.Whitened.First;
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            T mean = default;
            for (; t < end; t++, whitened += columns)
            {
                T error = values[t] - mean;
                mean = T.Fma(gains[t], error, mean);
                error *= scales[t];
                errors[t] = error;
                PackProducts<T>.AddScaled(sums, error, whitened, columns);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Backward(PackSteps steps, PackGains<T> filter, T* errors, T* coefficients, T* weights)
    {
        nint columns = filter.Columns;
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        nint t = steps.Count - 1;
        T* whitened = filter.Whitened.First + (t * columns);
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T later = default;
            for (int first = steps.RunStart(run); t >= first; t--, whitened -= columns)
            {
                T residual = (errors[t] - PackProducts<T>.Dot(whitened, coefficients, columns)) * scales[t];
                T weight = T.Fma(-gains[t], later, residual);
                later += weight;
                weights[t] = weight;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Simulate(PackSteps steps, T* sds, T* noises, T* values)
    {
        T* ofShocks = noises + steps.SectionStart(Shock);
        T* ofSamples = noises + steps.SectionStart(Noise);
        double* shocks = steps.Shocks.First;
        double* noiseScales = steps.NoiseScales.First;
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            T level = sds[Start] * *noises++;
            for (; t < end; t++)
            {
                level = T.Fma(sds[Shock] * T.Spread(shocks + t), ofShocks[t], level);
                values[t] = T.Fma(sds[Noise] * T.Spread(noiseScales + t), ofSamples[t], level);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void AddAdjoint(PackSteps steps, T* sds, T* weights, T* noises)
    {
        T* ofShocks = noises + steps.SectionStart(Shock);
        T* ofSamples = noises + steps.SectionStart(Noise);
        double* shocks = steps.Shocks.First;
        double* noiseScales = steps.NoiseScales.First;
        nint t = steps.Count - 1;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T later = default;
            for (int first = steps.RunStart(run); t >= first; t--)
            {
                later += weights[t];
                ofSamples[t] = T.Fma(sds[Noise] * T.Spread(noiseScales + t), weights[t], ofSamples[t]);
                ofShocks[t] = T.Fma(sds[Shock] * T.Spread(shocks + t), later, ofShocks[t]);
            }

            noises[run] = T.Fma(sds[Start], later, noises[run]);
        }
    }
}
