using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>On a plain random walk the variance and Σ trade off, and only their product is known.</summary>
public class TradeOffTests
{
    private static readonly Dictionary<Family, Posterior> OfWalk = Enum.GetValues<Family>()
        .ToDictionary(family => family, family => Model.Default.In(family).Sample(Data.Case("walk", "t")));

    [Theory]
    [InlineData(Family.Default)]
    [InlineData(Family.Papers)]
    public void A_tracker_is_as_sure_as_the_forecast(Family family)
    {
        Estimate forecast = OfWalk[family].Forecast(1).Proportions().Summarize().Last("a");
        CategoryEstimate tracked = OfWalk[family].Track().Observe(CountRow.Of(31, [0, 0, 0])).Filtered[0];

        Expect.Close([0.19, 0.30], [forecast.Lower, forecast.Upper], 0.01);
        Expect.Close([forecast.Lower, forecast.Upper], [tracked.Lower, tracked.Upper], 0.01);
    }

    [Fact]
    public void Ordinary_steps_of_the_walk_are_ordinary_and_a_jump_is_not()
    {
        Tracker tracker = OfWalk[Family.Default].Track();
        int underATenth = Data.Case("walk-new", "t").Rows.Count(row => tracker.Observe(row).Score.PValue < 0.1);

        // Of 100, within two standard errors of a tenth.
        Assert.InRange(underATenth, 4, 16);
        Assert.InRange(OfWalk[Family.Default].Track().Update(31, [1682, 1674, 1644]).PValue, 0.003, 0.03);
    }

    [Fact]
    public void A_fitted_model_keeps_the_mean_of_the_product()
    {
        Posterior fit = OfWalk[Family.Papers];
        Draws draws = fit.Parameters();
        double product = draws.Last("level.variance").Zip(draws.Last("covariance.scale"), (w, s) => w * s).Average();
        JointDensity density = fit.FittedModel().Density(fit.Counts);

        Expect.Close(product, density.Parameters[0] * density.Parameters[1], 1e-12);
    }

    [Theory]
    [InlineData(1, Family.Default)]
    [InlineData(3, Family.Default)]
    [InlineData(1, Family.Papers)]
    [InlineData(3, Family.Papers)]
    public void A_tenth_of_new_samples_have_p_under_a_tenth(int series, Family family)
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
                Draws = family == Family.Papers ? 400 : 200,
                Warmup = 150,
                Chains = 1,
                Threads = 1,
                Seed = seed,
            };
            Tracker tracker = Model.Default.In(family).Sample(counts.UpTo(30 / series), options).Track("s0");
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
