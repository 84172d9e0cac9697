using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>
/// Many series on two threads: single updates timed, and then checked against trackers that run alone.
/// </summary>
internal sealed class ServiceStudy
{
    private const int Threads = 2;
    private const int Categories = 10;
    private const int Fitted = 50;
    private const int Rounds = 50;

    private readonly Posterior fit;
    private readonly string[] names;
    private readonly CountRow[] samples = [.. new FactorTable(Categories, 1000, isHeavy: true, seed: 1).Counts.Rows];

    private ServiceStudy(int series)
    {
        names = [.. Enumerable.Range(0, series).Select(place => $"s{place}")];
        IEnumerable<CountRow> rows =
            from place in Enumerable.Range(0, 8)
            from time in Enumerable.Range(1, Fitted)
            select CountRow.Of(time, SampleOf(place, time).ToArray(), names[place]);
        var brief = new SampleOptions
        {
            Draws = 100,
            Chains = 1,
            Warmup = 100,
        };
        fit = Model.Of(Component.Level()).Sample(CountTable.FromRows(samples[0].Categories, rows), brief);
    }

    /// <summary>Takes the number of series, by default 20,000. Each gets 50 timed updates.</summary>
    public static void Run(string[] args)
    {
        var study = new ServiceStudy(args is [var series] ? int.Parse(series) : 20_000);
        Console.WriteLine(
            "| checkpoints | updates | a second | median µs | 99th percentile µs | longest ms | bytes allocated "
                + "| bytes a series | series unlike alone |\n|---|---|---|---|---|---|---|---|---|"
        );
        string folder = Directory.CreateTempSubdirectory("fenrir-service-").FullName;
        study.Measure(null);
        study.Measure(Path.Join(folder, "state"));
        Directory.Delete(folder, recursive: true);
    }

    /// <summary>Each series follows its own stretch of one long table.</summary>
    private ReadOnlySpan<long> SampleOf(int series, int time) =>
        samples[(series * 97 % (samples.Length - Fitted - Rounds - 1)) + time].Counts.AsSpan();

    private void Measure(string? stateFile)
    {
        TrackerSet trackers = fit.TrackMany();
        trackers.WarmUp();
        long empty = GC.GetTotalMemory(forceFullCollection: true);
        using var together = new Barrier(Threads);
        RunOnThreads(thread =>
        {
            for (int series = thread; series < names.Length; series += Threads)
            {
                trackers.Update(names[series], Fitted + 1, SampleOf(series, Fitted + 1));
            }
        });

        long held = GC.GetTotalMemory(forceFullCollection: true) - empty;
        using TrackerCheckpoint? checkpoint = stateFile is null ? null : TrackerCheckpoint.Open(stateFile, trackers);
        double[] times = new double[Rounds * names.Length];
        var scores = new SampleScore[times.Length];
        long allocated = 0;
        long start = Stopwatch.GetTimestamp();
        RunOnThreads(thread =>
        {
            for (int round = 0; round < Rounds; round++)
            {
                // A series changes threads in every round.
                together.SignalAndWait();
                long before = GC.GetAllocatedBytesForCurrentThread();
                for (int series = (thread + round) % Threads; series < names.Length; series += Threads)
                {
                    (int place, int time) = ((series * Rounds) + round, Fitted + 2 + round);
                    long called = Stopwatch.GetTimestamp();
                    SampleScore score = trackers.Update(names[series], time, SampleOf(series, time));
                    times[place] = (Stopwatch.GetTimestamp() - called) * 1e6 / Stopwatch.Frequency;
                    scores[place] = score;
                }

                Interlocked.Add(ref allocated, GC.GetAllocatedBytesForCurrentThread() - before);
            }
        });

        double rate = times.Length / Stopwatch.GetElapsedTime(start).TotalSeconds;
        int unlike = Enumerable.Range(0, names.Length).Count(series => !IsAsAlone(trackers, series, scores));
        Array.Sort(times);
        Console.WriteLine(
            $"| {(checkpoint is null ? "no" : "yes")} | {times.Length:N0} | {rate:N0} | {times[times.Length / 2]:F1} "
                + $"| {times[times.Length / 100 * 99]:F1} | {times[^1] / 1000:F0} | {allocated} "
                + $"| {held / names.Length:N0} | {unlike} |"
        );
    }

    private static void RunOnThreads(Action<int> work)
    {
        Thread[] threads = [.. Enumerable.Range(0, Threads).Select(place => new Thread(() => work(place)))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
    }

    private bool IsAsAlone(TrackerSet trackers, int series, SampleScore[] scores)
    {
        Tracker alone = fit.Track(names[series]);
        SampleScore[] own =
        [
            .. Enumerable.Range(Fitted + 1, Rounds + 1).Select(time => alone.Update(time, SampleOf(series, time))),
        ];
        return own.AsSpan(1).SequenceEqual(scores.AsSpan(series * Rounds, Rounds))
            && alone.Current().SequenceEqual(trackers.Current(names[series]));
    }
}
