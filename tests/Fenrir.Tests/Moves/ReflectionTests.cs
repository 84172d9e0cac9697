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
        using Posterior fit = Model
            .Default.WithFullCovariance()
            .Sample(counts, new SampleOptions { Draws = 2000, Chains = 2 });

        // With a sweep for every 16 reflections, the tails are worth under an eighth of the draws.
        Assert.All(fit.Parameters().Summarize().Estimates(), parameter => Assert.InRange(parameter.TailEss, 300, 4000));
    }
}
