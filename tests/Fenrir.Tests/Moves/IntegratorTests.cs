using Fenrir.Kernels;

namespace Fenrir.Tests;

public class IntegratorTests
{
    [Fact]
    public void Halving_the_step_quarters_the_error()
    {
        double exact = EndOfTrajectory(steps: 10_000);
        double Error(int steps) => EndOfTrajectory(steps) - exact;

        Assert.Equal(2, Math.Log2(Error(16) / Error(32)), tolerance: 0.1);
    }

    private static double EndOfTrajectory(int steps)
    {
        const double Length = 2;
        var hamiltonian = new Hamiltonian(1);
        var random = new RandomSource(1);
        double[] position = [0.5];
        Assert.True(
            hamiltonian.Move(new LogExponential(reverses: true), ref random, position, Length / steps, steps).Moved
        );
        return position[0];
    }
}
