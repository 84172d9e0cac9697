namespace Fenrir;

/// <summary>
/// The columns of X that belong to shared paths. A sample has one entry for each path that it reads, so products with
/// them cost far less than dense ones. One thread's workspace.
/// </summary>
internal sealed class PathColumns
{
    private readonly PathEntry[] entries;

    /// <summary>
    /// The entries again, with each one's slot in place of its sample, and in the order of the slots.
    /// </summary>
    private readonly PathEntry[] bySlot;
    private readonly SeriesRun[] series;
    private readonly int states;

    // For each sample: D, G'c and (I − S F')G, in the symbols of docs/mathematics.md, "Shared states".
    private readonly double[] diagonals;
    private readonly double[] couplings;
    private readonly double[] carries;
    private readonly double[] information;
    private readonly double[] scratch;
    private readonly AlignedBuffer row;

    /// <summary>The filtered mean of a series' own states, as weights of the columns.</summary>
    private Matrix means;
    private Matrix movedMeans;

    public PathColumns(SharedColumns columns, StripedData data)
    {
        Count = columns.PathCount;
        entries = columns.PathEntries;
        bySlot = [.. entries.Select(entry => entry with { Sample = data.SlotOf[entry.Sample] }).OrderBy(x => x.Sample)];
        series = columns.Whole.Series;
        states = columns.Processes[0].States;
        int samples = Count == 0 ? 0 : data.SlotOf.Length;
        diagonals = new double[samples];
        couplings = new double[samples * states];
        carries = new double[samples * states * states];
        information = new double[states * states];
        scratch = new double[(states * states) + (2 * states)];
        means = new Matrix(states, Count);
        movedMeans = new Matrix(states, Count);
        row = new AlignedBuffer(data.Slots);
    }

    public int Count { get; }

    /// <summary>Scratch for one striped row.</summary>
    public Span<double> Row => row.Span;

    /// <summary>sums = X' striped.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(ReadOnlySpan<double> striped, Span<double> sums)
    {
        sums.Clear();
        foreach (PathEntry entry in bySlot)
        {
            sums[entry.Column] += entry.Weight * striped[entry.Sample];
        }
    }

    /// <summary>striped = X coefficients.</summary>
    [MethodImpl(Jit.Hot)]
    public void Spread(ReadOnlySpan<double> coefficients, Span<double> striped)
    {
        striped.Clear();
        foreach (PathEntry entry in bySlot)
        {
            striped[entry.Sample] += entry.Weight * coefficients[entry.Column];
        }
    }

    /// <summary>
    /// Writes X'A⁻¹X on and above its diagonal, for the A of the series' own filter, which has just run.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public void WriteInformation(FilterGains own, MatrixSpan target)
    {
        for (int i = 0; i < Count; i++)
        {
            target.Row(i).Clear();
        }

        int next = 0;
        foreach (SeriesRun run in series)
        {
            LookBack(own, run);
            means.Flat.Clear();
            for (int sample = run.FirstStep; sample < run.EndStep; sample++)
            {
                int first = next;
                while (next < entries.Length && entries[next].Sample == sample)
                {
                    next++;
                }

                AddSample(sample, entries.AsSpan(first..next), own.Gains.AsSpan(sample * states, states), target);
            }
        }

        // So far each pair of samples has added to one side only.
        for (int i = 0; i < Count; i++)
        {
            Span<double> upper = target.Row(i);
            for (int j = i; j < Count; j++)
            {
                upper[j] += target[j, i];
            }
        }
    }

    /// <summary>Carries N, the later samples' information on the filtered mean, back through one series.</summary>
    [MethodImpl(Jit.Hot)]
    private void LookBack(FilterGains own, SeriesRun run)
    {
        StepSequence steps = own.AllSteps;
        Array.Clear(information);
        for (int t = run.EndStep - 1; t >= run.FirstStep; t--)
        {
            double inverseQ = 1 / own.ForecastVariances[t];
            if (states == 1)
            {
                LookBackOne(t, steps.F(t)[0], steps.G(t)[0], own.Gains[t], inverseQ);
            }
            else
            {
                LookBackAny(t, steps.F(t), steps.G(t), own.Gains.AsSpan(t * states, states), inverseQ);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void LookBackOne(int t, double f, double g, double gain, double inverseQ)
    {
        double pulled = information[0] * gain;
        double forecast = g * f;
        diagonals[t] = inverseQ + (gain * pulled);
        couplings[t] = (g * pulled) - (diagonals[t] * forecast);
        carries[t] = g - (gain * forecast);
        information[0] = (carries[t] * carries[t] * information[0]) + (forecast * forecast * inverseQ);
    }

    [MethodImpl(Jit.Hot)]
    private void LookBackAny(
        int t,
        ReadOnlySpan<double> f,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> gain,
        double inverseQ
    )
    {
        int size = states;
        Span<double> product = scratch.AsSpan(0, size * size);
        Span<double> pulled = scratch.AsSpan(size * size, size);
        Span<double> forecast = scratch.AsSpan((size * size) + size, size);
        Span<double> carry = carries.AsSpan(t * size * size, size * size);
        double diagonal = inverseQ;
        for (int i = 0; i < size; i++)
        {
            pulled[i] = Strided.Dot(information.AsSpan(i * size), 1, gain);
            forecast[i] = Strided.Dot(g[i..], size, f);
            diagonal += gain[i] * pulled[i];
        }

        diagonals[t] = diagonal;
        for (int j = 0; j < size; j++)
        {
            couplings[(t * size) + j] = Strided.Dot(g[j..], size, pulled) - (diagonal * forecast[j]);
            for (int i = 0; i < size; i++)
            {
                carry[(i * size) + j] = g[(i * size) + j] - (gain[i] * forecast[j]);
            }
        }

        // N ← carry' N carry + G'F F'G / q.
        SmallMatrix.Multiply(size, information, carry, product);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                double sum = forecast[i] * forecast[j] * inverseQ;
                for (int k = 0; k < size; k++)
                {
                    sum += carry[(k * size) + i] * product[(k * size) + j];
                }

                information[(i * size) + j] = sum;
            }
        }
    }

    /// <summary>Adds a sample's terms with the earlier ones of its series, and half of those with itself.</summary>
    [MethodImpl(Jit.Inline)]
    private void AddSample(int t, ReadOnlySpan<PathEntry> own, ReadOnlySpan<double> gain, MatrixSpan target)
    {
        foreach (PathEntry entry in own)
        {
            Span<double> sums = target.Row(entry.Column);
            for (int i = 0; i < states; i++)
            {
                Elementwise.AddScaled(sums, entry.Weight * couplings[(t * states) + i], means.Row(i));
            }

            foreach (PathEntry other in own)
            {
                sums[other.Column] += 0.5 * diagonals[t] * entry.Weight * other.Weight;
            }
        }

        RowProducts.Transform(carries.AsSpan(t * states * states, states * states), means.Span, movedMeans.Span);
        (means, movedMeans) = (movedMeans, means);
        foreach (PathEntry entry in own)
        {
            for (int i = 0; i < states; i++)
            {
                means[i, entry.Column] += gain[i] * entry.Weight;
            }
        }
    }

    private static class Strided
    {
        [MethodImpl(Jit.Inline)]
        public static double Dot(ReadOnlySpan<double> spaced, int stride, ReadOnlySpan<double> other)
        {
            double sum = 0;
            for (int i = 0; i < other.Length; i++)
            {
                sum += spaced[i * stride] * other[i];
            }

            return sum;
        }
    }
}
