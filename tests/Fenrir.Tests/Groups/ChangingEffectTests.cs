using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>A model with a constant effect, on tables where it is not constant.</summary>
public class ChangingEffectTests
{
    /// <summary>Over five visits on the drug, the effect has a mean of 1.</summary>
    private static readonly SimulatedStudy BuildingUp = new()
    {
        Subjects = 12,
        Visits = 5,
        SubjectSd = _ => 0.15,
        NoiseSd = 0.1,
        WanderSd = 0.03,
        CurveSd = 0,
        Effect = (_, category, since) => category == 0 ? 0.5 * since : 0,
    };

    private static readonly SimulatedStudy AfterSwitch = BuildingUp with { Visits = 8, Arm = SimulatedStudy.From(3) };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_effect_that_builds_up_is_its_mean_and_has_a_curve(bool switches)
    {
        Posterior fit = SimulatedStudy.Fit(Trial.Model, (switches ? AfterSwitch : BuildingUp).Run(1).Counts);

        // Between the arms it has a standard error of 0.13.
        Assert.InRange(fit.Effect("arm.drug", Coordinates.Alr).Draws.Last("c0").Average(), 0.6, 1.4);
        Assert.InRange(fit.Comparison(Coordinates.Alr).Difference("drug").Last("c0").Average(), 1.5, 2.5);
        Assert.Single(fit.Diagnose().Saying(Codes.EffectVaries));
        Assert.Empty(fit.Diagnose().Saying(Codes.EffectChanges));
    }

    [Theory]
    [InlineData(3, "drug", "arm.drug")]
    [InlineData(0, "1", "arm")]
    public void Staggered_series_and_a_number_between_series_get_the_mean_alone(int delay, string drug, string effect)
    {
        CountTable together = BuildingUp.Run(1).Counts;
        IEnumerable<CountRow> rows =
            from row in together.Rows
            let at = row.Occasion
            let arm = at.Covariates["arm"] == SimulatedStudy.Drug ? drug : (drug == "1" ? "0" : SimulatedStudy.Control)
            let time = at.Time.Value + (delay * together.Series.IndexOf(at.Series))
            select CountRow.Of(time, row.Counts, at.Series, Covariates.None.With("arm", arm));
        Posterior fit = SimulatedStudy.Fit(Model.Default, CountTable.FromRows(together.Categories, rows));

        Assert.Null(fit.Model.Compared);
        Assert.InRange(fit.Effect(effect, Coordinates.Alr).Draws.Last("c0").Average(), 0.6, 1.4);
        Assert.Contains("its mean over time", Assert.Single(fit.Diagnose().Saying(Codes.EffectVaries)));
    }

    [Fact]
    public void The_model_is_then_the_one_that_compares_however_it_was_asked_for()
    {
        CountTable counts = AfterSwitch.Run(1).Counts;
        string comparing = $"{Prepared(Model.Default.Comparing("arm"), counts)}";
        Assert.All([Trial.Model, Trial.Model.Comparing("arm"), Model.Default], model =>
            Assert.Equal(comparing, $"{Prepared(model, counts)}")
        );

        CountTable coded = counts.WithLabel("arm", row => row.Occasion.Covariates["arm"] == "drug" ? "1" : "0");
        Assert.Equal(new("arm", "0"), Prepared(Trial.Model, coded).Compared);
    }

    [Fact]
    public void An_effect_that_the_model_says_more_of_stays_constant_and_is_warned_of()
    {
        Model constant = Model.Of(Component.Level(), Component.Regression("arm").Shared().WithInitialScale(9.0));
        Posterior fit = SimulatedStudy.Fit(constant, AfterSwitch.Run(1).Counts);
        Assert.Null(fit.Model.Compared);
        Assert.Contains("the step at the switch, and for 'c0'", fit.Diagnose().Saying(Codes.EffectChanges).Single());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_constant_effect_is_seldom_taken_for_one_that_changes(bool switches)
    {
        const int Tables = 300;
        SimulatedStudy study = (switches ? AfterSwitch : BuildingUp) with
        {
            Missed = 0.2,
            ResponseSd = _ => 0.5,
            Effect = (_, category, _) => category == 0 ? 1 : 0,
        };
        int changed = Enumerable
            .Range(1, Tables)
            .Count(seed => Prepared(Trial.Model, study.Run(seed).Counts).Compared is not null);
        Assert.InRange(Binomial.CDF(SpellChanges.FalseAlarm, Tables, changed - 1), 0, 0.99);
    }

    [Fact]
    public void What_moves_before_all_switch_together_gets_a_common_curve()
    {
        bool HasCurve(double curveSd) =>
            Prepared(Model.Default.Comparing("arm"), (AfterSwitch with { CurveSd = curveSd }).Run(1).Counts)
                .Components.Any(part => part is { IsLevel: true, IsConstant: false, Sharing: not null });

        Assert.True(HasCurve(1));
        Assert.False(HasCurve(0));
    }

    [Fact]
    public void Groups_that_grow_apart_keep_the_slope_that_they_have_in_common()
    {
        // Neither label is the control, so every series rises.
        SimulatedStudy study = BuildingUp with
        {
            Visits = 10,
            Arm = (subject, _) => subject % 2 == 0 ? "north" : "south",
            Effect = (label, category, since) => category > 0 ? 0 : (label == "north" ? 0.3 : 0.4) * (since - 9),
        };
        Posterior fit = SimulatedStudy.Fit(Model.Default, study.Run(1).Counts);
        Assert.NotNull(fit.Model.Compared);
        Assert.InRange(fit.Growth(1, Coordinates.Alr).Last("c0", "s0").Average(), 0.2, 0.5);
    }

    private static Model Prepared(Model model, CountTable counts) => Preparation.ForFit(model, counts).Space.Model;
}
