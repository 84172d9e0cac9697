using System.Diagnostics;
using System.Threading.Channels;
using Fenrir;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace LiveMonitor;

/// <summary>
/// Tracks each sample of the channel. When a series goes stale it refits, and keeps tracking meanwhile.
/// </summary>
internal sealed partial class Watcher(
    Channel<CountRow> channel,
    Settings settings,
    Counters counters,
    ILogger<Watcher> logger,
    IHostApplicationLifetime lifetime
) : BackgroundService
{
    /// <summary>Among many series one sample in a hundred has p under 1%, which would be too many to log.</summary>
    private const double AlarmingP = 1e-4;

    /// <summary>A series may stay stale for a while, and one refit in so many minutes is enough.</summary>
    private const int MinutesBetweenFits = 30;

    /// <summary>One thread leaves the other processors to the trackers.</summary>
    private static readonly SampleOptions InBackground = new() { Threads = 1 };

    /// <summary>The samples of the latest minutes, and any that came while a fit was running.</summary>
    private readonly Queue<CountRow> recent = [];

    private Generation? current;
    private Task<(Posterior, TrackerSet)>? fitting;
    private double nextFitFrom = settings.FittedMinutes + 1;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            current = await Generation.OpenAsync(settings.Folder, LogMessage, stoppingToken);
            await foreach (CountRow sample in channel.Reader.ReadAllAsync(stoppingToken))
            {
                await TakeAsync(sample, stoppingToken);
            }

            await FinishFitAsync();
            lifetime.StopApplication();
        }
        finally
        {
            current?.Dispose();
        }
    }

    /// <summary>A feed that starts again sends samples that the trackers have had.</summary>
    private static bool IsNew(TrackerSet trackers, CountRow sample) =>
        trackers.LastTime(sample.Occasion.Series) is not { } last || sample.Occasion.Time > last;

    private async Task TakeAsync(CountRow sample, CancellationToken stopping)
    {
        double minute = sample.Occasion.Time.Value;
        if (current is null && minute >= nextFitFrom)
        {
            StartFit(minute, stopping);
        }

        // Only the first fit is waited for.
        if (current is null || fitting?.IsCompleted == true)
        {
            await FinishFitAsync();
        }

        while (
            fitting is null
            && recent.TryPeek(out CountRow? old)
            && old.Occasion.Time.Value < minute - settings.FittedMinutes
        )
        {
            recent.Dequeue();
        }

        if (current is null || !IsNew(current.Trackers, sample))
        {
            recent.Enqueue(sample);
        }
        else if (TryTrack(current.Trackers, sample))
        {
            recent.Enqueue(sample);
            if (fitting is null && minute >= nextFitFrom && current.Trackers.IsStale(sample.Occasion.Series))
            {
                StartFit(minute, stopping);
            }
        }
    }

    private bool TryTrack(TrackerSet trackers, CountRow sample)
    {
        try
        {
            long start = Stopwatch.GetTimestamp();
            SampleScore score = trackers.Update(sample.Occasion.Series, sample.Occasion.Time, sample.Counts.AsSpan());
            counters.UpdateDuration.Record(Stopwatch.GetElapsedTime(start).TotalSeconds);
            counters.Taken.Add(1);
            if (score.PValue < AlarmingP)
            {
                counters.Surprising.Add(1);
                LogSurprise(sample, score);
            }

            return true;
        }
        catch (InputException refusal)
        {
            counters.Refused.Add(1);
            LogMessage(refusal.Refusal);
            return false;
        }
    }

    private void StartFit(double minute, CancellationToken stopping)
    {
        nextFitFrom = minute + MinutesBetweenFits;
        fitting = FitAsync(CountTable.FromRows(Feed.Responses, recent), current?.Fit, stopping);

        static async Task<(Posterior, TrackerSet)> FitAsync(
            CountTable counts,
            Posterior? earlier,
            CancellationToken stop
        )
        {
            Posterior fit = await (
                earlier?.RefitAsync(counts, InBackground, cancellation: stop)
                ?? Model.Of(Component.Level()).SampleAsync(counts, cancellation: stop)
            );
            return (fit, await fit.TrackManyAsync(stop));
        }
    }

    /// <summary>The new trackers take the samples that came meanwhile, and then the place of the old ones.</summary>
    private async Task FinishFitAsync()
    {
        if (fitting is null)
        {
            return;
        }

        try
        {
            (Posterior fit, TrackerSet trackers) = await fitting;
            foreach (CountRow sample in recent.Where(sample => IsNew(trackers, sample)))
            {
                trackers.Observe(sample);
            }

            current = await Generation.SaveAsync(settings.Folder, current, fit, trackers, LogMessage);
            counters.Fits.Add(1);
            LogFit(current.Number, fit.Counts.Rows.Length);
        }
        catch (NotConvergedException failure)
        {
            // The old trackers go on, and a later fit may do better.
            failure.Fit.Dispose();
            LogMessage(failure.Failures[0]);
        }

        fitting = null;
    }

    [LoggerMessage(LogLevel.Warning, "{Sample} has {Score}")]
    private partial void LogSurprise(CountRow sample, SampleScore score);

    [LoggerMessage(LogLevel.Information, "Tracking from fit {Number}, of {Samples} samples")]
    private partial void LogFit(int number, int samples);

    [LoggerMessage(LogLevel.Warning, "{Message}")]
    private partial void LogMessage(Message message);
}
