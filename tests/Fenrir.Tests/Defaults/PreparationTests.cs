namespace Fenrir.Tests;

/// <summary>What a fit adds to a model, and leaves out of a table, without being asked.</summary>
public class PreparationTests
{
    private static readonly SampleOptions Brief = new() { Draws = 40, Warmup = 20 };

    private static CountTable NullTrial => Data.Case("arms-null", "day", "subject", "arm");

    public static TheoryData<Model> ModelsWithNoIntercept =>
        [
            Model.Default,
            Model.Of(Component.Level(), Component.Regression("arm").Shared()),
            Model.Of(Component.Level().WithInitialScale(Prior.LogNormal(1, 2.5)), Component.Regression("arm").Shared()),
        ];

    [Theory]
    [MemberData(nameof(ModelsWithNoIntercept), DisableDiscoveryEnumeration = true)]
    public void A_shared_effect_gets_its_intercept(Model model)
    {
        // Far from even shares, an effect with no intercept takes up what all subjects have in common.
        CountTable counts = Trial.Simulate(new double[6], 20_000, seed: 1, (_, _) => 4);
        Effect effect = model.Sample(counts).Effect("arm.drug");
        Estimate[] expected = [.. Trial.Model.Sample(counts).Effect("arm.drug").Draws.Summarize().Estimates()];

        Assert.Empty(effect.Changes());
        Assert.All(expected.Zip(effect.Draws.Summarize().Estimates()), pair =>
        {
            Assert.InRange((pair.Second.Mean - pair.First.Mean) / pair.First.Sd, -0.2, 0.2);
            Assert.InRange(pair.Second.Sd / pair.First.Sd, 0.85, 1.15);
        });
    }

    [Fact]
    public void An_effect_for_each_site_gets_an_intercept_for_each()
    {
        CountTable counts = NullTrial.WithLabel("site", row =>
            row.Occasion.Series is "s0" or "s1" or "s4" or "s5" ? "n" : "s"
        );
        Model model = Model.Of(Component.Level(), Component.Regression("arm").SharedBy("site"));

        Assert.Contains("site.baseline, shared by site, part of level", $"{model.Sample(counts, Brief).Model}");
    }

    [Fact]
    public void A_level_includes_its_baseline()
    {
        CountTable counts = NullTrial.WithCovariate("x", row => 100 + (row.Occasion.Time.Value % 3));
        Posterior fit = Model.Of(Component.Level(), Component.Regression("x").Shared()).Sample(counts, Brief);
        double x = 100 + (fit.Occasions[4].Time.Value % 3);
        double[] signal = fit.Signal().Row(4).Flat();
        IEnumerable<double> slopes = fit.States("x")
            .Row(4)
            .Flat()
            .Zip(fit.States("x.own").Row(4).Flat(), (common, own) => common + own);

        Assert.Equal(["level", "x", "x.own"], fit.StateNames.ToArray());
        Assert.Equal(["level", "x", "x.own"], fit.ComponentNames.ToArray());
        Expect.Close(
            signal,
            fit.States("level").Row(4).Flat().Zip(slopes, (level, slope) => level + (x * slope)),
            1e-9
        );
        Expect.Close(
            signal,
            fit.ComponentNames.Select(name => fit.Contribution(name).Row(4).Flat())
                .Aggregate((sum, part) => [.. sum.Zip(part, (a, b) => a + b)]),
            1e-9
        );
    }

    [Fact]
    public void A_model_that_states_its_starts_is_fitted_as_it_is()
    {
        Assert.True(Model.Of(Component.Trend()).Sample(NullTrial, Brief).Model.SharesStates);
        Assert.False(Model.Of(Component.Trend()).WithInitialVariance(10).Sample(NullTrial, Brief).Model.SharesStates);
    }

    [Fact]
    public void Harmonics_that_repeat_slower_ones_are_dropped()
    {
        CountTable counts = Data.Small();
        Posterior fit = Model.Of(Component.Level(), Component.Season(7, harmonics: 5)).Sample(counts, Brief);

        Assert.Equal(
            Model.Of(Component.Level(), Component.Season(7, 3)).Sample(counts, Brief).Signal().All(),
            fit.Signal().All()
        );
        Assert.Single(fit.Diagnose().Saying(Codes.HarmonicsDropped));
        Refused.As(Codes.SeasonPeriod, () => Model.Of(Component.Season(1.5)).Sample(counts));
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Categories_that_are_never_counted_change_nothing_and_can_still_be_tracked(Family family)
    {
        CountTable counted = Data.Small(categories: 3, depth: 20);
        CountTable padded = CountTable.FromArrays(
            counted.Rows.Select(row => (long[])[0, .. row.Counts, 0]),
            ["first", .. counted.Categories, "last"]
        );
        Posterior expected = Model.Default.In(family).Sample(counted, Brief);
        Posterior fit = Model.Default.In(family).Sample(padded, Brief);

        Assert.Equal(expected.Signal().All(), fit.Signal().All());
        Expect.Close(expected.Proportions().All(), fit.Proportions().Select([.. counted.Categories]).All(), 0.01);
        Assert.All([fit.Proportions(), fit.Forecast(1).Counts(100)], draws =>
            Assert.Equal(padded.Categories.ToArray(), draws.Columns)
        );
        Assert.All(fit.Proportions().Sum([.. padded.Categories]).All(), sum => Expect.Close(1, sum, 1e-12));
        Assert.InRange(fit.Proportions().Summarize().Last("first").Upper, 1e-4, 3.0 / 600);
        Assert.Contains("'first', 'last'", Assert.Single(fit.Diagnose().Saying(Codes.NeverCounted)));

        Tracker tracker = fit.Track();
        Expect.Close(
            expected.Track().Current().Select(share => share.Proportion),
            tracker.Current()[1..^1].Select(share => share.Proportion),
            0.01
        );
        Expect.Close(
            expected.Track().Current().Select(share => share.Upper),
            tracker.Current()[1..^1].Select(share => share.Upper),
            0.05
        );
        Expect.Close(0.25 / 600, tracker.Current()[0].Proportion, 1e-5);
        Assert.InRange(tracker.Update(31, [0, 100, 100, 100, 300]).PValue, 0, 0.05);
        foreach (int time in Enumerable.Range(32, 3))
        {
            tracker.Update(time, [0, 100, 100, 100, 300]);
        }

        // A jump is within the factor model, and so does not make it stale.
        Assert.Equal(family == Family.Papers, tracker.StaleCategories().Contains("last"));
        Assert.InRange(tracker.Current()[^1].Proportion, 0.4, 0.6);
    }
}
