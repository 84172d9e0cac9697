using Fenrir.Kernels;
using Xunit.Abstractions;

namespace Fenrir.Tests;

/// <summary>
/// Each Markov move alone keeps the posterior, and the same test fails once a fault is planted in it.
/// </summary>
public class MoveTests(ITestOutputHelper output)
{
    public static TheoryData<string, bool> Shallow =>
        new()
        {
            { "trend", false },
            { "absences", false },
            { "tall", false },
            { "trend", true },
            { "absences", true },
            { "tall", true },
        };

    [Theory]
    [MemberData(nameof(Shallow))]
    [InlineData("wide", false)]
    [InlineData("wide", true)]
    public void The_collapsed_trajectory(string design, bool faulty)
    {
        Check(design, faulty, repeats: 10, Build);

        IMove Build(JointDraw draw, ChainState state)
        {
            var system = new LogitSystem(state.Density);
            system.Rebuild(draw.Window, null);
            return Tuned(new TrajectoryMove(TooHotIf(faulty, system), state.Logits));
        }
    }

    [Theory]
    [InlineData("rare", true, false)]
    [InlineData("rare", true, true)]
    [InlineData("tall", false, false)]
    [InlineData("tall", false, true)]
    public void Soft_directions(string design, bool ofCategories, bool faulty)
    {
        Check(design, faulty, repeats: 10, Build);

        IMove Build(JointDraw draw, ChainState state)
        {
            var system = new LogitSystem(state.Density);
            system.Rebuild(draw.Window, draw.ScatterRoot);
            if (ofCategories)
            {
                system.Soft.OfSamples = null;
            }
            else
            {
                system.Soft.OfCategories = [];
            }

            bool hasNone = system.Soft is { OfCategories: [], OfSamples: null };

            // The fault is to draw each direction's momentum without taking off v'p.
            var random = new RandomSource(1);
            var spoiled = new Faults.SpoiledMomentum(system, momentum =>
                system.Soft.Draw(ref random, new double[momentum.Length])
            );
            return hasNone ? null : Tuned(new TrajectoryMove(faulty ? spoiled : system, state.Logits));
        }
    }

    [Theory]
    [InlineData("tall", false)]
    [InlineData("tall", true)]
    [InlineData("rare", false)]
    [InlineData("wide", false)]
    [InlineData("wide", true)]
    public void A_momentum_that_persists(string design, bool faulty)
    {
        Check(design, faulty, repeats: 20, Build);

        IMove Build(JointDraw draw, ChainState state)
        {
            var system = new LogitSystem(state.Density);
            system.Rebuild(draw.Window, draw.ScatterRoot);
            IHamiltonianSystem used = faulty ? new Faults.WrongBlend(system) : system;
            TrajectoryMove move = Tuned(new TrajectoryMove(used, state.Logits));
            move.Restart(persistence: 0.7);
            return move;
        }
    }

    [Theory]
    [MemberData(nameof(Shallow))]
    [InlineData("wide", false)]
    public void The_trajectory_by_category(string design, bool faulty)
    {
        Check(design, faulty, repeats: 10, Build);

        IMove Build(JointDraw draw, ChainState chain)
        {
            GaussianApproximation sites = draw.NewSites();
            var state = new AxisState(chain, sites);
            var system = new CategorySystem(state, sites);
            var move = new CategoryMove(state, system, TooHotIf(faulty, system));
            Tuned(move.Trajectory);
            return new GivenCovariance(state, [move]);
        }
    }

    [Theory]
    [MemberData(nameof(Shallow))]
    [InlineData("wide", false)]
    public void The_trajectory_by_axis(string design, bool faulty)
    {
        Check(design, faulty, repeats: 10, Build);

        IMove Build(JointDraw draw, ChainState chain)
        {
            var state = new AxisState(chain, draw.NewSites());
            var system = new AxisSystem(state);
            var move = new TrajectoryMove(TooHotIf(faulty, system), state.Paths);
            return new GivenCovariance(state, [Tuned(move)]);
        }
    }

    [Theory]
    [MemberData(nameof(Shallow))]
    [InlineData("wide", false)]
    public void The_transport(string design, bool faulty)
    {
        Check(design, faulty, repeats: 10, Build);

        IMove Build(JointDraw draw, ChainState chain)
        {
            var state = new AxisState(chain, draw.NewSites());
            NonCentredPath paths = faulty ? new Faults.ShortJacobianOfPaths(state) : new NonCentredPath(state);
            return Transport(draw, state, new NonCentredMove(state, paths));
        }
    }

    [Theory]
    [InlineData("trend")]
    [InlineData("absences")]
    [InlineData("tall")]
    public void The_transport_needs_the_jacobian_of_the_eigenvalues(string design)
    {
        Check(design, faulty: true, repeats: 10, Build);

        static IMove Build(JointDraw draw, ChainState chain)
        {
            var state = new AxisState(chain, draw.NewSites());
            return Transport(draw, state, new Faults.NoJacobianOfEigenvalues(state, new NonCentredPath(state)));
        }
    }

    [Theory]
    [MemberData(nameof(Shallow))]
    [InlineData("wide", false)]
    public void The_shear(string design, bool faulty)
    {
        Check(design, faulty, repeats: 20, Build);

        IMove Build(JointDraw draw, ChainState chain)
        {
            GaussianApproximation sites = draw.NewSites();
            var system = new ShearSystem(chain);
            system.Rebuild(draw.Window.Parameters, system.Align(draw.ScatterRoot, sites));
            var hot = new Faults.SpoiledMomentum(system, momentum => Elementwise.Scale(2, momentum, momentum));
            var move = new ShearMove(chain, system, faulty ? hot : system);
            Tuned(move.Trajectory);
            return move;
        }
    }

    [Theory]
    [InlineData("trend", "None", false)]
    [InlineData("trend", "None", true)]
    [InlineData("trend", "Student", false)]
    [InlineData("trend", "Student", true)]
    [InlineData("absences", "None", false)]
    [InlineData("tall", "None", false)]
    [InlineData("wide", "None", false)]
    [InlineData("wide", "None", true)]
    [InlineData("tall", "Reflection", false)]
    [InlineData("wide", "Reflection", false)]
    [InlineData("wide", "Reflection", true)]
    public void The_parameter_step(string design, string proposes, bool faulty)
    {
        // An even number of reflections would end where it began.
        Check(design, faulty, repeats: 11, Build);

        IMove Build(JointDraw draw, ChainState state)
        {
            ParameterLayout layout = draw.Problem.Space.Parameters;
            double[] truth = state.Density.Parameters.ToArray();
            var random = new RandomSource(1);
            ParameterPosterior posterior = faulty
                ? new Faults.NoJacobianOfLogs(state, layout.Learned)
                : new ParameterPosterior(state, layout.Learned);
            var move = new ParameterMove(posterior, ref random)
            {
                Proposes = Enum.Parse<ParameterProposal>(proposes),
                SweepEvery = int.MaxValue,
            };
            foreach ((int i, int place) in layout.Learned.Index())
            {
                move.Proposal.Centre[i] = layout.Priors[place].ToUnbounded(layout.Priors[place].Centre);
                move.Proposal.Root[i, i] = 0.7;
                move.Reflection.Anchor[i] = move.Proposal.Centre[i];
            }

            if (move.Proposes == ParameterProposal.Reflection)
            {
                // Given η, and nothing of the parameters' own values.
                var anchor = move.Reflection.Anchor;
                new LocalCurvature(anchor.Length).AlignAxes(move.Posterior, anchor, move.Sweep.Axes);
            }

            // A new move scatters the parameters.
            state.Density.SetParameters(truth);
            return move;
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_gibbs_step(bool faulty)
    {
        Check("conjugate", faulty, repeats: 10, Build);

        IMove Build(JointDraw draw, ChainState state)
        {
            // The Jacobian of a log is worth one unit of an inverse gamma's shape.
            Model wrong = Model
                .Of(Component.Level(Prior.InverseGamma(4, 1)).WithInitialVariance(2))
                .WithCovariancePrior(CovariancePrior.Exchangeable(1));
            Problem assumed = faulty ? Problem.Of(wrong, draw.Problem.Counts) : draw.Problem;
            return new Gibbs(state, new GibbsStep(assumed));
        }
    }

    private static IHamiltonianSystem TooHotIf(bool faulty, IHamiltonianSystem system) =>
        faulty ? Faults.SpoiledMomentum.TooHot(system) : system;

    private static TrajectoryMove Tuned(TrajectoryMove move)
    {
        move.StepSize = 0.5;
        move.MeanLength = 1.5;
        move.MostSteps = 10;
        return move;
    }

    private static GivenCovariance Transport(JointDraw draw, AxisState state, NonCentredMove move)
    {
        move.Directions = [.. NonCentredDirection.For(draw.Problem)];
        Array.ForEach(move.Directions, direction => direction.StepSize = 0.4);
        return new GivenCovariance(state, [move]);
    }

    private void Check(string design, bool faulty, int repeats, Func<JointDraw, ChainState, IMove> build)
    {
        double shift = Invariance.Shift(design, repeats, build);
        output.WriteLine($"largest shift: {shift:F1} standard errors");
        Assert.True(faulty ? shift > Invariance.Limit : shift <= Invariance.Limit, $"The largest shift is {shift:F1}.");
    }

    private sealed class Gibbs(ChainState state, GibbsStep step) : IMove
    {
        public void Apply(ref RandomSource random)
        {
            Problem problem = state.Problem;
            double[] logits = new double[problem.Samples * problem.Categories];
            var rows = new MatrixSpan(logits, problem.Samples, problem.Categories);
            problem.Striped.ToRows(state.Logits.Flat, rows, asRatios: false);
            state.Density.SetParameters(step.Draw(ref random, logits, state.Density.Parameters));
        }
    }
}
