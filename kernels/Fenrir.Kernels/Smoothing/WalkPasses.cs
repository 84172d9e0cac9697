namespace Fenrir.Kernels;

/// <summary>The passes of <see cref="StatePasses{T}"/> for a random walk, with its state in a register.</summary>
internal static unsafe class WalkPasses<T>
    where T : unmanaged, IPack<T>
{
    private const int Start = 0;

    [MethodImpl(Jit.Hot)]
    public static T Filter(PackSteps steps, T* sds, T* extra, PackGains<T> result, Sheet<T> information)
    {
        var determinant = new LogProduct<T>();
        T variance = default;
        for (int t = 0, run = 0, row = 0; t < steps.Count; )
        {
            if (t == steps.RunStart(run))
            {
                variance = sds[Start] * sds[Start];
                new Span<T>(result.Scratch.First, result.Columns).Clear();
            }

            int count = Math.Min(steps.RunEnds[run] - t, PackProducts<T>.Band - row);
            FilterStretch(steps, sds, extra, result, t, count, row, ref variance, ref determinant);
            t += count;
            row += count;
            run += t == steps.RunEnds[run] ? 1 : 0;
            if (row == PackProducts<T>.Band || t == steps.Count)
            {
                PackProducts<T>.AddGram(result.Whitened.First, row, result.Columns, information);
                row = 0;
            }
        }

        return determinant.Log(steps.Count);
    }

    /// <summary>Each error follows from the last by one fused step, and so do the other passes' sums.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Forward(PackSteps steps, PackGains<T> filter, T* values, T* errors)
    {
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            for (T last = default, error = default, kept = default; t < end; t++)
            {
                error = T.Fma(kept, error, values[t] - last);
                last = values[t];
                kept = T.Of(1) - gains[t];
                errors[t] = error * scales[t];
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static T Backward<TUse>(PackSteps steps, PackGains<T> filter, T* errors, TUse use)
        where TUse : struct, IWeightUse<T>
    {
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        T sum = default;
        nint t = steps.Count - 1;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T later = default;
            for (int first = steps.RunStart(run); t >= first; t--)
            {
                T weight = StepBack(errors[t] * scales[t], gains[t], ref later);
                sum = use.Take(t, weight, sum);
            }
        }

        return sum;
    }

    /// <summary>
    /// Writes a tile of the errors' products with the regressors' errors. Those are not kept, since fetching them would
    /// take longer than this pass back, which gives the same from the regressors themselves.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Project(PackSteps steps, PackGains<T> filter, T* errors, int firstColumn, T* sums)
    {
        T* table = filter.Table;
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        nint columns = filter.Columns;
        nint t = steps.Count - 1;
        nint place = (t * columns) + firstColumn;
        var tile = default(PackTile<T>);
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T later = default;
            for (int first = steps.RunStart(run); t >= first; t--, place -= columns)
            {
                T weight = StepBack(errors[t] * scales[t], gains[t], ref later);
                tile.Add(weight, table, place);
            }
        }

        tile.Store(sums);
    }

    /// <summary>Takes from the errors those of a tile of regressors, times their coefficients.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Subtract(PackSteps steps, PackGains<T> filter, T* errors, int firstColumn, T* coefficients)
    {
        T* table = filter.Table;
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        nint columns = filter.Columns;
        nint t = 0;
        nint place = firstColumn;
        var tile = new PackTile<T>(coefficients);
        foreach (int end in steps.RunEnds)
        {
            for (T last = default, error = default, kept = default; t < end; t++, place += columns)
            {
                T value = tile.Dot(table, place);
                error = T.Fma(kept, error, last - value);
                last = value;
                kept = T.Of(1) - gains[t];
                errors[t] = T.Fma(error, scales[t], errors[t]);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Simulate(PackSteps steps, T* sds, T* noises, T* values)
    {
        T* ofShocks = noises + steps.SectionStart(steps.States);
        T* ofSamples = noises + steps.SectionStart(steps.NoiseSection);
        double* shocks = steps.Shocks.First;
        nint stride = steps.Shocks.Stride;
        double* noiseScales = steps.NoiseScales.First;
        (T shockSd, T noiseSd) = (sds[steps.States], sds[steps.NoiseSection]);
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            T level = sds[Start] * *noises++;
            for (; t < end; t++)
            {
                level = T.Fma(shockSd * T.Spread(shocks + (t * stride)), ofShocks[t], level);
                values[t] = T.Fma(noiseSd * T.Spread(noiseScales + t), ofSamples[t], level);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void AddAdjoint(PackSteps steps, T* sds, T* weights, T* noises)
    {
        T* ofShocks = noises + steps.SectionStart(steps.States);
        T* ofSamples = noises + steps.SectionStart(steps.NoiseSection);
        double* shocks = steps.Shocks.First;
        nint stride = steps.Shocks.Stride;
        double* noiseScales = steps.NoiseScales.First;
        (T shockSd, T noiseSd) = (sds[steps.States], sds[steps.NoiseSection]);
        nint t = steps.Count - 1;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T later = default;
            for (int first = steps.RunStart(run); t >= first; t--)
            {
                later += weights[t];
                ofSamples[t] = T.Fma(noiseSd * T.Spread(noiseScales + t), weights[t], ofSamples[t]);
                ofShocks[t] = T.Fma(shockSd * T.Spread(shocks + (t * stride)), later, ofShocks[t]);
            }

            noises[run] = T.Fma(sds[Start], later, noises[run]);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static T StepBack(T error, T gain, ref T later)
    {
        T weight = T.Fma(-gain, later, error);
        later = T.Fma(T.Of(1) - gain, later, error);
        return weight;
    }

    /// <summary>Filters some steps of one run, and leaves the regressors' errors in the band from a row on.</summary>
    [MethodImpl(Jit.Hot)]
    private static void FilterStretch(
        PackSteps steps,
        T* sds,
        T* extra,
        PackGains<T> result,
        int first,
        int count,
        int row,
        ref T lastVariance,
        ref LogProduct<T> product
    )
    {
        nint columns = result.Columns;
        T* table = result.Table;
        T* means = result.Scratch.First;
        T* whitened = result.Whitened.First + (row * columns);
        T* gains = result.Gains.First;
        T* scales = result.Scales.First;
        double* shocks = steps.Shocks.First;
        nint stride = steps.Shocks.Stride;
        double* noiseScales = steps.NoiseScales.First;
        (T shockSd, T noiseSd) = (sds[steps.States], sds[steps.NoiseSection]);
        LogProduct<T> determinant = product;
        T variance = lastVariance;
        for (nint t = first; t < first + count; t++)
        {
            T shock = shockSd * T.Spread(shocks + (t * stride));
            T noise = noiseSd * T.Spread(noiseScales + t);
            T seen = T.Fma(noise, noise, extra[t]);
            T ahead = T.Fma(shock, shock, variance);
            T total = variance + T.Fma(shock, shock, seen);
            T inverse = T.Of(1) / total;
            T gain = ahead * inverse;
            T scale = T.Sqrt(inverse);

            // This form cannot cancel, which is what lets a walk run in single precision.
            variance = ahead * seen * inverse;
            gains[t] = gain;
            scales[t] = scale;
            determinant.Multiply(total);
            nint place = t * columns;
            for (T* mean = means; mean < means + columns; mean++)
            {
                T error = T.At(table, place++) - *mean;
                *mean = T.Fma(gain, error, *mean);
                *whitened++ = error * scale;
            }
        }

        product = determinant;
        lastVariance = variance;
    }
}
