using System.Diagnostics;

namespace Fenrir.Benchmarks;

/// <summary>The spread of single tracker updates, which a mean over many calls would hide.</summary>
internal static class LatencyStudy
{
    /// <summary>An update of the paper's model costs the cube of the categories.</summary>
    private const int WidestFull = 300;

    public static void Run(string[] args)
    {
        Console.WriteLine(
            "| categories | model | median µs | 99th percentile µs | ratio | bytes |\n|---|---|---|---|---|---|"
        );
        var cases =
            from categories in args.Length > 0 ? args.Select(int.Parse) : [10, 100, 300, 3000]
            from hasFactors in (bool[])[true, false]
            where hasFactors || categories <= WidestFull
            select (categories, hasFactors);
        foreach ((int categories, bool hasFactors) in cases)
        {
            var stream = new TrackedStream(categories, hasFactors);
            WarmUp(stream);

            // An update's cost grows with the categories, so wider tables get fewer.
            double[] times = new double[1_000_000 / categories];
            long before = GC.GetAllocatedBytesForCurrentThread();
            TimeEachUpdate(stream, times);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            Array.Sort(times);
            double median = times[times.Length / 2];
            double tail = times[times.Length * 99 / 100];
            Console.WriteLine(
                $"| {categories} | {(hasFactors ? "factors" : "full")} "
                    + $"| {median:F1} | {tail:F1} | {tail / median:F2} | {allocated} |"
            );
        }
    }

    /// <summary>A second lets the runtime finish optimising.</summary>
    private static void WarmUp(TrackedStream stream)
    {
        long start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start).TotalSeconds < 1)
        {
            stream.Update();
        }
    }

    private static void TimeEachUpdate(TrackedStream stream, double[] microseconds)
    {
        for (int i = 0; i < microseconds.Length; i++)
        {
            long start = Stopwatch.GetTimestamp();
            stream.Update();
            microseconds[i] = (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
        }
    }
}
