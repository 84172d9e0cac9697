namespace Fenrir;

/// <summary>Tunes the step size and the integrator of one <see cref="TrajectoryMove"/> in warm-up.</summary>
internal sealed class TrajectoryTuner(
    TrajectoryMove move,
    double targetAcceptance,
    int mostSteps = TrajectoryTuner.UsualMostSteps
)
{
    /// <summary>About 500 gradients at three stages, which bounds the cost of an iteration.</summary>
    private const int UsualMostSteps = 170;

    private const double FirstStepSize = 0.2;

    /// <summary>The integrator is accurate on a unit normal up to about here.</summary>
    private const double LargestStepSize = 2;

    // The first few trajectories have a tighter bound, since their step size is not yet tuned.
    private const int EarlyTrajectories = 25;
    private const int MostEarlySteps = 20;

    private const double CutAfterDivergence = 0.75;

    /// <summary>
    /// Above this step of three stages, five cost as many gradients or more on every table that was tried.
    /// </summary>
    private const double LargestStepForFiveStages = 0.35;

    /// <summary>Its steps are those of three gradients, so that the two integrators' compare.</summary>
    private readonly StepSizeTuner stepSizes = new(FirstStepSize, targetAcceptance, LargestStepSize);
    private int trajectories;

    /// <summary>The step of three stages, while five are on trial.</summary>
    private double stepToBeat;

    /// <summary>Whether a small step leads to a trial of the fourth-order integrator.</summary>
    public bool TriesFiveStages { get; init; }

    /// <summary>
    /// Whether a divergence late in warm-up lowers the step for good. Where few cells are counted, a step can be
    /// accepted as a rule and yet fail where a rare category rises.
    /// </summary>
    public bool ShunsDivergences { get; init; }

    public void Prepare(WarmupStage stage)
    {
        if (stage.StartsWindow)
        {
            ChooseIntegrator(stage);
            stepSizes.Restart();
        }

        double step = stage.IsWarmup ? stepSizes.Current : stepSizes.Settled;
        move.StepSize = step * ((double)move.Integrator.Gradients / Integrator.ThreeStage.Gradients);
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

    /// <summary>Five stages get the last window but one, and stay if they went further for each gradient.</summary>
    private void ChooseIntegrator(WarmupStage stage)
    {
        if (move.Integrator == Integrator.FiveStage)
        {
            bool won = stepSizes.Settled > stepToBeat;
            move.Integrator = won ? Integrator.FiveStage : Integrator.ThreeStage;
        }
        else if (
            TriesFiveStages
            && stage.IsSettling
            && !stage.IsLastWindow
            && stepSizes.Settled < LargestStepForFiveStages
        )
        {
            stepToBeat = stepSizes.Settled;
            move.Integrator = Integrator.FiveStage;
        }
    }
}
