using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>
/// Least effective draws a core-second, warm-up included, beside the Stan model in perf/stan. Neither side's compiling
/// is counted.
/// </summary>
internal static class StanStudy
{
    /// <summary>Several seeds show the spread of an estimated ESS.</summary>
    private const int Seeds = 7;

    public static void Run(string[] args)
    {
        foreach (string name in (string[])["gut-level", "gut-trend"])
        {
            string path = Inputs.Shared($"models/{name}.json");
            CountTable counts = Inputs.Gut();
            Model model = ModelFile.Read(path);

            // This fit is not timed, and leaves the code compiled.
            model.Sample(counts);
            double[] rates = [.. Enumerable.Range(1, Seeds).Select(seed => Rate(model, counts, seed)).Order()];
            Console.WriteLine(
                $"{name}: Fenrir.Native {rates[Seeds / 2]:F0} a second "
                    + $"(median of {Seeds} seeds, {rates[0]:F0} to {rates[^1]:F0})"
            );
            if (!args.Contains("--ours-only"))
            {
                using Process stan = Process.Start(
                    "Rscript",
                    ["perf/stan/run.R", Inputs.Shared("data/artificial-gut/counts.csv"), path]
                );
                stan.WaitForExit();
            }
        }
    }

    /// <summary>For two chains of 1,000 draws, as Stan runs.</summary>
    private static double Rate(Model model, CountTable counts, int seed)
    {
        var options = new SampleOptions
        {
            Draws = 2000,
            Chains = 2,
            Threads = 1,
            Seed = seed,
        };
        var watch = Stopwatch.StartNew();
        Posterior fit = model.Sample(counts, options);
        double seconds = watch.Elapsed.TotalSeconds;
        return fit.Diagnose().LeastEss / seconds;
    }
}
