namespace Fenrir;

/// <summary>
/// Tunes the moves of an <see cref="ExactChain"/> in warm-up, and then leaves them alone: docs/mathematics.md,
/// "Warm-up".
/// </summary>
internal sealed class ExactAdaptation(
    ChainState state,
    LogitSystem system,
    TrajectoryMove trajectory,
    ScaleMoves? scaleMoves,
    ExactSettings settings
)
{
    private const double FirstStepSize = 0.2;

    /// <summary>The integrator is accurate on a unit normal up to about here.</summary>
    private const double LargestStepSize = 2;

    /// <summary>About 500 gradients, which bounds the cost of an iteration.</summary>
    private const int MostSteps = 170;

    // The first few iterations have a tighter bound, since their step size is not yet tuned.
    private const int EarlyIterations = 25;
    private const int MostEarlySteps = 20;

    /// <summary>
    /// Where a funnel is what slows the chain, several short rounds gain more than one long trajectory.
    /// </summary>
    private const double LongestBesideScaleMoves = 4.5;

    /// <summary>
    /// In cells times gradients: a few milliseconds. It is counted, not timed, so that a seed always gives the same
    /// draws.
    /// </summary>
    private const double WorkForEachDraw = 2e6;

    private const int MostRounds = 10;

    /// <summary>The correlation time that thinning aims for, in draws.</summary>
    private const double WantedCorrelationTime = 2.5;

    /// <summary>The algebra on this many log-ratios costs a cell as much as the filter does for one state.</summary>
    private const double RatiosForState = 30;

    private readonly WarmupWindow window = new(state.Problem);
    private readonly LengthTuner lengths = new(state.Logits.Flat.Length);
    private readonly StepSizeTuner stepSizes = new(FirstStepSize, settings.TargetAcceptance, LargestStepSize);
    private bool moved;

    /// <summary>The rounds of moves in this iteration.</summary>
    public int Rounds { get; private set; } = 1;

    public void BeginIteration(WarmupStage stage, double correlationTime)
    {
        if (!stage.IsWarmup && !stage.EndsWarmup)
        {
            return;
        }

        if (stage.Retunes)
        {
            lengths.Retune();
        }

        if (stage.FeedsAWindow)
        {
            window.Observe(state.Density, state.Logits);
        }

        if (stage.StartsWindow)
        {
            RebuildMoves();
        }

        trajectory.StepSize = stage.IsWarmup ? stepSizes.Current : stepSizes.Settled;
        trajectory.MeanLength = scaleMoves is null ? lengths.Length : Math.Min(lengths.Length, LongestBesideScaleMoves);
        trajectory.MostSteps = stage.IsWarmup && stage.Iteration < EarlyIterations ? MostEarlySteps : MostSteps;
        Rounds = (int)Math.Min(Math.Round(lengths.Length / trajectory.MeanLength), Math.Max(2, AffordableRounds()));
        if (stage.EndsWarmup)
        {
            double wanted = Rounds * correlationTime / WantedCorrelationTime;
            Rounds = Math.Max(Rounds, (int)Math.Min(wanted, AffordableRounds()));
        }

        moved = false;
    }

    public void EndRound(WarmupStage stage)
    {
        if (stage.IsWarmup)
        {
            moved |= trajectory.Last.Moved;
            stepSizes.Update(trajectory.Last.Acceptance);
            trajectory.StepSize = stepSizes.Current;
        }
    }

    public void EndIteration(WarmupStage stage)
    {
        // A run of rejections would make every coordinate look slow.
        if (stage.IsWarmup && moved)
        {
            lengths.Observe(state.Logits.Flat);
        }
    }

    private void RebuildMoves()
    {
        Matrix? scatterRoot = window.ScatterRoot();
        system.Rebuild(window, scatterRoot);
        if (scatterRoot is not null)
        {
            scaleMoves?.Rebuild(window, scatterRoot);
        }

        stepSizes.Restart();
        window.Restart();
    }

    /// <summary>Slow mixing in a small problem is cheap to mend with several rounds for each draw.</summary>
    private double AffordableRounds()
    {
        double gradients = Hamiltonian.GradientsInStep * trajectory.MeanLength / stepSizes.Settled;
        double workForCell = state.Problem.Space.States + (state.Problem.Ratios / RatiosForState);
        return Math.Min(MostRounds, WorkForEachDraw / (state.Logits.Flat.Length * gradients * workForCell));
    }
}
