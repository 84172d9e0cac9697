namespace Fenrir.Kernels;

/// <summary>
/// The linear half of the filter and its transpose, the backward gradient pass, for one category at a time.
/// The samples of all series are cut into eight consecutive stripes, one to a lane, so vectors are full at any number
/// of categories. Each stripe is filtered from a zero state, and then corrected for the state that the stripes before
/// it hand over, which linearity allows. Prior means are taken as zero: subtract them from η first.
/// </summary>
/// <remarks>
/// An instance holds the layout and the tables of F and G. Gains live in the caller's memory, so that one instance
/// serves many sets of variances. Only the constructor allocates.
/// </remarks>
public sealed unsafe class StripedFilter
{
    internal const int Stripes = StripedTables.Stripes;

    private readonly int[] seriesStarts;

    // These are laid out as StripedTables describes.
    private readonly int[] entryRows;
    private readonly int[] entryColumns;
    private readonly AlignedBuffer design;

    /// <summary>A striped row that stands in for absent data.</summary>
    private readonly AlignedBuffer zeros;

    /// <summary>Lays out steps that all have a sample.</summary>
    /// <param name="steps">
    /// The steps of all series, one series after another. Entries of G that are zero throughout are taken to stay zero.
    /// </param>
    /// <param name="seriesStarts">The first step of each series, in increasing order.</param>
    /// <exception cref="ArgumentException">A start is out of order, repeated, or not one of the steps.</exception>
    public StripedFilter(in StepSequence steps, ReadOnlySpan<int> seriesStarts)
    {
        CheckStarts(seriesStarts, steps.Length);
        States = steps.States;
        Samples = steps.Length;
        Slots = Math.Max(1, (Samples + Stripes - 1) / Stripes) * Stripes;
        this.seriesStarts = [.. seriesStarts];
        int[] entries = KeptEntries(steps);
        entryRows = Array.ConvertAll(entries, entry => entry / States);
        entryColumns = Array.ConvertAll(entries, entry => entry % States);
        design = new AlignedBuffer((States + entries.Length) * Slots);
        zeros = new AlignedBuffer(Slots);
        LoadSteps(steps);
    }

    /// <summary>The length of a striped row: the samples, rounded up to a multiple of eight.</summary>
    public int Slots { get; }

    /// <summary>The doubles that one set of gains takes.</summary>
    public int GainsLength => StripedTables.GainsLength(States, Slots);

    private int States { get; }

    private int Samples { get; }

    /// <summary>Where a sample lies in a striped row.</summary>
    public int SlotOf(int sample)
    {
        Check.That((uint)sample < (uint)Samples, "There is no such sample.");
        (int stripe, int step) = Math.DivRem(sample, Slots / Stripes);
        return (step * Stripes) + stripe;
    }

    /// <summary>Takes new values of F and G.</summary>
    [MethodImpl(Jit.Hot)]
    public void LoadSteps(in StepSequence steps)
    {
        Check.That(steps.Length == Samples && steps.States == States, "The steps do not match the layout.");
        int states = States;
        int groupsPerStep = states + entryRows.Length;
        Span<double> table = design.Span;
        table.Clear();
        int series = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            // Leaving G at zero forgets the series before.
            if (series < seriesStarts.Length && seriesStarts[series] == sample)
            {
                series++;
                continue;
            }

            (int stripe, int step) = Math.DivRem(sample, Slots / Stripes);
            Span<double> groups = table[((step * groupsPerStep * Stripes) + stripe)..];
            ReadOnlySpan<double> f = steps.F(sample);
            ReadOnlySpan<double> g = steps.G(sample);
            for (int i = 0; i < entryRows.Length; i++)
            {
                double entry = g[(entryRows[i] * states) + entryColumns[i]];
                groups[(states + i) * Stripes] = entry;

                // The first Q groups gather h = G'F.
                groups[entryColumns[i] * Stripes] += f[entryRows[i]] * entry;
            }
        }
    }

    /// <summary>Stripes the output of <see cref="CovarianceFilter"/>.</summary>
    /// <param name="gains">S: Q numbers for each sample.</param>
    /// <param name="forecastVariances">q for each sample.</param>
    /// <param name="striped">Receives <see cref="GainsLength"/> doubles.</param>
    [MethodImpl(Jit.Hot)]
    public void LoadGains(ReadOnlySpan<double> gains, ReadOnlySpan<double> forecastVariances, Span<double> striped)
    {
        int states = States;
        int slots = Slots;
        Check.That(
            gains.Length == Samples * states && forecastVariances.Length == Samples && striped.Length == GainsLength,
            "The gains do not match the layout."
        );

        // Unused slots get an infinite q and no gain, as a step with no sample would.
        int sample = 0;
        for (int stripe = 0; stripe < Stripes; stripe++)
        {
            for (int slot = stripe; slot < slots; slot += Stripes, sample++)
            {
                bool real = sample < forecastVariances.Length;
                striped[slot] = real ? forecastVariances[sample] : double.PositiveInfinity;
                for (int i = 0; i < states; i++)
                {
                    striped[((1 + i) * slots) + slot] = real ? gains[(sample * states) + i] : 0;
                }
            }
        }

        Elementwise.InverseRoot(striped[..slots], striped[..slots]);
        FindInfluence(striped);
    }

    /// <summary>errors = E, the whitened forecast errors of η = values − reference. Unused slots become zero.</summary>
    /// <param name="gains">From <see cref="LoadGains"/>.</param>
    /// <param name="values">A striped row, finite in every slot.</param>
    /// <param name="reference">A striped row to subtract, or empty.</param>
    /// <param name="errors">Receives a striped row. It may be the values.</param>
    [MethodImpl(Jit.Hot)]
    public void Forward(
        ReadOnlySpan<double> gains,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> reference,
        Span<double> errors
    )
    {
        Check.That(
            gains.Length == GainsLength
                && values.Length == Slots
                && errors.Length == Slots
                && (reference.IsEmpty || reference.Length == Slots),
            "The rows do not match the layout."
        );
        fixed (
            double* table = gains,
                coefficients = design.Span,
                x = values,
                origin = reference.IsEmpty ? zeros.Span : reference,
                target = errors
        )
        fixed (
            int* rows = entryRows,
                columns = entryColumns
        )
        {
            var tables = new StripedTables(States, Slots, coefficients, table, entryRows.Length, rows, columns);
            StripedForward.Run(tables, x, origin, target);
        }
    }

    /// <summary>Carries a gradient with respect to E back to η, in place: g = B / √q + S'Λ, Λ ← G'(Λ − F g).</summary>
    [MethodImpl(Jit.Hot)]
    public void Backward(ReadOnlySpan<double> gains, Span<double> gradient)
    {
        Check.That(gains.Length == GainsLength && gradient.Length == Slots, "The row does not match the layout.");
        fixed (
            double* table = gains,
                coefficients = design.Span,
                target = gradient
        )
        fixed (
            int* rows = entryRows,
                columns = entryColumns
        )
        {
            var tables = new StripedTables(States, Slots, coefficients, table, entryRows.Length, rows, columns);
            StripedBackward.Run(tables, target);
        }
    }

    private static void CheckStarts(ReadOnlySpan<int> seriesStarts, int steps)
    {
        for (int i = 0; i < seriesStarts.Length; i++)
        {
            // A series of no steps at all still starts at 0.
            int start = seriesStarts[i];
            if (start < 0 || start >= Math.Max(1, steps))
            {
                throw new ArgumentException(
                    $"seriesStarts[{i}] is {start}, which is not one of the {steps} steps. Count the steps from 0.",
                    nameof(seriesStarts)
                );
            }

            if (i > 0 && start <= seriesStarts[i - 1])
            {
                throw new ArgumentException(
                    $"seriesStarts[{i}] is {start}, which is not after the start before it, {seriesStarts[i - 1]}. "
                        + "List each series' start once, in increasing order.",
                    nameof(seriesStarts)
                );
            }
        }
    }

    /// <summary>The row-major places in G that are not zero throughout.</summary>
    private static int[] KeptEntries(in StepSequence steps)
    {
        bool[] used = new bool[steps.States * steps.States];
        for (int i = 0; i < steps.Transitions.Length; i++)
        {
            used[i % used.Length] |= steps.Transitions[i] != 0;
        }

        // The passes for one and two states are written out for a whole G.
        bool whole = steps.States <= 2;
        return [.. Enumerable.Range(0, used.Length).Where(entry => whole || used[entry])];
    }

    /// <summary>Filtering no data from a unit state shows what it does to each error and to the last state.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindInfluence(Span<double> gains)
    {
        fixed (
            double* table = gains,
                nothing = zeros.Span,
                coefficients = design.Span
        )
        fixed (
            int* rows = entryRows,
                columns = entryColumns
        )
        {
            var tables = new StripedTables(States, Slots, coefficients, table, entryRows.Length, rows, columns);
            for (int k = 0; k < States; k++)
            {
                var state = new Span<double>(tables.Transfer(k), States * Stripes);
                state.Clear();
                state.Slice(k * Stripes, Stripes).Fill(1);
                StripedForward.FilterEachStripe(tables, nothing, nothing, tables.Influence(k), tables.Transfer(k));
            }
        }
    }
}
