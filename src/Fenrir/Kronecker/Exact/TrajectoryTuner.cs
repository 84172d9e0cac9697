namespace Fenrir;

/// <summary>Tunes the step size of one <see cref="TrajectoryMove"/> in warm-up.</summary>
internal sealed class TrajectoryTuner(
    TrajectoryMove move,
    double targetAcceptance,
    int mostSteps = TrajectoryTuner.UsualMostSteps
)
{
    /// <summary>About 500 gradients, which bounds the cost of an iteration.</summary>
    private const int UsualMostSteps = 170;

    private const double FirstStepSize = 0.2;

    /// <summary>The integrator is accurate on a unit normal up to about here.</summary>
    private const double LargestStepSize = 2;

    // The first few trajectories have a tighter bound, since their step size is not yet tuned.
    private const int EarlyTrajectories = 25;
    private const int MostEarlySteps = 20;

    private const double CutAfterDivergence = 0.75;

    private readonly StepSizeTuner stepSizes = new(FirstStepSize, targetAcceptance, LargestStepSize);
    private int trajectories;

    /// <summary>
    /// Whether a divergence late in warm-up lowers the step for good. Where few cells are counted, a step can be
    /// accepted as a rule and yet fail where a rare category rises.
    /// </summary>
    public bool ShunsDivergences { get; init; }

    public void Prepare(WarmupStage stage)
    {
        if (stage.StartsWindow)
        {
            stepSizes.Restart();
        }

        move.StepSize = stage.IsWarmup ? stepSizes.Current : stepSizes.Settled;
        move.MostSteps =
            stage.IsWarmup && trajectories < EarlyTrajectories ? Math.Min(mostSteps, MostEarlySteps) : mostSteps;
    }

    public void Observe(WarmupStage stage)
    {
        trajectories++;
        if (ShunsDivergences && stage.IsSettling && move.Last.Diverged)
        {
            stepSizes.Cap(CutAfterDivergence * stepSizes.Current);
        }

        stepSizes.Update(move.Last.Acceptance);
    }
}
