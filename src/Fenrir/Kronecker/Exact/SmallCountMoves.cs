namespace Fenrir;

/// <summary>
/// Builds and tunes the moves for tables whose counts leave some axes of Σ mostly free. There η pins Σ and the
/// parameters far more tightly than the counts do, so a collapsed trajectory would crawl.
/// </summary>
internal sealed class SmallCountMoves : ILogitMoves
{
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

    public SmallCountMoves(ChainState chain, FreeAxes axes, double targetAcceptance)
    {
        var state = new AxisState(chain, axes.GaussianApproximation);
        var category = new CategoryMove(state, new CategorySystem(state, axes.GaussianApproximation));
        category.Trajectory.MeanLength = CategoryLength;
        var axisTrajectory = new TrajectoryMove(new AxisSystem(state), state.Paths) { MeanLength = AxisLength };
        Trajectories = [category.Trajectory, axisTrajectory];

        NonCentredDirection[] directions = [.. NonCentredDirection.For(chain.Problem)];
        transportTuner = new DirectionTuner(directions);
        var transport = new NonCentredMove(state, new NonCentredPath(state)) { Directions = directions };
        var givenCovariance = new GivenCovariance(state, [category, axisTrajectory, transport]);

        var shear = new ShearMove(chain, axes.Shear);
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
}
