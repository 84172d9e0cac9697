using Fenrir.Kernels;
using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>The sampler behind simulated and forecast counts.</summary>
public class CountSamplerTests
{
    [Theory]
    [InlineData(5, 0.3)]
    [InlineData(1000, 0.004)]
    [InlineData(60, 0.2)]
    [InlineData(5000, 0.9)]
    [InlineData(40_000_000_000, 0.3)]
    public void Simulated_counts_are_binomial(long trials, double chance)
    {
        var random = new RandomSource(1);
        Expect.Distributed(Enumerable.Range(0, 50_000).Select(_ => NextLevel()), level => level);

        // A random place within the count's jump of the distribution function is uniform.
        double NextLevel()
        {
            double count = CountSampler.Binomial(ref random, trials, chance);
            return double.Lerp(Cdf(count - 1), Cdf(count), random.NextUniform());
        }

        double Cdf(double count)
        {
            double mean = trials * chance;
            double sd = Math.Sqrt(mean * (1 - chance));
            return trials > int.MaxValue ? Normal.CDF(mean, sd, count) : Binomial.CDF(chance, (int)trials, count);
        }
    }
}
