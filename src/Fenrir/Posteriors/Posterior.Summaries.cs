using System.Diagnostics;

namespace Fenrir;

/// <content>All the usual summaries at once.</content>
public sealed partial class Posterior
{
    /// <summary>
    /// Summarises the composition, the states, the components' parts and Σ, as each table's own
    /// <see cref="Draws.Summarize"/> does. Independent draws whose states are not yet drawn, as after
    /// <see cref="FitOptions.DeferStates"/>, are made and summarised a block at a time where that takes less memory.
    /// </summary>
    /// <param name="coordinates">CLR by default.</param>
    /// <param name="covarianceOf">The coordinates of Σ to keep, by default all. Wide tables want a few.</param>
    /// <param name="progress">Hears how far the drawing of the states has come.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FitSummaries Summarize(
        Coordinates? coordinates = null,
        IEnumerable<string>? covarianceOf = null,
        IProgress<FitProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        Coordinates view = coordinates ?? Coordinates.Clr;
        int[] kept = CovarianceDraws.Choose(Fit, view, covarianceOf);
        var stream = new SummaryStream(this, view, kept, new Workers(Fit.Threads, progress, cancellation));
        if (states is null && Fit.IsIndependent && stream.Plan() is { } plan && stream.Run(plan) is { } streamed)
        {
            return new FitSummaries(streamed, StateNames.Length, stream.DrawingTime);
        }

        long started = Stopwatch.GetTimestamp();
        DrawStates(progress, cancellation);
        TimeSpan drawingTime = stream.DrawingTime + Stopwatch.GetElapsedTime(started);
        Draws[] tables;
        using (var covariance = CovarianceDraws.Of(Fit, Timeline.Schedule, view, kept, SpareBytes, cancellation))
        {
            // Summaries outlive their draws, so Σ's room is free again before the other tables are read.
            covariance.Entries.Summarize(cancellation);
            covariance.Correlations.Summarize(cancellation);
            tables = FitSummaries.TablesOf(this, view, covariance);
        }

        Summary[] summaries = Array.ConvertAll(tables, table => table.Summarize(cancellation));
        return new FitSummaries(summaries, StateNames.Length, drawingTime);
    }
}
