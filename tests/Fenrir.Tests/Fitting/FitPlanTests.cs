namespace Fenrir.Tests;

/// <summary>How much work a fit spends on a table, by its size and depth.</summary>
public class FitPlanTests
{
    [Theory]
    [InlineData(50, true)]
    [InlineData(50, false)]
    [InlineData(20, true)]
    [InlineData(20, false)]
    public void Only_shallow_tables_pay_for_the_shallow_moves(int categories, bool shallow)
    {
        const int Draws = 8;
        var random = new Random(1);
        CountTable counts = shallow
            ? Data.Table(Data.Steps(10), categories, (_, _) => random.Next(2))
            : Data.Table(Data.Steps(60), categories, (_, _) => (long)(1e5 * Math.Exp(random.NextDouble())));
        using Posterior fit = Model
            .Default.WithFullCovariance()
            .Sample(counts, new SampleOptions { Draws = Draws, Warmup = 60 });

        // The shallow moves have two trajectories of η in an iteration.
        Assert.Equal(shallow ? 2 * Draws : Draws, fit.Fit.Trajectories);
    }

    [Theory]
    [InlineData(100, 300, null, 1000, 4, 150)]
    [InlineData(100, 300, 2000, 2000, 4, 300)]
    [InlineData(100, 100, null, 2000, 4, 300)]
    [InlineData(30, 1000, null, 2000, 4, 300)]
    public void A_large_table_starts_lean_unless_its_draws_are_given(
        int categories,
        int steps,
        int? given,
        int draws,
        int chains,
        int warmup
    )
    {
        Problem problem = Problem.Of(Data.Known, Data.Small(categories, steps));
        SampleOptions options = given is null ? new() : new() { Draws = given };
        var plan = new FitPlan(new KroneckerEngine(problem), options, new ResultJudge(ResultView.Usual));
        FitRecord record = plan.NewRecord(new KeptDraws(draws, () => null));
        Assert.Equal(draws, plan.Draws);
        Assert.Equal(chains, plan.Chains);
        Assert.Equal(warmup, record.Warmup);
    }
}
