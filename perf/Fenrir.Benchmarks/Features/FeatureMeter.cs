using System.Globalization;
using System.Text.RegularExpressions;

namespace Fenrir.Benchmarks;

/// <summary>
/// Times the features of one language for perf/features/run.
/// </summary>
public static class FeatureMeter
{
    private static readonly TimeSpan LeastTime = TimeSpan.FromMilliseconds(15);

    /// <summary>Prints a line of name, input, core-seconds and megabytes for each feature and input.</summary>
    /// <param name="features">By name. Those with "each" in it repeat a call.</param>
    /// <param name="args">
    /// A pattern of names, and then each input as NAME=FOLDER=CALLS. The first is the smallest.
    /// </param>
    public static void Run(IEnumerable<(string Name, Action<FeatureInput> Work)> features, string[] args)
    {
        (string Name, Action<FeatureInput> Work)[] chosen =
        [
            .. features.Where(feature => Regex.IsMatch(feature.Name, args[0])),
        ];
        foreach (string[] parts in args.Skip(1).Select(arg => arg.Split('=')))
        {
            var input = new FeatureInput(parts[1], int.Parse(parts[2], CultureInfo.InvariantCulture));
            _ = (input.Summary, input.Eta, input.Places, input.Later, input.Fit.TrackMany(), input.Fit.Diagnose());
            foreach (
                (string name, Action<FeatureInput> work) in chosen.Where(feature =>
                    parts[0] != "calls" || feature.Name.Contains("each")
                )
            )
            {
                if (parts[0] == "small")
                {
                    // This call compiles it.
                    work(input);
                }

                (double seconds, double megabytes) = Measure(() => work(input));
                Console.WriteLine($"{name}\t{parts[0]}\t{seconds:R}\t{megabytes:R}");
            }
        }
    }

    /// <summary>
    /// The memory is the most that the heap held, above what it held before, as seen every millisecond.
    /// </summary>
    private static (double Seconds, double Megabytes) Measure(Action work)
    {
        long held = GC.GetTotalMemory(forceFullCollection: true);
        long peak = held;
        TimeSpan start = Environment.CpuUsage.TotalTime;
        using var done = new ManualResetEventSlim(false, spinCount: 0);
        var watcher = new Thread(() =>
        {
            while (!done.Wait(1))
            {
                peak = Math.Max(peak, GC.GetTotalMemory(forceFullCollection: false));
            }
        })
        {
            IsBackground = true,
        };
        watcher.Start();
        work();
        done.Set();
        watcher.Join();
        TimeSpan used = Environment.CpuUsage.TotalTime - start;

        int runs = 1;
        for (; used < LeastTime; runs++)
        {
            work();
            used = Environment.CpuUsage.TotalTime - start;
        }

        return (used.TotalSeconds / runs, (peak - held) / 1e6);
    }
}
