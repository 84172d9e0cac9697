namespace Fenrir;

/// <summary>
/// Chooses and tunes the moves of an <see cref="ExactChain"/> in warm-up, and then leaves them alone:
/// docs/mathematics.md, "Warm-up".
/// </summary>
internal sealed class ExactAdaptation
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

    /// <summary>Whether some window has asked for longer trajectories than usual.</summary>
    private bool isSlow;

    /// <summary>There is a second only after a run whose parameters hardly moved.</summary>
    private int warmups;

    /// <summary>The moves for shallow tables, if they are in use.</summary>
    private ShallowMoves? shallow;

    /// <summary>The stretches, unless those moves are.</summary>
    private WideMoves? wide;

    public ExactAdaptation(ChainState state, ExactSettings settings, ref RandomSource random)
    {
        this.state = state;
        this.settings = settings;
        var posterior = new ParameterPosterior(state, state.Problem.Space.Parameters.Learned);
        parameters = new ParameterMove(posterior, ref random);
        parameterAdaptation = new ParameterAdaptation(parameters, reflects: state.Problem.HasManyCategories);
        system = new LogitSystem(state.Density);
        collapsed = new TrajectoryMove(system, state.Logits);
        collapsedTuner = new TrajectoryTuner(collapsed, settings.TargetAcceptance)
        {
            TriesFiveStages = state.Problem.HasManyCategories,
        };
        window = new WarmupWindow(state.Problem);
        lengths = new LengthTuner(state.Logits.Flat.Length);
        Moves = [collapsed, parameters];
        Trajectories = [collapsed];

        // The first metric is then built for parameters that suit the counts, and not for a guess.
        parameters.Apply(ref random);
    }

    public IMove[] Moves { get; private set; }

    /// <summary>The trajectories of η among the moves.</summary>
    public TrajectoryMove[] Trajectories { get; private set; }

    /// <summary>The one that a chain's report describes.</summary>
    public TrajectoryMove Trajectory => Trajectories[0];

    /// <summary>Before an iteration's moves.</summary>
    public void Prepare(WarmupStage stage)
    {
        if (!stage.IsWarmup && !stage.EndsWarmup)
        {
            return;
        }

        warmups += stage.Iteration == 0 ? 1 : 0;
        parameterAdaptation.Prepare(stage);
        if (stage.Retunes)
        {
            lengths.Retune();
            isSlow |= lengths.Length > LongestUsualLength;

            // A kept momentum would hide the very slowest cells from the tuner of lengths.
            bool seeksLength = settings.EveryCell && stage.IsWarmup;
            collapsed.Restart(isSlow && !seeksLength ? Persistence : 0);
        }

        if (stage.FeedsAWindow)
        {
            window.Observe(state.Density, state.Logits);
        }

        if (stage.StartsWindow)
        {
            RebuildMoves(stage);
        }

        collapsed.MeanLength = ChooseLength(stage);
        collapsed.Jitter = isSlow ? TrajectoryMove.WideJitter : TrajectoryMove.NarrowJitter;
        collapsedTuner.Prepare(stage);
        shallow?.Prepare(stage);
        wide?.Prepare(stage);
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
        wide?.Observe();

        // A run of rejections would make every coordinate look slow.
        if (collapsed.Last.Moved)
        {
            lengths.Observe(state.Logits.Flat);
        }
    }

    public void HalveSteps()
    {
        foreach (TrajectoryMove move in Trajectories)
        {
            move.StepSize /= 2;
        }
    }

    /// <summary>
    /// The tuner judges the slowest thousandth of the cells, and a wide table's very slowest need more.
    /// </summary>
    private double ChooseLength(WarmupStage stage)
    {
        if (!isSlow)
        {
            return lengths.Length;
        }

        if (!settings.EveryCell)
        {
            return LongestUsualLength;
        }

        return state.Problem.HasManyCategories && !stage.IsWarmup
            ? Math.Min(2 * lengths.Length, LengthTuner.Longest)
            : lengths.Length;
    }

    private void RebuildMoves(WarmupStage stage)
    {
        Matrix? scatterRoot = window.ScatterRoot();
        bool mayBeShallow = scatterRoot is not null && state.Problem.Ratios <= Problem.MostAxes;
        shallow = mayBeShallow ? ShallowMovesIfNeeded(scatterRoot!) : null;
        if (shallow is null)
        {
            system.Rebuild(
                window,
                scatterRoot,
                widensCategories: settings.EveryCell || !state.Problem.HasManyCategories
            );

            // An earlier warm-up is no ground for dropping a stretch.
            wide = wide is null || stage.Iteration == 0 ? new WideMoves(state) : wide;
            Moves = [collapsed, .. wide.Rebuild(stage), parameters];
            Trajectories = [collapsed];
        }
        else
        {
            wide = null;
            Moves = [.. shallow.Moves, parameters];
            Trajectories = shallow.Trajectories;
        }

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

        // The shear's axes are those of the window's Σ, so they also show whether one is free.
        shearSystem ??= new ShearSystem(state);
        Matrix curvatures = shearSystem.Align(scatterRoot, sites);
        bool isEager = !problem.HasManyCategories || warmups > 1;
        if (!ShallowMoves.AreNeeded(problem, curvatures, isEager))
        {
            return null;
        }

        shearSystem.Rebuild(window.Parameters, curvatures);
        return builtShallow ??= new ShallowMoves(state, sites, shearSystem, settings.TargetAcceptance);
    }
}
