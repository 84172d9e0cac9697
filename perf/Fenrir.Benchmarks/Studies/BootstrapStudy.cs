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
        Console.WriteLine("| table | zeros | noise share | warns | median error | 95th percentile | sd ratio |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach ((string name, CountTable counts) in Tables().Where(table => args.All(table.Name.Contains)))
        {
            Console.WriteLine(Compare(name, counts));
        }
    }

    private static IEnumerable<(string Name, CountTable Counts)> Tables()
    {
        CountTable gut = Inputs.Gut();
        yield return ("gut", gut);
        yield return ("gut at 1/10 of the depth", Thin(gut, 0.1));
        yield return ("gut at 1/30", Thin(gut, 0.033));
        yield return ("gut at 1/100", Thin(gut, 0.01));

        CountTable stool = Inputs.Stool(30);
        yield return ("stool, top 10", Inputs.Stool(10));
        yield return ("stool, top 30", stool);
        yield return ("stool, top 30, at 1/30", Thin(stool, 0.033));

        var countsOnly = new TableOptions { Ignore = ["law", "petrol_price"] };
        yield return ("seat belts", CountFile.Read("samples/data/seatbelts.csv", "month", options: countsOnly));
        yield return ("four states", CountFile.Read(Inputs.Shared("data/variants/four-states.csv"), "date", "state"));
        foreach (string name in (string[])["d3", "d30"])
        {
            yield return (name, CountFile.Read(Inputs.Shared($"data/simulated/{name}.csv"), "time", "series"));
        }

        foreach (double scale in (double[])[0.02, 0.5])
        {
            Model model = Model
                .Of(Component.Level(0.05))
                .WithInitialVariance(3)
                .WithCovariancePrior(CovariancePrior.Exchangeable(scale));
            foreach (int depth in (int[])[300, 3000, 30_000, 300_000])
            {
                CountTable counts = model.Simulate(new SimulationOptions { Depth = depth, Series = 3 }).Counts;
                yield return ($"simulated, scale {scale}, depth {depth}", counts);
            }
        }
    }

    /// <summary>
    /// A row of the table. Errors are in the levels' means, as multiples of the exact posterior's sd.
    /// </summary>
    private static string Compare(string name, CountTable counts)
    {
        Model model = Model.Default.WithFullCovariance();
        Posterior exact = model.Sample(counts);
        Posterior quick = model.Bootstrap(counts);
        (Estimate Exact, Estimate Quick)[] cells = [.. Levels(exact).Zip(Levels(quick))];
        double[] errors = [.. cells.Select(cell => Math.Abs(cell.Quick.Mean - cell.Exact.Mean) / cell.Exact.Sd)];
        double[] ratios = [.. cells.Select(cell => cell.Quick.Sd / cell.Exact.Sd)];
        double zeros = counts
            .Rows.Where(row => row.Total > 0)
            .SelectMany(row => row.Counts)
            .Average(y => y == 0 ? 1 : 0);
        double noise = BootstrapReliability.NoiseShare(quick.Fit);
        string warns = noise <= BootstrapReliability.MostNoise ? "no" : "yes";
        return $"| {name} | {100 * zeros:F1}% | {100 * noise:F1}% | {warns} "
            + $"| {Percentile(errors, 50):F2} | {Percentile(errors, 95):F2} | {Percentile(ratios, 50):F2} |";
    }

    private static IEnumerable<Estimate> Levels(Posterior fit) => fit.States("level").Summarize().Estimates();

    private static double Percentile(double[] values, int percent) =>
        values.Order().ElementAt(values.Length * percent / 100);

    private static CountTable Thin(CountTable counts, double share)
    {
        var random = new RandomSource(1);
        List<CountRow> rows = [];
        foreach (CountRow row in counts.Rows)
        {
            long[] kept = [.. row.Counts.Select(count => CountSampler.Binomial(ref random, count, share))];
            rows.Add(CountRow.Of(row.Occasion.Time, kept, row.Occasion.Series));
        }

        return CountTable.FromRows(counts.Categories, rows);
    }
}
