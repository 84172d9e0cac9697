using Fenrir.IO;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>Tables that one Gaussian covariance gets wrong, and that the default must get right.</summary>
public class RobustnessTests(ITestOutputHelper output)
{
    private static readonly Model Trend = Model.Of(Component.Trend());

    private static readonly SampleOptions Short = new()
    {
        Draws = 300,
        Warmup = 150,
        Chains = 2,
    };

    [Theory]
    [InlineData("wild-last", 30)]
    [InlineData("wild-first", 1)]
    public void A_sample_from_elsewhere_is_named_and_changes_little(string name, int wildTime)
    {
        using Posterior fit = Model.Default.Sample(Data.Case(name, "t"));
        Summary shares = fit.Proportions().Summarize();
        Estimate growth = Shown(Trend.Sample(Data.Case(name, "t")).Growth(1).Summarize().At("a", 15));

        // Without that sample, 'a' goes from 3.7% to 39%, and grows by 0.075.
        Assert.InRange(Shown(shares.At("a", 1)).Median, 0.032, 0.043);
        Assert.InRange(Shown(shares.At("a", 30)).Median, 0.35, 0.43);
        Assert.InRange(growth.Median, 0.065, 0.085);
        Assert.Equal(wildTime, Assert.Single(fit.Residuals(), sample => sample.Unusual).Time.Value);
    }

    [Fact]
    public void One_bloom_among_many_still_categories_is_not_taken_for_noise()
    {
        // The tenth of 200 grows 27-fold over 12 samples, and each count is off by up to half a log unit.
        var noise = new Random(1);
        double Rate(int t, int d) => Math.Exp(d == 9 ? 0.3 * t : 0) / (d + 1);
        double TrueShare(int t) => Rate(t, 9) / Enumerable.Range(0, 200).Sum(d => Rate(t, d));
        long Count(int t, int d) => (long)(3000 * Rate(t, d) * Math.Exp(noise.NextDouble() - 0.5));
        CountRow[] rows =
        [
            .. from t in Enumerable.Range(0, 12)
            select CountRow.Of(t, [.. Enumerable.Range(0, 200).Select(d => Count(t, d))]),
        ];
        using Posterior fit = Model.Default.Sample(CountTable.FromRows(Data.Names(200), rows));
        Summary shares = fit.Proportions().Summarize();

        Assert.All([0, 11], t => Assert.InRange(Shown(shares[t, 9]).Median / TrueShare(t), 0.5, 2));
    }

    [SkippableFact]
    public void A_mouses_wild_sample_leaves_its_neighbours_alone()
    {
        var options = new TableOptions { Ignore = ["load"] };
        CountTable counts = CountFile.Read(Repository.Shared("data/mice/counts.csv"), "day", "mouse", options);
        using Posterior fit = Model.Default.Sample(
            counts,
            new()
            {
                Draws = 60,
                Warmup = 100,
                Chains = 1,
            }
        );
        Draws shares = fit.Proportions();

        // They have 49% and 54%, and the sample between them has none.
        Assert.All([22.5, 23.5], day => Assert.InRange(shares.At("Akkermansia_3", day, "10").Median(), 0.44, 0.54));
        Assert.True(fit.Residuals().Single(sample => sample is { Series: "10", Time.Value: 23 }).Unusual);
    }

    [Fact]
    public void A_lone_early_count_hardly_changes_the_last_growth()
    {
        using Posterior fit = Trend.Sample(
            Data.Case("lone-early", "t"),
            LongStudy.IsWanted ? new() : new() { Draws = 1000 }
        );
        Estimate growth = Shown(fit.Growth(1).Summarize().Last("new"));

        // Without that count it is 0.33 (0.14 to 0.47), so this is half an sd each way.
        Assert.InRange(growth.Median, 0.28, 0.38);
        Assert.InRange(growth.Upper, 0.4, 0.55);
    }

    [Fact]
    public void Two_that_change_places_do_not_blur_a_third()
    {
        Estimate rival = Forecast("swap", steps: 8, "Rival");
        Assert.InRange(rival.Lower, 0.39, 0.45);
        Assert.InRange(rival.Upper, 0.45, 0.51);
    }

    [Fact]
    public void A_party_that_appears_at_once_is_forecast_near_its_share()
    {
        Estimate party = Forecast("new-party", steps: 4, "New");
        Assert.InRange(party.Lower, 0.05, 0.12);
        Assert.InRange(party.Upper, 0.12, 0.29);
    }

    [Fact]
    public void One_series_shift_is_not_shrunk_to_the_others()
    {
        Model model = Model.Of(Component.Level(), Component.LevelShift(7));
        using Posterior fit = model.Sample(Data.Case("lone-shift", "t", "s"), Short);
        Summary shifts = fit.States("shift").Summarize();
        Estimate lone = Shown(shifts.Last("c0", "s0"));

        Assert.InRange(2.6, lone.Lower, lone.Upper);
        Assert.InRange(lone.Median, 2.1, 3.1);
        Assert.All(fit.Counts.Series.Skip(1), series => Assert.InRange(shifts.Last("c0", series).Median, -0.5, 0.5));
    }

    [SkippableFact]
    public void A_label_for_every_second_sample_converges_soon()
    {
        LongStudy.SkipUnlessWanted();
        Model model = Model.Of(Component.Level(), Component.Regression("lab"));
        using Posterior fit = model.Sample(Data.Case("many-labels", "t", null, "lab"));

        Assert.InRange(fit.Fit.Chains[0].Thinning, 1, 4);
        Assert.True(fit.Diagnose().Converged);
        Assert.Equal(99, fit.Effects().Length);
    }

    [Theory]
    [InlineData("steady")]
    [InlineData("steady-outlier")]
    public void A_doubled_category_is_surprising_even_after_a_fitted_outlier(string name)
    {
        Tracker tracker = Model.Default.Sample(Data.Case(name, "t")).Track();
        Assert.InRange(tracker.Update(51, [474, 284, 142, 100]).PValue, 0, 0.01);
    }

    [Fact]
    public void A_spike_has_no_echo()
    {
        Tracker tracker = Model.Default.Sample(Data.Case("steady", "t")).Track();
        Assert.InRange(tracker.Update(51, [450, 270, 130, 150]).PValue, 0, 0.01);
        Assert.All([52, 53], time => Assert.InRange(tracker.Update(time, [500, 300, 150, 50]).Surprise, 0, 2));
    }

    [Fact]
    public void A_constant_share_of_shallow_samples_is_tracked_steadily()
    {
        using Posterior fit = Model.Default.Sample(Data.Case("shallow", "t"), new() { Draws = 600, Chains = 2 });
        Estimate forecast = Shown(fit.Forecast(1).Proportions().Summarize().Last("w1"));
        CategoryEstimate unseen = fit.Track().Observe(CountRow.Of(31, new long[30])).Filtered[0];
        Tracker tracker = fit.Track();
        double[] shares =
        [
            .. Data.Case("shallow-new", "t").Rows.Select(row => tracker.Observe(row).Filtered[0].Proportion),
        ];

        output.WriteLine($"{unseen}; then {shares.Min():F3} to {shares.Max():F3}");
        Assert.InRange((unseen.Proportion - forecast.Median) / forecast.Sd, -0.5, 0.5);
        Assert.InRange((unseen.Upper - unseen.Lower) / (forecast.Upper - forecast.Lower), 0.8, 1.2);

        // The truth is a constant 25%.
        Assert.All(shares, share => Assert.InRange(share, 0.18, 0.32));
    }

    [SkippableFact]
    public void A_tracker_of_variants_starts_about_as_sure_as_its_fit() =>
        Assert.InRange(WidthsOfTrackersOverFit(Short).Median(), 0.8, 1.2);

    [Fact]
    public void A_table_with_two_modes_gives_one_answer_at_every_seed()
    {
        CountTable counts = Data.Case("two-modes", "t");
        Estimate[] shares = [.. Enumerable.Range(1, 9).Select(LastShare)];
        Assert.All(shares, share => Expect.Close([shares[0].Mean, shares[0].Sd], [share.Mean, share.Sd], 0.01));

        Estimate LastShare(int seed)
        {
            SampleOptions options = LongStudy.IsWanted
                ? new() { Seed = seed }
                : new()
                {
                    Seed = seed,
                    Draws = 60,
                    Warmup = 120,
                    Chains = 1,
                };
            using Posterior fit = Model.Default.Sample(counts, options);
            return Shown(fit.Proportions().Summarize().Last("c0"));
        }
    }

    [Fact]
    public void A_level_alone_is_not_called_converged_in_one_of_those_modes()
    {
        var options = new SampleOptions { Draws = 200, Warmup = 120 };
        using Posterior fit = Model.Of(Component.Level()).Sample(Data.Case("two-modes", "t"), options);

        // Drift ends at 24%, and noise at 30%. Each chain has a quarter of the draws.
        double[] ends = [.. fit.Proportions().Last("c0").Chunk(50).Select(chain => chain.Average())];
        Assert.InRange(ends.Min(), 0.21, 0.27);
        Assert.InRange(ends.Max(), 0.29, 0.32);
        Assert.False(fit.Diagnose().Converged);
    }

    private static double[] WidthsOfTrackersOverFit(SampleOptions options)
    {
        using Posterior fit = Model.Default.Sample(Data.SharedCounts("four-states"), options);
        Summary shares = fit.Proportions().Summarize();
        return
        [
            .. from series in fit.Counts.Series
            from tracked in fit.Track(series).Current()
            let fitted = shares.Last(tracked.Category, series)
            select (tracked.Upper - tracked.Lower) / (fitted.Upper - fitted.Lower),
        ];
    }

    private Estimate Forecast(string name, int steps, string category) =>
        Shown(Model.Default.Sample(Data.Case(name, "t")).Forecast(steps).Proportions().Summarize().Last(category));

    private Estimate Shown(Estimate estimate)
    {
        output.WriteLine($"{estimate}");
        return estimate;
    }
}
