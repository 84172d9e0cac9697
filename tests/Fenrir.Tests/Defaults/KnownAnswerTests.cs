using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>
/// Small tables on which a sampler or a default can be confidently wrong, each with its right answer.
/// </summary>
public class KnownAnswerTests
{
    private static readonly SampleOptions Brief = new() { Draws = 40, Warmup = 20 };

    [Fact]
    public void Counts_that_say_nothing_leave_the_prior()
    {
        Model model = ModelFile.Read(Repository.Fixture("cases/flat.json"));
        var reallyCounts = new TableOptions { Accept = ["percentages"] };
        CountTable flat = CountFile.Read(Repository.Fixture("cases/flat.csv"), "t", options: reallyCounts);
        Draws parameters = model.Sample(flat).Parameters();
        AssertLogNormal("covariance.scale", centre: 0);
        AssertLogNormal("level.variance", centre: -3);

        void AssertLogNormal(string name, double centre)
        {
            double[] logs = [.. parameters.Last(name).Select(value => Math.Log(value))];
            double sd = Math.Sqrt(logs.Average(x => Math.Pow(x - centre, 2)));
            Assert.InRange(logs.Average(), centre - 0.08, centre + 0.08);
            Assert.InRange(sd, 0.44, 0.56);
        }
    }

    [Fact]
    public void A_late_sweep_converges()
    {
        Model model = Model.Of(Component.Trend(damping: 1)).WithInitialVariance(100);
        Posterior fit = model.Sample(Read("late-sweep", "day"));
        Assert.True(fit.Diagnose().Converged, fit.Diagnose().ToString());
        Assert.InRange(fit.Parameters().Last("slope.variance").Median(), 0.004, 0.016);
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Steady_deep_samples_keep_their_own_small_variance(Family family)
    {
        Summary entries = Model.Default.In(family).Sample(Read("stable-deep", "t")).Covariance().Entries.Summarize();
        Assert.All(Enumerable.Range(0, 3), d => Assert.InRange(entries[d, d].Median, 4e-5, 1.2e-4));
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Skewed_shares_do_not_widen_a_forecast(Family family)
    {
        Prediction next = Model.Default.In(family).Sample(Read("steady-skewed", "t")).Forecast(1);

        // The multinomial alone gives 95.
        Assert.InRange(next.Counts(100_000).Summarize().Last("a").Sd, 90, 120);
    }

    [Fact]
    public void An_effect_is_found_wherever_its_covariate_is_centred()
    {
        double centred = Effect("covariate-centred");
        Assert.InRange(centred, 1.5, 2.7);
        Expect.Close(centred, Effect("covariate-plus37"), 0.02);

        static double Effect(string name)
        {
            Posterior fit = Regression("x").Sample(Read(name, "t", "x"));
            return fit.States("x", Coordinates.Alr).Summarize().Last("a").Mean;
        }
    }

    [Fact]
    public void A_composition_says_which_pollster_it_is_for()
    {
        Estimate forward = RedShare("polls");
        Estimate backward = RedShare("polls-reversed");
        Assert.Equal(forward.Mean, backward.Mean);
        Assert.Equal("Alpha", forward.Covariates["pollster"]);
        Assert.Equal("Alpha", backward.Covariates["pollster"]);

        static Estimate RedShare(string name)
        {
            Posterior fit = Regression("pollster").Sample(Read(name, "date", "pollster"));
            return fit.Proportions().Summarize().Last("red");
        }
    }

    [Fact]
    public void Replicates_minutes_apart_do_not_set_the_step()
    {
        Posterior fit = Model.Of(Component.Trend()).Sample(Read("replicates-minutes", "t"));
        Assert.Equal("1w", fit.Model.Step.ToString());
        Assert.InRange(fit.Forecast(4).Proportions().Summarize().Last("a").Median, 0.82, 0.92);
    }

    [Fact]
    public void A_period_in_steps_of_two_days_is_refused_and_a_duration_is_not()
    {
        CountTable counts = Read("mon-wed-fri", "date");
        Model seven = Model.Of(Component.Level(), Component.Season(7));
        Posterior inSteps = seven.WithStep("2d").Sample(counts);
        Posterior weekly = Model.Of(Component.Level(), Component.SeasonLasting("7d")).Sample(counts);
        Assert.Contains("14 days", Refused.As(Codes.SeasonPeriod, () => seven.Sample(counts)).Text);
        Assert.Empty(weekly.Diagnose().Warnings);
        Assert.InRange(Noise(weekly) / Noise(inSteps), 0, 0.2);

        static double Noise(Posterior fit) => fit.Covariance().Entries.Summarize()[0, 0].Median;
    }

    [Fact]
    public void Months_stay_months_across_daylight_saving() =>
        Assert.Equal("1mo", DefaultStep.For(Read("monthly-offsets", "t")).ToString());

    [Theory]
    [InlineData(new double[] { 0, 0.001, 0.002, 7, 7.001, 14, 14.002, 21, 21.001 }, 7)]
    [InlineData(new double[] { 0, 1, 2, 3, 4, 50, 51, 52, 53, 54, 55, 56, 57, 58 }, 1)]
    [InlineData(new double[] { 0, 2, 4, 4.001, 6, 8, 10 }, 2)]
    [InlineData(new double[] { 0, 0.001, 0.002, 7, 7.001, 7.002 }, 7)]
    [InlineData(new double[] { 0, 1, 2, 168, 169, 170, 336, 337, 338 }, 168)]
    [InlineData(new double[] { 0, 2, 168, 170 }, 168)]
    [InlineData(new double[] { 0, 1, 300 }, 1)]
    [InlineData(new double[] { 0, 1, 2, 3, 4, 5, 6, 180, 181 }, 1)]
    [InlineData(new double[] { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 1000, 2000 }, 1)]
    public void The_default_step_is_the_pace_of_the_visits(double[] times, double step)
    {
        CountTable counts = Data.Table(times.Select(TimePoint.FromNumber), 2, (_, _) => 5);
        Assert.Equal(step, DefaultStep.For(counts).Size);
    }

    [Fact]
    public void One_subject_who_returns_does_not_set_the_step()
    {
        IEnumerable<CountRow> daily = Enumerable.Range(0, 30).Select(i => CountRow.Of(i % 3, [5, 5], $"s{i / 3}"));
        IEnumerable<CountRow> late = Enumerable.Range(1, 3).Select(month => CountRow.Of(30 * month, [5, 5], "s0"));
        Assert.Equal(1, DefaultStep.For(CountTable.FromRows(["a", "b"], daily.Concat(late))).Size);
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void One_late_visit_does_not_set_the_step(Family family)
    {
        Estimate next = Model
            .Default.In(family)
            .Sample(Read("follow-up", "t"))
            .Forecast(1)
            .Proportions()
            .Summarize()
            .Last("a");
        Posterior ofSeries = Model.Default.In(family).Sample(Read("follow-up-series", "t", series: "s"));
        Estimate first = ofSeries.Proportions().Summarize().At("a", "2024-01-01", "s0");

        Assert.Equal("2025-01-01", $"{next.Time}");
        // The default finds the slope, so it need not smooth the first day's observed 48.5% towards the second's 35%.
        Expect.Close([0.49, family == Family.Papers ? 0.47 : 0.485], [next.Mean, first.Mean], 0.015);
        Assert.DoesNotContain(ofSeries.Model.Components, part => part is SeasonComponent);
        Assert.Equal("1d", $"{ofSeries.Model.Step}");

        // The default's is that of a t distribution with the root mean square of the 13 daily steps in log-odds.
        Expect.Close(family == Family.Papers ? [0.42, 0.55] : [0.414, 0.557], [next.Lower, next.Upper], 0.02);
        if (family == Family.Papers)
        {
            Expect.Close([0.40, 0.53], [first.Lower, first.Upper], 0.015);
        }
    }

    [Fact]
    public void Every_seed_finds_the_mode_that_holds_the_posterior()
    {
        CountTable counts = Read("two-modes", "t");
        foreach (int seed in Enumerable.Range(1, 9))
        {
            using Posterior fit = Model.Default.WithFullCovariance().Sample(counts, new SampleOptions { Seed = seed });
            Estimate variance = fit.Parameters().Summarize().Last("level.variance");

            // By quadrature, 0.00018 (0.00002 to 0.00094). The lesser mode is at 0.7.
            Assert.InRange(variance.Median, 0.00015, 0.00021);
            Assert.InRange(variance.Upper, 0.0007, 0.0012);
            Assert.InRange(fit.Proportions().Last("c0").Average(), 0.295, 0.31);
        }
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Totals_past_the_limit_are_refused_and_those_at_it_converge(Family family)
    {
        CountTable counts = Read("deep15", "t");
        IEnumerable<CountRow> tenths = counts.Rows.Select(row =>
            CountRow.Of(row.Occasion.Time, row.Counts.Select(y => y / 10))
        );

        Refused.As(Codes.TooDeep, () => Model.Default.In(family).Sample(counts));
        Assert.True(
            Model.Default.In(family).Sample(CountTable.FromRows(counts.Categories, tenths)).Diagnose().Converged
        );
    }

    [Fact]
    public void A_missed_visit_needs_no_covariate()
    {
        CountTable counts = Read("missed-visit", "t", "x");
        CountTable used = Regression("x").Sample(counts, Brief).Counts;
        Assert.Equal(counts.Rows.Length - 1, used.Rows.Length);
        Assert.Contains(used.Notes, note => note.StartsWith("Skipped 1 row", StringComparison.Ordinal));
    }

    [Fact]
    public void Series_that_cannot_show_an_effect_are_left_out()
    {
        CountTable counts = Read("treated", "t", "abx", series: "s");
        Posterior fit = Regression("abx").Sample(counts, Brief);
        Assert.Equal(["s0", "s1"], fit.Effects().Select(effect => effect.Series));
        Assert.Contains("'s2', 's3', 's4', 's5'", Assert.Single(fit.Diagnose().Saying(Codes.EffectsLeftOut)));
    }

    private static Model Regression(string covariate) => Model.Of(Component.Level(), Component.Regression(covariate));

    private static CountTable Read(string name, string time, string covariate = null, string series = null) =>
        Data.Case(name, time, series, covariate is null ? [] : [covariate]);
}
