using System.Globalization;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>
/// The exact sampler against a posterior that <see cref="PlainSampler"/> made. Setting FENRIR_WRITE_REFERENCE makes it
/// again, which takes a minute.
/// </summary>
public class ShippedReferenceTests(ITestOutputHelper output)
{
    /// <summary>Made up and shallow, with a category that is absent for the first half.</summary>
    private static readonly long[][] Counts =
    [
        [0, 7, 5],
        [0, 9, 3],
        [0, 2, 1],
        [0, 11, 9],
        [0, 4, 8],
        [0, 6, 6],
        [0, 1, 4],
        [1, 5, 9],
        [0, 3, 9],
        [2, 2, 8],
        [5, 1, 14],
        [3, 0, 5],
        [7, 1, 4],
        [4, 0, 2],
    ];

    private static readonly string[] Parameters = ["level.variance", "covariance.scale", "level.initialScale"];

    [Fact]
    public void The_exact_sampler_matches_a_plain_one()
    {
        string path = Repository.File("tests/Fenrir.Tests/Fixtures/shallow-reference.csv");
        if (Environment.GetEnvironmentVariable("FENRIR_WRITE_REFERENCE") is not null)
        {
            WriteReference(path);
        }

        (double Mean, double Sd)[] reference = [.. File.ReadLines(path).Skip(1).Select(MeanAndSd)];
        double[][] ours = Sample();
        Assert.Equal(reference.Length, ours.Length);
        double[] errors = [.. ours.Zip(reference, (draws, cell) => Math.Abs(draws.Average() - cell.Mean) / cell.Sd)];
        double[] ratios = [.. ours.Zip(reference, (draws, cell) => draws.StandardDeviation() / cell.Sd)];
        output.WriteLine($"largest error {errors.Max():F3} sd; sd ratios {ratios.Min():F3} to {ratios.Max():F3}");

        // The two runs' own errors come to about 0.015 sd.
        Assert.InRange(errors.Max(), 0, 0.06);
        Assert.All(ratios, ratio => Assert.InRange(ratio, 0.94, 1.06));
    }

    private static void WriteReference(string path)
    {
        IEnumerable<string> lines = new PlainSampler(Counts)
            .Run(sweepsInBatch: 20_000)
            .Select(cell => FormattableString.Invariant($"{cell.Mean:F4},{cell.Sd:F4},{cell.Error:F4}"));
        File.WriteAllLines(path, lines.Prepend("mean,sd,error"));
    }

    private static (double Mean, double Sd) MeanAndSd(string line)
    {
        double[] numbers = Array.ConvertAll(line.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture));
        return (numbers[0], numbers[1]);
    }

    private static double[][] Sample()
    {
        Prior levelVariance = Prior.LogNormal(PlainSampler.LogMeans[0], 1);
        Prior scale = Prior.LogNormal(PlainSampler.LogMeans[1], 1);
        Prior initialScale = Prior.LogNormal(PlainSampler.LogMeans[2], 1);
        Model model = Model
            .Of(Component.Level(levelVariance).WithInitialScale(initialScale))
            .WithCovariancePrior(
                CovariancePrior.Exchangeable(scale).WithDegreesOfFreedom(PlainSampler.DegreesOfFreedom)
            );
        CountTable table = Data.Table(Data.Steps(Counts.Length), 3, (t, d) => Counts[t][d]);
        Posterior fit = model.Sample(table, new SampleOptions { Draws = 20_000 });
        Draws level = fit.States("level", Coordinates.Alr);
        return
        [
            .. Parameters.Select(name => Array.ConvertAll(fit.Parameters().Last(name), Math.Log)),
            .. Enumerable.Range(0, 2 * Counts.Length).Select(i => level.Row(i / 2).Column(i % 2)),
        ];
    }
}
