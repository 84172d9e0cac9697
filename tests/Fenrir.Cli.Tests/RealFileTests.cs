namespace Fenrir.Cli.Tests;

/// <summary>Real files are fitted as they are, and the fitted shares follow their counts.</summary>
public class RealFileTests : ToolFixture
{
    /// <summary>Smaller samples say too little of their shares to tell a right fit from a wrong one.</summary>
    private const int LeastTotal = 100;

    /// <summary>How much of a sample a level may misplace, beyond counting noise, by smoothing real change.</summary>
    private const double Smoothing = 0.05;

    [SkippableTheory]
    [InlineData(
        "formats/table.qza",
        "--samples DATA/formats/sample-metadata.tsv --time DaysSinceExperimentStart --series Subject BodySite",
        34,
        759,
        false
    )]
    [InlineData(
        "variants/us-states-long.csv",
        "--time date --series location --category clade_nextstrain --count count",
        4508,
        16,
        true
    )]
    [InlineData(
        "artificial-gut/counts-with-replicates.csv",
        "--time time --series vessel --ignore batch",
        612,
        10,
        true
    )]
    public void Real_files_fit_as_they_are(string file, string flags, int samples, int categories, bool changesSmoothly)
    {
        string data = OneWord(Repository.Shared("data"));
        string table = $"{data}/{file} {flags.Replace("DATA", data)}";
        Succeed($"fit {table} --chains 1 --draws 16 --warmup 60 --no-report --out ~/fit");
        Assert.Equal(samples, RunRecord("fit").GetProperty("samples").GetInt32());
        Assert.Equal(categories, RunRecord("fit").GetProperty("categories").GetInt32());
        Assert.DoesNotContain(Lines("fit/states.csv"), line => line.Contains("NaN") || line.Contains("Infinity"));

        Sample[] all = Samples(table);
        AssertOwnSharesFitCounts(all);

        Sample[] deep = Array.FindAll(all, sample => sample.IsDeep);
        AssertCompositionIsOfOwnSeries(deep);
        if (changesSmoothly)
        {
            AssertCompositionFollowsCounts(deep);
        }
    }

    /// <summary>
    /// Under the model, the counts and a posterior draw of a sample's own shares p are distributed as the counts and
    /// the true p. So they differ by multinomial noise, whose mean size in a cell is at most its sd, √(p(1 − p)/n).
    /// </summary>
    private static void AssertDrawFitsCounts(Sample[] samples, double[][] drawn)
    {
        double bound = samples.Zip(drawn, (sample, shares) => HalfSumOfSds(shares, sample.Total)).Average();
        Assert.InRange(Misplaced(samples, drawn), 0, bound);
        Assert.InRange(Misplaced(samples, Enumerable.Reverse(drawn)), bound, 1);
        Assert.InRange(Misplaced(samples, drawn.Select(Shifted)), bound, 1);
    }

    /// <summary>However noisy the samples, they are nearer their own series' composition than the others'.</summary>
    private static void AssertCompositionIsOfOwnSeries(Sample[] samples)
    {
        ILookup<string, Sample> byTime = samples.ToLookup(sample => sample.Time);
        Sample[] compared = [.. samples.Where(sample => Others(sample).Any())];
        double toOwn = Misplaced(compared, compared.Select(sample => sample.Composition));
        double toOthers = compared.Average(sample =>
            Others(sample).Average(other => Distance(sample.Shares, other.Composition))
        );
        double toShifted = Misplaced(compared, compared.Select(sample => Shifted(sample.Composition)));
        Assert.True(toOwn < Math.Min(toOthers, toShifted), $"own {toOwn}, others {toOthers}, shifted {toShifted}");

        IEnumerable<Sample> Others(Sample sample) => byTime[sample.Time].Where(other => other.Series != sample.Series);
    }

    /// <summary>Only where single samples have little noise of their own is the composition close to each.</summary>
    private static void AssertCompositionFollowsCounts(Sample[] samples)
    {
        double[][] fitted = Array.ConvertAll(samples, sample => sample.Composition);

        // The shares of the wrong samples, or of the wrong categories, must fail the same bound.
        double bound = samples.Average(CountingNoise) + Smoothing;
        Assert.InRange(Misplaced(samples, fitted), 0, bound);
        Assert.InRange(Misplaced(samples, Enumerable.Reverse(fitted)), bound, 1);
        Assert.InRange(Misplaced(samples, fitted.Select(Shifted)), bound, 1);
    }

    /// <summary>What counting alone misplaces: a normal error's mean size is its sd times √(2/π).</summary>
    private static double CountingNoise(Sample sample) =>
        Math.Sqrt(2 / Math.PI) * HalfSumOfSds(sample.Shares, sample.Total);

    private static double HalfSumOfSds(double[] shares, double total) =>
        shares.Sum(share => Math.Sqrt(share * (1 - share) / total)) / 2;

    private static double[] Normalised(IEnumerable<double> weights)
    {
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    private static double[] Shifted(double[] shares) => [.. shares[1..], shares[0]];

    /// <summary>The share of a sample that is put in the wrong category (the total variation), on average.</summary>
    private static double Misplaced(Sample[] samples, IEnumerable<double[]> fitted) =>
        samples.Select(sample => sample.Shares).Zip(fitted, Distance).Average();

    private static double Distance(double[] first, double[] second) =>
        first.Zip(second, (x, y) => Math.Abs(x - y)).Sum() / 2;

    private void AssertOwnSharesFitCounts(Sample[] samples)
    {
        Succeed("export ~/fit --what log-ratios --out ~/eta.csv");
        string[] lines = Lines("eta.csv");
        int firstColumn = lines[0].Split("\"eta[")[0].Count(',');
        int categories = samples[0].Shares.Length;
        Sample[] deep = Array.FindAll(samples, sample => sample.IsDeep);
        foreach (string line in lines.Skip(1))
        {
            IEnumerable<string> cells = line.Split(',').Skip(firstColumn).Take(samples.Length * categories);
            IEnumerable<double> weights = cells.Select(cell => Math.Exp(Number(cell)));
            double[][] drawn = [.. weights.Chunk(categories).Where((_, i) => samples[i].IsDeep).Select(Normalised)];
            AssertDrawFitsCounts(deep, drawn);
        }
    }

    /// <summary>The samples that have counts. ReferenceDataTests checks inspect's cells against the files.</summary>
    private Sample[] Samples(string table)
    {
        string[][] rows = [.. Succeed($"inspect {table}").TrimEnd().Split('\n').Select(line => line.Split(','))];
        string[] names = rows[0][2..];
        Dictionary<string, double> means = FittedMeans();
        List<Sample> samples = [];
        foreach (string[] row in rows.Skip(1))
        {
            double[] counts = Array.ConvertAll(row[2..], Number);
            double[] composition = Array.ConvertAll(names, name => means[$"{row[0]},{row[1]},{name}"]);
            Assert.Equal(1, composition.Sum(), tolerance: 1e-5);
            if (counts.Sum() > 0)
            {
                samples.Add(new Sample(row[0], row[1], counts.Sum(), Normalised(counts), composition));
            }
        }

        return [.. samples];
    }

    /// <summary>The mean shares, by "series,time,category".</summary>
    private Dictionary<string, double> FittedMeans()
    {
        IEnumerable<string[]> rows = Lines("fit/composition.csv").Skip(1).Select(line => line.Split(','));
        return rows.ToDictionary(row => string.Join(',', row[..3]), row => Number(row[3]));
    }

    private sealed record Sample(string Series, string Time, double Total, double[] Shares, double[] Composition)
    {
        public bool IsDeep => Total >= LeastTotal;
    }
}
