using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>Comparisons of made-up scores, whose true difference is known.</summary>
public class ScoreComparisonTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(1, 100, 0, 0)]
    [InlineData(1, 100, 0, 0.5)]
    [InlineData(12, 25, 1, 0)]
    [InlineData(12, 64, 0, 0.5)]
    [InlineData(12, 64, 0.5, 0.5)]
    public void Equal_models_are_seldom_told_apart(int series, int times, double seriesSd, double persistence)
    {
        const int Runs = 500;
        var random = new Random(1);
        ComparedModel[] losers =
        [
            .. Enumerable.Range(0, Runs).Select(_ => Loser(Differences(random, series, times, seriesSd, persistence))),
        ];
        double toldApart = losers.ShareWhere(model => model.IsWorse);
        double ratio = Math.Sqrt(
            losers.Sum(model => Math.Pow(model.StandardError, 2)) / losers.Sum(model => Math.Pow(model.Difference, 2))
        );

        // The level is 5%, and so many runs have a standard error of 1%.
        output.WriteLine($"{toldApart:P1} are told apart; the error is {ratio:F2} of the true one");
        Assert.InRange(toldApart, 0.015, 0.09);
        Assert.InRange(ratio, 0.85, 1.15);
    }

    [Fact]
    public void The_best_comes_first_and_only_a_clear_difference_is_called()
    {
        var random = new Random(1);
        double[,] noise = Differences(random, series: 1, times: 100, seriesSd: 0, persistence: 0);
        double mean = noise.Flat().Average();
        ForecastScores Behind(double by) => Scores(Data.Matrix(1, 100, (_, t) => noise[0, t] - mean - by));
        var comparison = ScoreComparison.Of([
            ("poor", Behind(2)),
            ("best", Scores(new double[1, 100])),
            ("close", Behind(0.05)),
        ]);

        Assert.Equal(["best", "close", "poor"], comparison.Models.Select(model => model.Name));
        Assert.Equal([false, false, true], comparison.Models.Select(model => model.IsWorse));
        Expect.Close([0, -0.05, -2], comparison.Models.Select(model => model.Difference), 1e-12);
        Assert.Contains("cannot tell 'close' from 'best'", $"{comparison}");
    }

    [Fact]
    public void One_forecast_tells_nothing_apart() => Assert.False(Loser(Data.OneByOne(-50)).IsWorse);

    [Fact]
    public void Scores_of_other_forecasts_are_refused()
    {
        ForecastScores usual = Scores(new double[2, 10]);
        ForecastScores[] unlike =
        [
            Scores(new double[2, 9]),
            Scores(new double[1, 20]),
            Scores(new double[2, 10], horizon: 2),
            Scores(new double[2, 10], squaredCounts: 101),
        ];

        Assert.All(unlike, other =>
            Refused.Saying("different forecasts", () => ScoreComparison.Of([("usual", usual), ("other", other)]))
        );
        Refused.Saying("2 or more", () => ScoreComparison.Of([("usual", usual)]));
    }

    private static ComparedModel Loser(double[,] differences)
    {
        double[,] zeros = new double[differences.GetLength(0), differences.GetLength(1)];
        return ScoreComparison.Of([("one", Scores(differences)), ("other", Scores(zeros))]).Models[1];
    }

    /// <summary>An effect of each series, an autoregression that all share, and noise.</summary>
    private static double[,] Differences(Random random, int series, int times, double seriesSd, double persistence)
    {
        double[] effects = [.. Normal.Samples(random, 0, seriesSd).Take(series)];
        double[] common = [.. Normal.Samples(random, 0, 1).Take(times)];
        for (int t = 1; t < times; t++)
        {
            common[t] += persistence * common[t - 1];
        }

        return Data.Matrix(series, times, (own, t) => effects[own] + common[t] + Normal.Sample(random, 0, 1));
    }

    /// <summary>From a score for each series and time.</summary>
    private static ForecastScores Scores(double[,] scores, int horizon = 1, double squaredCounts = 100)
    {
        ScoredSample[] samples =
        [
            .. from series in Enumerable.Range(0, scores.GetLength(0))
            let name = $"s{series}"
            from time in Enumerable.Range(0, scores.GetLength(1))
            select new ScoredSample((name, time), squaredCounts, scores[series, time], 0.9, -10, 0.9),
        ];
        return new ForecastScores(interval: 0.9, horizon, samples, []);
    }
}
