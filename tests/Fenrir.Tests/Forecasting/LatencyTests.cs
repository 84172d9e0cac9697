namespace Fenrir.Tests;

/// <summary>
/// The calls that a pipeline with a deadline needs give the numbers of the usual ones, with no allocation.
/// </summary>
public class LatencyTests
{
    private static readonly long[] Counts = [50, 3, 200];

    private static readonly Model WithCovariates = Model
        .Of(Component.Level(0.1), Component.Regression("dose"), Component.Regression("diet", ["plain", "rich"]))
        .WithCovariancePrior(CovariancePrior.Identity(1));

    [Fact]
    public void Covariates_as_numbers_give_the_same_and_cost_nothing()
    {
        Tracker usual = NewTracker();
        Tracker quick = NewTracker();
        var estimates = new CategoryEstimate[Counts.Length];
        int time = 0;
        Expect.NoAllocation(() =>
        {
            time++;
            quick.UpdateWith(time, Counts, [0.1 * time, time % 2]);
            quick.PredictWith(time + 1, [7, 0], estimates);
            quick.Current(estimates);
        });
        for (int t = 1; t <= time; t++)
        {
            usual.Update(t, Counts, Covariates.None.With("dose", 0.1 * t).With("diet", t % 2 == 1 ? "rich" : "plain"));
        }

        TrackerSnapshot snapshot = quick.Snapshot();
        quick.UpdateWith(time + 1, Counts, [99, 1]);
        quick.UpdateWith(time + 2, Counts, [99, 1]);
        Assert.Equal(usual.Current(), estimates);
        Assert.Equal(estimates, snapshot.Resume().Current());
        Refused.Saying("'plain', 'rich'", () => quick.UpdateWith(time + 3, Counts, [1, 2]));
        Refused.Saying("reads 2", () => quick.UpdateWith(time + 3, Counts, [1]));
    }

    [Fact]
    public void A_warm_up_changes_nothing()
    {
        Tracker cold = NewTracker();
        Tracker warm = NewTracker();
        warm.WarmUp();
        Assert.Equal(cold.UpdateWith(4, Counts, [1, 1]), warm.UpdateWith(4, Counts, [1, 1]));
        Assert.Equal<CategoryEstimate>(cold.Current(), warm.Current());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_density_takes_other_parameters(bool shared)
    {
        Model ModelAt(double slopeVariance, double damping, double scale)
        {
            Component trend = Component.Trend(damping, 0, slopeVariance);
            Component[] parts = shared ? [trend.Shared(), Component.Level(0.1, "own")] : [trend];
            return Model.Of(parts).WithInitialVariance(3).WithCovariancePrior(CovariancePrior.Exchangeable(scale));
        }

        // Shared, the trend is still, and only its damping changes its columns.
        double variance = shared ? 0 : 0.2;
        CountTable counts = Data.Small(series: 8, steps: 6);
        JointDensity density = ModelAt(variance / 2, 0.9, 1).Density(counts);
        JointDensity other = ModelAt(variance, 0.6, 2).Density(counts);
        double[] eta = [.. Enumerable.Range(0, density.Rows * density.Columns).Select(i => Math.Sin(i))];
        double[] expected = new double[eta.Length];
        double[] gradient = new double[eta.Length];
        double own = density.Evaluate(eta, gradient);

        Assert.Equal(other.Evaluate(eta, expected), density.EvaluateAt(other.Parameters.AsSpan(), eta, gradient));
        Assert.Equal(expected, gradient);
        Assert.Equal(own, density.Evaluate(eta, gradient));
        Expect.NoAllocation(() =>
        {
            density.EvaluateAt(other.Parameters.AsSpan(), eta, gradient);
            density.Evaluate(eta, gradient);
        });

        double[] undamped = [.. other.Parameters.SetItem(density.ParameterNames.IndexOf("slope.damping"), 1.5)];
        Refused.Saying("'slope.damping' is 1.5", () => density.EvaluateAt(undamped, eta, gradient));
    }

    private static Tracker NewTracker() => WithCovariates.Track(["a", "b", "c"]);
}
