namespace Fenrir.Kernels;

/// <summary>
/// The passes of a Kalman smoother over any <see cref="PackSteps"/>. A is the map from the standard noises to y, and
/// S = AA' plus a further variance at each step.
/// </summary>
internal static unsafe class StatePasses<T>
    where T : unmanaged, IPack<T>
{
    /// <summary>Finds the gains, adds X'S⁻¹X to the information on the regressors, and returns ln |S|.</summary>
    [MethodImpl(Jit.Hot)]
    public static T Filter(PackSteps steps, T* sds, T* extra, PackGains<T> result, Sheet<T> information)
    {
        int size = steps.States;
        int columns = result.Columns;
        T* covariance = result.Scratch.First;
        T* means = covariance + (size * size);
        T* withSample = means + (size * columns);
        T* terms = withSample + size;
        var determinant = new LogProduct<T>();
        int t = 0;
        foreach (int end in steps.RunEnds)
        {
            new Span<T>(covariance, size * (size + columns)).Clear();
            for (int i = 0; i < size; i++)
            {
                covariance[i * (size + 1)] = sds[i] * sds[i];
            }

            for (; t < end; t++)
            {
                Propagate(steps, t, sds + size, covariance, terms);
                for (int i = 0; i < size; i++)
                {
                    withSample[i] = Observe(steps, t, covariance + (i * size));
                }

                T noise = sds[steps.NoiseSection] * T.Of(steps.NoiseScales.First[t]);
                T total = T.Fma(noise, noise, extra[t]) + Observe(steps, t, withSample);
                T inverse = T.Of(1) / total;
                T scale = T.Sqrt(inverse);
                T* gain = result.Gains.First + ((nint)t * size);
                result.Scales.First[t] = scale;
                determinant.Multiply(total);
                for (int i = 0; i < size; i++)
                {
                    gain[i] = withSample[i] * inverse;
                    PackProducts<T>.AddScaled(covariance + (i * size), -gain[i], withSample, i + 1);
                    for (int j = 0; j < i; j++)
                    {
                        covariance[(j * size) + i] = covariance[(i * size) + j];
                    }
                }

                for (int k = 0; k < columns; k++)
                {
                    nint place = ((nint)t * columns) + k;
                    T error = Update(steps, t, gain, T.At(result.Table, place), means + (k * size), terms);
                    result.Whitened.First[place] = error * scale;
                }
            }
        }

        for (int first = 0; first < steps.Count; first += PackProducts<T>.Band)
        {
            int rows = Math.Min(PackProducts<T>.Band, steps.Count - first);
            PackProducts<T>.AddGram(result.Whitened.First + ((nint)first * columns), rows, columns, information);
        }

        return determinant.Log(steps.Count);
    }

    /// <summary>Writes the standardised forecast errors of some values, and adds their products with the regressors'.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Forward(PackSteps steps, PackGains<T> filter, T* values, T* errors, T* sums)
    {
        int size = steps.States;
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
        int size = steps.States;
        T* later = filter.Scratch.First;
        for (int run = steps.RunEnds.Length - 1; run >= 0; run--)
        {
            new Span<T>(later, size).Clear();
            for (int t = steps.RunEnds[run] - 1, first = steps.RunStart(run); t >= first; t--)
            {
                T weight =
                    (errors[t] * filter.Scales.First[t])
                    - PackProducts<T>.Dot(filter.Gains.First + ((nint)t * size), later, size);
                AddObservation(steps, t, weight, later);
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
                Turn(steps, t, scratch, 1, scratch + size);
                double* weight = steps.Shocks[t];
                foreach ((int state, int coordinate) in steps.ShockEntries)
                {
                    T noise = noises[shocksStart + (coordinate * stride) + t];
                    scratch[state] = T.Fma(sds[size + coordinate] * T.Of(*weight++), noise, scratch[state]);
                }

                T sd = sds[steps.NoiseSection] * T.Of(steps.NoiseScales.First[t]);
                values[t] = T.Fma(sd, ofSamples[t], Observe(steps, t, scratch));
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
                AddObservation(steps, t, weights[t], later);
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
        Turn(steps, t, mean, 1, terms);
        T error = value - Observe(steps, t, mean);
        PackProducts<T>.AddScaled(mean, error, gain, steps.States);
        return error;
    }

    /// <summary>C ← GCG' + W.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Propagate(PackSteps steps, int t, T* shockSds, T* covariance, T* terms)
    {
        int size = steps.States;
        for (int i = 0; i < size; i++)
        {
            Turn(steps, t, covariance + i, size, terms);
        }

        for (int i = 0; i < size; i++)
        {
            Turn(steps, t, covariance + (i * size), 1, terms);
        }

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

    /// <summary>θ ← Gθ.</summary>
    [MethodImpl(Jit.Inline)]
    private static void Turn(PackSteps steps, int t, T* state, nint stride, T* terms)
    {
        SparseEntry[] entries = steps.TurnEntries;
        double* weights = steps.Turns[t];
        for (int i = 0; i < entries.Length; i++)
        {
            terms[i] = T.Of(weights[i]) * state[entries[i].Column * stride];
        }

        for (int i = 0; i < entries.Length; i++)
        {
            state[entries[i].Row * stride] += terms[i];
        }
    }

    /// <summary>r ← G'r.</summary>
    [MethodImpl(Jit.Inline)]
    private static void TurnBack(PackSteps steps, int t, T* state, T* terms)
    {
        SparseEntry[] entries = steps.TurnEntries;
        double* weights = steps.Turns[t];
        for (int i = 0; i < entries.Length; i++)
        {
            terms[i] = T.Of(weights[i]) * state[entries[i].Row];
        }

        for (int i = 0; i < entries.Length; i++)
        {
            state[entries[i].Column] += terms[i];
        }
    }

    /// <summary>F'θ.</summary>
    [MethodImpl(Jit.Inline)]
    private static T Observe(PackSteps steps, int t, T* state)
    {
        double* weights = steps.Observations[t];
        T sum = default;
        for (int i = 0; i < steps.States; i++)
        {
            sum = T.Fma(T.Of(weights[i]), state[i], sum);
        }

        return sum;
    }

    [MethodImpl(Jit.Inline)]
    private static void AddObservation(PackSteps steps, int t, T value, T* state)
    {
        double* weights = steps.Observations[t];
        for (int i = 0; i < steps.States; i++)
        {
            state[i] = T.Fma(T.Of(weights[i]), value, state[i]);
        }
    }
}
