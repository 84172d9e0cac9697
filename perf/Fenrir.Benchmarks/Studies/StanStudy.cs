using System.Diagnostics;
using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>Least effective draws a core-second, warm-up included, beside the Stan model in perf/stan. Neither side's compiling is counted.</summary>
internal static class StanStudy
{
    public static void Run(string[] args)
    {
        foreach (string name in (string[])["gut-level", "gut-trend"])
        {
            string path = Inputs.Shared($"models/{name}.json");
            CountTable counts = Inputs.Gut();
            Model model = ModelFile.Read(path);
            model.Sample(counts);

            // Two chains of 1,000 draws, as Stan runs. The seeds show the spread of an estimated ESS.
            double[] rates =
            [
                .. Enumerable
                    .Range(1, 7)
                    .Select(seed =>
                    {
                        var watch = Stopwatch.StartNew();
                        Posterior fit = model.Sample(
                            counts,
                            new SampleOptions
                            {
                                Draws = 2000,
                                Chains = 2,
                                Threads = 1,
                                Seed = seed,
                            }
                        );
                        double seconds = watch.Elapsed.TotalSeconds;
                        return fit.Diagnose().LeastEss / seconds;
                    })
                    .Order(),
            ];
            Console.WriteLine(
                $"{name}: Fenrir.Native {rates[3]:F0} a second (median of 7 seeds, {rates[0]:F0} to {rates[^1]:F0})"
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
}
