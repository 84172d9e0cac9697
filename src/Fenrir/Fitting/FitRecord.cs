namespace Fenrir;

/// <summary>
/// The streams of a chain. Saved fits rebuild their states from these, so the numbers are part of the file format.
/// </summary>
internal enum StreamPurpose
{
    Chain = 0,
    Bootstrap = 1,
    States = 2,
    Prediction = 3,
    Uncounted = 4,
}

/// <summary>
/// All that a fit found: draws of the parameters, and whatever its engine keeps beside them. States and covariances
/// follow from these and the seed.
/// </summary>
internal sealed record FitRecord(
    IEngine Engine,
    MethodSettings Settings,
    long Seed,
    int Warmup,
    ChainReport[] Chains,
    double[] Parameters,
    KeptDraws Kept
)
{
    /// <summary>The share of trajectories that may diverge. A few do on any posterior with heavy tails.</summary>
    private const double DivergenceLimit = 0.01;

    /// <summary>Null until it has been measured. Whoever changes the draws must clear it.</summary>
    public Convergence? KnownConvergence { get; set; }

    /// <summary>
    /// The seconds of the fit that went on judging whether to go on, which are not those of inference.
    /// </summary>
    public double JudgingSeconds { get; set; }

    /// <summary>How long the fit took, its judging included. Zero for one that was opened or merged.</summary>
    public TimeSpan FittingTime { get; set; }

    /// <summary>The model as the user gave it, which a refit takes up. Formats 1 and 3 did not keep it.</summary>
    public Model? StatedModel { get; set; }

    public int Threads { get; init; } = Environment.ProcessorCount;

    public long BudgetBytes { get; init; } = (long)DrawStore.DefaultBudgetMegabytes << 20;

    public Design Design => Engine.Design;

    public int Draws => Kept.Count;

    public int DrawsPerChain => Draws / Chains.Length;

    public bool IsIndependent => Settings.IsIndependentFor(Design);

    public DrawShape Shape => new(Draws, Chains.Length, IsIndependent, Threads);

    public int Divergences => Chains.Sum(chain => chain.Divergences);

    public long Trajectories => Chains.Sum(chain => chain.Trajectories ?? (long)chain.Thinning * DrawsPerChain);

    public bool DivergedTooOften => Divergences > DivergenceLimit * Trajectories;

    /// <summary>The budget that the kept draws leave.</summary>
    public long SpareBytes => BudgetBytes - Kept.BytesInMemory;

    /// <summary>
    /// The search for the mode: one that failed if any did, and with learned parameters the evaluations of all chains.
    /// </summary>
    public ModeSearch? Mode
    {
        get
        {
            ModeSearch[] searches = [.. Chains.Select(chain => chain.Mode).OfType<ModeSearch>()];
            if (searches.Length == 0)
            {
                return null;
            }

            ModeSearch worst = searches.MaxBy(search => search.Status);
            long evaluations = IsIndependent ? worst.Evaluations : searches.Sum(search => search.Evaluations);
            return new ModeSearch(worst.LogDensity, evaluations, worst.Status);
        }
    }

    public Span<double> ParametersOf(int draw)
    {
        int count = Design.Space.Parameters.Count;
        return Parameters.AsSpan(draw * count, count);
    }

    /// <summary>Writes a row of draws for each parameter that results give.</summary>
    public void ReadReported(MatrixSpan target)
    {
        int[] places = Design.Space.Parameters.Reported;
        double[] values = new double[Design.Space.Parameters.Count];
        for (int draw = 0; draw < Draws; draw++)
        {
            ParametersOf(draw).CopyTo(values);
            Engine.Restate(this, draw, values);
            for (int row = 0; row < places.Length; row++)
            {
                target[row, draw] = values[places[row]];
            }
        }
    }

    public RandomSource ChainSource(int chain, StreamPurpose purpose) =>
        new RandomSource(Seed).Split(Chains[chain].Number).Split((long)purpose);

    public RandomSource DrawSource(int draw, StreamPurpose purpose) =>
        ChainSource(draw / DrawsPerChain, purpose).Split(draw % DrawsPerChain);

    /// <summary>The draw that is so far through a number of them spread evenly over the fit.</summary>
    public int SpreadDraw(int index, int count) => (int)((long)index * Draws / count);

    /// <summary>One set of parameters that stands for all the draws, with s for the size of each one's Σ.</summary>
    public double[] MeanParameters() =>
        MeanParameters([
            .. Enumerable.Range(0, Draws).Select(draw => (draw, Design.Space.Parameters.ScaleIn(ParametersOf(draw)))),
        ]);

    /// <summary>
    /// One set of parameters that stands for some draws. W and C₀ multiply Σ and trade off against it, so the product
    /// of their means can be many times the mean of their product. Weighting by the size of Σ gives the latter.
    /// </summary>
    public double[] MeanParameters((int Draw, double Size)[] draws)
    {
        ParameterLayout layout = Design.Space.Parameters;
        double meanScale = draws.Average(at => layout.ScaleIn(ParametersOf(at.Draw)));
        double meanSize = draws.Average(at => at.Size);
        double[] mean = layout.Central();
        // Even where an initial scale is fixed, its C₀ changes with s.
        foreach (int i in layout.Learned.Union(Enumerable.Range(0, layout.Count).Where(layout.IsInitialScale)))
        {
            mean[i] = draws.Average(at =>
            {
                Span<double> values = ParametersOf(at.Draw);
                double weight = at.Size / meanSize;
                return layout.IsStateVariance(i) ? weight * values[i]
                    : layout.IsInitialScale(i) ? weight * values[i] * meanScale / layout.ScaleIn(values)
                    : values[i];
            });
        }

        return mean;
    }
}
