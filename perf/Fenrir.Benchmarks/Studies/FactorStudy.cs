using System.Diagnostics;

namespace Fenrir.Benchmarks;

/// <summary>
/// What an iteration of the factor model costs for each cell, at 8 factors, as a table grows either way.
/// </summary>
internal static class FactorStudy
{
    private const int Warmup = 100;
    private const int Timed = 40;

    public static void Run(string[] _)
    {
        Console.WriteLine(
            "| categories | samples | ns for each cell | chain's bytes for each cell |\n|---|---|---|---|"
        );
        foreach ((int categories, int samples) in new[] { (100, 300), (1000, 300), (10_000, 300), (100, 3000) })
        {
            Design design = Preparation.ForDesign(Model.Default.WithFactors(8), Simulated(categories, samples));
            long before = GC.GetTotalMemory(forceFullCollection: true);
            IChain chain = FactorLanes.For(new FactorPlan(design), isSingle: true).Chains(0.8)(new(1));
            for (int iteration = 0; iteration < Warmup; iteration++)
            {
                chain.Advance(new WarmupStage(iteration, Warmup));
            }

            double cells = (double)categories * samples;
            double bytes = GC.GetTotalMemory(forceFullCollection: true) - before;
            long start = Stopwatch.GetTimestamp();
            for (int iteration = 0; iteration < Timed; iteration++)
            {
                chain.Advance(WarmupStage.Settled);
            }

            double nanoseconds = Stopwatch.GetElapsedTime(start).TotalNanoseconds / Timed;
            Console.WriteLine($"| {categories:N0} | {samples:N0} | {nanoseconds / cells:F0} | {bytes / cells:F0} |");
        }
    }

    /// <summary>The depth grows with the categories, so that every table is about as sparse.</summary>
    private static CountTable Simulated(int categories, int samples)
    {
        Component baseline = Component.Level(0.0, "baseline").WithInitialScale(4.0).Shared();
        var options = new SimulationOptions
        {
            Categories = categories,
            Series = samples / Inputs.SeriesLength,
            Steps = Inputs.SeriesLength,
            Depth = 100 * categories,
        };
        return Model
            .Of(Component.Level(0.02).WithInitialScale(0.2), baseline)
            .WithFactors(0, scale: 0.05)
            .Simulate(options)
            .Counts;
    }
}
