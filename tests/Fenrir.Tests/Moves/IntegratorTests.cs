using Fenrir.Kernels;

namespace Fenrir.Tests;

public class IntegratorTests
{
    [Theory]
    [InlineData(3, 2)]
    [InlineData(5, 4)]
    public void Halving_the_step_cuts_the_error_as_its_order_says(int stages, int order)
    {
        Integrator integrator = stages == 3 ? Integrator.ThreeStage : Integrator.FiveStage;
        double exact = EndOfTrajectory(Integrator.FiveStage, steps: 1000);
        double Error(int steps) => EndOfTrajectory(integrator, steps) - exact;

        Assert.Equal(order, Math.Log2(Error(16) / Error(32)), tolerance: 0.1);
    }

    private static double EndOfTrajectory(Integrator integrator, int steps)
    {
        const double Length = 2;
        var hamiltonian = new Hamiltonian(1) { Integrator = integrator };
        var random = new RandomSource(1);
        double[] position = [0.5];
        Assert.True(
            hamiltonian.Move(new LogExponential(reverses: true), ref random, position, Length / steps, steps).Moved
        );
        return position[0];
    }
}
