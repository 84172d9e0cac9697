using System.Diagnostics;

namespace Fenrir.Benchmarks;

/// <summary>The spread of single tracker updates, which a mean over many calls would hide.</summary>
internal static class LatencyStudy
{
    public static void Run(string[] args)
    {
        Console.WriteLine("| categories | median µs | 99th percentile µs | ratio | bytes |\n|---|---|---|---|---|");
        foreach (int categories in args.Length > 0 ? args.Select(int.Parse) : [10, 100, 300])
        {
            var stream = new TrackerBenchmarks { Categories = categories };
            stream.Setup();
            for (long warming = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(warming).TotalSeconds < 1; )
            {
                stream.Update();
            }

            double[] times = new double[1_000_000 / categories];
            long allocated = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < times.Length; i++)
            {
                long start = Stopwatch.GetTimestamp();
                stream.Update();
                times[i] = (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
            Array.Sort(times);
            double median = times[times.Length / 2];
            double tail = times[times.Length * 99 / 100];
            Console.WriteLine($"| {categories} | {median:F1} | {tail:F1} | {tail / median:F2} | {allocated} |");
        }
    }
}
