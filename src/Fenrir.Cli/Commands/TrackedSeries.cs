using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace Fenrir.Cli;

/// <summary>
/// The samples that a series took at its last time, as fingerprints. A tracker refuses an earlier time by itself, but
/// cannot tell a replicate from a row that an earlier run, or the fit, has already counted.
/// </summary>
/// <param name="lastTime">Null before its first sample.</param>
/// <param name="lastSamples">Null after a state file that does not list them, until the time moves on.</param>
internal sealed class TrackedSeries(TimePoint? lastTime, long[]? lastSamples)
{
    /// <summary>
    /// Those of them that were counted before this run. Each excuses one row, so equal replicates add up.
    /// </summary>
    private List<long>? countedBefore = lastSamples?.ToList();

    /// <summary>Whether the user has been told of its present run of stale rows.</summary>
    public bool IsToldStale { get; set; }

    /// <summary>State files of released versions hold these, so they must not change.</summary>
    /// <param name="counts">One for each of the tracker's categories.</param>
    /// <param name="values">The sample's covariates.</param>
    /// <param name="used">Those that the model uses.</param>
    public static long Fingerprint(ReadOnlySpan<long> counts, Covariates values, IReadOnlyList<string> used)
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(counts);
        if (used.Count > 0)
        {
            string text = string.Concat(values.Names.Intersect(used).Select(name => $"{name}={values[name]}\n"));
            bytes = (byte[])[.. bytes, .. Encoding.UTF8.GetBytes(text)];
        }

        return unchecked((long)XxHash3.HashToUInt64(bytes));
    }

    /// <summary>Whether a sample at this time may have been counted, with no way to tell.</summary>
    public bool MayRepeat(TimePoint time) => lastSamples is null && time == lastTime;

    /// <summary>Whether a sample was counted before this run, in which case it is ticked off.</summary>
    public bool TickOff(TimePoint time, long fingerprint) =>
        time == lastTime && countedBefore?.Remove(fingerprint) == true;

    /// <summary>Its last samples, should this one be taken.</summary>
    public long[]? With(TimePoint time, long fingerprint) =>
        time != lastTime ? [fingerprint]
        : lastSamples is null ? null
        : [.. lastSamples, fingerprint];

    public void Took(TimePoint time, long[]? samples)
    {
        countedBefore = time == lastTime ? countedBefore : null;
        (lastTime, lastSamples) = (time, samples);
    }
}
