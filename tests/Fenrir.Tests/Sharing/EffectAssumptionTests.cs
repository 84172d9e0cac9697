namespace Fenrir.Tests;

/// <summary>Trials that break what the ready model takes for granted are told so.</summary>
public class EffectAssumptionTests
{
    private static readonly double[] NoEffects = new double[8];

    private static readonly SampleOptions Short = new()
    {
        Draws = 400,
        Warmup = 100,
        Chains = 1,
    };

    [Fact]
    public void A_category_that_differs_much_between_subjects_is_named_and_not_listed()
    {
        // The arms differ by 2.4, which is under 1.7 standard errors for subjects this far apart.
        double[] offsets = [-3.5, -1, 3, 5, -2, 0.5, 1, 3.5, -4, -1.5, 0, 2.5];
        Posterior fit = Trial.Model.Sample(
            Trial.Simulate(NoEffects, 500_000, 1, (subject, _) => offsets[subject]),
            Short
        );
        Assert.Contains(fit.Diagnose().Warnings, warning => warning.Contains($"too narrow for '{fit.Categories[0]}'"));

        Effect arm = fit.Effect("arm.drug");
        Assert.True(arm.Draws.Summarize()[0, 0].Lower > 0);
        Assert.Empty(arm.Changes());
    }

    [Fact]
    public void An_effect_that_builds_up_is_named()
    {
        CountTable counts = Trial.Simulate(NoEffects, 5000, 1, (subject, visit) => subject % 2 * 0.5 * visit);
        Assert.Contains(Trial.Model.Sample(counts, Short).Diagnose().Warnings, warning =>
            warning.Contains($"for '{counts.Categories[0]}' that difference later changes")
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
        IEnumerable<Finding> findings = model.Sample(three, Short).Diagnose().Findings;
        Assert.Equal(["dose.high", "dose.low"], findings.OfType<Finding.EffectChanges>().Select(found => found.State));
    }

    [Fact]
    public void Ordinary_trials_draw_neither_warning()
    {
        bool IsWarned(int seed) =>
            Trial
                .Model.Sample(Trial.Simulate([1.5, .. NoEffects], 5000, seed), Short)
                .Diagnose()
                .Findings.Any(finding => finding is Finding.SeriesDifferMore or Finding.EffectChanges);

        // Each has a chance of 1%, so three or more in twenty trials would come once in 140 runs.
        Assert.InRange(Enumerable.Range(0, 20).Count(IsWarned), 0, 2);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    public void A_drift_by_arm_is_doubted_where_subjects_begin_apart(int delay, bool isDoubted)
    {
        CountTable together = Trial.Simulate(NoEffects, 5000, 1);
        CountRow Delayed(CountRow row)
        {
            Occasion at = row.Occasion;
            double time = at.Time.Value + (delay * together.Series.IndexOf(at.Series));
            return CountRow.Of(time, row.Counts, at.Series, at.Covariates);
        }

        Posterior fit = Model
            .Of(Component.Level(), Component.Drift().SharedBy("arm"))
            .Sample(CountTable.FromRows(together.Categories, together.Rows.Select(Delayed)), Short);
        Assert.Equal(isDoubted, fit.Diagnose().Warnings.Any(warning => warning.Contains("begin at different times")));
    }
}
