namespace Fenrir;

/// <summary>How a posterior was drawn.</summary>
public enum FitMethod
{
    /// <summary>Hamiltonian Monte Carlo on the collapsed density.</summary>
    Exact,

    /// <summary>The debiased multinomial Dirichlet bootstrap, about the mode.</summary>
    Bootstrap,

    /// <summary>The multinomial Dirichlet bootstrap about the counts themselves.</summary>
    PlainBootstrap,
}

/// <summary>The streams of a chain. Saved fits rebuild their states from these, so the numbers are part of the file format.</summary>
internal enum StreamPurpose
{
    Chain = 0,
    Bootstrap = 1,
    States = 2,
    Prediction = 3,
}

/// <summary>
/// All that a fit found: draws of η and of the parameters. States and covariances follow from these and the seed.
/// The tuning is the method's one setting: the target acceptance, or the pseudo-count.
/// </summary>
internal sealed record FitRecord(
    Problem Problem,
    FitMethod Method,
    long Seed,
    int Warmup,
    double Tuning,
    ChainReport[] Chains,
    double[] Parameters,
    RatioDraws Ratios
)
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    public long BudgetBytes { get; init; } = (long)DrawStore.DefaultBudgetMegabytes << 20;

    public int Draws => Ratios.Count;

    public int DrawsPerChain => Draws / Chains.Length;

    public bool IsIndependent => AreIndependent(Method, Problem);

    public DrawShape Shape => new(Draws, Chains.Length, IsIndependent, Threads);

    /// <summary>The budget that the draws of η leave.</summary>
    public long SpareBytes => BudgetBytes - Ratios.BytesInMemory;

    /// <summary>The search for the mode: one that failed if any did, and with learned parameters the evaluations of all chains.</summary>
    public ModeSearch? Mode =>
        Chains.Select(chain => chain.Mode).MaxBy(mode => mode?.Status) is { } worst
            ? new ModeSearch(
                worst.LogDensity,
                IsIndependent ? worst.Evaluations : Chains.Sum(chain => chain.Mode?.Evaluations ?? 0),
                worst.Status
            )
            : null;

    public static bool AreIndependent(FitMethod method, Problem problem) =>
        method != FitMethod.Exact && problem.Space.Parameters.Learned.Length == 0;

    public Span<double> ParametersOf(int draw) =>
        Parameters.AsSpan(draw * Problem.Space.Parameters.Count, Problem.Space.Parameters.Count);

    public RandomSource ChainSource(int chain, StreamPurpose purpose) =>
        new RandomSource(Seed).Split(Chains[chain].Number).Split((long)purpose);

    public RandomSource DrawSource(int draw, StreamPurpose purpose) =>
        ChainSource(draw / DrawsPerChain, purpose).Split(draw % DrawsPerChain);

    public double[] MeanParameters()
    {
        double[] mean = Problem.Space.Parameters.Central();
        foreach (int i in Problem.Space.Parameters.Learned)
        {
            mean[i] = Enumerable.Range(0, Draws).Average(draw => ParametersOf(draw)[i]);
        }

        return mean;
    }
}
