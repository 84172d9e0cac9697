namespace Fenrir;

/// <summary>A fitted model. Its occasions are the table's times, with one for each set of replicates.</summary>
public sealed class Posterior : Trajectories
{
    private readonly Lock gate = new();
    private readonly Lazy<TrackerStart> trackerStart;
    private DrawStore? states;
    private FitDiagnostics? diagnostics;

    internal Posterior(FitRecord fit, IReadOnlyList<Occasion>? occasions = null)
        : base(fit, new Timeline(fit.Problem, occasions ?? Timeline.SampleTimes(fit.Problem.Counts))) => trackerStart = new(() => new TrackerStart(fit));

    /// <summary>The data.</summary>
    public CountTable Counts => Fit.Problem.Counts;

    /// <summary>The model, with every default filled in.</summary>
    public Model Model => Space.Model;

    /// <summary>How the draws were made.</summary>
    public FitMethod Method => Fit.Method;

    /// <summary>The seed.</summary>
    public long Seed => Fit.Seed;

    /// <summary>The number of draws, over all chains.</summary>
    public int DrawCount => Fit.Draws;

    /// <summary>The number of chains.</summary>
    public int Chains => Fit.Chains.Length;

    /// <summary>The search for the mode, for the debiased bootstrap. Null for the other methods.</summary>
    public ModeSearch? Mode => Fit.Mode;

    private long SpareBytes => Fit.SpareBytes - (states?.BytesInMemory ?? 0);

    /// <summary>Joins chains that were run apart, with one seed and different first chains. The result equals one run of all of them.</summary>
    public static Posterior Merge(IEnumerable<Posterior> fits) => new(ChainMerger.Merge([.. fits.Select(posterior => posterior.Fit)]));

    /// <summary>Whether the fit has converged, and if not, what to do. Worked out once.</summary>
    public FitDiagnostics Diagnose(CancellationToken cancellation = default) => diagnostics ??= Fit.IsIndependent
        ? new FitDiagnostics(Fit, [], [])
        : new FitDiagnostics(Fit, LogRatios().Summarize(cancellation).Estimates(), Parameters().Summarize(cancellation).Estimates().Where((_, i) => Space.Priors[i].IsLearned));

    /// <summary>The variances, dampings and scale, as one row. Fixed ones are constant.</summary>
    public Draws Parameters() => new(Fit.Shape, [], [.. Space.ParameterNames], (_, target) =>
    {
        for (int i = 0; i < Fit.Parameters.Length; i++)
        {
            target[i % Space.Priors.Length, i / Space.Priors.Length] = Fit.Parameters[i];
        }
    });

    /// <summary>η, with a row for each sample that has counts. The coordinates are CLR by default.</summary>
    public Draws LogRatios(Coordinates? coordinates = null) => InCoordinates([.. Fit.Problem.Observed.Select(row => row.Occasion)], coordinates, (row, target) =>
    {
        Fit.Ratios.Stored(Fit).Gather(row * Space.Ratios, 1, add: false, RatioRows(target));
        for (int d = 0; d < Space.Ratios; d++)
        {
            Elementwise.Shift(Fit.Problem.Striped.Centre[row, d], target.Row(d), target.Row(d));
        }
    });

    /// <summary>One row of Θ₀, a step before each series' first time.</summary>
    public Draws InitialStates(string name, Coordinates? coordinates = null)
    {
        int state = Wording.IndexOf(name, StateNames, "state");
        return InCoordinates(
            [.. Timeline.Schedule.Series.Select(series => new Occasion(series.Clock.TimeAt(0), series.Name))],
            coordinates,
            (row, target) => Store().Gather(Offset(Occasions.Length + row, state), 1, add: false, RatioRows(target)));
    }

    /// <summary>Σ and its correlations. They are formed here, at about the cost of drawing the states.</summary>
    /// <param name="coordinates">CLR by default.</param>
    /// <param name="only">The coordinates to keep, by default all. Wide tables want a few.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CovarianceDraws Covariance(Coordinates? coordinates = null, IEnumerable<string>? only = null, CancellationToken cancellation = default) =>
        new(Fit, Timeline.Schedule, coordinates ?? Coordinates.Clr, only, SpareBytes, cancellation);

    /// <summary>Draws at any times of the fitted series: between samples, or after them.</summary>
    /// <param name="occasions">The times, each with the covariates that the model needs.</param>
    /// <param name="seed">Picks another set of draws.</param>
    /// <param name="progress">Hears of the draws.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Prediction Predict(IEnumerable<Occasion> occasions, long seed = 1, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        Occasion[] wanted = [.. occasions];
        Require.InRange(wanted.Length, 1, Schedule.MostSteps, "The number of times to predict");
        return new Prediction(Fit, new Timeline(Fit.Problem, wanted), seed, SpareBytes, new Workers(Fit.Threads, progress, cancellation));
    }

    /// <summary>Draws for the steps after each series' last time.</summary>
    /// <param name="steps">How many steps.</param>
    /// <param name="covariates">The covariates of each step, the same in every series. Needed if the model has a regression.</param>
    /// <param name="seed">Picks another set of draws.</param>
    /// <param name="progress">Hears of the draws.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Prediction Forecast(int steps, IEnumerable<Covariates>? covariates = null, long seed = 1, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        Predict(Horizon.Occasions(Fit.Problem, steps, [.. covariates ?? []]), seed, progress, cancellation);

    /// <summary>Draws at the samples and at every whole step between them, where covariates keep their last values.</summary>
    public Prediction EveryStep(IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) => Predict(Timeline.EveryStep(Fit.Problem), 1, progress, cancellation);

    /// <summary>Compares the table with tables that the fit would give at the same times and depths.</summary>
    public PredictiveCheck Check(int replicates = 200, CancellationToken cancellation = default) => PredictiveCheck.OfPosterior(Fit, replicates, cancellation);

    /// <summary>The model with each learned parameter fixed at its posterior mean.</summary>
    public Model FittedModel() => Model.Fix(Fit.MeanParameters());

    /// <summary>A tracker that goes on from the end of a series. The series may be left out if there is only one.</summary>
    public Tracker Track(string? series = null)
    {
        series ??= Counts.Series.Length == 1 ? Counts.Series[0] : throw new InputException($"Name the series to track: there are {Wording.List(Counts.Series)}.");
        return trackerStart.Value.Continue(Wording.IndexOf(series, Counts.Series, "series")).Resume();
    }

    /// <summary>A tracker for a series that the fit has not seen. It has the fit's Σ and parameters, and starts from the prior state.</summary>
    public Tracker TrackUnseen(string series) => trackerStart.Value.Begin(series ?? throw new ArgumentNullException(nameof(series))).Resume();

    /// <summary>The data, model and parameters in a few lines, with the diagnostics.</summary>
    public override string ToString() => Describe(withWarnings: true);

    internal string Describe(bool withWarnings) => string.Join('\n', [
        Counts.ToString(),
        Model.ToString(),
        $"{Method}: {Wording.Count(DrawCount, "draw")} in {Wording.Count(Chains, "chain")}, seed {Seed}{(Mode is { } mode ? $"; mode: {mode}" : "")}",
        .. Space.Learned.Length > 0 ? [Parameters().Summarize().ToString()] : Array.Empty<string>(),
        withWarnings ? Diagnose().ToString() : Diagnose().Verdict]);

    /// <summary>The states are drawn when first needed, so a loaded fit can forecast without them.</summary>
    internal DrawStore StateStore(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        lock (gate)
        {
            if (states is null)
            {
                var store = new DrawStore(DrawCount, (long)(Occasions.Length + Counts.Series.Length) * Space.States * Space.Ratios, Fit.SpareBytes);
                new Workers(Fit.Threads, progress, cancellation).For(DrawCount, "drawing states", NewWorkspace, (workspace, draw) => DrawStates(workspace, draw, store[draw]));
                Volatile.Write(ref states, store);
            }

            return states;
        }
    }

    internal Uncollapser NewWorkspace() => new(Fit.Problem, Timeline.Schedule);

    [MethodImpl(Jit.Hot)]
    internal void DrawStates(Uncollapser workspace, int draw, Span<float> target)
    {
        RandomSource random = Fit.DrawSource(draw, StreamPurpose.States);
        Fit.Uncollapse(workspace, draw, ref random);
        Keep(workspace, target);
        SeriesRun[] series = Timeline.Schedule.Series;
        for (int k = 0; k < series.Length; k++)
        {
            Keep(workspace, series[k].FirstStep + k, 1, target, Occasions.Length + k);
        }
    }

    private protected override DrawStore Store() => Volatile.Read(ref states) ?? StateStore(null, default);
}
