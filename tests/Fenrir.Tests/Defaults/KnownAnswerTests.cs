using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>
/// Small tables on which a sampler or a default can be confidently wrong, each with its right answer.
/// </summary>
public class KnownAnswerTests
{
    [Fact]
    public void Counts_that_say_nothing_leave_the_prior()
    {
        Model model = ModelFile.Read(Repository.Fixture("cases/flat.json"));
        Draws parameters = model.Sample(Read("flat", "t")).Parameters();
        foreach ((string name, double centre) in new[] { ("covariance.scale", 0.0), ("level.variance", -3.0) })
        {
            double[] logs = [.. parameters.Last(name).Select(value => Math.Log(value))];
            Assert.InRange(logs.Average(), centre - 0.08, centre + 0.08);
            Assert.InRange(Math.Sqrt(logs.Average(x => Math.Pow(x - centre, 2))), 0.44, 0.56);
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
        double[] effects =
        [
            .. new[] { "covariate-centred", "covariate-plus37" }.Select(name =>
                Regression("x").Sample(Read(name, "t", "x")).States("x", Coordinates.Alr).Summarize().Last("a").Mean
            ),
        ];
        Assert.InRange(effects[0], 1.5, 2.7);
        Expect.Close(effects[0], effects[1], 0.02);
    }

    [Fact]
    public void A_composition_says_which_pollster_it_is_for()
    {
        Estimate[] red =
        [
            .. new[] { "polls", "polls-reversed" }.Select(name =>
                Regression("pollster").Sample(Read(name, "date", "pollster")).Proportions().Summarize().Last("red")
            ),
        ];
        Assert.Equal(red[0].Mean, red[1].Mean);
        Assert.All(red, estimate => Assert.Equal("Alpha", estimate.Covariates["pollster"]));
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
    public void The_default_step_is_the_pace_of_the_visits(double[] times, double step) =>
        Assert.Equal(step, DefaultStep.For(Data.Table(times.Select(TimePoint.FromNumber), 2, (_, _) => 5)).Size);

    [Fact]
    public void A_missed_visit_needs_no_covariate()
    {
        CountTable counts = Read("missed-visit", "t", "x");
        CountTable used = Regression("x").Sample(counts, new SampleOptions { Draws = 40, Warmup = 20 }).Counts;
        Assert.Equal(counts.Rows.Length - 1, used.Rows.Length);
        Assert.Contains(used.Notes, note => note.StartsWith("Skipped 1 row", StringComparison.Ordinal));
    }

    [Fact]
    public void Series_that_cannot_show_an_effect_are_named()
    {
        CountTable counts = Read("treated", "t", "abx", "s");
        Posterior fit = Regression("abx").Sample(counts, new SampleOptions { Draws = 40, Warmup = 20 });
        Assert.Equal(4, fit.Diagnose().Findings.OfType<Finding.UnseenEffect>().Single().Series.Length);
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
