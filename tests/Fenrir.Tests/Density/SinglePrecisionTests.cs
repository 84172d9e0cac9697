using Fenrir.Kernels;

namespace Fenrir.Tests;

/// <summary>Trajectories in single precision against those in double, and the choice between the two.</summary>
public class SinglePrecisionTests
{
    private const double ForceTolerance = 1e-3;
    private const double AcceptanceTolerance = 1e-3;
    private const double PathTolerance = 1e-4;
    private const double StepSize = 0.1;

    private static readonly Model Rich = Model.Of(Component.Trend(), Component.Season(7.5));

    public static TheoryData<int, int> TallAndWide => new() { { 40, 61 }, { 150, 19 } };

    public static TheoryData<int, int, string> Shapes =>
        new()
        {
            { 18, 61, "level" },
            { 97, 131, "level" },
            { 23, 37, "rich" },
            { 23, 37, "mean" },
            { 150, 19, "level" },
            { 150, 67, "identity" },
            { 70, 21, "rich" },
            { 70, 21, "mean" },
        };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void The_force_is_the_gradient_to_single_precision(int categories, int steps, string model)
    {
        var setup = new Setup(ModelOf(model, categories), Noisy(categories, steps));
        double[] gradient = setup.NewVector();
        double[] force = setup.NewVector();
        setup.Density.Evaluate(setup.Position, gradient);
        Assert.True(new SingleForce(setup.Density).TryKickAt(setup.Position, 1, force, setup.NewVector()));
        Expect.Close(gradient, force, ForceTolerance);
        Assert.NotEqual(gradient, force);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void A_fused_stage_equals_a_drift_and_a_kick(int categories, int steps, string model)
    {
        var setup = new Setup(ModelOf(model, categories), Noisy(categories, steps));
        Assert.True(setup.System.UsesSinglePrecision);
        setup.CheckStage(PathTolerance);
    }

    [Theory]
    [MemberData(nameof(TallAndWide))]
    public void Stages_retrace_their_path_when_the_momentum_is_reversed(int categories, int steps)
    {
        var setup = new Setup(Data.Known, Noisy(categories, steps));
        Assert.True(setup.System.UsesSinglePrecision);
        double[] position = [.. setup.Position];
        double[] momentum = setup.NewMomentum();
        double[] scratch = setup.NewVector();
        for (int leg = 0; leg < 2; leg++)
        {
            for (int step = 0; step < 10; step++)
            {
                Assert.True(
                    setup.System.DriftAndKick(position, momentum, drift: StepSize / 2, kick: StepSize, scratch)
                );
                setup.System.Drift(momentum, StepSize / 2, position);
            }

            bool isAway = position.Zip(setup.Position).Any(x => Math.Abs(x.First - x.Second) > 1e-8);
            Assert.Equal(leg == 0, isAway);
            Elementwise.Scale(-1, momentum, momentum);
        }
    }

    [Theory]
    [MemberData(nameof(TallAndWide))]
    public void A_trajectory_allocates_nothing_and_ends_where_the_double_one_does(int categories, int steps)
    {
        var setup = new Setup(Data.Known, Noisy(categories, steps));
        Assert.True(setup.System.UsesSinglePrecision);
        double[] single = [.. setup.Position];
        double[] plain = [.. setup.Position];
        var hamiltonian = new Hamiltonian(single.Length);
        var random = new RandomSource(2);
        Trajectory fused = hamiltonian.Move(setup.System, ref random, single, StepSize, steps: 5);
        double[] spare = [.. setup.Position];
        Expect.NoAllocation(() => hamiltonian.Move(setup.System, ref random, spare, StepSize, steps: 2));

        setup.System.UseDoublePrecision();
        random = new RandomSource(2);
        Trajectory unfused = hamiltonian.Move(setup.System, ref random, plain, StepSize, steps: 5);
        Assert.True(fused.Moved);
        Expect.Close(unfused.Acceptance, fused.Acceptance, AcceptanceTolerance);
        Expect.Close(plain, single, PathTolerance);
        Assert.NotEqual(plain, single);
    }

    [Theory]
    [InlineData(6, 200)]
    [InlineData(200, 6)]
    public void A_small_table_stays_in_double(int categories, int steps)
    {
        var setup = new Setup(Data.Known, Noisy(categories, steps));
        Assert.False(setup.System.UsesSinglePrecision);
        Assert.Null(setup.System.ForceError);
        setup.CheckStage(tolerance: 0);
    }

    [Theory]
    [MemberData(nameof(TallAndWide))]
    public void Depth_alone_costs_no_digits(int categories, int steps)
    {
        const long Multiple = 10_000_000_000;
        var withZeros = new Setup(Data.Known, Noisy(categories, steps, Multiple));
        Assert.True(withZeros.System.UsesSinglePrecision);

        // With no zeros every cell is pinned, and the error all but vanishes in the metric.
        var setup = new Setup(Data.Known, Noisy(categories, steps, Multiple, least: 1));
        Assert.InRange(setup.System.ForceError!.Value, 0, 1e-6);
    }

    [Theory]
    [MemberData(nameof(TallAndWide))]
    public void A_nearly_singular_covariance_goes_back_to_double(int categories, int steps)
    {
        // Three paths, each shared by a third of the categories, under a prior that lets Σ be as flat as they are.
        CountTable counts = Data.Table(Data.Steps(steps), categories, (t, d) => 1000 * (1 + (t * (1 + (d % 3)) % 7)));
        Model model = Data.Known.WithCovariancePrior(CovariancePrior.Exchangeable(1e-7));
        var setup = new Setup(model, counts, noise: 1e-4);
        Assert.False(setup.System.UsesSinglePrecision);
        Assert.NotNull(setup.System.ForceError);
        setup.CheckStage(tolerance: 0);
    }

    [Theory]
    [MemberData(nameof(TallAndWide))]
    public void An_extreme_position_within_a_trajectory_gets_the_exact_gradient(int categories, int steps)
    {
        var setup = new Setup(Data.Known, Noisy(categories, steps));
        Assert.True(setup.System.UsesSinglePrecision);
        setup.Position[0] = 1000;
        setup.CheckStage(tolerance: 1e-10);

        setup.Position[0] = double.NaN;
        Assert.False(setup.System.DriftAndKick(setup.Position, setup.NewMomentum(), 0.1, 0.1, setup.NewVector()));
    }

    private static Model ModelOf(string name, int categories) =>
        name switch
        {
            "rich" => Rich,
            "identity" => Data.Known.WithCovariancePrior(CovariancePrior.Identity(2)),
            "mean" => Data.Known.WithInitialState(Data.Matrix(1, categories - 1, (_, d) => d % 5), Data.OneByOne(2)),
            _ => Data.Known,
        };

    /// <summary>Counts from the least to about 400, times a multiple.</summary>
    private static CountTable Noisy(int categories, int steps, long multiple = 1, long least = 0)
    {
        var random = new Random(1);
        return Data.Table(Data.Steps(steps), categories, (_, _) => multiple * (least + LogUniformCount()));

        long LogUniformCount() => (long)Math.Exp((7 * random.NextDouble()) - 1);
    }

    /// <summary>A system whose metric and precision were chosen at a position near ln(Y + ½).</summary>
    private sealed class Setup
    {
        public Setup(Model model, CountTable counts, double noise = 0)
        {
            Problem problem = Problem.Of(model, counts);
            Density = new CollapsedDensity(problem, problem.Space.Parameters.Central());
            Matrix logits = problem.Striped.StartingLogits();
            Matrix normals = problem.Striped.NewLogits();
            var random = new RandomSource(3);
            Variates.Normal(ref random, normals.Flat);
            Elementwise.AddScaled(logits.Flat, noise, normals.Flat);
            Position = logits.Flat.ToArray();
            var window = new WarmupWindow(problem);
            window.Observe(Density, logits);
            System = new LogitSystem(Density);
            System.Rebuild(window, scatterRoot: null);
        }

        public CollapsedDensity Density { get; }

        public LogitSystem System { get; }

        public double[] Position { get; }

        public double[] NewVector() => new double[Position.Length];

        public double[] NewMomentum()
        {
            var random = new RandomSource(1);
            double[] momentum = NewVector();
            System.DrawMomentum(ref random, momentum);
            return momentum;
        }

        /// <summary>Compares one fused stage with a drift and a kick in double.</summary>
        public void CheckStage(double tolerance)
        {
            const double DriftTime = 0.2;
            const double KickTime = 0.1;
            double[] expectedPosition = [.. Position];
            double[] expectedMomentum = NewMomentum();
            double[] gradient = NewVector();
            System.Drift(expectedMomentum, DriftTime, expectedPosition);
            System.Evaluate(expectedPosition, gradient);
            Elementwise.AddScaled(expectedMomentum, KickTime, gradient);

            double[] position = [.. Position];
            double[] momentum = NewMomentum();
            Assert.True(System.DriftAndKick(position, momentum, DriftTime, KickTime, NewVector()));
            Expect.Close(expectedPosition, position, Math.Min(tolerance, 1e-12));
            Expect.Close(expectedMomentum, momentum, tolerance);
        }
    }
}
