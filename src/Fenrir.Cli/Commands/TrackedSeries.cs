using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Fenrir.IO;

namespace Fenrir.Cli;

/// <summary>
/// A tracker, and the samples that it took at its last time. A tracker refuses an earlier time by itself, but cannot
/// tell a replicate from a row that an earlier run, or the fit, has already counted.
/// </summary>
internal sealed class TrackedSeries
{
    private readonly IReadOnlyList<string> covariates;
    private readonly List<long> lastSamples;

    /// <summary>
    /// Those of them that were counted before this run. Each excuses one row, so equal replicates add up.
    /// </summary>
    private readonly List<long> countedBefore;

    private TimePoint? lastTime;

    /// <summary>Goes on from a state file.</summary>
    public TrackedSeries(SavedTracker saved, IReadOnlyList<string> covariates)
    {
        this.covariates = covariates;
        Tracker = saved.Snapshot.Resume();
        lastTime = saved.Snapshot.LastTime;
        lastSamples = [.. saved.LastSamples ?? []];
        countedBefore = [.. lastSamples];
        KnowsLastSamples = saved.LastSamples is not null;
    }

    /// <summary>Goes on from a fit's rows of the series, if it has any.</summary>
    public TrackedSeries(Tracker tracker, CountRow[] fitted, IReadOnlyList<string> covariates)
    {
        this.covariates = covariates;
        Tracker = tracker;
        lastTime = fitted.LastOrDefault()?.Occasion.Time;
        lastSamples = [.. fitted.Where(IsAtLastTime).Select(Fingerprint)];
        countedBefore = [.. lastSamples];
        KnowsLastSamples = true;
    }

    public Tracker Tracker { get; }

    /// <summary>False after a file that does not list them, until the time moves on.</summary>
    public bool KnowsLastSamples { get; private set; }

    public bool IsAtLastTime(CountRow sample) => sample.Occasion.Time == lastTime;

    /// <summary>Whether the sample was counted before this run, in which case it is ticked off.</summary>
    public bool TickOff(CountRow sample) => IsAtLastTime(sample) && countedBefore.Remove(Fingerprint(sample));

    public TrackerReport Observe(CountRow sample)
    {
        TrackerReport report = Tracker.Observe(sample);
        if (!IsAtLastTime(sample))
        {
            lastTime = sample.Occasion.Time;
            lastSamples.Clear();
            countedBefore.Clear();
            KnowsLastSamples = true;
        }

        lastSamples.Add(Fingerprint(sample));
        return report;
    }

    public SavedTracker ToSaved() => new(Tracker.Snapshot(), KnowsLastSamples ? [.. lastSamples] : null);

    private long Fingerprint(CountRow sample)
    {
        // A fitted row lacks the categories that the fit never counted.
        ReadOnlySpan<long> counts =
            sample.Counts.Length == Tracker.Categories.Length
                ? sample.Counts.AsSpan()
                :
                [
                    .. Tracker.Categories.Select(name =>
                        sample.Counts.ElementAtOrDefault(sample.Categories.IndexOf(name))
                    ),
                ];
        var hash = new XxHash3();
        hash.Append(MemoryMarshal.AsBytes(counts));
        Covariates values = sample.Occasion.Covariates;
        foreach (string name in values.Names.Intersect(covariates))
        {
            hash.Append(Encoding.UTF8.GetBytes($"{name}={values[name]}\n"));
        }

        return unchecked((long)hash.GetCurrentHashAsUInt64());
    }
}
