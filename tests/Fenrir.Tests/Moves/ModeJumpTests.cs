using Fenrir.Kernels;
using MathNet.Numerics.Distributions;

namespace Fenrir.Tests;

/// <summary>The jump between modes, on a density whose two modes differ in mass, width and tilt.</summary>
public class ModeJumpTests
{
    private const double LeftMass = 0.3;

    [Fact]
    public void The_search_finds_both_modes_and_none_where_there_is_one()
    {
        LocalMode[] modes = Search(new TwoModes(LeftMass));

        Assert.Equal(2, modes.Length);
        Expect.Close([0.5, -2], modes[0].Centre, 0.01);
        Expect.Close([-8, 1], modes[1].Centre, 0.01);
        Assert.Empty(Search(new TwoModes(0)));
    }

    [Theory]
    [InlineData(-5, 0.6, 0.015, 50)]
    [InlineData(0, 2, 0.1, 30)]
    public void A_higher_mode_is_found_though_it_is_narrow_or_near(double here, double there, double sd, double gain)
    {
        LocalMode[] modes = new RidgeSearch(new TwoSpikes(here, there, sd, gain), 1).Find([here], [(0, -1)]);
        Expect.Close([there, here], modes.Select(mode => mode.Centre[0]), sd / 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_keeps_the_density_unless_its_proposal_is_left_out_of_the_test(bool faulty)
    {
        const int Draws = 20_000;
        var density = new TwoModes(LeftMass);
        var jump = new ModeJump(2) { Modes = Search(density) };
        ILogDensity target = faulty ? new Uncorrected(density, jump) : density;
        var exact = new Random(1);
        var random = new RandomSource(2);
        var after = new List<double[]>();
        int crossings = 0;
        for (int draw = 0; draw < Draws; draw++)
        {
            double[] point = density.Draw(exact);
            bool wasLeft = IsLeft(point);
            jump.Update(target, ref random, point, target.At(point));
            crossings += IsLeft(point) == wasLeft ? 0 : 1;
            after.Add(point);
        }

        // Under the density, these have means of 0 and the sd by which they are divided.
        double[] shifts =
        [
            after.Average(point => (IsLeft(point) ? 1 : 0) - LeftMass) / Math.Sqrt(LeftMass * (1 - LeftMass)),
            after.Average(point => TwoModes.Standardised(point, IsLeft(point)).Sum(z => z * z) - 2) / 2,
            after.Average(point => TwoModes.Standardised(point, IsLeft(point)).Aggregate((a, b) => a * b)),
        ];
        Assert.InRange(crossings, Draws / 20, Draws);
        Assert.Equal(faulty, shifts.Max(Math.Abs) * Math.Sqrt(Draws) > Invariance.Limit);
    }

    [Fact]
    public void It_allocates_nothing()
    {
        var density = new Flat();
        var jump = new ModeJump(2) { Modes = Search(new TwoModes(LeftMass)) };
        double[] point = [0, 0];
        var random = new RandomSource(1);

        Expect.NoAllocation(() => jump.Update(density, ref random, point, 0));
    }

    private static bool IsLeft(double[] point) => point[0] < -2;

    private static LocalMode[] Search(ILogDensity density) => new RidgeSearch(density, 2).Find([0.4, -1.8], [(0, -1)]);

    private sealed class TwoModes(double leftMass) : ILogDensity
    {
        public static double[] Standardised(ReadOnlySpan<double> point, bool left) =>
            left
                ? [point[0] + 8, (point[1] - 1 + (0.1 * (point[0] + 8))) / 0.3]
                : [(point[0] - 0.5) / 0.2, (point[1] + 2 + (0.8 * (point[0] - 0.5))) / 0.3];

        public double[] Draw(Random random)
        {
            double along = Normal.Sample(random, 0, 1);
            double across = Normal.Sample(random, 0, 0.3);
            return random.NextDouble() < leftMass
                ? [along - 8, 1 - (0.1 * along) + across]
                : [0.5 + (0.2 * along), -2 - (0.16 * along) + across];
        }

        public double At(ReadOnlySpan<double> point)
        {
            double left = Math.Log(leftMass) - (Standardised(point, left: true).Sum(z => z * z) / 2);
            double right = Math.Log((1 - leftMass) / 0.2) - (Standardised(point, left: false).Sum(z => z * z) / 2);
            return Math.Max(left, right) + Math.Log(1 + Math.Exp(-Math.Abs(left - right)));
        }
    }

    /// <summary>Cancels the Hastings term, as if the proposal were symmetric.</summary>
    private sealed class Uncorrected(ILogDensity density, ModeJump jump) : ILogDensity
    {
        public double At(ReadOnlySpan<double> point) => density.At(point) + jump.LogProposal(point);
    }

    private sealed class TwoSpikes(double here, double there, double sd, double gain) : ILogDensity
    {
        public double At(ReadOnlySpan<double> point) =>
            Math.Max(
                -Math.Pow((point[0] - here) / sd, 2) / 2,
                gain - (Math.Pow((point[0] - there) / (1.5 * sd), 2) / 2)
            );
    }

    private sealed class Flat : ILogDensity
    {
        public double At(ReadOnlySpan<double> point) => 0;
    }
}
