namespace Fenrir;

/// <content>What can be done with a model.</content>
public sealed partial class Model
{
    /// <summary>
    /// Draws from the exact posterior, by Hamiltonian Monte Carlo. Read the result's diagnostics before its estimates.
    /// </summary>
    public Posterior Sample(
        CountTable counts,
        SampleOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Fit(counts, options ?? new SampleOptions(), progress, cancellation);

    /// <summary>
    /// Draws from the paper's approximate posterior. It is quicker, and is sound only for deep counts with few zeros.
    /// </summary>
    public Posterior Bootstrap(
        CountTable counts,
        BootstrapOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Fit(counts, options ?? new BootstrapOptions(), progress, cancellation);

    /// <summary>A table's times and every whole step between them, for <see cref="Posterior.WithOccasions"/>.</summary>
    public ImmutableArray<Occasion> EveryStepOf(CountTable counts) => [.. Timeline.EveryStep(Problem.Of(this, counts))];

    /// <summary>The density, gradient, filter and smoother for any given η. Every parameter must be fixed.</summary>
    public JointDensity Density(CountTable counts) => new(Problem.Of(this, counts, Replicates.AsGiven));

    /// <summary>Draws parameters from their priors, then states and counts, at every step of a regular grid.</summary>
    public Simulation Simulate(SimulationOptions? options = null)
    {
        options ??= new SimulationOptions();
        return SimulateLike(options.Design(this), options.Seed);
    }

    /// <summary>
    /// Draws parameters from their priors, then states and counts, with the series, times, covariates and totals of a
    /// table.
    /// </summary>
    public Simulation SimulateLike(CountTable design, long seed = 1) =>
        new Simulator(Problem.Of(this, design)).Run(new RandomSource(seed));

    /// <summary>Compares the table with tables simulated from the prior.</summary>
    public PredictiveCheck CheckPrior(
        CountTable counts,
        int replicates = 200,
        long seed = 1,
        CancellationToken cancellation = default
    ) => PredictiveCheck.OfPrior(Problem.Of(this, counts), replicates, seed, cancellation);

    /// <summary>
    /// Scores forecasts of each later sample from the earlier ones, beside carrying the last sample forward.
    /// </summary>
    public ForecastScores ScoreForecasts(
        CountTable counts,
        ScoringOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) =>
        new RollingOrigin(
            Problem.Of(this, counts),
            options ?? new ScoringOptions(),
            fit => new Posterior(fit).Diagnose(cancellation).Findings.OfType<Finding.OfSampling>(),
            progress,
            cancellation
        ).Score();

    /// <summary>
    /// Starts tracking with no fit. Every parameter must be fixed, and for calendar times the step. Σ starts at its
    /// prior and is learned as samples arrive.
    /// </summary>
    public Tracker Track(IEnumerable<string> categories, string? series = null)
    {
        ImmutableArray<string> names = CountTable.CheckCategories(categories);
        return TrackerStart
            .FromModel(new StateSpace(Resolve(names.Length, null), names), series ?? Occasion.OnlySeries)
            .Resume();
    }

    private Posterior Fit(
        CountTable counts,
        FitOptions options,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        var posterior = new Posterior(Fitter.Run(Problem.Of(this, counts), options, progress, cancellation));
        try
        {
            if (!options.DeferStates)
            {
                posterior.DrawStates(progress, cancellation);
            }

            return posterior;
        }
        catch
        {
            posterior.Dispose();
            throw;
        }
    }
}
