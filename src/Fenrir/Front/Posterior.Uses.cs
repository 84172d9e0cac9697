namespace Fenrir;

/// <content>What can be done with a fit.</content>
public sealed partial class Posterior
{
    private FitDiagnostics? diagnostics;
    private TrackerStarts? trackerStarts;

    /// <summary>
    /// The covariates that a forecast must be given. Those of shared components that never change within a series are
    /// known, and are needed only for a series that the table lacks.
    /// </summary>
    internal ImmutableArray<string> CovariatesToForecast => Model.CovariateNames.RemoveRange(Fit.Design.Traits.Names);

    /// <summary>Its model with the defaults open again, as far as the fit remembers which they were.</summary>
    internal Model ModelToRefit => Fit.StatedModel ?? Model.WithCovarianceForAnyWidth(Fit.Design.Categories);

    /// <summary>
    /// Fits the same model to a table whose rows, series or categories have changed, with chains that start from this
    /// fit. Everything is learned again, so the result is that of <see cref="Model.Sample"/> up to Monte Carlo error.
    /// </summary>
    /// <exception cref="NotConvergedException">
    /// The number of draws was left open, and the fit did not converge.
    /// </exception>
    public Posterior Refit(
        CountTable counts,
        SampleOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => ModelToRefit.Fit(counts, options ?? new SampleOptions(), ResultView.Usual, progress, cancellation, this);

    /// <summary>Whether the fit has converged, and if not, what to do. Worked out once.</summary>
    public FitDiagnostics Diagnose(CancellationToken cancellation = default) =>
        diagnostics ??= new FitDiagnostics(this, cancellation);

    /// <summary>Draws at any times of the fitted series: between samples, or after them. Where states are shared, a
    /// series may also
    /// be one that the table lacks.</summary>
    /// <param name="occasions">The times, each with the covariates that the model needs.</param>
    /// <param name="seed">Picks another set of draws.</param>
    /// <param name="progress">Hears of the draws.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Prediction Predict(
        IEnumerable<Occasion> occasions,
        long seed = 1,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var timeline = new Timeline(Fit.Design, Wanted(occasions));
        return new Prediction(Fit, timeline, seed, SpareBytes, new Workers(Fit.Threads, progress, cancellation));
    }

    /// <summary>Draws for the steps after each series' last time.</summary>
    /// <param name="steps">How many steps.</param>
    /// <param name="covariates">
    /// The covariates of each step, the same in every series. Needed if the model has a regression.
    /// </param>
    /// <param name="seed">Picks another set of draws.</param>
    /// <param name="progress">Hears of the draws.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Prediction Forecast(
        int steps,
        IEnumerable<Covariates>? covariates = null,
        long seed = 1,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Predict(Horizon.Occasions(Fit.Design, steps, [.. covariates ?? []]), seed, progress, cancellation);

    /// <summary>
    /// The times of a <see cref="Forecast"/>, series by series. Give them covariates of their own, and pass them to
    /// <see cref="Predict"/>.
    /// </summary>
    internal ImmutableArray<Occasion> NextSteps(int steps) => [.. Horizon.Times(Fit.Design, steps)];

    /// <summary>
    /// Draws of every series at the same times, so that they can be compared. Covariates keep their last values, and a
    /// series is left out until it begins.
    /// </summary>
    public Prediction AtTimes(IEnumerable<TimePoint> times, CancellationToken cancellation = default) =>
        Predict(Timeline.EverySeriesAt(Fit.Design, [.. times]), 1, null, cancellation);

    /// <summary>
    /// Draws at the samples and at every whole step between them, where covariates keep their last values.
    /// </summary>
    public Prediction EveryStep(IProgress<FitProgress>? progress = null, CancellationToken cancellation = default) =>
        Predict(Timeline.EveryStep(Fit.Design), 1, progress, cancellation);

    /// <summary>Compares the table with tables that the fit would give at the same times and depths.</summary>
    public PredictiveCheck Check(int replicates = 200, CancellationToken cancellation = default) =>
        PredictiveCheck.OfPosterior(Fit, replicates, cancellation);

    /// <summary>
    /// A tracker that goes on from the end of a series, which may be left out if there is only one. Where series share
    /// states, a new one starts from those.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="covariates">For a new series, the covariates that say whose states it shares.</param>
    public Tracker Track(string? series = null, Covariates? covariates = null)
    {
        TrackerStarts starts = TrackerStarts(default);
        return new Tracker(starts.Of(starts.NameOf(series), covariates ?? Covariates.None, default));
    }

    /// <summary>
    /// Trackers for any number of series, each of which begins at its first sample as <see cref="Track"/> would begin
    /// it.
    /// </summary>
    /// <remarks>
    /// They need the fit no longer, unless series share states in groups: the first new series of a group reads its
    /// draws.
    /// </remarks>
    public TrackerSet TrackMany(CancellationToken cancellation = default)
    {
        TrackerStarts starts = TrackerStarts(cancellation);
        starts.PrepareForNewSeries(cancellation);
        return new(starts);
    }

    /// <summary>The data, model, method and parameters in a few lines.</summary>
    internal string Describe(string? model = null)
    {
        string method =
            $"{Method}: {Wording.Count(DrawCount, "draw")} in {Wording.Count(Chains, "chain")}, seed {Seed}";
        List<string> lines =
        [
            Counts.ToString(),
            model ?? Model.ToString(),
            Mode is { } mode ? $"{method}; mode: {mode}" : method,
        ];
        if (Fit.Chains.Count(chain => chain.ResumedWarmup is not null) is > 0 and int resumed)
        {
            lines.Add($"{Wording.Count(resumed, "chain")} started from the earlier fit.");
        }

        if (!Conditions.IsEmpty)
        {
            lines.Add(
                $"Samples of one time differ in {Wording.List(Conditions)}. "
                    + "The composition at a time is for the first of their values in order, and each row says which."
            );
        }

        if (Space.Parameters.Learned.Length > 0)
        {
            lines.Add(Parameters().Summarize().ToString());
        }

        return string.Join('\n', lines);
    }

    /// <summary>The description, and then the diagnostics.</summary>
    public override string ToString() => $"{Describe()}\n{Diagnose()}";

    internal TrackerStarts TrackerStarts(CancellationToken cancellation) =>
        Model.Components.OfType<CourseComponent>().FirstOrDefault() is { } course
            ? throw course.CannotTrack()
            : LazyInitializer.EnsureInitialized(ref trackerStarts, () => new TrackerStarts(Fit, cancellation));
}
