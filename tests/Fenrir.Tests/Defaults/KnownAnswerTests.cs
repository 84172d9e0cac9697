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
        Draws parameters = model.Sample(Read("flat", "t")).Parameters();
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

    [Fact]
    public void Steady_deep_samples_keep_their_own_small_variance()
    {
        Summary entries = Model.Default.Sample(Read("stable-deep", "t")).Covariance().Entries.Summarize();
        Assert.All(Enumerable.Range(0, 3), d => Assert.InRange(entries[d, d].Median, 4e-5, 1.2e-4));
    }

    [Fact]
    public void Skewed_shares_do_not_widen_a_forecast()
    {
        Prediction next = Model.Default.Sample(Read("steady-skewed", "t")).Forecast(1);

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
    public void A_period_in_steps_of_two_days_is_warned_of_and_a_duration_is_not()
    {
        CountTable counts = Read("mon-wed-fri", "date");
        Posterior inSteps = Model.Of(Component.Level(), Component.Season(7)).Sample(counts);
        Posterior weekly = Model.Of(Component.Level(), Component.SeasonLasting("7d")).Sample(counts);
        Assert.Contains(inSteps.Diagnose().Warnings, warning => warning.Contains("14 days", StringComparison.Ordinal));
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
    public void The_default_step_is_the_pace_of_the_visits(double[] times, double step)
    {
        CountTable counts = Data.Table(times.Select(TimePoint.FromNumber), 2, (_, _) => 5);
        Assert.Equal(step, DefaultStep.For(counts).Size);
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
    public void Series_that_cannot_show_an_effect_are_named()
    {
        CountTable counts = Read("treated", "t", "abx", series: "s");
        Posterior fit = Regression("abx").Sample(counts, Brief);
        Finding.UnseenEffect unseen = fit.Diagnose().Findings.OfType<Finding.UnseenEffect>().Single();
        Assert.Equal(4, unseen.Series.Length);
    }

    private static Model Regression(string covariate) => Model.Of(Component.Level(), Component.Regression(covariate));

    private static CountTable Read(string name, string time, string covariate = null, string series = null) =>
        CountFile.Read(
            Repository.Fixture($"cases/{name}.csv"),
            time,
            series,
            new TableOptions { Covariates = covariate is null ? [] : [covariate] }
        );
}
