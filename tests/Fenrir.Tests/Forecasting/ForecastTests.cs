using Fenrir.Kernels;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace Fenrir.Tests;

public class ForecastTests(ITestOutputHelper output)
{
    private static readonly BootstrapOptions Few = new() { Draws = 20 };

    [Theory]
    [InlineData("2024-01-01 2024-01-15 2024-01-29", "2024-02-12 2024-02-26 2024-03-11")]
    [InlineData("1983-10 1983-11 1983-12", "1984-01 1984-02 1984-03")]
    [InlineData("2023-10-31 2023-11-30 2023-12-31", "2024-01-31 2024-02-29 2024-03-31")]
    [InlineData("2023-02-28 2023-03-31 2023-04-30", "2023-05-31 2023-06-30 2023-07-31")]
    [InlineData("2019-07-01 2020-07-01 2021-07-01", "2022-07-01 2023-07-01 2024-07-01")]
    [InlineData(
        "2024-03-01T22:00:00Z 2024-03-01T23:00:00Z",
        "2024-03-02T00:00:00Z 2024-03-02T01:00:00Z 2024-03-02T02:00:00Z"
    )]
    [InlineData("0.1 0.2 0.3", "0.4 0.5 0.6")]
    public void A_forecast_keeps_the_calendar_of_the_data(string times, string expected)
    {
        CountTable counts = Data.Table(times.Split(' ').Select(TimePoint.Parse), 2, (_, _) => 9);
        Prediction forecast = Data.Known.Bootstrap(counts, Few).Forecast(3);
        Assert.Equal(expected, string.Join(' ', forecast.Occasions.Select(at => at.Time)));
    }

    [Fact]
    public void Too_few_covariates_are_refused_by_name()
    {
        Posterior fit = Model
            .Of(Component.Level(0.1), Component.Regression("law"))
            .WithCovariancePrior(CovariancePrior.Identity(0.01))
            .Bootstrap(Data.Seatbelts, Few);
        IEnumerable<Covariates> three = Enumerable.Repeat(Covariates.None.With("law", 1), 3);
        InputException refusal = Assert.Throws<InputException>(() => fit.Forecast(5, three));
        Assert.Contains("'law' is missing from step 4", refusal.Message);
        double Front(double law) =>
            fit.Forecast(1, [Covariates.None.With("law", law)]).Proportions().Last("front").Average();
        Assert.True(Front(1) < Front(0));
    }

    [Fact]
    public void Ninety_percent_intervals_cover_ninety_percent()
    {
        Model model = Model
            .Of(Component.Trend(0.7, Prior.LogNormal(-1.5, 0.7), Prior.LogNormal(-4, 0.7)))
            .WithInitialVariance(1)
            .WithCovariancePrior(CovariancePrior.Exchangeable(Prior.LogNormal(-1, 0.5)));
        (double State, double Count)[] covered =
        [
            .. Enumerable.Range(0, 250).AsParallel().SelectMany(run => CoverageOfForecast(model, run)),
        ];
        double ofStates = covered.Average(cell => cell.State);
        double ofCounts = covered.Average(cell => cell.Count);
        output.WriteLine($"coverage of states {ofStates:P1}, of counts {ofCounts:P1}");
        Assert.InRange(ofStates, 0.87, 0.93);
        Assert.InRange(ofCounts, 0.87, 0.93);
    }

    [Fact]
    public void Times_between_samples_are_filled_with_more_doubt()
    {
        Posterior fit = Data
            .Known.WithStep(1)
            .Bootstrap(Data.Table([1, 2, 3, 31, 32, 33], 2, (t, d) => t < 3 == (d == 0) ? 900 : 100));
        Summary filled = fit.EveryStep().States("level").Summarize();
        Summary sampled = fit.States("level").Summarize();
        Assert.Equal(33, filled.RowCount);
        Assert.True(filled.At("A", 17).Sd > 1.5 * filled.At("A", 3).Sd);
        Assert.InRange(filled.At("A", 3).Mean - sampled.At("A", 3).Mean, -0.05, 0.05);
        Assert.InRange(
            fit.Predict([new Occasion(17.5)]).States("level").Last("A").Average() - filled.At("A", 17).Mean,
            -0.15,
            0.1
        );
        Assert.InRange(fit.ProbabilityOfRise("B", 2, 32), 0.99, 1);
        Assert.Contains(
            "before that series begins",
            Assert.Throws<InputException>(() => fit.Predict([new Occasion(-4)])).Message
        );
    }

    [Fact]
    public void The_seat_belt_law_lowers_front_against_rear_and_a_season_helps()
    {
        Model plain = Model.Of(Component.Level(), Component.LevelShift("1983-02", name: "law"));
        Model seasonal = Model.Of([.. plain.Components, Component.Season(12, 2)]);
        Posterior fit = seasonal.Sample(Data.Seatbelts);
        Estimate law = fit.States("law", Coordinates.AlrAgainst("rear")).Summarize().Last("front");
        ForecastScores without = plain.ScoreForecasts(Data.Seatbelts);
        ForecastScores with = seasonal.ScoreForecasts(Data.Seatbelts);
        output.WriteLine($"{law}\n{fit.Diagnose()}\nwithout a season:\n{without}\nwith:\n{with}");
        Assert.True(fit.Diagnose().Converged);
        Assert.InRange(law.Upper, -1, 0);
        Assert.True(with.LogScore > without.LogScore && with.LogScore > with.BaselineLogScore);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Rolling_scores_of_the_true_model_are_calibrated(int horizon)
    {
        ForecastScores scores = Model.Default.ScoreForecasts(
            Data.Small(6, 100, 8),
            new ScoringOptions { Horizon = horizon, Fits = 2 }
        );
        Assert.Equal(8 * (51 - horizon), scores.LogScores.Length);
        Assert.InRange(scores.Coverage, 0.87, 0.93);
        Assert.InRange(scores.LogScore, scores.BaselineLogScore, 0);
    }

    [Fact]
    public void Predictive_checks_pass_the_true_model_and_catch_a_wrong_one()
    {
        CountTable counts = Data.Small(5, 150);
        var brief = new SampleOptions { Draws = 200 };
        PredictiveCheck[] ofTruth = [Data.Known.Sample(counts, brief).Check(), Data.Known.CheckPrior(counts)];
        Assert.All(ofTruth.SelectMany(check => check.Statistics), row => Assert.InRange(row.PValue, 0.011, 1));

        Model still = Model.Of(Component.Level(0)).WithCovariancePrior(CovariancePrior.Exchangeable(0.5));
        Model narrow = still.WithCovariancePrior(CovariancePrior.Exchangeable(1e-5));
        Assert.InRange(PValue(still.Sample(counts, brief).Check(), "change"), 0, 0.011);
        Assert.InRange(PValue(narrow.CheckPrior(counts), "spread"), 0, 0.011);

        static double PValue(PredictiveCheck check, string name) =>
            check.Statistics.Single(row => row.Name == name).PValue;
    }

    [Theory]
    [InlineData(5, 0.3)]
    [InlineData(1000, 0.004)]
    [InlineData(60, 0.2)]
    [InlineData(5000, 0.9)]
    [InlineData(40_000_000_000, 0.3)]
    public void Simulated_counts_are_binomial(long trials, double chance)
    {
        var random = new RandomSource(1);
        double Cdf(double k) =>
            trials > int.MaxValue
                ? Normal.CDF(trials * chance, Math.Sqrt(trials * chance * (1 - chance)), k)
                : Binomial.CDF(chance, (int)trials, k);
        double NextLevel()
        {
            double count = CountSampler.Binomial(ref random, trials, chance);
            return double.Lerp(Cdf(count - 1), Cdf(count), random.NextUniform());
        }

        Expect.Distributed(Enumerable.Range(0, 50_000).Select(_ => NextLevel()), level => level);
    }

    /// <summary>For each forecast cell of one simulated table, 1 if the truth is inside its interval.</summary>
    private static IEnumerable<(double State, double Count)> CoverageOfForecast(Model model, int seed)
    {
        const int Fitted = 20;
        const int Ahead = 6;
        var size = new SimulationOptions
        {
            Categories = 5,
            Steps = Fitted + Ahead,
            Series = 2,
            Depth = 2000,
            Seed = seed,
        };
        var brief = new SampleOptions
        {
            Draws = 300,
            Chains = 1,
            Warmup = 100,
            Threads = 1,
        };
        Simulation truth = model.Simulate(size);
        Prediction forecast = model
            .Sample(truth.Counts.Where(row => row.Occasion.Time <= Fitted), brief)
            .Forecast(Ahead);
        double[,] trueStates = truth.States("level");
        for (int row = 0; row < size.Series * Ahead; row++)
        {
            int source = (row / Ahead * size.Steps) + Fitted + (row % Ahead);
            double[,] states = forecast.States("level").Row(row);
            double[,] counts = forecast.Counts(size.Depth).Row(row);
            for (int d = 0; d < size.Categories; d++)
            {
                double trueCount = truth.Counts.Rows[source].Counts[d];
                yield return (Covered(trueStates[source, d], states.Column(d)), Covered(trueCount, counts.Column(d)));
            }
        }
    }

    private static double Covered(double truth, double[] draws)
    {
        double rank = draws.Count(draw => draw < truth) + (0.5 * draws.Count(draw => draw == truth));
        return rank / draws.Length is >= 0.05 and <= 0.95 ? 1 : 0;
    }
}
