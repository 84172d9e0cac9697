namespace Fenrir.Tests;

/// <summary>A reflection keeps the distance from the mode, so something else must change that.</summary>
public class ReflectionTests
{
    [Fact]
    public void The_tails_of_a_deep_wide_tables_parameters_are_resolved()
    {
        var design = new FixedTruth.Design(Variance: 0.1, Skew: 1, Depth: 100_000_000, Series: 1, Offset: 0)
        {
            Categories = 44,
        };
        CountTable counts = new FixedTruth(design, seed: 1).Fitted;
        using Posterior fit = Model.Default.Sample(counts, new SampleOptions { Draws = 2000, Chains = 2 });

        // With a sweep for every 16 reflections, the tails are worth under an eighth of the draws.
        Assert.All(fit.Parameters().Summarize().Estimates(), parameter => Assert.InRange(parameter.TailEss, 300, 4000));
    }

    [Fact]
    public void The_least_shift_is_that_of_the_stillest_axis()
    {
        var shifts = new ShiftTally(2);
        shifts.Observe([50, 50]);
        shifts.Clear();
        shifts.Observe([1, 10]);
        Assert.Equal(0, shifts.Least);
        shifts.Observe([2, 30]);
        shifts.Observe([-5, 10]);
        Assert.Equal(5, shifts.Least);
    }
}
