using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>
/// A nearly symmetric posterior hides a momentum that is not reversed after a rejection, so that is tested on the log
/// of an exponential variate, whose mean is minus Euler's constant.
/// </summary>
public class PersistenceTests
{
    private const double TrueMean = -0.5772;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_kept_momentum_is_exact_only_if_a_rejection_reverses_it(bool reverses)
    {
        const int Iterations = 200_000;
        var system = new LogExponential(reverses);
        var hamiltonian = new Hamiltonian(1);
        hamiltonian.Restart(0.9);
        var random = new RandomSource(1);
        double[] position = [0];
        double[] draws = new double[Iterations];
        for (int i = 0; i < Iterations; i++)
        {
            double stepSize = 2 + (2 * random.NextUniform());
            hamiltonian.Move(system, ref random, position, stepSize, steps: 1);
            draws[i] = position[0];
        }

        var shape = new DrawShape(Iterations, Chains: 1, Independent: false, Threads: 1);
        Statistics found = CellSummarizer.Summarize(shape, draws);
        double shift = Math.Abs(found.Mean - TrueMean) / found.MonteCarloError;
        Assert.True(reverses ? shift <= Invariance.Limit : shift > Invariance.Limit, $"The shift is {shift:F1}.");
    }
}
