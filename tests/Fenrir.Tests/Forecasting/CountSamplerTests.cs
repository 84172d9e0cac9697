using Fenrir.Kernels;
using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>The sampler behind simulated and forecast counts.</summary>
public class CountSamplerTests
{
    [Fact]
    public void The_quick_log_gamma_is_right_to_ten_decimals()
    {
        foreach (double x in new[] { 1e-15, 0.3, 1, 2, 7.5, 11.99, 12, 100.25, 1e9 })
        {
            Expect.Close(MathNet.Numerics.SpecialFunctions.GammaLn(x), LogGamma.Of(x), 1e-10);
        }

        foreach (int n in new[] { 0, 1, 5, 2047, 2048, 1_000_000 })
        {
            Expect.Close(MathNet.Numerics.SpecialFunctions.FactorialLn(n), LogGamma.Factorial(n), 1e-12);
        }
    }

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
