using Fenrir.IO;

namespace Fenrir.Tests;

/// <summary>Models whose results would be wrong, or the prior's, are refused before sampling.</summary>
public class DesignCheckTests
{
    private static readonly SampleOptions Brief = new() { Draws = 40, Warmup = 20 };
    private static readonly Component Arm = Component.Regression("arm").Shared();

    private static CountTable Arms { get; } = Trial.Simulate(new double[4], 5000, seed: 1);

    [Fact]
    public void Each_sample_may_not_count_as_a_subject()
    {
        Model pooled = Model.Of(Component.Level().Shared(), Arm);
        CountTable oneSwitches = Arms.WithLabel("arm", row =>
            row.Occasion is { Series: "s0", Time.Value: 4 } ? "drug" : row.Occasion.Covariates["arm"]
        );

        Assert.Contains(
            "level that is not shared",
            Refused.As(Codes.SamplesAsSubjects, () => pooled.Sample(Arms)).Remedy
        );
        Refused.As(Codes.SamplesAsSubjects, () => pooled.Sample(oneSwitches));
        Refused.As(Codes.SamplesAsSubjects, () => Model.Of(Arm).ScoreForecasts(Arms));
        Assert.Equal(["arm.drug", "baseline"], Model.Of(Arm).Sample(Arms.UpTo(0), Brief).StateNames.ToArray());
    }

    [Fact]
    public void An_arm_that_is_one_batch_is_refused()
    {
        Model model = ModelFile.Read(Repository.Fixture("cases/arm-batch.json"));
        CountTable counts = Data.Case("confounded", "week", "subject", "arm", "batch");

        Assert.StartsWith(
            "arm: In this table its effect cannot be told apart from 'batch'.",
            $"{Refused.As(Codes.ConfoundedEffects, () => model.Sample(counts))}"
        );
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(3, false)]
    public void Batches_must_cross_the_arms(int batches, bool areNested)
    {
        CountTable counts = Arms.WithLabel("batch", row => $"b{Arms.Series.IndexOf(row.Occasion.Series) % batches}");
        if (areNested)
        {
            Refused.As(Codes.ConfoundedEffects, () => Model.Default.Sample(counts));
        }
        else
        {
            Assert.Equal(3, Model.Default.Sample(counts, Brief).Effects().Length);
        }
    }

    [Fact]
    public void Any_combination_of_other_effects_is_refused()
    {
        CountTable counts = Data.Small()
            .WithCovariate("celsius", row => Math.Sin(row.Occasion.Time.Value))
            .WithCovariate("fahrenheit", row => 32 + (1.8 * Math.Sin(row.Occasion.Time.Value)))
            .WithCovariate("age", row => 20 + (row.Occasion.Time.Value / 12))
            .WithCovariate("after", row => row.Occasion.Time >= 9 ? 1 : 0);
        Component[][] pairs =
        [
            [Component.Regression("celsius"), Component.Regression("fahrenheit")],
            [Component.Regression("age"), Component.Drift()],
            [Component.Regression("after"), Component.LevelShift(9)],
        ];

        Assert.All(pairs, pair =>
            Refused.As(Codes.ConfoundedEffects, () => Model.Of([Component.Level(), .. pair]).Sample(counts))
        );
    }

    [Fact]
    public void An_effect_needs_series_that_are_alike()
    {
        CountTable two = Arms.Where(row => row.Occasion.Series is "s0" or "s1");
        CountTable inSites = Arms.WithLabel("site", row => row.Occasion.Covariates["arm"]);
        Model levelForEachSite = Model.Of(Component.Level(0, "sites").SharedBy("site"), Component.Level(), Arm);

        Refused.As(Codes.ConfoundedEffects, () => Model.Default.Sample(two));
        Assert.Contains(
            "2 groups by 'site'",
            Refused.As(Codes.ConfoundedEffects, () => levelForEachSite.Sample(inSites)).Text
        );
    }

    [Fact]
    public void An_effect_that_a_level_repeats_is_not_reported()
    {
        Model levelForEachArm = Model.Of(Component.Level(0, "arms").SharedBy("arm"), Component.Level(), Arm);
        using Posterior fit = levelForEachArm.Sample(Arms, Brief);

        Assert.Empty(fit.Effects());
        Assert.Contains("'arms' is shared by the same", Assert.Single(fit.Diagnose().Saying(Codes.EffectsLeftOut)));
    }

    [Fact]
    public void Arms_may_differ_in_their_start_and_in_their_slope()
    {
        using Posterior fit = Model.Of(Component.Level(), Arm, Component.Drift().SharedBy("arm")).Sample(Arms, Brief);
        Assert.Equal(["arm.drug", "drift", "drift"], fit.Effects().Select(effect => effect.Name));
    }

    [Fact]
    public void Clusters_are_the_units_of_an_effect_that_differs_only_between_them()
    {
        // The subjects' arms alternate, so an even number of cages keeps each cage in one arm.
        CountTable counts = Arms.WithLabel("cage", row => $"c{Arms.Series.IndexOf(row.Occasion.Series) % 6}")
            .WithLabel("pair", row => $"p{Arms.Series.IndexOf(row.Occasion.Series) / 2}");
        Model clustered = Model.Of(Component.Level(0, "cages").SharedBy("cage"), Component.Level(), Arm);
        Model effectForEachPair = Model.Of(Component.Level(), Component.Regression("arm").SharedBy("pair"));

        Assert.Equal("arm.drug", Assert.Single(clustered.Sample(counts, Brief).Effects()).Name);
        Refused.As(Codes.ConfoundedEffects, () => effectForEachPair.Sample(counts));
    }

    [Fact]
    public void A_season_or_an_undamped_slope_hides_an_effect_of_its_own_shape()
    {
        CountTable counts = Data.Small().WithLabel("weekday", row => $"d{row.Occasion.Time.Value % 7}");

        Refused.As(Codes.ConfoundedEffects, () =>
            Model.Of(Component.Trend(damping: 1), Component.Drift()).Sample(counts)
        );
        Refused.As(Codes.ConfoundedEffects, () =>
            Model.Of(Component.Level(), Component.Season(7, 3), Component.Regression("weekday")).Sample(counts)
        );
        Refused.As(Codes.UnseenEffect, () =>
            Model.Of(Component.Level(), Component.LevelShift(0).Shared()).Sample(counts)
        );
    }

    [Fact]
    public void An_effect_that_no_series_can_show_is_refused()
    {
        Model own = Model.Of(Component.Level(), Component.Regression("arm"));

        Assert.Contains("share the component", Refused.As(Codes.UnseenEffect, () => own.Sample(Arms)).Remedy);
        Refused.As(Codes.UnseenEffect, () => Model.Of(Component.Level(), Component.LevelShift(9)).Sample(Arms));
        Refused.As(Codes.UnseenEffect, () =>
            Model.Of(Component.Level(), Component.LevelShift(0).Shared()).Sample(Arms)
        );
    }

    [Fact]
    public void A_label_that_never_occurs_is_left_out()
    {
        Component threeArms = Component.Regression("arm", ["control", "drug", "placebo"]).Shared();
        Assert.Equal(
            "arm.drug",
            Assert.Single(Model.Of(Component.Level(), threeArms).Sample(Arms, Brief).Effects()).Name
        );
    }

    [Fact]
    public void A_drift_by_arm_needs_an_origin_where_subjects_begin_apart()
    {
        CountTable together = Trial.Simulate(new double[4], 50_000, 1, (subject, visit) => subject % 2 * 0.5 * visit);
        CountTable apart = CountTable.FromRows(together.Categories, together.Rows.Select(Delayed));

        Refused.As(Codes.DriftOrigin, () => ByArm(null).Sample(apart));
        Estimate ofTogether = Slope(ByArm(null).Sample(together));
        Assert.InRange(0.5, ofTogether.Mean - (3 * ofTogether.Sd), ofTogether.Mean + (3 * ofTogether.Sd));
        Expect.Close(ofTogether.Mean, Slope(ByArm("each series").Sample(apart)).Mean, 0.2 * ofTogether.Sd);
        Assert.Equal(2, ByArm("0").Sample(apart, Brief).Effects().Length);
        Refused.Saying("neither a time", () => ByArm("every series"));

        static Model ByArm(string origin) =>
            Model.Of(Component.Level(), Component.Drift(origin: origin).SharedBy("arm"));

        static Estimate Slope(Posterior fit) =>
            fit.Effects(Coordinates.Alr).Single(effect => effect.Group == "arm=drug").Draws.Summarize().Last("c0");

        CountRow Delayed(CountRow row)
        {
            Occasion at = row.Occasion;
            return CountRow.Of(
                at.Time.Value + (3 * together.Series.IndexOf(at.Series)),
                row.Counts,
                at.Series,
                at.Covariates
            );
        }
    }

    [Fact]
    public void A_series_that_never_asked_about_a_category_borrows_it_or_is_refused()
    {
        IEnumerable<CountRow> rows =
            from series in Enumerable.Range(0, 6)
            from time in Enumerable.Range(0, 8)
            let row = CountRow.Of(
                time,
                [400 + (series * time % 17), 400 - (series * time % 13), series == 0 ? 0 : 200 + time],
                $"s{series}"
            )
            select series == 0 ? row.WithUnasked(2) : row;
        CountTable counts = CountTable.FromRows(["a", "b", "c"], rows);
        Estimate borrowed = Model.Default.Sample(counts).Proportions().Summarize().Last("c", "s0");

        Assert.InRange(borrowed.Lower, 0.15, 0.21);
        Assert.InRange(borrowed.Upper, 0.2, 0.26);
        Refused.As(Codes.NothingToShare, () => Model.Default.WithInitialVariance(10).Sample(counts));
        Refused.As(Codes.NothingToShare, () => Model.Default.Sample(counts.Where(row => row.Occasion.Series == "s0")));
    }
}
