namespace Fenrir;

/// <summary>
/// Chooses and tunes the moves of an <see cref="ExactChain"/> in warm-up, and then leaves them alone:
/// docs/mathematics.md, "Warm-up". Each window alone decides how η moves in the next.
/// </summary>
internal sealed class ExactAdaptation
{
    private readonly ChainState state;
    private readonly ParameterAdaptation parameterAdaptation;
    private readonly WarmupWindow window;
    private readonly CollapsedMoves collapsed;

    // These are large, and many tables never use them.
    private readonly Lazy<FreeAxes> axes;
    private readonly Lazy<SmallCountMoves> shallow;

    public ExactAdaptation(ChainState state, ExactSettings settings, ref RandomSource random)
    {
        this.state = state;
        Parameters = new ParameterMove(
            new ParameterPosterior(state, state.Problem.Space.Parameters.Learned),
            ref random
        );
        parameterAdaptation = new ParameterAdaptation(Parameters, reflects: state.Problem.HasManyCategories);
        window = new WarmupWindow(state.Problem);
        collapsed = new CollapsedMoves(state, settings);
        axes = new(() => new FreeAxes(state));
        shallow = new(() => new SmallCountMoves(state, axes.Value, settings.TargetAcceptance));
        Logits = collapsed;

        // The first metric is then built for parameters that suit the counts, and not for a guess.
        Parameters.Apply(ref random);
    }

    public ILogitMoves Logits { get; private set; }

    public ParameterMove Parameters { get; }

    /// <summary>Before an iteration's moves.</summary>
    public void Prepare(WarmupStage stage)
    {
        if (!stage.IsWarmup && !stage.EndsWarmup)
        {
            return;
        }

        parameterAdaptation.Prepare(stage);
        if (stage.FeedsAWindow)
        {
            window.Observe(state.Density, state.Logits);
        }

        if (stage.StartsWindow)
        {
            Logits = MovesForWindow();
            window.Restart();
        }

        Logits.Prepare(stage);
    }

    /// <summary>After an iteration's moves.</summary>
    public void Observe(WarmupStage stage)
    {
        if (stage.IsWarmup)
        {
            parameterAdaptation.Observe(stage);
            Logits.Observe(stage);
        }
    }

    private ILogitMoves MovesForWindow()
    {
        Matrix? scatterRoot = window.ScatterRoot();
        if (
            state.Problem.Ratios <= Problem.MostAxes
            && scatterRoot is not null
            && axes.Value.TryRebuild(window, scatterRoot)
        )
        {
            return shallow.Value;
        }

        collapsed.Rebuild(window, scatterRoot);
        return collapsed;
    }
}
