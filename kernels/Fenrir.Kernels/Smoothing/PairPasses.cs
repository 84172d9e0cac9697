namespace Fenrir.Kernels;

/// <summary>
/// The passes of <see cref="StatePasses{T}"/> for two states, such as a trend's, with both in registers.
/// </summary>
internal static unsafe class PairPasses<T>
    where T : unmanaged, IPack<T>
{
    private const int States = 2;

    /// <summary>Finds the gains, and returns ln |S|.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Filter(PackSteps steps, T* sds, T* extra, PackGains<T> result)
    {
        var pair = new PairSteps<T>(steps);
        var determinant = new LogProduct<T>();
        T* gains = result.Gains.First;
        T* scales = result.Scales.First;
        double* noiseScales = steps.NoiseScales.First;
        T* shockSds = sds + steps.States;
        T noiseSd = sds[steps.NoiseSection];
        int coordinates = steps.Coordinates;
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            for (T first = sds[0] * sds[0], cross = default, second = sds[1] * sds[1]; t < end; t++)
            {
                T mirrored = cross;
                pair.Turn(t, ref first, ref mirrored);
                pair.Turn(t, ref cross, ref second);
                pair.Turn(t, ref first, ref cross);
                pair.Turn(t, ref mirrored, ref second);
                for (int coordinate = 0; coordinate < coordinates; coordinate++)
                {
                    T toFirst = shockSds[coordinate] * pair.Shock(t, 0, coordinate);
                    T toSecond = shockSds[coordinate] * pair.Shock(t, 1, coordinate);
                    (first, cross, second) = (
                        T.Fma(toFirst, toFirst, first),
                        T.Fma(toFirst, toSecond, cross),
                        T.Fma(toSecond, toSecond, second)
                    );
                }

                T ofFirst = pair.Observation(t, 0),
                    ofSecond = pair.Observation(t, 1);
                T withFirst = T.Fma(ofFirst, first, ofSecond * cross),
                    withSecond = T.Fma(ofFirst, cross, ofSecond * second);
                T noise = noiseSd * T.Spread(noiseScales + t);
                T total = T.Fma(ofFirst, withFirst, T.Fma(ofSecond, withSecond, T.Fma(noise, noise, extra[t])));
                T inverse = T.Of(1) / total;
                T firstGain = gains[States * t] = withFirst * inverse,
                    secondGain = gains[(States * t) + 1] = withSecond * inverse;
                (first, cross, second) = (
                    T.Fma(-firstGain, withFirst, first),
                    T.Fma(-firstGain, withSecond, cross),
                    T.Fma(-secondGain, withSecond, second)
                );
                scales[t] = T.Sqrt(inverse);
                determinant.Multiply(total);
            }
        }

        return determinant.Log(steps.Count);
    }

    /// <summary>After <see cref="Filter"/>, writes the standardised forecast errors of the regressors.</summary>
    [MethodImpl(Jit.Hot)]
    public static void WhitenColumns(PackSteps steps, PackGains<T> filter)
    {
        var pair = new PairSteps<T>(steps);
        nint columns = filter.Columns;
        T* means = filter.Scratch.First;
        T* gains = filter.Gains.First;
        T* whitened = filter.Whitened.First;
        T* table = filter.Table;
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            new Span<T>(means, States * filter.Columns).Clear();
            for (; t < end; t++)
            {
                T scale = filter.Scales.First[t];
                for (nint k = 0; k < columns; k++)
                {
                    (T first, T second) = (means[States * k], means[(States * k) + 1]);
                    *whitened++ = Update(pair, t, gains, T.At(table, (t * columns) + k), ref first, ref second) * scale;
                    (means[States * k], means[(States * k) + 1]) = (first, second);
                }
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Forward(PackSteps steps, PackGains<T> filter, T* values, T* errors, T* sums)
    {
        var pair = new PairSteps<T>(steps);
        nint columns = filter.Columns;
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        T* whitened = filter.Whitened.First;
        nint t = 0;
        foreach (int end in steps.RunEnds)
        {
            for (T first = default, second = default; t < end; t++)
            {
                T error = errors[t] = Update(pair, t, gains, values[t], ref first, ref second) * scales[t];
                PackProducts<T>.AddScaled(sums, error, whitened + (t * columns), columns);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static T Backward<TUse>(PackSteps steps, PackGains<T> filter, T* errors, TUse use)
        where TUse : struct, IWeightUse<T>
    {
        var pair = new PairSteps<T>(steps);
        T* gains = filter.Gains.First;
        T* scales = filter.Scales.First;
        T sum = default;
        nint t = steps.Count - 1;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T first = default,
                second = default;
            for (int start = steps.RunStart(run); t >= start; t--)
            {
                T weight = T.Fma(
                    -gains[States * t],
                    first,
                    T.Fma(-gains[(States * t) + 1], second, errors[t] * scales[t])
                );
                (first, second) = (
                    T.Fma(pair.Observation(t, 0), weight, first),
                    T.Fma(pair.Observation(t, 1), weight, second)
                );
                pair.TurnBack(t, ref first, ref second);
                sum = use.Take(t, weight, sum);
            }
        }

        return sum;
    }

    [MethodImpl(Jit.Hot)]
    public static void Simulate(PackSteps steps, T* sds, T* noises, T* values)
    {
        var pair = new PairSteps<T>(steps);
        T* ofShocks = noises + steps.SectionStart(steps.States);
        T* ofSamples = noises + steps.SectionStart(steps.NoiseSection);
        double* noiseScales = steps.NoiseScales.First;
        T* shockSds = sds + steps.States;
        T noiseSd = sds[steps.NoiseSection];
        (int coordinates, nint stride) = (steps.Coordinates, PackSteps.Padded(steps.Count));
        nint t = 0;
        for (int run = 0; run < steps.RunEnds.Length; run++)
        {
            T first = sds[0] * noises[run],
                second = sds[1] * noises[steps.SectionStart(1) + run];
            for (int end = steps.RunEnds[run]; t < end; t++)
            {
                pair.Turn(t, ref first, ref second);
                for (int coordinate = 0; coordinate < coordinates; coordinate++)
                {
                    T shock = shockSds[coordinate] * ofShocks[(coordinate * stride) + t];
                    (first, second) = (
                        T.Fma(pair.Shock(t, 0, coordinate), shock, first),
                        T.Fma(pair.Shock(t, 1, coordinate), shock, second)
                    );
                }

                T noise = noiseSd * T.Spread(noiseScales + t) * ofSamples[t];
                values[t] = T.Fma(pair.Observation(t, 0), first, T.Fma(pair.Observation(t, 1), second, noise));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void AddAdjoint(PackSteps steps, T* sds, T* weights, T* noises)
    {
        var pair = new PairSteps<T>(steps);
        T* ofShocks = noises + steps.SectionStart(steps.States);
        T* ofSamples = noises + steps.SectionStart(steps.NoiseSection);
        double* noiseScales = steps.NoiseScales.First;
        T* shockSds = sds + steps.States;
        T noiseSd = sds[steps.NoiseSection];
        (int coordinates, nint stride) = (steps.Coordinates, PackSteps.Padded(steps.Count));
        nint t = steps.Count - 1;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            T first = default,
                second = default;
            for (int start = steps.RunStart(run); t >= start; t--)
            {
                ofSamples[t] = T.Fma(noiseSd * T.Spread(noiseScales + t), weights[t], ofSamples[t]);
                (first, second) = (
                    T.Fma(pair.Observation(t, 0), weights[t], first),
                    T.Fma(pair.Observation(t, 1), weights[t], second)
                );
                for (int coordinate = 0; coordinate < coordinates; coordinate++)
                {
                    T* noise = ofShocks + (coordinate * stride) + t;
                    T pull = T.Fma(pair.Shock(t, 0, coordinate), first, pair.Shock(t, 1, coordinate) * second);
                    *noise = T.Fma(shockSds[coordinate], pull, *noise);
                }

                pair.TurnBack(t, ref first, ref second);
            }

            noises[run] += sds[0] * first;
            noises[steps.SectionStart(1) + run] += sds[1] * second;
        }
    }

    /// <summary>Takes a filter's mean through one step, and returns its forecast error.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Update(in PairSteps<T> pair, nint t, T* gains, T value, ref T first, ref T second)
    {
        pair.Turn(t, ref first, ref second);
        T error = T.Fma(-pair.Observation(t, 0), first, T.Fma(-pair.Observation(t, 1), second, value));
        (first, second) = (T.Fma(gains[States * t], error, first), T.Fma(gains[(States * t) + 1], error, second));
        return error;
    }
}
