using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// On the log of a Gamma(10) variate, whose skew makes the proposal miss, and whose mean is digamma(10).
/// </summary>
public class OverrelaxationTests
{
    private const double Shape = 10;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_keeps_a_skewed_density_only_with_its_acceptance_ratio(bool usesRatio)
    {
        const int Iterations = 100_000;
        var line = new LogGamma { Origin = Math.Log(Shape) };
        var random = new RandomSource(1);
        double[] draws = new double[Iterations];
        for (int i = 0; i < Iterations; i++)
        {
            double logRatio = Overrelaxation.Propose(line, ref random, spacing: 0.1);
            double proposed = line.Last;

            // The fault is to take the proposal for symmetric.
            double ofDensities = line.At([proposed - line.Origin]) - line.At([0]);
            line.Origin = Metropolis.Accepts(ref random, usesRatio ? logRatio : ofDensities) ? proposed : line.Origin;
            draws[i] = line.Origin;
        }

        var shape = new DrawShape(Iterations, Chains: 1, Independent: false, Threads: 1);
        Statistics found = CellSummarizer.Summarize(shape, draws);
        double shift = Math.Abs(found.Mean - MathNet.Numerics.SpecialFunctions.DiGamma(Shape)) / found.MonteCarloError;
        Assert.True(usesRatio ? shift <= Invariance.Limit : shift > Invariance.Limit, $"The shift is {shift:F1}.");
    }

    private sealed class LogGamma : ILogDensity
    {
        public double Origin { get; set; }

        public double Last { get; private set; }

        public double At(ReadOnlySpan<double> point)
        {
            Last = Origin + point[0];
            return (Shape * Last) - Math.Exp(Last);
        }
    }
}
