using MathNet.Numerics;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>The tracker of a default fit, on tables whose truth is known.</summary>
public class FactorTrackerTests(ITestOutputHelper output)
{
    private const int Fitted = 60;

    private static readonly SampleOptions Brief = new()
    {
        Draws = 100,
        Warmup = 100,
        Chains = 1,
        Threads = 1,
    };

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    public void A_wild_sample_is_flagged_and_moves_little_but_a_second_is_followed(int categories)
    {
        CountTable counts = new Walks(categories, Fitted, Depth: 5000).Counts(seed: 1);
        long[] usual = [.. counts.Rows[^1].Counts];
        long[] wild = [.. Enumerable.Reverse(usual)];
        Tracker tracker = Model.Default.Sample(counts, Brief).Track();
        double before = tracker.Current()[0].Proportion;
        double after = (double)wild[0] / wild.Sum();
        double Moved(Tracker of) => (of.Current()[0].Proportion - before) / (after - before);

        Assert.InRange(tracker.Update(Fitted + 1, wild).PValue, 0, 0.001);
        Assert.InRange(Moved(tracker), -0.1, 0.1);

        Tracker returned = tracker.Snapshot().Resume();
        Assert.InRange(returned.Update(Fitted + 2, usual).PValue, 0.05, 1);
        Assert.InRange(Moved(returned), -0.15, 0.15);

        tracker.Update(Fitted + 2, wild);
        Assert.InRange(Moved(tracker), 0.9, 1.1);
    }

    /// <summary>
    /// A filter forgets its start, so anything that differs between late rounds is growing without limit.
    /// </summary>
    [Fact]
    public void A_stream_that_repeats_brings_every_number_of_the_belief_back()
    {
        CountTable counts = new Walks(10, Fitted, Depth: 500) { HasHeavyTails = true, Loading = 1 }.Counts(seed: 1);
        Tracker tracker = Model.Of(Component.Level()).WithFactors(2).Sample(counts, Brief).Track();
        int time = Fitted;

        double[] AfterRounds(int rounds)
        {
            foreach (
                CountRow row in Enumerable
                    .Repeat(counts.Rows.Reverse().Concat(counts.Rows), rounds)
                    .SelectMany(round => round)
            )
            {
                tracker.Update(++time, row.Counts.AsSpan());
            }

            return [.. ((FactorFilterState)tracker.State).Belief.Rows.Data.ToArray().Select(Math.Abs)];
        }

        Expect.Close(AfterRounds(20), AfterRounds(20), 1e-6);
    }

    [Theory]
    [InlineData(3, 200, 12)]
    [InlineData(30, 50, 4)]
    [InlineData(10, 5000, 12)]
    public void One_ordinary_sample_in_a_hundred_is_surprising_and_fewer_are_stale(
        int categories,
        int depth,
        int tables
    )
    {
        (double surprising, double stale) = Flags(new Walks(categories, 700, depth) { StepSd = 0.03 }, tables);
        Assert.InRange(surprising, 0.005, 0.02);
        Assert.InRange(stale, 0, 0.01);
    }

    [SkippableTheory]
    [InlineData(10, 5000, 4)]
    [InlineData(300, 20_000, 1)]
    [InlineData(3000, 200_000, 2)]
    public void Few_deep_samples_of_correlated_categories_are_surprising_or_stale(int categories, int depth, int tables)
    {
        LongStudy.SkipUnlessWanted(isLong: categories > 300);
        (double surprising, double stale) = Flags(
            new Walks(categories, 500, depth) { StepSd = 0.03, Loading = 1 },
            tables
        );
        Assert.InRange(surprising, 0, 0.02);
        Assert.InRange(stale, 0, 0.01);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(12, true)]
    public void It_stays_close_to_a_refit(int categories, bool hasHeavyTails)
    {
        const int RefitEvery = 5;
        var walks = new Walks(categories, Fitted + 30, Depth: 2000) { HasHeavyTails = hasHeavyTails, Loading = 1 };
        CountTable counts = walks.Counts(seed: 1);
        var options = new SampleOptions
        {
            Draws = 300,
            Warmup = 100,
            Chains = 1,
        };
        Tracker tracker = Model.Default.Sample(counts.UpTo(Fitted), options).Track();
        List<double> errors = [];
        foreach (CountRow row in counts.Rows.Skip(Fitted))
        {
            TrackerReport report = tracker.Observe(row);
            if (row.Occasion.Time.Value % RefitEvery == 0)
            {
                Summary refit = Model
                    .Default.Sample(counts.UpTo(row.Occasion.Time), options)
                    .States("level")
                    .Summarize();
                errors.AddRange(
                    from tracked in report.Filtered
                    let exact = refit.Last(tracked.Category)
                    select Math.Abs(tracked.Clr - exact.Mean) / exact.Sd
                );
            }
        }

        output.WriteLine($"median error {errors.Median():F3} sd over {errors.Count} cells");
        Assert.InRange(errors.Median(), 0, 0.25);
    }

    /// <summary>The integral is over the fit's own forecast, which shares no code with the tracker.</summary>
    [Theory]
    [InlineData(2, 40, 0.1)]
    [InlineData(2, 10, 0.7)]
    [InlineData(3, 12, 0.1)]
    [InlineData(3, 20, 0.5)]
    public void Probabilities_add_up_and_match_the_forecast(int categories, int total, double noiseSd)
    {
        CountTable counts = new Walks(categories, Fitted, Depth: 1000) { NoiseSd = noiseSd }.Counts(seed: 1);
        using Posterior fit = Model.Default.Sample(counts, new SampleOptions { Draws = 2000, Chains = 1 });
        TrackerSnapshot start = fit.Track().Snapshot();

        // So deep a sample gives the shares with their noise.
        const long Deep = 1_000_000_000;
        double[,] drawn = fit.Forecast(1).Counts(Deep).Row(0);
        double[][] shares =
        [
            .. Enumerable
                .Range(0, fit.DrawCount)
                .Select(i => Enumerable.Range(0, categories).Select(d => drawn[i, d] / Deep).ToArray()),
        ];
        (double Found, double Exact)[] samples =
        [
            .. from sample in SampleScoreTests.Samples(categories, total)
            let ways = SpecialFunctions.Multinomial(total, Array.ConvertAll(sample, count => (int)count))
            select (
                Math.Exp(start.Resume().Update(Fitted + 1, sample).LogProbability),
                ways
                    * shares.Average(draw =>
                        Math.Exp(draw.Zip(sample, (share, count) => count * Math.Log(share + 1e-300)).Sum())
                    )
            ),
        ];

        double sum = samples.Sum(sample => sample.Found);
        double error = samples.Sum(sample => sample.Exact * Math.Abs(Math.Log(sample.Found / sample.Exact)));
        output.WriteLine($"sum {sum:F3}; the mean error is {error:F3} nats");

        // The same limits as the paper's model has.
        Assert.InRange(Math.Log(sum) / categories, -0.03, 0.01);
        Assert.InRange(error, 0, 0.2);
    }

    [Fact]
    public void A_strong_season_does_not_hide_a_wild_sample()
    {
        var walks = new Walks(Categories: 4, Fitted + 1, Depth: 5000)
        {
            StepSd = 0.02,
            Signal = time => 2 * double.SinPi(time / 3.5),
        };
        CountTable counts = walks.Counts(seed: 1);
        Model model = Model.Of(Component.Level(), Component.Season(7, variance: 0.0));
        Tracker tracker = model.Sample(CountTable.FromRows(counts.Categories, counts.Rows[..^1]), Brief).Track();
        CountRow next = counts.Rows[^1];
        long[] wild = [next.Counts[0], 4 * next.Counts[1], .. next.Counts[2..]];

        Assert.InRange(tracker.Snapshot().Resume().Observe(next).Score.PValue, 0.01, 1);
        Assert.InRange(tracker.Update(next.Occasion.Time, wild).PValue, 0, 0.005);
    }

    [Theory]
    [InlineData("trend")]
    [InlineData("season")]
    [InlineData("regression")]
    public void It_foresees_what_its_component_explains(string kind)
    {
        static double Dose(int time) => Math.Sin(time * time);
        (Component[] parts, Func<int, double> signal) = kind switch
        {
            "trend" => ([Component.Trend()], time => 0.06 * (time - 80)),
            "season" => ([Component.Level(), Component.Season(12)], time => double.SinPi(time / 6.0)),
            _ => (new[] { Component.Level(), Component.Regression("dose") }, (Func<int, double>)Dose),
        };
        var walks = new Walks(Categories: 4, Fitted + 40, Depth: 5000)
        {
            StepSd = 0.02,
            Signal = signal,
            CovariatesAt = time => Covariates.None.With("dose", Dose(time)),
        };
        (bool Covers, double Error)[] found =
        [
            .. Enumerable.Range(1, 4).SelectMany(seed => Ahead(Model.Of(parts), seed)),
        ];
        double ofLevel = Enumerable
            .Range(1, 4)
            .SelectMany(seed => Ahead(Model.Of(Component.Level()), seed))
            .Average(cell => cell.Error);
        double covered = found.ShareWhere(cell => cell.Covers);
        double error = found.Average(cell => cell.Error);

        output.WriteLine($"{covered:P0} are covered, with an error of {error:F3} against a level's {ofLevel:F3}");
        Assert.InRange(covered, 0.88, 1);
        Assert.InRange(error, 0, 0.6 * ofLevel);

        IEnumerable<(bool Covers, double Error)> Ahead(Model model, int seed)
        {
            const int Horizon = 4;
            (CountTable counts, List<double[]> shares) = walks.Draw(seed);
            Tracker tracker = model.Sample(counts.UpTo(Fitted), Brief).Track();
            for (int row = Fitted; row + Horizon < counts.Rows.Length; row++)
            {
                tracker.Observe(counts.Rows[row]);
                Occasion at = counts.Rows[row + Horizon].Occasion;
                CategoryEstimate forecast = tracker.Predict(at.Time, at.Covariates)[0];
                double truth = shares[row + Horizon][0];
                yield return (
                    forecast.Lower <= truth && truth <= forecast.Upper,
                    Math.Abs(forecast.Proportion - truth)
                );
            }
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(20)]
    public void Covariates_wild_samples_and_jumps_allocate_nothing(int categories)
    {
        var walks = new Walks(categories, Steps: 30, Depth: 5000)
        {
            CovariatesAt = time => Covariates.None.With("dose", time % 3),
        };
        CountTable counts = walks.Counts(seed: 1);
        using Posterior fit = Model.Default.Sample(counts, Brief);
        Tracker quick = fit.Track();
        Tracker usual = fit.Track();
        long[] ordinary = [.. counts.Rows[^1].Counts];
        long[] wild = [.. Enumerable.Reverse(ordinary)];
        long[][] cycle = [ordinary, wild, ordinary, new long[categories], ordinary, wild, wild, wild, ordinary];
        var estimates = new CategoryEstimate[categories];
        int time = walks.Steps;

        quick.WarmUp();
        Expect.NoAllocation(() =>
        {
            foreach (long[] sample in cycle)
            {
                time++;
                quick.UpdateWith(time, sample, [time % 3]);
                quick.PredictWith(time + 1, [1], estimates);
                quick.Current(estimates);
            }
        });

        for (int t = walks.Steps + 1; t <= time; t++)
        {
            usual.Update(t, cycle[(t - walks.Steps - 1) % cycle.Length], walks.CovariatesAt(t));
        }

        Assert.Equal(usual.Current(), estimates);
    }

    [Theory]
    [InlineData(1_000_000_000_000, 0, 0)]
    [InlineData(0, 0, 1_000_000_000_000)]
    [InlineData(1, 0, 0)]
    [InlineData(3_000_000_000, 1, 3_000_000_000)]
    public void Extreme_counts_give_ordered_finite_intervals(long a, long b, long c)
    {
        Tracker tracker = Model.Default.Sample(new Walks(3, Steps: 20, Depth: 1000).Counts(seed: 1), Brief).Track();
        TrackerTests.AssertOrderedAndFinite(tracker, firstTime: 21, a, b, c);
    }

    [Fact]
    public void Deep_counts_are_followed()
    {
        (CountTable counts, List<double[]> shares) = new Walks(4, Fitted + 100, Depth: 1_000_000_000_000).Draw(seed: 1);
        Tracker tracker = Model.Default.Sample(counts.UpTo(Fitted), Brief).Track();
        bool[] covered =
        [
            .. from row in Enumerable.Range(Fitted, 100)
            from pair in tracker.Observe(counts.Rows[row]).Filtered.Zip(shares[row])
            select pair.First.Lower <= pair.Second && pair.Second <= pair.First.Upper,
        ];
        Assert.InRange(covered.ShareWhere(inside => inside), 0.88, 0.995);
    }

    [Fact]
    public void Replicates_narrow_the_estimate()
    {
        CountTable counts = new Walks(4, Fitted, Depth: 5000).Counts(seed: 1);
        Tracker tracker = Model.Default.Sample(counts, Brief).Track();
        double[] sds = [.. Enumerable.Range(0, 6).Select(_ => Replicate())];

        Assert.Equal(sds.OrderDescending(), sds);
        Assert.InRange(sds[^1] / sds[0], 0.3, 0.8);

        double Replicate() => tracker.Observe(CountRow.Of(Fitted + 1, counts.Rows[^1].Counts)).Filtered[0].ClrSd;
    }

    /// <summary>The shares of the last 400 samples that have p under 1%, and that are stale.</summary>
    private (double Surprising, double Stale) Flags(Walks walks, int tables)
    {
        int fitted = walks.Steps - 400;
        (double PValue, bool Stale)[] rows = [.. Enumerable.Range(1, tables).AsParallel().SelectMany(Track)];
        double surprising = rows.ShareWhere(row => row.PValue < 0.01);
        double stale = rows.ShareWhere(row => row.Stale);
        output.WriteLine($"Of {rows.Length}, {surprising:P2} are flagged at the 1% level, and {stale:P2} are stale");
        return (surprising, stale);

        IEnumerable<(double, bool)> Track(int seed)
        {
            CountTable counts = walks.Counts(seed);
            Tracker tracker = Model.Default.Sample(counts.UpTo(fitted), Brief).Track();
            return counts
                .Rows.Skip(fitted)
                .Select(row => (tracker.Update(row.Occasion.Time, row.Counts.AsSpan()).PValue, tracker.Stale));
        }
    }
}
