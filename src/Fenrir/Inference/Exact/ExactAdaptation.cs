namespace Fenrir;

/// <summary>
/// Chooses and tunes the moves of an <see cref="ExactChain"/> in warm-up, and then leaves them alone:
/// docs/mathematics.md, "Warm-up".
/// </summary>
internal sealed class ExactAdaptation
{
    private readonly ChainState state;
    private readonly ExactSettings settings;
    private readonly LogitSystem system;
    private readonly TrajectoryMove collapsed;
    private readonly TrajectoryTuner collapsedTuner;
    private readonly ParameterMove parameters;
    private readonly ParameterAdaptation parameterAdaptation;
    private readonly WarmupWindow window;
    private readonly LengthTuner lengths;
    private Sites? sites;
    private ShearSystem? shearSystem;
    private ShallowMoves? builtShallow;

    /// <summary>The moves for shallow tables, if they are in use.</summary>
    private ShallowMoves? shallow;

    public ExactAdaptation(ChainState state, ExactSettings settings, ref RandomSource random)
    {
        this.state = state;
        this.settings = settings;
        var posterior = new ParameterPosterior(state, state.Problem.Space.Parameters.Learned);
        parameters = new ParameterMove(posterior, ref random);
        parameterAdaptation = new ParameterAdaptation(parameters);
        system = new LogitSystem(state.Density);
        collapsed = new TrajectoryMove(system, state.Logits);
        collapsedTuner = new TrajectoryTuner(collapsed, settings.TargetAcceptance);
        window = new WarmupWindow(state.Problem);
        lengths = new LengthTuner(state.Logits.Flat.Length);
        Moves = [collapsed, parameters];

        // The first metric is then built for parameters that suit the counts, and not for a guess.
        parameters.Apply(ref random);
    }

    public IMove[] Moves { get; private set; }

    /// <summary>The trajectory of the logits that is in use.</summary>
    public TrajectoryMove Trajectory => shallow?.CategoryTrajectory ?? collapsed;

    /// <summary>Whether a trajectory diverged in the last round.</summary>
    public bool Diverged => shallow?.Diverged ?? collapsed.Last.Diverged;

    /// <summary>Before an iteration's moves.</summary>
    public void Prepare(WarmupStage stage)
    {
        if (!stage.IsWarmup && !stage.EndsWarmup)
        {
            return;
        }

        parameterAdaptation.Prepare(stage);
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

        collapsed.MeanLength = lengths.Length;
        collapsedTuner.Prepare(stage);
        shallow?.Prepare(stage);
    }

    /// <summary>After an iteration's moves.</summary>
    public void Observe(WarmupStage stage)
    {
        if (!stage.IsWarmup)
        {
            return;
        }

        parameterAdaptation.Observe(stage);
        if (shallow is not null)
        {
            shallow.Observe(stage);
            return;
        }

        collapsedTuner.Observe(stage);

        // A run of rejections would make every coordinate look slow.
        if (collapsed.Last.Moved)
        {
            lengths.Observe(state.Logits.Flat);
        }
    }

    private void RebuildMoves()
    {
        Matrix? scatterRoot = window.ScatterRoot();
        bool mayBeShallow = scatterRoot is not null && state.Problem.Ratios <= ShallowMoves.MostAxes;
        shallow = mayBeShallow ? ShallowMovesIfNeeded(scatterRoot!) : null;
        if (shallow is null)
        {
            system.Rebuild(window, scatterRoot);
        }

        Moves = shallow is null ? [collapsed, parameters] : [.. shallow.Moves, parameters];
        window.Restart();
    }

    private ShallowMoves? ShallowMovesIfNeeded(Matrix scatterRoot)
    {
        Problem problem = state.Problem;
        sites ??= new Sites(problem);
        if (!sites.Rebuild(window))
        {
            return null;
        }

        shearSystem ??= new ShearSystem(state);
        Matrix curvatures = shearSystem.Align(scatterRoot, sites);
        if (!ShallowMoves.LeavesAnAxisFree(problem, curvatures))
        {
            return null;
        }

        shearSystem.Rebuild(window.Parameters, curvatures);
        return builtShallow ??= new ShallowMoves(state, sites, shearSystem, settings.TargetAcceptance);
    }
}
