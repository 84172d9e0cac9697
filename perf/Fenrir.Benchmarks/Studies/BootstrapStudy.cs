using Fenrir.IO;

namespace Fenrir.Benchmarks;

/// <summary>
/// The bootstrap's error against the exact sampler, beside the measure on which its warning rests. Real tables are also
/// thinned to lower depths.
/// </summary>
internal static class BootstrapStudy
{
    public static void Run(string[] args)
    {
        CountTable gut = Inputs.Gut();
        CountTable stool = Inputs.Stool(30);
        CountTable belts = CountFile.Read(
            "samples/data/seatbelts.csv",
            "month",
            options: new TableOptions { Ignore = ["law", "petrol_price"] }
        );
        (string Name, CountTable Counts)[] tables =
        [
            ("gut", gut),
            ("gut at 1/10 of the depth", Thin(gut, 0.1)),
            ("gut at 1/30", Thin(gut, 0.033)),
            ("gut at 1/100", Thin(gut, 0.01)),
            ("stool, top 10", Inputs.Stool(10)),
            ("stool, top 30", stool),
            ("stool, top 30, at 1/30", Thin(stool, 0.033)),
            ("seat belts", belts),
            ("four states", CountFile.Read(Inputs.Shared("data/variants/four-states.csv"), "date", "state")),
            .. ((int[])[3, 30]).Select(d =>
                ($"d{d}", CountFile.Read(Inputs.Shared($"data/simulated/d{d}.csv"), "time", "series"))
            ),
            .. from scale in (double[])[0.02, 0.5]
            from depth in (int[])[300, 3000, 30_000, 300_000]
            select (
                $"simulated, scale {scale}, depth {depth}",
                Model
                    .Of(Component.Level(0.05))
                    .WithInitialVariance(3)
                    .WithCovariancePrior(CovariancePrior.Exchangeable(scale))
                    .Simulate(new SimulationOptions { Depth = depth, Series = 3 })
                    .Counts
            ),
        ];
        Console.WriteLine(
            "| table | zeros | noise share | warns | median error | 95th percentile | sd ratio "
                + "|\n|---|---|---|---|---|---|---|"
        );
        foreach ((string name, CountTable counts) in tables.Where(table => args.All(table.Name.Contains)))
        {
            Posterior exact = Model.Default.Sample(counts);
            Posterior quick = Model.Default.Bootstrap(counts);
            (Estimate Exact, Estimate Quick)[] cells =
            [
                .. exact.States("level").Summarize().Estimates().Zip(quick.States("level").Summarize().Estimates()),
            ];
            double[] errors =
            [
                .. cells.Select(cell => Math.Abs(cell.Quick.Mean - cell.Exact.Mean) / cell.Exact.Sd).Order(),
            ];
            double[] ratios = [.. cells.Select(cell => cell.Quick.Sd / cell.Exact.Sd).Order()];
            (double zeros, double noise) = BootstrapReliability.Measure(quick.Fit);
            Console.WriteLine(
                $"| {name} | {100 * zeros:F1}% | {100 * noise:F1}% | "
                    + $"{(noise <= BootstrapReliability.MostNoise ? "no" : "yes")} "
                    + $"| {errors[errors.Length / 2]:F2} | {errors[errors.Length * 19 / 20]:F2} | "
                    + $"{ratios[ratios.Length / 2]:F2} |"
            );
        }
    }

    private static CountTable Thin(CountTable counts, double share)
    {
        var random = new RandomSource(1);
        return CountTable.FromRows(
            counts.Categories,
            [
                .. counts.Rows.Select(row =>
                    CountRow.Of(
                        row.Occasion.Time,
                        row.Counts.Select(count => CountSampler.Binomial(ref random, count, share)),
                        row.Occasion.Series
                    )
                ),
            ]
        );
    }
}
