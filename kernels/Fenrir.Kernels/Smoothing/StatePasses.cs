namespace Fenrir.Kernels;

/// <summary>
/// The passes of a Kalman smoother over any <see cref="PackSteps"/>. A is the map from the standard noises to y, and
/// S = AA' plus a further variance at each step.
/// </summary>
internal static unsafe class StatePasses<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>Finds the gains and the regressors' standardised forecast errors, and returns ln |S|.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Filter(PackSteps steps, T* sds, T* extra, PackGains<T> result)
    {
        // Each state has a row of its covariances and then of the regressors' means, so that both move in one loop.
        int size = steps.Dynamics;
        int columns = result.Columns;
        int width = size + columns;
        T* rows = result.Scratch.First;
        T* observed = rows + (size * width);
        T* terms = observed + width;
        var determinant = new LogProduct<T>();
        int t = 0;
        foreach (int end in steps.RunEnds)
        {
            new Span<T>(rows, size * width).Clear();
            for (int i = 0; i < size; i++)
            {
                rows[i * (width + 1)] = sds[i] * sds[i];
            }

            for (; t < end; t++)
            {
                Turn(steps, t, rows, width, width, 1, terms);
                Turn(steps, t, rows, 1, size, width, terms);
                AddShocks(steps, t, sds + steps.States, rows, width);
                T noise = sds[steps.NoiseSection] * T.Of(steps.NoiseScales.First[t]);
                determinant.Multiply(Condition(steps, t, T.Fma(noise, noise, extra[t]), rows, observed, result));
            }
        }

        return determinant.Log(steps.Count);
    }

    /// <summary>
    /// Writes the standardised forecast errors of some values, and adds their products with the regressors'.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Forward(PackSteps steps, PackGains<T> filter, T* values, T* errors, T* sums)
    {
        int size = steps.Dynamics;
        T* mean = filter.Scratch.First;
        int t = 0;
        foreach (int end in steps.RunEnds)
        {
            new Span<T>(mean, size).Clear();
            for (; t < end; t++)
            {
                T* gain = filter.Gains.First + ((nint)t * size);
                errors[t] = Update(steps, t, gain, values[t], mean, mean + size) * filter.Scales.First[t];
                PackProducts<T>.AddScaled(
                    sums,
                    errors[t],
                    filter.Whitened.First + ((nint)t * filter.Columns),
                    filter.Columns
                );
            }
        }
    }

    /// <summary>Takes from those errors the regressors', times their coefficients.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Subtract(PackSteps steps, PackGains<T> filter, T* errors, T* coefficients)
    {
        T* whitened = filter.Whitened.First;
        for (int t = 0, columns = filter.Columns; t < steps.Count; t++, whitened += columns)
        {
            errors[t] -= PackProducts<T>.Dot(whitened, coefficients, columns);
        }
    }

    /// <summary>From the errors of some values, finds S⁻¹ times them.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Backward<TUse>(PackSteps steps, PackGains<T> filter, T* errors, TUse use)
        where TUse : struct, IWeightUse<T>
    {
        T sum = default;
        int size = steps.Dynamics;
        T* later = filter.Scratch.First;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            new Span<T>(later, size).Clear();
            for (int t = steps.RunEnds[run] - 1, first = steps.RunStart(run); t >= first; t--)
            {
                T weight =
                    (errors[t] * filter.Scales.First[t])
                    - PackProducts<T>.Dot(filter.Gains.First + ((nint)t * size), later, size);
                AddObservation(steps, t, weight, later, size);
                TurnBack(steps, t, later, later + size);
                sum = use.Take(t, weight, sum);
            }
        }

        return sum;
    }

    /// <summary>
    /// values = A × noises. Unless it is null, <paramref name="states"/> gets Q packs for each run's start and steps.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void Simulate(PackSteps steps, T* sds, T* noises, T* values, T* scratch, T* states)
    {
        int size = steps.States;
        int shocksStart = steps.SectionStart(size);
        int stride = PackSteps.Padded(steps.Count);
        T* ofSamples = noises + steps.SectionStart(steps.NoiseSection);
        for (int run = 0, t = 0; run < steps.RunEnds.Length; run++)
        {
            for (int i = 0; i < size; i++)
            {
                scratch[i] = sds[i] * noises[steps.SectionStart(i) + run];
            }

            Keep(scratch, ref states, size);
            for (; t < steps.RunEnds[run]; t++)
            {
                Turn(steps, t, scratch, 1, 1, 0, scratch + size);
                double* weight = steps.Shocks[t];
                foreach ((int state, int coordinate) in steps.ShockEntries)
                {
                    T noise = noises[shocksStart + (coordinate * stride) + t];
                    scratch[state] = T.Fma(sds[size + coordinate] * T.Of(*weight++), noise, scratch[state]);
                }

                T sd = sds[steps.NoiseSection] * T.Of(steps.NoiseScales.First[t]);
                values[t] = T.Fma(sd, ofSamples[t], Observe(steps, t, scratch, size));
                Keep(scratch, ref states, size);
            }
        }
    }

    /// <summary>noises += A' × weights.</summary>
    [MethodImpl(Jit.Hot)]
    public static void AddAdjoint(PackSteps steps, T* sds, T* weights, T* noises, T* later)
    {
        int size = steps.States;
        int shocksStart = steps.SectionStart(size);
        int stride = PackSteps.Padded(steps.Count);
        T* ofSamples = noises + steps.SectionStart(steps.NoiseSection);
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            new Span<T>(later, size).Clear();
            for (int t = steps.RunEnds[run] - 1, first = steps.RunStart(run); t >= first; t--)
            {
                T sd = sds[steps.NoiseSection] * T.Of(steps.NoiseScales.First[t]);
                ofSamples[t] = T.Fma(sd, weights[t], ofSamples[t]);
                AddObservation(steps, t, weights[t], later, size);
                double* weight = steps.Shocks[t];
                foreach ((int state, int coordinate) in steps.ShockEntries)
                {
                    T* noise = noises + shocksStart + (coordinate * stride) + t;
                    *noise = T.Fma(sds[size + coordinate] * T.Of(*weight++), later[state], *noise);
                }

                TurnBack(steps, t, later, later + size);
            }

            for (int i = 0; i < size; i++)
            {
                noises[steps.SectionStart(i) + run] += sds[i] * later[i];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Keep(T* state, ref T* states, int size)
    {
        for (int i = 0; states != null && i < size; i++)
        {
            *states++ = state[i];
        }
    }

    /// <summary>Takes a filter's mean through one step, and returns its forecast error.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Update(PackSteps steps, int t, T* gain, T value, T* mean, T* terms)
    {
        Turn(steps, t, mean, 1, 1, 0, terms);
        T error = value - Observe(steps, t, mean, steps.Dynamics);
        PackProducts<T>.AddScaled(mean, error, gain, steps.Dynamics);
        return error;
    }

    /// <summary>Takes the filter's rows past a sample, and returns the variance of its forecast.</summary>
    [MethodImpl(Jit.Hot)]
    private static T Condition(PackSteps steps, int t, T noiseVariance, T* rows, T* observed, PackGains<T> result)
    {
        nint size = steps.Dynamics;
        nint columns = result.Columns;
        nint width = size + columns;
        Combine(steps.Observations[t], rows, size, width, observed);
        T total = noiseVariance + Observe(steps, t, observed, size);
        T scale = result.Scales.First[t] = T.Sqrt(T.Of(1) / total);
        T* gain = result.Gains.First + (t * size);
        for (nint i = 0; i < size; i++)
        {
            observed[i] *= scale;
            gain[i] = observed[i] * scale;
        }

        T* whitened = result.Whitened.First + (t * columns);
        for (nint k = 0; k < columns; k++)
        {
            whitened[k] = scale * (T.At(result.Table, (t * columns) + k) - observed[size + k]);
            observed[size + k] = -whitened[k];
        }

        // Each product is the same either way round, so the covariance stays symmetric.
        for (nint i = 0; i < size; i++)
        {
            PackProducts<T>.AddScaled(rows + (i * width), -observed[i], observed, width);
        }

        return total;
    }

    /// <summary>The weighted sum of some rows, four columns at a time. It may write three sums too many.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Combine(double* weights, T* rows, nint count, nint width, T* sums)
    {
        for (nint first = 0; first < width; first += 4)
        {
            (T s0, T s1, T s2, T s3) = (default, default, default, default);
            T* row = rows + first;
            for (nint i = 0; i < count; i++, row += width)
            {
                T weight = T.Spread(weights + i);
                (s0, s1) = (T.Fma(weight, row[0], s0), T.Fma(weight, row[1], s1));
                (s2, s3) = (T.Fma(weight, row[2], s2), T.Fma(weight, row[3], s3));
            }

            (sums[first], sums[first + 1], sums[first + 2], sums[first + 3]) = (s0, s1, s2, s3);
        }
    }

    /// <summary>C += W.</summary>
    [MethodImpl(Jit.Hot)]
    private static void AddShocks(PackSteps steps, int t, T* shockSds, T* covariance, int size)
    {
        SparseEntry[] entries = steps.ShockEntries;
        double* weights = steps.Shocks[t];
        for (int a = 0, first = 0; a < entries.Length; a++)
        {
            int coordinate = entries[a].Column;
            first = entries[first].Column == coordinate ? first : a;
            T variance = shockSds[coordinate] * shockSds[coordinate];
            for (int b = first; b < entries.Length && entries[b].Column == coordinate; b++)
            {
                T* entry = covariance + (entries[a].Row * size) + entries[b].Row;
                *entry = T.Fma(variance, T.Of(weights[a] * weights[b]), *entry);
            }
        }
    }

    /// <summary>θ ← Gθ, for so many vectors a gap apart, whose states lie a stride apart.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Turn(PackSteps steps, int t, T* vectors, nint stride, nint count, nint gap, T* terms)
    {
        SparseEntry[] entries = steps.TurnEntries;
        double* weights = steps.Turns[t];
        int paired = steps.PairedEntries;
        for (int i = 0; i < paired; i += 4)
        {
            TurnPair(
                vectors + (entries[i].Row * stride),
                stride,
                count,
                gap,
                weights[i],
                weights[i + 1],
                weights[i + 2],
                weights[i + 3]
            );
        }

        for (nint vector = 0; paired < entries.Length && vector < count; vector++, vectors += gap)
        {
            for (int i = paired; i < entries.Length; i++)
            {
                terms[i] = T.Of(weights[i]) * vectors[entries[i].Column * stride];
            }

            for (int i = paired; i < entries.Length; i++)
            {
                vectors[entries[i].Row * stride] += terms[i];
            }
        }
    }

    /// <summary>The same for two states, where G − I is [a b; c d].</summary>
    [MethodImpl(Jit.Inline)]
    private static void TurnPair(T* first, nint stride, nint count, nint gap, double a, double b, double c, double d)
    {
        (T ofFirst, T toFirst, T toSecond, T ofSecond) = (T.Of(1 + a), T.Of(b), T.Of(c), T.Of(1 + d));
        for (; count > 0; count--, first += gap)
        {
            (T one, T other) = (first[0], first[stride]);
            first[0] = T.Fma(ofFirst, one, toFirst * other);
            first[stride] = T.Fma(toSecond, one, ofSecond * other);
        }
    }

    /// <summary>r ← G'r.</summary>
    [MethodImpl(Jit.Inline)]
    private static void TurnBack(PackSteps steps, int t, T* state, T* terms)
    {
        SparseEntry[] entries = steps.TurnEntries;
        double* weights = steps.Turns[t];
        for (int i = 0; i < steps.PairedEntries; i += 4)
        {
            TurnPair(state + entries[i].Row, 1, 1, 0, weights[i], weights[i + 2], weights[i + 1], weights[i + 3]);
        }

        for (int i = steps.PairedEntries; i < entries.Length; i++)
        {
            terms[i] = T.Of(weights[i]) * state[entries[i].Row];
        }

        for (int i = steps.PairedEntries; i < entries.Length; i++)
        {
            state[entries[i].Column] += terms[i];
        }
    }

    /// <summary>F'θ.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Observe(PackSteps steps, int t, T* state, nint size)
    {
        double* weights = steps.Observations[t];
        T sum = default;
        for (int i = 0; i < size; i++)
        {
            sum = T.Fma(T.Of(weights[i]), state[i], sum);
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static void AddObservation(PackSteps steps, int t, T value, T* state, int size)
    {
        double* weights = steps.Observations[t];
        for (int i = 0; i < size; i++)
        {
            state[i] = T.Fma(T.Of(weights[i]), value, state[i]);
        }
    }
}
