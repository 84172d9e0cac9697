using MathNet.Numerics;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>A sample's score against sums and integrals that share no code with it.</summary>
public class SampleScoreTests(ITestOutputHelper output)
{
    public static TheoryData<double, double, double, double> Forecasts()
    {
        var forecasts = new TheoryData<double, double, double, double>();
        foreach ((double first, double second) in new[] { (0.3, -0.4), (-3, -1), (6, 0), (-8, -9) })
        {
            foreach (double sd in new[] { 0.05, 0.5, 2, 6 })
            {
                forecasts.Add(first, second, sd, 6);
                forecasts.Add(first, second, sd, 60);
            }
        }

        return forecasts;
    }

    [Theory]
    [MemberData(nameof(Forecasts))]
    public void Log_probabilities_match_numerical_integration(double first, double second, double sd, double freedom)
    {
        long[][] samples =
        [
            [1, 0, 0],
            [0, 0, 1],
            [1, 1, 1],
            [4, 0, 2],
            [0, 0, 30],
            [30, 0, 0],
            [1, 9, 20],
            [40, 20, 30],
        ];
        Assert.All(samples, counts =>
        {
            // Far from the forecast, the error is in proportion.
            double exact = Integrate([first, second], sd, freedom, counts);
            double allowed = exact > -12 ? 0.2 : -0.15 * exact;
            double found = Score([first, second], sd, freedom, counts).LogProbability;
            Assert.InRange(found, exact - allowed, exact + allowed);
        });
    }

    [Theory]
    [InlineData(2, 30, 1)]
    [InlineData(3, 1, 5)]
    [InlineData(3, 25, 0.05)]
    [InlineData(4, 8, 1)]
    [InlineData(4, 8, 4)]
    [InlineData(8, 3, 2)]
    [InlineData(20, 2, 2)]
    public void All_samples_of_a_total_add_up_to_one_and_few_are_surprising(int categories, int total, double sd)
    {
        double[] mean = [.. Enumerable.Range(1, categories - 1).Select(d => -8.0 * d / categories)];
        SampleScore[] scores = [.. Samples(categories, total).Select(counts => Score(mean, sd, freedom: 30, counts))];
        double sum = scores.Sum(Probability);
        double surprising = scores.Where(score => score.PValue < 0.01).Sum(Probability);
        output.WriteLine($"sum {sum:F3}, of which {surprising:F4} has p under 0.01");

        // Categories are corrected one at a time, so each leaves an error of its own.
        Assert.InRange(Math.Log(sum) / categories, -0.03, 0.01);
        Assert.InRange(surprising, 0, 0.02);

        static double Probability(SampleScore score) => Math.Exp(score.LogProbability);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(1, 10)]
    [InlineData(1000, 6)]
    public void The_likeliest_sample_is_no_surprise(long total, double sd) =>
        Assert.InRange(Score([25, 0], sd, freedom: 25, [total, 0, 0]).Surprise, 0, 0.05);

    [Fact]
    public void Rare_counts_are_not_overlooked_beside_common_ones()
    {
        // The first category is expected in one sample of a thousand, so two of it have a chance of 10^−6.3.
        double[] mean = [Math.Log(2e-6), 0];
        Assert.InRange(Score(mean, sd: 0.05, freedom: 200, [2, 500, 500]).Surprise, 3, 6.3);
    }

    /// <summary>The score under a t forecast in which each category's log abundance has the given sd.</summary>
    private static SampleScore Score(double[] mean, double sd, double freedom, long[] counts)
    {
        int ratios = mean.Length;
        double[] exchangeable = Data.Matrix(ratios, ratios, (i, j) => i == j ? 2 : 1).Flat();
        var sigma = TrackedCovariance.Of(exchangeable, ratios, freedom);
        var update = new SampleUpdate(ratios);
        update.Solve(new NormalForecast(mean, sd * sd, sigma.Precision), counts, counts.Sum());
        return SampleScorer.Score(update, sd * sd, sigma);
    }

    /// <summary>ln ∫ multinomial × bivariate t, on a grid that is finest near the forecast.</summary>
    private static double Integrate(double[] mean, double sd, double freedom, long[] counts)
    {
        const double Spacing = 0.04;

        // The nodes are width × sinh(u), for evenly spaced u.
        double width = Math.Min(sd, 2);
        double reach = 30 + (15 * sd);
        int nodes = (int)(Math.Asinh(reach / width) / Spacing);
        double[] offsets = [.. Enumerable.Range(-nodes, (2 * nodes) + 1).Select(i => width * Math.Sinh(i * Spacing))];

        // The t has the scale matrix [2 1; 1 2] × scale, whose determinant is 3 × scale².
        double scale = sd * sd * (freedom - 2) / freedom;
        double logCoefficient =
            SpecialFunctions.FactorialLn((int)counts.Sum())
            - counts.Sum(count => SpecialFunctions.FactorialLn((int)count));
        double total = counts.Sum();
        double sum = 0;
        foreach (double x in offsets)
        {
            foreach (double y in offsets)
            {
                double area = Spacing * Spacing * double.Hypot(width, x) * double.Hypot(width, y);
                double distance = 2 * ((x * x) - (x * y) + (y * y)) / (3 * scale);
                double logPrior = -(freedom + 2) / 2 * Math.Log(1 + (distance / freedom));
                double logSum = Math.Log(1 + Math.Exp(mean[0] + x) + Math.Exp(mean[1] + y));
                double logLikelihood = (counts[0] * (mean[0] + x)) + (counts[1] * (mean[1] + y)) - (total * logSum);
                sum += area * Math.Exp(logCoefficient + logLikelihood + logPrior);
            }
        }

        return Math.Log(sum / (2 * Math.PI * scale * Math.Sqrt(3)));
    }

    /// <summary>Every way to split the total among the categories.</summary>
    internal static IEnumerable<long[]> Samples(int categories, int total)
    {
        if (categories == 1)
        {
            yield return [total];
            yield break;
        }

        for (int first = 0; first <= total; first++)
        {
            foreach (long[] rest in Samples(categories - 1, total - first))
            {
                yield return [first, .. rest];
            }
        }
    }
}
