namespace Fenrir;

/// <summary>Builds and tunes the trajectory of the collapsed density, which suits counts that pin Σ.</summary>
internal sealed class CollapsedMoves : ILogitMoves
{
    /// <summary>
    /// Longer trajectories gain only in cells far below one count. A chain that asks for them counts as slow.
    /// </summary>
    private const double LongestUsualLength = 4;

    /// <summary>
    /// The share of its momentum that a slow chain keeps. Slow cells then travel about three times as fast, while the
    /// energy still changes half as fast as with a fresh momentum.
    /// </summary>
    private const double Persistence = 0.7;

    private readonly ChainState state;
    private readonly bool everyCell;
    private readonly LogitSystem system;
    private readonly TrajectoryMove trajectory;
    private readonly TrajectoryTuner steps;
    private readonly LengthTuner lengths;

    /// <summary>Whether some window has asked for longer trajectories than usual.</summary>
    private bool isSlow;

    public CollapsedMoves(ChainState state, ExactSettings settings)
    {
        this.state = state;
        everyCell = settings.EveryCell;
        system = new LogitSystem(state.Density);
        trajectory = new TrajectoryMove(system, state.Logits);
        steps = new TrajectoryTuner(trajectory, settings.TargetAcceptance);
        lengths = new LengthTuner(state.Logits.Flat.Length);
        Moves = [trajectory];
        Trajectories = [trajectory];
    }

    public IMove[] Moves { get; }

    public TrajectoryMove[] Trajectories { get; }

    public void Rebuild(WarmupWindow window, Matrix? scatterRoot) => system.Rebuild(window, scatterRoot);

    public void Prepare(WarmupStage stage)
    {
        if (stage.Retunes)
        {
            lengths.Retune();
            isSlow |= lengths.Length > LongestUsualLength;
            trajectory.MeanLength = isSlow && !everyCell ? LongestUsualLength : lengths.Length;
            trajectory.Jitter = isSlow ? TrajectoryMove.WideJitter : TrajectoryMove.NarrowJitter;

            // A kept momentum would hide the very slowest cells from the tuner of lengths.
            bool seeksLength = everyCell && stage.IsWarmup;
            trajectory.Restart(isSlow && !seeksLength ? Persistence : 0);
        }

        steps.Prepare(stage);
    }

    public void Observe(WarmupStage stage)
    {
        steps.Observe(stage);

        // A run of rejections would make every coordinate look slow.
        if (trajectory.Last.Moved)
        {
            lengths.Observe(state.Logits.Flat);
        }
    }
}
