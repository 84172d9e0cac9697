using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>On a plain random walk the variance and Σ trade off, and only their product is known.</summary>
public class TradeOffTests
{
    private static readonly Posterior OfWalk = Model.Default.Sample(Data.Case("walk", "t"));

    [Fact]
    public void A_tracker_is_as_sure_as_the_forecast()
    {
        Estimate forecast = OfWalk.Forecast(1).Proportions().Summarize().Last("a");
        CategoryEstimate tracked = OfWalk.Track().Predict(31)[0];

        Expect.Close([0.19, 0.30], [forecast.Lower, forecast.Upper], 0.01);
        Expect.Close([forecast.Lower, forecast.Upper], [tracked.Lower, tracked.Upper], 0.01);
    }

    [Fact]
    public void A_fitted_model_keeps_the_mean_of_the_product()
    {
        Draws draws = OfWalk.Parameters();
        double product = draws.Last("level.variance").Zip(draws.Last("covariance.scale"), (w, s) => w * s).Average();
        JointDensity density = OfWalk.FittedModel().Density(OfWalk.Counts);

        Expect.Close(product, density.Parameters[0] * density.Parameters[1], 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_tenth_of_new_samples_have_p_under_a_tenth(int series)
    {
        const int Tables = 40;
        double[] shares = [.. Enumerable.Range(0, Tables).AsParallel().Select(ShareUnderATenth)];

        // One table's share varies with how large its fitted steps happened to be.
        Assert.InRange(shares.Average(), 0.07, 0.14);

        double ShareUnderATenth(int seed)
        {
            var random = new Random(seed);
            CountTable counts = CountTable.FromRows(
                Data.Names(3),
                Enumerable.Range(0, series).SelectMany(own => Walk(random, $"s{own}"))
            );
            var options = new SampleOptions
            {
                Draws = 400,
                Warmup = 150,
                Chains = 1,
                Threads = 1,
                Seed = seed,
            };
            Tracker tracker = Model.Default.Sample(counts.UpTo(30 / series), options).Track("s0");
            return counts.Rows.Take(100).Skip(30 / series).ShareWhere(row => tracker.Observe(row).Score.PValue < 0.1);
        }
    }

    private static IEnumerable<CountRow> Walk(Random random, string series)
    {
        double[] logits = new double[3];
        foreach (int time in Enumerable.Range(1, 100))
        {
            logits = Array.ConvertAll(logits, logit => Normal.Sample(random, logit, 0.1));
            yield return CountRow.Of(
                time,
                Multinomial.Sample(random, Array.ConvertAll(logits, Math.Exp), 5000),
                series
            );
        }
    }
}
