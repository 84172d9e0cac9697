using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>A tracker's scores and estimates, one sample at a time.</summary>
public class TrackerTests(ITestOutputHelper output)
{
    private const double Rounding = 1e-12;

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
        AssertCalibrated([.. Enumerable.Range(0, 12).AsParallel().SelectMany(Track)]);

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
                Tracker fromPrior = model.Track(counts.Categories);
                return [.. counts.Rows.Select(fromPrior.Observe)];
            }

            const int FittedSteps = 300;
            var brief = new SampleOptions
            {
                Draws = 100,
                Chains = 1,
                Warmup = 100,
            };
            Tracker tracker = model.Sample(counts.UpTo(FittedSteps), brief).Track();
            return [.. counts.Rows.Skip(FittedSteps).Select(tracker.Observe)];
        }
    }

    /// <summary>The shares fall as 1 / rank, so most categories of a wide table have a few counts.</summary>
    [Theory]
    [InlineData(10)]
    [InlineData(300)]
    public void Rare_categories_do_not_make_the_true_model_stale(int categories)
    {
        const double Freedom = 20_000;
        double[,] start = new double[1, categories - 1];
        for (int d = 0; d < categories - 1; d++)
        {
            start[0, d] = Math.Log(categories / (d + 1.0));
        }

        Model model = Model
            .Of(Component.Level(0.0044))
            .WithCovariancePrior(CovariancePrior.Exchangeable(450).WithDegreesOfFreedom(Freedom + categories))
            .WithInitialState(
                start,
                new double[,]
                {
                    { 11 },
                }
            );
        AssertCalibrated([.. Enumerable.Range(1, 10).AsParallel().SelectMany(Track)]);

        TrackerReport[] Track(int run)
        {
            var size = new SimulationOptions
            {
                Categories = categories,
                Steps = 400,
                Depth = 5000,
                Seed = run,
            };
            CountTable counts = model.Simulate(size).Counts;
            return [.. counts.Rows.Select(model.Track(counts.Categories).Observe)];
        }
    }

    [Fact]
    public void A_shock_is_surprising_and_probabilities_add_up()
    {
        CountTable counts = Data.Table(Data.Steps(60), 2, (t, d) => 100 + (t * 7 * d % 40));
        Posterior fit = Data.Known.Sample(counts, Quick);
        Assert.InRange(fit.Track().Update(61, [400, 3]).Surprise, 6, 300);

        const int Total = 30;
        Assert.InRange(Enumerable.Range(0, Total + 1).Sum(Probability), 0.97, 1.03);

        double Probability(int count) => Math.Exp(fit.Track().Update(61, [count, Total - count]).LogProbability);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_million_updates_stay_on_the_truth(bool fitted)
    {
        const int FittedSteps = 1000;
        const int SimulatedSteps = 20_000;
        const int End = FittedSteps + 1_000_000;

        // A fading state keeps the simulated counts in range for that long.
        Model model = Model
            .Of(Component.Autoregression(0.98, 0.1))
            .WithCovariancePrior(CovariancePrior.Exchangeable(0.3));
        var shape = new SimulationOptions
        {
            Categories = 3,
            Steps = SimulatedSteps,
            Depth = 200,
        };
        Simulation truth = model.Simulate(shape);
        Tracker tracker = fitted
            ? model.Sample(truth.Counts.UpTo(FittedSteps), Quick).Track()
            : model.Track(truth.Counts.Categories);
        double[,] states = truth.States("ar");
        var estimates = new CategoryEstimate[3];

        // The table is replayed over and over, and the last pass is judged.
        double meanSquare = 0;
        for (int step = FittedSteps; step < End; step++)
        {
            int row = step % SimulatedSteps;
            tracker.Update(step + 1, truth.Counts.Rows[row].Counts.AsSpan());
            if (step >= End - SimulatedSteps)
            {
                tracker.Current(estimates);
                double z = (estimates[0].Clr - states[row, 0]) / estimates[0].ClrSd;
                meanSquare += z * z / SimulatedSteps;
            }
        }

        Assert.InRange(meanSquare, 0.8, 1.25);
    }

    [Fact]
    public void A_refused_or_empty_sample_loses_nothing_and_a_snapshot_resumes()
    {
        Tracker tracker = Data.Known.Track(["a", "b", "c"]);
        tracker.Update(1, [10, 20, 30]);
        Tracker resumed = tracker.Snapshot().Resume();
        Refused.Saying("'b'", () => tracker.Update(2, [1, -1, 1]));
        Refused.Saying("3 categories", () => tracker.Update(2, [1, 1]));
        Refused.Saying("order of time", () => tracker.Update(0, [1, 1, 1]));
        Assert.Equal(1, tracker.Update(2, [0, 0, 0]).PValue);

        SampleScore expected = resumed.Update(3, [5, 40, 9]);
        SampleScore actual = tracker.Update(3, [5, 40, 9]);
        Expect.Close(expected.LogProbability, actual.LogProbability, Rounding);
        Expect.Close(UpperBounds(resumed), UpperBounds(tracker), Rounding);

        static IEnumerable<double> UpperBounds(Tracker of) => of.Current().Select(estimate => estimate.Upper);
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

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_sample_of_the_only_category_ever_seen_is_no_surprise(Family family)
    {
        CountTable counts = Data.Table(Data.Steps(20), 3, (_, d) => d == 0 ? 1000 : 0);
        SampleScore score = Model.Default.In(family).Sample(counts, Quick).Track().Update(22, [1, 0, 0]);
        Assert.InRange(score.Surprise, 0, 0.05);
        Assert.InRange(Math.Exp(score.LogProbability), 0.5, 1);
    }

    [Theory]
    [InlineData(1_000_000_000_000, 0, 0)]
    [InlineData(0, 0, 1_000_000_000_000)]
    [InlineData(1, 0, 0)]
    [InlineData(3_000_000_000, 1, 3_000_000_000)]
    public void Extreme_counts_give_ordered_finite_intervals(long a, long b, long c) =>
        AssertOrderedAndFinite(Data.Known.Track(["a", "b", "c"]), firstTime: 1, a, b, c);

    internal static void AssertOrderedAndFinite(Tracker tracker, int firstTime, long a, long b, long c)
    {
        for (int time = firstTime; time < firstTime + 39; time++)
        {
            long[] counts = time % 7 == 0 ? [b, a, c] : [a, b, c];
            TrackerReport report = tracker.Observe(CountRow.Of(time, counts));
            Assert.True(double.IsFinite(report.Score.LogProbability + report.Score.PValue));
            Assert.All(report.Filtered.Concat(report.Next), share =>
            {
                Assert.InRange(share.Lower, 0, share.Proportion + Rounding);
                Assert.InRange(share.Upper, share.Proportion - Rounding, 1);
            });
        }
    }

    [SkippableTheory]
    [InlineData("gut-level", 0.2)]
    [InlineData("four-states", 0.5)]
    public void It_stays_close_to_an_exact_refit(string name, double limit)
    {
        // The last series is tracked through its second half, and everything is refitted at twenty points of it.
        const int Tracked = 60;
        const int RefitEvery = 3;
        CountTable counts = Data.SharedCounts(name);
        Model model = Data.SharedModel(name);
        string series = counts.Series[^1];
        CountRow[] rows = [.. counts.Rows.Where(row => row.Occasion.Series == series)];
        Posterior FitUpTo(TimePoint time) => model.Sample(counts.UpTo(time), Quick);
        CountRow lastFitted = rows[^(Tracked + 1)];
        Tracker tracker = FitUpTo(lastFitted.Occasion.Time).Track(series);
        var errors = new List<double>();
        foreach ((int i, CountRow row) in rows[^Tracked..].Index())
        {
            TrackerReport report = tracker.Observe(row);
            if ((i + 1) % RefitEvery == 0)
            {
                Posterior refit = FitUpTo(row.Occasion.Time);
                Summary exact = refit.Predict([row.Occasion]).States("level").Summarize();
                foreach ((int d, CategoryEstimate estimate) in report.Filtered.Index())
                {
                    errors.Add(Math.Abs(estimate.Clr - exact[0, d].Mean) / exact[0, d].Sd);
                }
            }
        }

        output.WriteLine($"{name}: median error {errors.Median():F3} sd over {errors.Count} cells");
        Assert.InRange(errors.Median(), 0, limit);
    }

    private void AssertCalibrated(TrackerReport[] reports)
    {
        double surprising = reports.ShareWhere(report => report.Score.PValue < 0.01);
        double stale = reports.ShareWhere(report => report.Stale);
        output.WriteLine($"Of {reports.Length}, {surprising:P2} are flagged at the 1% level, and {stale:P2} are stale");
        Assert.InRange(surprising, 0.005, 0.02);
        Assert.InRange(stale, 0, 0.01);
    }
}
