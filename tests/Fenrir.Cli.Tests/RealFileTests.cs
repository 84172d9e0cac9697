using System.Globalization;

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
        759
    )]
    [InlineData(
        "variants/us-states-long.csv",
        "--time date --series location --category clade_nextstrain --count count",
        4508,
        16
    )]
    [InlineData("artificial-gut/counts-with-replicates.csv", "--time time --series vessel --ignore batch", 612, 10)]
    public void Real_files_fit_as_they_are(string file, string flags, int samples, int categories)
    {
        string data = OneWord(Repository.Shared("data"));
        string table = $"{data}/{file} {flags.Replace("DATA", data)}";
        Succeed($"fit {table} --chains 1 --draws 16 --warmup 60 --no-report --out ~/fit");
        Assert.Equal(samples, RunRecord("fit").GetProperty("samples").GetInt32());
        Assert.Equal(categories, RunRecord("fit").GetProperty("categories").GetInt32());
        Assert.DoesNotContain(Lines("fit/states.csv"), line => line.Contains("NaN") || line.Contains("Infinity"));

        // ReferenceDataTests checks the cells that inspect prints against the files.
        string[][] rows = [.. Succeed($"inspect {table}").TrimEnd().Split('\n').Select(line => line.Split(','))];
        string[] names = rows[0][2..];
        Dictionary<string, double> means = FittedMeans();
        List<double[]> counted = [];
        List<double[]> fitted = [];
        List<double> noise = [];
        foreach (string[] row in rows.Skip(1))
        {
            double[] counts = Array.ConvertAll(row[2..], Number);
            double[] shares = Array.ConvertAll(names, name => means[$"{row[0]},{row[1]},{name}"]);
            Assert.Equal(1, shares.Sum(), tolerance: 1e-5);
            double total = counts.Sum();
            if (total >= LeastTotal)
            {
                counted.Add(Array.ConvertAll(counts, count => count / total));
                fitted.Add(shares);
                noise.Add(CountingNoise(counted[^1], total));
            }
        }

        // The shares of the wrong samples, or of the wrong categories, must fail the same bound.
        double bound = noise.Average() + Smoothing;
        Assert.InRange(Misplaced(counted, fitted), 0, bound);
        Assert.InRange(Misplaced(counted, Enumerable.Reverse(fitted)), bound, 1);
        Assert.InRange(Misplaced(counted, fitted.Select(Shifted)), bound, 1);
    }

    /// <summary>What counting alone misplaces: a normal error's mean size is its sd times √(2/π).</summary>
    private static double CountingNoise(double[] shares, double total) =>
        shares.Sum(share => Math.Sqrt(2 / Math.PI * share * (1 - share) / total)) / 2;

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Shifted(double[] shares) => [.. shares[1..], shares[0]];

    /// <summary>The share of a sample that is put in the wrong category (the total variation), on average.</summary>
    private static double Misplaced(List<double[]> counted, IEnumerable<double[]> fitted) =>
        counted.Zip(fitted, Distance).Average();

    private static double Distance(double[] first, double[] second) =>
        first.Zip(second, (x, y) => Math.Abs(x - y)).Sum() / 2;

    /// <summary>The mean shares, by "series,time,category".</summary>
    private Dictionary<string, double> FittedMeans()
    {
        IEnumerable<string[]> rows = Lines("fit/composition.csv").Skip(1).Select(line => line.Split(','));
        return rows.ToDictionary(row => string.Join(',', row[..3]), row => Number(row[3]));
    }
}
