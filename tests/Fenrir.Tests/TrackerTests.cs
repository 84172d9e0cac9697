using Xunit.Abstractions;

namespace Fenrir.Tests;

public class TrackerTests(ITestOutputHelper output)
{
    private static readonly SampleOptions Quick = new()
    {
        Draws = 400,
        Chains = 2,
        Warmup = 150,
    };

    [Theory]
    [InlineData(5, 5000, true)]
    [InlineData(8, 25, true)]
    [InlineData(40, 1000, true)]
    [InlineData(5, 5000, false)]
    [InlineData(8, 25, false)]
    public void The_surprise_score_flags_about_one_ordinary_sample_in_a_hundred(int categories, int depth, bool fitted)
    {
        Model model = Model
            .Of(Component.Level(0.02))
            .WithInitialVariance(2)
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.5));
        double[] pValues =
        [
            .. Enumerable
                .Range(0, 12)
                .AsParallel()
                .SelectMany(run =>
                {
                    CountTable counts = model
                        .Simulate(
                            new SimulationOptions
                            {
                                Categories = categories,
                                Steps = 700,
                                Depth = depth,
                                Seed = run,
                            }
                        )
                        .Counts;
                    Tracker tracker = fitted
                        ? model
                            .Sample(
                                counts.Where(row => row.Occasion.Time <= 300),
                                new SampleOptions
                                {
                                    Draws = 100,
                                    Chains = 1,
                                    Warmup = 100,
                                }
                            )
                            .Track()
                        : model.Track(counts.Categories);
                    return counts
                        .Rows.Skip(fitted ? 300 : 0)
                        .Select(row => tracker.Observe(row).Score.PValue)
                        .ToArray();
                }),
        ];
        output.WriteLine($"{pValues.Average(p => p < 0.01 ? 1 : 0):P2} of {pValues.Length} flagged at the 1% level");
        Assert.InRange(pValues.Average(p => p < 0.01 ? 1 : 0), 0.005, 0.02);
    }

    [Fact]
    public void A_shock_is_surprising_and_probabilities_add_up()
    {
        Posterior fit = Data.Known.Sample(Data.Table(Data.Steps(60), 2, (t, d) => 100 + (t * 7 * d % 40)), Quick);
        Assert.InRange(fit.Track().Update(61, [400, 3]).Surprise, 6, 300);
        Assert.InRange(
            Enumerable.Range(0, 31).Sum(count => Math.Exp(fit.Track().Update(61, [count, 30 - count]).LogProbability)),
            0.97,
            1.03
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_million_updates_stay_on_the_truth(bool fitted)
    {
        // A fading state keeps the simulated counts in range for that long.
        Model model = Model
            .Of(Component.Autoregression(0.98, 0.1))
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.3));
        Simulation truth = model.Simulate(
            new SimulationOptions
            {
                Categories = 3,
                Steps = 20_000,
                Depth = 200,
            }
        );
        Tracker tracker = fitted
            ? model.Sample(truth.Counts.Where(row => row.Occasion.Time <= 1000), Quick).Track()
            : model.Track(truth.Counts.Categories);
        double[,] states = truth.States("ar");
        var estimates = new CategoryEstimate[3];
        double squares = 0.0;
        for (int step = 1000; step < 1_001_000; step++)
        {
            tracker.Update(step + 1, truth.Counts.Rows[step % 20_000].Counts.AsSpan());
            if (step >= 981_000)
            {
                tracker.Current(estimates);
                squares += Math.Pow((estimates[0].Clr - states[step % 20_000, 0]) / estimates[0].ClrSd, 2) / 20_000;
            }
        }

        Assert.InRange(squares, 0.8, 1.25);
    }

    [Fact]
    public void A_refused_or_empty_sample_loses_nothing_and_a_snapshot_resumes()
    {
        Tracker tracker = Data.Known.Track(["a", "b", "c"]);
        tracker.Update(1, [10, 20, 30]);
        Tracker resumed = tracker.Snapshot().Resume();
        Assert.Contains("'b'", Assert.Throws<InputException>(() => tracker.Update(2, [1, -1, 1])).Message);
        Assert.Contains("3 categories", Assert.Throws<InputException>(() => tracker.Update(2, [1, 1])).Message);
        Assert.Contains("order of time", Assert.Throws<InputException>(() => tracker.Update(0, [1, 1, 1])).Message);
        Assert.Equal(1, tracker.Update(2, [0, 0, 0]).PValue);
        Expect.Close(resumed.Update(3, [5, 40, 9]).LogProbability, tracker.Update(3, [5, 40, 9]).LogProbability, 1e-12);
        Expect.Close(
            resumed.Current().Select(estimate => estimate.Upper),
            tracker.Current().Select(estimate => estimate.Upper),
            1e-12
        );
    }

    [Theory]
    [InlineData(1_000_000_000_000, 0, 0)]
    [InlineData(0, 0, 1_000_000_000_000)]
    [InlineData(1, 0, 0)]
    [InlineData(3_000_000_000, 1, 3_000_000_000)]
    public void Extreme_counts_give_ordered_finite_intervals(long a, long b, long c)
    {
        Tracker tracker = Data.Known.Track(["a", "b", "c"]);
        for (int time = 1; time < 40; time++)
        {
            TrackerReport report = tracker.Observe(CountRow.Of(time, time % 7 == 0 ? [b, a, c] : new[] { a, b, c }));
            Assert.InRange(report.Score.LogProbability, double.MinValue, 0);
            Assert.All(report.Filtered.Concat(report.Next), share =>
                Assert.True(
                    share.Lower >= 0
                        && share.Lower <= share.Proportion + 1e-12
                        && share.Proportion <= share.Upper + 1e-12
                        && share.Upper <= 1
                )
            );
        }
    }

    [SkippableTheory]
    [InlineData("gut-level", 0.2)]
    [InlineData("four-states", 0.5)]
    public void It_stays_close_to_an_exact_refit(string name, double limit)
    {
        // The last series is tracked through its second half, and everything is refitted at twenty points of it.
        CountTable counts = name == "gut-level" ? Data.Gut : Data.FourStates;
        Model model = Data.SharedModel(name);
        string series = counts.Series[^1];
        CountRow[] rows = [.. counts.Rows.Where(row => row.Occasion.Series == series)];
        Posterior FitUpTo(TimePoint time) => model.Sample(counts.Where(row => row.Occasion.Time <= time), Quick);
        Tracker tracker = FitUpTo(rows[^61].Occasion.Time).Track(series);
        var errors = new List<double>();
        foreach ((int i, CountRow row) in rows[^60..].Index())
        {
            TrackerReport report = tracker.Observe(row);
            if (i % 3 == 2)
            {
                Summary exact = FitUpTo(row.Occasion.Time).Predict([row.Occasion]).States("level").Summarize();
                errors.AddRange(
                    report.Filtered.Select((estimate, d) => Math.Abs(estimate.Clr - exact[0, d].Mean) / exact[0, d].Sd)
                );
            }
        }

        output.WriteLine($"{name}: median error {errors.Median():F3} sd over {errors.Count} cells");
        Assert.InRange(errors.Median(), 0, limit);
    }
}
