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
        Statistics found = new CellSummarizer(shape).Summarize(draws);
        double shift = Math.Abs(found.Mean - TrueMean) / found.MonteCarloError;
        Assert.True(reverses ? shift <= Invariance.Limit : shift > Invariance.Limit, $"The shift is {shift:F1}.");
    }

    private sealed class LogExponential(bool reverses) : IPersistentSystem
    {
        public double Evaluate(Span<double> position, Span<double> gradient)
        {
            gradient[0] = 1 - Math.Exp(position[0]);
            return position[0] - Math.Exp(position[0]);
        }

        public void DrawMomentum(ref RandomSource random, Span<double> momentum) =>
            Variates.Normal(ref random, momentum);

        public void RefreshMomentum(ref RandomSource random, Span<double> momentum, double keep, Span<double> scratch)
        {
            DrawMomentum(ref random, scratch);
            double kept = (reverses ? keep : Math.Abs(keep)) * momentum[0];
            double fresh = Math.Sqrt(1 - (keep * keep)) * scratch[0];
            momentum[0] = kept + fresh;
        }

        public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
            position[0] += time * momentum[0];

        public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) => 0.5 * momentum[0] * momentum[0];
    }
}
