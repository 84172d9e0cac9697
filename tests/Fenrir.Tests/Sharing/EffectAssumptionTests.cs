namespace Fenrir.Tests;

/// <summary>Trials that break what the ready model takes for granted are told so.</summary>
public class EffectAssumptionTests
{
    private static readonly double[] NoEffects = new double[8];

    // The arms differ by 2.4, which is under 1.7 standard errors for subjects this far apart.
    private static readonly double[] Offsets = [-3.5, -1, 3, 5, -2, 0.5, 1, 3.5, -4, -1.5, 0, 2.5];
    private static readonly CountTable FarApart = Trial.Simulate(NoEffects, 500_000, 1, (subject, _) =>
        Offsets[subject]
    );

    private static readonly SampleOptions Short = new()
    {
        Draws = 400,
        Warmup = 100,
        Chains = 1,
    };

    [Fact]
    public void The_papers_model_gives_a_category_that_differs_much_between_subjects_the_interval_of_a_t_test()
    {
        Posterior fit = Trial.Model.WithFullCovariance().Sample(FarApart, Short);
        Assert.Contains("in 'c0'", Assert.Single(fit.Diagnose().Saying(Codes.EffectWidened)));
        Effect arm = fit.Effect("arm.drug");

        // The offsets have a pooled sd of 2.5, so a t test gives ±3.2, of which the CLR has seven eighths.
        Estimate centred = arm.Draws.Summarize()[0, 0];
        Estimate againstLast = fit.Effect("arm.drug", Coordinates.Alr).Draws.Summarize()[0, 0];
        Assert.InRange((centred.Upper - centred.Lower) / 2, 2.3, 3.5);
        Assert.InRange((againstLast.Upper - againstLast.Lower) / 2, 2.5, 4);
        Assert.True(centred.Lower < 0);
        Assert.Empty(arm.Changes());
    }

    [Fact]
    public void By_default_such_a_category_is_not_listed_as_changed()
    {
        Effect arm = Trial.Model.Sample(FarApart, Short).Effect("arm.drug");
        Assert.True(arm.Draws.Summarize()[0, 0].Lower < 0);
        Assert.Empty(arm.Changes());
    }

    [Fact]
    public void The_papers_model_names_an_effect_that_builds_up()
    {
        CountTable counts = Trial.Simulate(NoEffects, 5000, 1, (subject, visit) => subject % 2 * 0.5 * visit);
        Assert.Contains(Trial.Model.WithFullCovariance().Sample(counts, Short).Diagnose().Warnings, warning =>
            warning.Contains($"first samples, and for '{counts.Categories[0]}'")
        );
    }

    [Fact]
    public void Each_of_three_arms_is_compared_with_the_control()
    {
        // Four subjects an arm need a large change. Against all others together, t would stay under 2 at any size.
        string[] arms = ["control", "high", "low"];
        CountTable two = Trial.Simulate(NoEffects, 5000, 1, (subject, visit) => subject % 3 == 0 ? 0 : visit);
        CountTable three = two.WithLabel("dose", row => arms[two.Series.IndexOf(row.Occasion.Series) % 3]);
        Model model = Model.Of([.. Trial.Model.Components.SkipLast(1), Component.Regression("dose").Shared()]);
        string[] warnings = model.WithFullCovariance().Sample(three, Short).Diagnose().Saying(Codes.EffectChanges);
        Assert.Equal(["dose.high", "dose.low"], warnings.Select(warning => warning.Split(':')[0]));
    }

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void Ordinary_trials_draw_no_warning(Family family)
    {
        bool IsWarned(int seed) =>
            Trial
                .Model.In(family)
                .Sample(Trial.Simulate([1.5, .. NoEffects], 5000, seed), Short)
                .Diagnose()
                .Saying(Codes.EffectChanges)
                .Length > 0;

        // It has a chance of 1%, so three or more in twenty trials would come once in a thousand runs.
        Assert.InRange(Enumerable.Range(0, 20).Count(IsWarned), 0, 2);
    }
}
