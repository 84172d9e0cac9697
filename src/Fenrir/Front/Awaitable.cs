namespace Fenrir;

/// <content>The awaitable forms. Each runs on a thread of its own, and blocks none of the pool's.</content>
public sealed partial class Model
{
    /// <summary>The awaitable form of <see cref="Sample"/>.</summary>
    public Task<Posterior> SampleAsync(
        CountTable counts,
        SampleOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Sample(counts, options, progress, token), cancellation);

    /// <summary>The awaitable form of <see cref="Bootstrap"/>.</summary>
    public Task<Posterior> BootstrapAsync(
        CountTable counts,
        BootstrapOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Bootstrap(counts, options, progress, token), cancellation);

    /// <summary>The awaitable form of <see cref="ScoreForecasts"/>.</summary>
    public Task<ForecastScores> ScoreForecastsAsync(
        CountTable counts,
        ScoringOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => ScoreForecasts(counts, options, progress, token), cancellation);
}

/// <content>The awaitable forms.</content>
public sealed partial class Posterior
{
    /// <summary>The awaitable form of <see cref="Refit"/>.</summary>
    public Task<Posterior> RefitAsync(
        CountTable counts,
        SampleOptions? options = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Refit(counts, options, progress, token), cancellation);

    /// <summary>The awaitable form of <see cref="Diagnose"/>.</summary>
    public Task<FitDiagnostics> DiagnoseAsync(CancellationToken cancellation = default) =>
        LongCall.RunAsync(Diagnose, cancellation);

    /// <summary>The awaitable form of <see cref="Summarize"/>.</summary>
    public Task<FitSummaries> SummarizeAsync(
        Coordinates? coordinates = null,
        IEnumerable<string>? covarianceOf = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Summarize(coordinates, covarianceOf, progress, token), cancellation);

    /// <summary>The awaitable form of <see cref="Forecast"/>.</summary>
    public Task<Prediction> ForecastAsync(
        int steps,
        IEnumerable<Covariates>? covariates = null,
        long seed = 1,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Forecast(steps, covariates, seed, progress, token), cancellation);

    /// <summary>The awaitable form of <see cref="Predict"/>.</summary>
    public Task<Prediction> PredictAsync(
        IEnumerable<Occasion> occasions,
        long seed = 1,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    ) => LongCall.RunAsync(token => Predict(occasions, seed, progress, token), cancellation);

    /// <summary>The awaitable form of <see cref="Check"/>.</summary>
    public Task<PredictiveCheck> CheckAsync(int replicates = 200, CancellationToken cancellation = default) =>
        LongCall.RunAsync(token => Check(replicates, token), cancellation);

    /// <summary>The awaitable form of <see cref="TrackMany"/>.</summary>
    public Task<TrackerSet> TrackManyAsync(CancellationToken cancellation = default) =>
        LongCall.RunAsync(TrackMany, cancellation);
}

/// <content>The awaitable form.</content>
public sealed partial class Draws
{
    /// <summary>The awaitable form of <see cref="Summarize"/>.</summary>
    public Task<Summary> SummarizeAsync(CancellationToken cancellation = default) =>
        LongCall.RunAsync(Summarize, cancellation);
}
