namespace Fenrir;

/// <summary>
/// Builds and tunes the moves for tables whose counts leave some axes of Σ mostly free. There η pins Σ and the
/// parameters far more tightly than the counts do, so a collapsed trajectory would crawl.
/// </summary>
internal sealed class ShallowMoves
{
    /// <summary>
    /// An axis is free if the counts give under this share of the information on its variance that η would.
    /// </summary>
    private const double FreeShare = 0.2;

    /// <summary>Under this, a collapsed chain needs hundreds of iterations for one effective draw of s.</summary>
    private const double UnseenShare = 0.05;

    // A funnel is what slows such a chain, so many short rounds gain more than a few long trajectories.
    private const double CategoryLength = 4;
    private const double AxisLength = 2;
    private const int MostTrajectorySteps = 20;

    /// <summary>A quarter turn, which leaves a well-fitted coordinate independent of its start.</summary>
    private const double ShearLength = 1.5;

    private const int MostShearSteps = 3;
    private const double ShearAcceptance = 0.7;

    private readonly TrajectoryTuner[] trajectoryTuners;
    private readonly DirectionTuner transportTuner;

    public ShallowMoves(ChainState chain, Sites sites, ShearSystem shearSystem, double targetAcceptance)
    {
        var state = new AxisState(chain, sites);
        var category = new CategoryMove(state, new CategorySystem(state, sites));
        category.Trajectory.MeanLength = CategoryLength;
        var axisTrajectory = new TrajectoryMove(new AxisSystem(state), state.Paths) { MeanLength = AxisLength };
        Trajectories = [category.Trajectory, axisTrajectory];

        TransportDirection[] directions = [.. TransportDirection.For(chain.Problem)];
        transportTuner = new DirectionTuner(directions);
        var transport = new TransportMove(state, new PathTransport(state)) { Directions = directions };
        var givenCovariance = new GivenCovariance(state, [category, axisTrajectory, transport]);

        var shear = new ShearMove(chain, shearSystem);
        shear.Trajectory.MeanLength = ShearLength;
        Moves = chain.Problem.Ratios > 1 ? [givenCovariance, shear] : [givenCovariance];
        trajectoryTuners =
        [
            new(category.Trajectory, targetAcceptance, MostTrajectorySteps) { ShunsDivergences = true },
            new(axisTrajectory, targetAcceptance, MostTrajectorySteps) { ShunsDivergences = true },
            new(shear.Trajectory, ShearAcceptance, MostShearSteps),
        ];
    }

    public IMove[] Moves { get; }

    /// <summary>The trajectories of η: by category, and by axis.</summary>
    public TrajectoryMove[] Trajectories { get; }

    /// <summary>Whether the counts leave enough of Σ free for these moves to repay their cost.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="curvatures">The sites' h, with a row for each axis.</param>
    /// <param name="isEager">Whether one free axis is enough. Otherwise half of them must be nearly unseen.</param>
    public static bool AreNeeded(Problem problem, Matrix curvatures, bool isEager)
    {
        double[] shares =
        [
            .. Enumerable.Range(0, problem.Ratios).Select(axis => InformationShare(problem, curvatures.Row(axis))),
        ];
        if (isEager)
        {
            return shares.Min() < FreeShare;
        }

        // N samples can show no more than N axes, however deep they are.
        int middle = Math.Min(problem.Ratios, problem.Samples) / 2;
        return shares.OrderDescending().ElementAt(middle) < UnseenShare;
    }

    public void Prepare(WarmupStage stage)
    {
        foreach (TrajectoryTuner tuner in trajectoryTuners)
        {
            tuner.Prepare(stage);
        }

        transportTuner.Prepare(stage);
    }

    public void Observe(WarmupStage stage)
    {
        foreach (TrajectoryTuner tuner in trajectoryTuners)
        {
            tuner.Observe(stage);
        }

        transportTuner.Observe();
    }

    /// <summary>The share of η's information on an axis' variance that the counts give.</summary>
    private static double InformationShare(Problem problem, ReadOnlySpan<double> curvature)
    {
        double information = 0;
        for (int t = 0; t < problem.Samples; t++)
        {
            double h = curvature[problem.Striped.SlotOf[t]];
            double share = h / (h + (1 / problem.Schedule.Gammas[t]));
            information += share * share;
        }

        return information / problem.Samples;
    }
}
