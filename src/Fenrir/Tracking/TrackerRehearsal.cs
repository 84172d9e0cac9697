using System.Diagnostics;
using System.Runtime;

namespace Fenrir;

/// <summary>
/// Feeds made-up samples to copies of a tracker until the runtime has compiled and optimised all that they reach.
/// </summary>
internal static class TrackerRehearsal
{
    /// <summary>The runtime waits 0.1 s after its last compilation before it starts on the next tier.</summary>
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.25);

    /// <summary>Other threads of the host may never stop compiling.</summary>
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(3);

    /// <summary>Deep, shallow and empty samples each take paths of their own.</summary>
    private static readonly long[] Depths = [100_000, 1000, 30, 3, 0, 5000];

    /// <summary>A method is optimised after 30 calls, and again after 30 more.</summary>
    private const int FewestRounds = 70;

    public static void Run(TrackerSnapshot start, Covariates covariates)
    {
        long started = Stopwatch.GetTimestamp();
        long lastCompiled = started;
        long methods = JitInfo.GetCompiledMethodCount();
        var random = new RandomSource(1);
        int rounds = 0;
        while (
            Stopwatch.GetElapsedTime(started) < Longest
            && (rounds < FewestRounds || Stopwatch.GetElapsedTime(lastCompiled) < Quiet)
        )
        {
            Round(start.Resume(), covariates, ref random);
            rounds++;
            if (JitInfo.GetCompiledMethodCount() != methods)
            {
                methods = JitInfo.GetCompiledMethodCount();
                lastCompiled = Stopwatch.GetTimestamp();
                rounds = 0;
            }
        }
    }

    /// <summary>Samples like the forecast, and last one so unlike it that the tracker adapts.</summary>
    private static void Round(Tracker tracker, Covariates covariates, ref RandomSource random)
    {
        var estimates = new CategoryEstimate[tracker.Categories.Length];
        double[] drawn = new double[estimates.Length];
        double[] numbers = new double[tracker.CovariateNames.Length];
        TimePoint time = tracker.RehearsalTime();
        foreach (long depth in Depths)
        {
            tracker.PredictWith(time, numbers, estimates);
            tracker.Predict(time, covariates, estimates);
            for (int d = 0; d < drawn.Length; d++)
            {
                drawn[d] = estimates[d].Proportion;
            }

            CountSampler.Multinomial(ref random, depth, drawn);
            long[] counts = Array.ConvertAll(drawn, count => (long)count);
            tracker.Update(time, counts, covariates);
            tracker.Current(estimates);
        }

        tracker.UpdateWith(time, [.. drawn.Reverse().Select(count => (long)count)], numbers);
    }
}
