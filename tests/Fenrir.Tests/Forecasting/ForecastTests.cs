using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>Forecasts, and predictions between samples: their times, covariates and coverage.</summary>
public class ForecastTests(ITestOutputHelper output)
{
    // Three points either side of 90%.
    private const double LeastCoverage = 0.87;
    private const double MostCoverage = 0.93;

    private static readonly BootstrapOptions Few = new() { Draws = 20 };
    private static readonly SampleOptions Short = new()
    {
        Draws = 200,
        Warmup = 100,
        Chains = 1,
    };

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
        Refused.Saying("'law' is missing from step 4", () => fit.Forecast(5, three));
        Assert.True(FrontShare(law: 1) < FrontShare(law: 0));

        double FrontShare(double law)
        {
            Prediction next = fit.Forecast(1, [Covariates.None.With("law", law)]);
            return next.Proportions().Last("front").Average();
        }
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
        Assert.InRange(ofStates, LeastCoverage, MostCoverage);
        Assert.InRange(ofCounts, LeastCoverage, MostCoverage);
    }

    [Fact]
    public void Times_between_samples_are_filled_with_more_doubt()
    {
        // A has nine tenths before the gap, and B after it.
        CountTable counts = Data.Table([1, 2, 3, 31, 32, 33], 2, (row, d) => d == Leader(row) ? 900 : 100);
        Posterior fit = Data.Known.WithStep(1).Bootstrap(counts);
        Summary filled = fit.EveryStep().States("level").Summarize();
        Summary sampled = fit.States("level").Summarize();
        Assert.Equal(33, filled.RowCount);
        Assert.True(filled.At("A", 17).Sd > 1.5 * filled.At("A", 3).Sd);
        Assert.InRange(filled.At("A", 3).Mean - sampled.At("A", 3).Mean, -0.05, 0.05);

        double betweenSteps = fit.Predict([new Occasion(17.5)]).States("level").Last("A").Average();
        Assert.InRange(betweenSteps - filled.At("A", 17).Mean, -0.15, 0.1);
        Assert.InRange(fit.ProbabilityOfRise("B", 2, 32), 0.99, 1);
        Refused.Saying("before that series begins", () => fit.Predict([new Occasion(-4)]));

        static int Leader(int row) => row < 3 ? 0 : 1;
    }

    [Fact]
    public void The_seat_belt_law_lowers_front_against_rear_and_a_season_helps()
    {
        Model plain = Model.Of(Component.Level(), Component.LevelShift("1983-02", name: "law"));
        Model seasonal = Model.Of([.. plain.Components, Component.Season(12, 2)]);
        Posterior fit = seasonal.Sample(Data.Seatbelts);
        Estimate law = fit.States("law", Coordinates.AlrAgainst("rear")).Summarize().Last("front");
        ForecastScores without = plain.ScoreForecasts(Data.Seatbelts, new() { Fit = Short });
        ForecastScores with = seasonal.ScoreForecasts(Data.Seatbelts, new() { Fit = Short });
        output.WriteLine($"{law}\n{fit.Diagnose()}\nwithout a season:\n{without}\nwith:\n{with}");
        Assert.True(fit.Diagnose().Converged);
        Assert.InRange(law.Upper, -1, 0);
        Assert.True(with.LogScore > without.LogScore);
        Assert.True(with.LogScore > with.BaselineLogScore);
    }

    [Theory]
    [InlineData(1, Family.Default)]
    [InlineData(3, Family.Default)]
    [InlineData(3, Family.Papers)]
    public void Rolling_scores_of_the_true_model_are_calibrated(int horizon, Family family)
    {
        const int Series = 8;
        CountTable counts = Data.Small(categories: 6, steps: 100, Series);
        ForecastScores scores = Model
            .Default.In(family)
            .ScoreForecasts(
                counts,
                new ScoringOptions
                {
                    Horizon = horizon,
                    Fits = 2,
                    Fit = Short,
                }
            );
        Assert.Equal(Series * (51 - horizon), scores.LogScores.Length);
        Assert.InRange(scores.Coverage, LeastCoverage, MostCoverage);
        Assert.InRange(scores.LogScore, scores.BaselineLogScore, 0);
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
        Prediction forecast = model.Sample(truth.Counts.UpTo(Fitted), brief).Forecast(Ahead);
        double[,] trueStates = truth.States("level");
        for (int row = 0; row < size.Series * Ahead; row++)
        {
            (int series, int step) = Math.DivRem(row, Ahead);
            int source = (series * size.Steps) + Fitted + step;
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
