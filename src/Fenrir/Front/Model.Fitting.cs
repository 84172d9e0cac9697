using System.Diagnostics;

namespace Fenrir;

/// <content>What can be done with a model.</content>
public sealed partial class Model
{
    /// <summary>
    /// Draws from the exact posterior, by Hamiltonian Monte Carlo.
    /// </summary>
    /// <exception cref="NotConvergedException">
    /// The number of draws was left open, and the fit did not converge.
    /// </exception>
    public Posterior Sample(
        CountTable counts,
        SampleOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Fit(counts, options ?? new SampleOptions(), ResultView.Usual, progress, cancellation);

    /// <summary>
    /// Draws from the paper's approximate posterior. It is quicker, and is sound only for deep counts with few zeros.
    /// </summary>
    public Posterior Bootstrap(
        CountTable counts,
        BootstrapOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Fit(counts, options ?? new BootstrapOptions(), ResultView.Usual, progress, cancellation);

    /// <summary>A table's times and every whole step between them, for <see cref="Posterior.WithOccasions"/>.</summary>
    internal ImmutableArray<Occasion> EveryStepOf(CountTable counts) =>
        [.. Timeline.EveryStep(Preparation.ForDesign(this, counts))];

    /// <summary>Draws parameters from their priors, then states and counts, at every step of a regular grid.</summary>
    public Simulation Simulate(SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new SimulationOptions();
        return SimulateLike(options.Design(this), options.Seed, cancellation);
    }

    /// <summary>
    /// Draws parameters from their priors, then states and counts, with the series, times, covariates and totals of a
    /// table.
    /// </summary>
    public Simulation SimulateLike(CountTable design, long seed = 1, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        Design prepared = Preparation.ForDesign(this, design);
        cancellation.ThrowIfCancellationRequested();
        return Families.EngineFor(prepared).NewSimulator().Run(new RandomSource(seed), cancellation);
    }

    /// <summary>Compares the table with tables simulated from the prior.</summary>
    public PredictiveCheck CheckPrior(
        CountTable counts,
        int replicates = 200,
        long seed = 1,
        CancellationToken cancellation = default
    ) => CheckPriorOn(new Workers(Environment.ProcessorCount, null, cancellation), counts, replicates, seed);

    internal PredictiveCheck CheckPriorOn(Workers workers, CountTable counts, int replicates, long seed) =>
        PredictiveCheck.OfPrior(
            Families.EngineFor(Preparation.ForFit(this, counts, cancellation: workers.Cancellation)),
            replicates,
            seed,
            workers
        );

    /// <summary>
    /// Scores forecasts of each later sample from the earlier ones, beside carrying the last sample forward.
    /// </summary>
    public ForecastScores ScoreForecasts(
        CountTable counts,
        ScoringOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new ScoringOptions();
        options.Check();
        return LongCall.RunStoppably(Score, cancellation);

        ForecastScores Score()
        {
            IEngine engine = Checked(counts, options.Fit, cancellation, seenBy: whole =>
                new ScoringPlan(whole, options).TrainingRows(0)
            );
            return new RollingOrigin(engine, options, FitPart, cancellation).Score();
        }

        (FitRecord, IEnumerable<Message>) FitPart(Design part)
        {
            var workers = new Workers(options.Fit.Threads, progress, cancellation);
            Posterior posterior = ResultJudge.Run(Families.EngineFor(part), options.Fit, ResultView.Usual, workers);
            RequireConverged(posterior, options.Fit, cancellation);
            IEnumerable<Message> messages = SamplingMessages.Of(posterior, cancellation);
            posterior.FreeStates();
            return (posterior.Fit, messages);
        }
    }

    /// <summary>
    /// Starts tracking with no fit. Every parameter must be fixed, and for calendar times the step. Σ starts at its
    /// prior and is learned as samples arrive.
    /// </summary>
    public Tracker Track(IEnumerable<string> categories, string? series = null)
    {
        ImmutableArray<string> names = CountTable.CheckCategories(categories);
        var space = new StateSpace(WithFullCovarianceByDefault().Resolve(names.Length, null), names);
        return new Tracker(Families.FilterAtPrior(space, series ?? Occasion.OnlySeries));
    }

    /// <summary>
    /// A bootstrap that is unsound for its counts was the user's choice, and no longer run would mend it.
    /// </summary>
    private static void RequireConverged(Posterior posterior, FitOptions options, CancellationToken cancellation)
    {
        if (options.Draws is not null)
        {
            return;
        }

        ImmutableArray<Message> failures =
        [
            .. SamplingMessages
                .OfChains(posterior, cancellation)
                .Where(SamplingMessages.IsFailure)
                .Select(failure => failure with { Severity = Severity.Error }),
        ];
        if (!failures.IsEmpty)
        {
            throw new NotConvergedException(posterior, failures);
        }
    }

    private Model FittedBy(FitOptions options) => options is BootstrapOptions ? WithFullCovarianceByDefault() : this;

    private IEngine Checked(
        CountTable counts,
        FitOptions options,
        CancellationToken cancellation,
        Func<Design, IEnumerable<CountRow>>? seenBy = null
    )
    {
        cancellation.ThrowIfCancellationRequested();
        Design design = Preparation.ForFit(
            FittedBy(options),
            counts,
            mayShare: options is not BootstrapOptions { Gibbs: true },
            seenBy,
            cancellation
        );
        cancellation.ThrowIfCancellationRequested();
        DesignChecks.Check(this, design);
        cancellation.ThrowIfCancellationRequested();
        return Families.EngineFor(design);
    }

    /// <summary>Null if the start is of no use, or the chains do not converge from it.</summary>
    private static Posterior? TryResume(
        Posterior? earlier,
        IEngine engine,
        FitOptions options,
        ResultView view,
        Workers workers
    )
    {
        if (options is not SampleOptions || WarmStart.From(earlier?.Fit, engine.Design) is not { } start)
        {
            return null;
        }

        try
        {
            Posterior resumed = ResultJudge.Run(engine, options, view, workers, start);
            if (options.Draws is not null || resumed.Fit is { KnownConvergence.IsMixed: true, DivergedTooOften: false })
            {
                return resumed;
            }

            resumed.Dispose();
            return null;
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    /// <summary>Fits by either method, and judges the results as the view gives them.</summary>
    internal Posterior Fit(
        CountTable counts,
        FitOptions options,
        ResultView view,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation,
        Posterior? earlier = null
    ) => LongCall.RunStoppably(() => FitHere(counts, options, view, progress, earlier, cancellation), cancellation);

    private Posterior FitHere(
        CountTable counts,
        FitOptions options,
        ResultView view,
        IProgress<FitProgress>? progress,
        Posterior? earlier,
        CancellationToken cancellation
    )
    {
        long started = Stopwatch.GetTimestamp();
        var workers = new Workers(options.Threads, progress, cancellation);
        IEngine engine = Checked(counts, options, cancellation);
        Posterior posterior = TryResume(earlier, engine, options, view, workers)
            ?? ResultJudge.Run(engine, options, view, workers);
        posterior.Fit.StatedModel = FittedBy(options);
        try
        {
            RequireConverged(posterior, options, cancellation);
            if (!options.DeferStates)
            {
                posterior.DrawStates(progress, cancellation);
            }

            return posterior;
        }
        catch (Exception error) when (error is not NotConvergedException)
        {
            posterior.Dispose();
            throw;
        }
        finally
        {
            posterior.Fit.FittingTime = Stopwatch.GetElapsedTime(started);
        }
    }
}
