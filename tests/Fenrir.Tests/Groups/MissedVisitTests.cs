namespace Fenrir.Tests;

public class MissedVisitTests
{
    /// <summary>Each arm has a subject who joins late and one who leaves early, and all miss a visit between.</summary>
    private static readonly CountTable Counts = new SimulatedStudy
    {
        Subjects = 6,
        SubjectSd = _ => 0.05,
        NoiseSd = 0.05,
        WanderSd = 0.02,
        CurveSd = 0,
        Effect = (_, category, _) => category == 0 ? 1 : 0,
    }
        .Run(1)
        .Counts.Where(row =>
            (row.Occasion.Series, row.Occasion.Time.Value) is not (("s0" or "s1", < 2) or ("s2" or "s3", > 5))
            && row.Occasion.Series != $"s{row.Occasion.Time.Value - 1}"
        );

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_difference_has_every_time_of_the_study(Family family)
    {
        Posterior fit = SimulatedStudy.Fit(Model.Of(Component.Level()).In(family), Counts);
        Summary difference = fit.Proportions()
            .Balance(["c0"], ["c1"])
            .Difference(Counts.SeriesWith("arm", "drug"), Counts.SeriesWith("arm", "control"))
            .Summarize();
        Assert.Equal(Enumerable.Range(0, 8), difference.Occasions.Select(at => (int)at.Time.Value));
        Assert.All(difference.Estimates(), cell => Assert.InRange(cell.Mean, 0.7, 1.3));

        // Two subjects had not begun at the earlier time.
        Draws change = fit.Signal().Select("c0").Change(0, 7);
        Assert.Equal(["s2", "s3", "s4", "s5"], change.Occasions.Select(at => at.Series));
        Refused.Saying("before that series begins", () => fit.Predict([new Occasion(1, "s0")]));
    }
}
