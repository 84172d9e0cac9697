namespace Fenrir;

/// <summary>Where a chain of the factor model is. The symbols are those of docs/factor-model.md.</summary>
internal sealed unsafe class FactorState<T>
    where T : unmanaged, IPack<T>
{
    private readonly Sheet<T> table;

    public FactorState(CountBlocks<T> counts)
    {
        Counts = counts;
        Plan = counts.Plan;
        Blocks = counts.Count;
        FactorBlocks = PackMath<T>.Blocks(Plan.Factors);
        Approximation = new(counts);
        Deviations = counts.NewCells();
        Coefficients = counts.NewSheet(Plan.Columns);
        LogVariances = counts.NewSheet(Plan.Volatility + 1);
        Columns = new(Plan.Columns, Plan.Samples);
        table = PackProducts<T>.NewTable(Plan.Samples, Plan.Columns);
        Offsets = new double[PackSteps.Padded(Plan.Samples)];
        Gammas = [.. Enumerable.Repeat(1.0, Offsets.Length)];
        Kappas = [.. Gammas];
        Shifts = [.. Enumerable.Repeat(1.0, Plan.ShiftScales)];
        Hyperparameters = new(Plan);
        Steps = new(Plan.Layers.Own);
        Noises = new(Blocks + FactorBlocks, Steps.Packed.NoiseLength);
    }

    public FactorPlan Plan { get; }

    public CountBlocks<T> Counts { get; }

    public int Blocks { get; }

    /// <summary>The blocks that have a factor in each lane.</summary>
    public int FactorBlocks { get; }

    public GaussianCells<T> Approximation { get; }

    /// <summary>δ.</summary>
    public Sheet<T> Deviations { get; }

    /// <summary>β, with the loadings among them.</summary>
    public Sheet<T> Coefficients { get; }

    /// <summary>One for each group, and then the volatility.</summary>
    public Sheet<T> LogVariances { get; }

    /// <summary>A row for each column of the regression, with the factors among them.</summary>
    public Matrix Columns { get; }

    /// <summary>The columns as kernels read them, as of the last <see cref="Publish"/>.</summary>
    public T* Table => table.First;

    public double[] Offsets { get; }

    public double[] Gammas { get; }

    public double[] Kappas { get; }

    /// <summary>The scale of each own level shift in each series.</summary>
    public double[] Shifts { get; }

    public Hyperparameters Hyperparameters { get; }

    /// <summary>Those of the series' own states, as of the last <see cref="Publish"/>.</summary>
    public LayerSteps Steps { get; }

    /// <summary>
    /// The standard noises of those states, and then ε in its own units, for the categories' blocks and then the
    /// factors'. Moves that integrate the states out leave them stale, and they are drawn again before they are used.
    /// </summary>
    public Sheet<T> Noises { get; }

    /// <summary>The place of ε among them.</summary>
    public int NoiseStart => Steps.Packed.SectionStart(Steps.Packed.NoiseSection);

    public Span<double> FactorPath(int factor) => Columns.Row(Plan.FirstFactor + factor);

    public T* LoadingsOf(int block) => Coefficients[block] + Plan.FirstFactor;

    [MethodImpl(Jit.Hot)]
    public void Publish()
    {
        Steps.SetScales(Gammas, Kappas);
        int columns = Plan.Columns;
        for (int column = 0; column < columns; column++)
        {
            ReadOnlySpan<double> values = Columns.Row(column);
            for (int t = 0; t < values.Length; t++)
            {
                T.Set(Table, ((nint)t * columns) + column, values[t]);
            }
        }
    }

    /// <summary>Writes the sd of each of some groups.</summary>
    [MethodImpl(Jit.Hot)]
    public static void WriteSds(T* logVariances, int[] groups, T* sds)
    {
        foreach (int group in groups)
        {
            *sds++ = PackMath<T>.Exp(T.Of(0.5) * logVariances[group]);
        }
    }

    /// <summary>One category's entry in a sheet, by its lane among all blocks.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Read(Sheet<T> sheet, int lane, int place) =>
        T.Get(sheet[lane / T.Count] + place, lane % T.Count);

    [MethodImpl(Jit.Inline)]
    public static void Write(Sheet<T> sheet, int lane, int place, double value) =>
        T.Set(sheet[lane / T.Count] + place, lane % T.Count, value);

    /// <summary>What multiplies the sd of the noise at a pack of samples. It is 1 past the last.</summary>
    [MethodImpl(Jit.Hot)]
    public T NoiseScalesFrom(int first)
    {
        T scales = T.Of(1);
        for (int lane = 0; lane < Math.Min(T.Count, Plan.Samples - first); lane++)
        {
            T.Set(&scales, lane, Steps.Packed.NoiseScales.First[first + lane]);
        }

        return scales;
    }

    /// <summary>The sum over the categories of one place in a sheet.</summary>
    [MethodImpl(Jit.Hot)]
    public double Total(Sheet<T> sheet, int place)
    {
        T sum = default;
        for (int block = 0; block < Blocks; block++)
        {
            sum = T.Fma(Counts.MaskOf(block), sheet[block][place], sum);
        }

        return T.Sum(sum);
    }

    [MethodImpl(Jit.Hot)]
    public void AddToAll(Sheet<T> sheet, int place, double value)
    {
        for (int block = 0; block < Blocks; block++)
        {
            sheet[block][place] += T.Of(value);
        }
    }
}
