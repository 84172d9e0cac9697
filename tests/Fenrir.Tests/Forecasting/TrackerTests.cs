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
    public void One_ordinary_sample_in_a_hundred_is_surprising_and_fewer_are_stale(
        int categories,
        int depth,
        bool fitted
    )
    {
        Model model = Model
            .Of(Component.Level(0.02))
            .WithInitialVariance(2)
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.5));
        TrackerReport[] reports = [.. Enumerable.Range(0, 12).AsParallel().SelectMany(Track)];
        double surprising = reports.Average(report => report.Score.PValue < 0.01 ? 1 : 0);
        double stale = reports.Average(report => report.Stale ? 1 : 0);
        output.WriteLine($"Of {reports.Length}, {surprising:P2} are flagged at the 1% level, and {stale:P2} are stale");
        Assert.InRange(surprising, 0.005, 0.02);
        Assert.InRange(stale, 0, 0.01);

        TrackerReport[] Track(int run)
        {
            var size = new SimulationOptions
            {
                Categories = categories,
                Steps = 700,
                Depth = depth,
                Seed = run,
            };
            CountTable counts = model.Simulate(size).Counts;
            if (!fitted)
            {
                return [.. counts.Rows.Select(model.Track(counts.Categories).Observe)];
            }

            var brief = new SampleOptions
            {
                Draws = 100,
                Chains = 1,
                Warmup = 100,
            };
            Tracker tracker = model.Sample(counts.Where(row => row.Occasion.Time <= 300), brief).Track();
            return [.. counts.Rows.Skip(300).Select(tracker.Observe)];
        }
    }

    [Fact]
    public void A_shock_is_surprising_and_probabilities_add_up()
    {
        Posterior fit = Data.Known.Sample(Data.Table(Data.Steps(60), 2, (t, d) => 100 + (t * 7 * d % 40)), Quick);
        Assert.InRange(fit.Track().Update(61, [400, 3]).Surprise, 6, 300);
        double Probability(int count) => Math.Exp(fit.Track().Update(61, [count, 30 - count]).LogProbability);
        Assert.InRange(Enumerable.Range(0, 31).Sum(Probability), 0.97, 1.03);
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

    [Fact]
    public void A_sample_whose_forecast_fails_is_not_taken()
    {
        // The time is on the calendar, but the step after it is not.
        Tracker tracker = Data.Known.WithStep("1d").Track(["a", "b"]);
        tracker.Update("9999-12-01", [10, 20]);
        Tracker untouched = tracker.Snapshot().Resume();
        Assert.Throws<InputException>(() => tracker.Observe(CountRow.Of("9999-12-31", [900, 1])));
        Assert.Equal(untouched.Update("9999-12-02", [12, 20]), tracker.Update("9999-12-02", [12, 20]));
        Assert.Equal(untouched.Current().ToArray(), tracker.Current().ToArray());
    }

    [Fact]
    public void A_sample_of_the_only_category_ever_seen_is_no_surprise()
    {
        CountTable counts = Data.Table(Data.Steps(20), 3, (_, d) => d == 0 ? 1000 : 0);
        SampleScore score = Model.Default.Sample(counts, Quick).Track().Update(22, [1, 0, 0]);
        Assert.InRange(score.Surprise, 0, 0.05);
        Assert.InRange(Math.Exp(score.LogProbability), 0.5, 1);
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
            Assert.True(double.IsFinite(report.Score.LogProbability + report.Score.PValue));
            Assert.All(report.Filtered.Concat(report.Next), share =>
            {
                Assert.InRange(share.Lower, 0, share.Proportion + 1e-12);
                Assert.InRange(share.Upper, share.Proportion - 1e-12, 1);
            });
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
