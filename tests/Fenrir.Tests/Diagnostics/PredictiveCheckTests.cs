namespace Fenrir.Tests;

/// <summary>Checks that compare the data with simulated tables.</summary>
public class PredictiveCheckTests
{
    /// <summary>Just above 2/201, the p of data that lie beyond all 200 simulated tables.</summary>
    private const double Extreme = 0.011;

    [Fact]
    public void Predictive_checks_pass_the_true_model_and_catch_a_wrong_one()
    {
        CountTable counts = Data.Small(5, 150);
        var brief = new SampleOptions { Draws = 200 };
        PredictiveCheck[] ofTruth = [Data.Known.Sample(counts, brief).Check(), Data.Known.CheckPrior(counts)];
        IEnumerable<CheckedStatistic> statistics = ofTruth.SelectMany(check => check.Statistics);
        Assert.All(statistics, row => Assert.InRange(row.PValue, Extreme, 1));

        Model still = Model.Of(Component.Level(0)).WithCovariancePrior(CovariancePrior.Exchangeable(0.5));
        Model narrow = still.WithCovariancePrior(CovariancePrior.Exchangeable(1e-5));
        Assert.InRange(PValue(still.Sample(counts, brief).Check(), "change"), 0, Extreme);
        Assert.InRange(PValue(narrow.CheckPrior(counts), "spread"), 0, Extreme);

        static double PValue(PredictiveCheck check, string name) =>
            check.Statistics.Single(row => row.Name == name).PValue;
    }
}
