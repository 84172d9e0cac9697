namespace Fenrir;

/// <summary>
/// The bootstrap with learned parameters: the mode for the parameters, η about the mode, and the parameters given η.
/// See docs/mathematics.md, "The bootstrap".
/// </summary>
internal sealed class BootstrapChain : IChain
{
    /// <summary>
    /// The mode is found again once a parameter has moved this far, on its unbounded scale, from where it was last
    /// found.
    /// </summary>
    private const double Staleness = 0.05;

    /// <summary>
    /// A hundredth of a nat over the whole table leaves each cell far inside the bootstrap's own spread.
    /// </summary>
    private const double Tolerance = 0.01;

    /// <summary>These bring the parameters near the data on the plain bootstrap, before any mode is paid for.</summary>
    private const int EarlyIterations = 10;

    private readonly Problem problem;
    private readonly BootstrapSettings settings;
    private readonly ChainState state;
    private readonly ModeFinder? finder;
    private readonly DirichletBootstrap bootstrap;
    private readonly ParameterMove collapsedStep;
    private readonly ParameterAdaptation adaptation;
    private readonly GibbsStep? gibbsStep;

    /// <summary>Beside the Gibbs step, which draws only state variances.</summary>
    private readonly ParameterMove? initialScaleStep;
    private readonly double[] shapes;
    private readonly double[] parametersAtMode;
    private RandomSource random;
    private ModeSearch? mode;

    public BootstrapChain(Problem problem, RandomSource source, BootstrapSettings settings, ModeLimits limits)
    {
        this.problem = problem;
        this.settings = settings;
        random = source;
        state = new ChainState(problem, problem.Striped.NewLogits());
        finder = settings.Plain ? null : new ModeFinder(state.Density, limits);
        bootstrap = new DirichletBootstrap(problem);
        shapes = new double[problem.Samples * problem.Categories];
        parametersAtMode = new double[problem.Space.Parameters.Count];
        collapsedStep = new ParameterMove(new ParameterPosterior(state, problem.Space.Parameters.Learned), ref random);
        adaptation = new ParameterAdaptation(collapsedStep);
        gibbsStep = settings.Gibbs ? new GibbsStep(problem) : null;
        int[] initialScales = Array.FindAll(problem.Space.Parameters.Learned, problem.Space.Parameters.IsInitialScale);
        initialScaleStep = settings.Gibbs
            ? new ParameterMove(new ParameterPosterior(state, initialScales), ref random)
            : null;
        DirichletBootstrap.Shapes(problem, problem.Striped.Counts, settings.PseudoCount, shapes);
    }

    public ReadOnlySpan<double> Parameters => state.Density.Parameters;

    public void Advance(WarmupStage stage)
    {
        bool early = stage.Iteration < Math.Min(EarlyIterations, stage.Warmup / 3);
        if (finder is not null && !early && ModeIsStale())
        {
            CentreOnMode(finder, stage);
        }

        bootstrap.Draw(ref random, shapes);
        problem.Striped.ToLogits(bootstrap.Logits, problem.Categories, state.Logits.Flat);
        if (gibbsStep is not null && !early)
        {
            state.Density.SetParameters(gibbsStep.Draw(ref random, bootstrap.Logits, Parameters));
            initialScaleStep?.Apply(ref random);
            return;
        }

        adaptation.Prepare(stage);
        collapsedStep.Apply(ref random);
        adaptation.Observe(stage);
    }

    public void Pack(Span<float> target) => bootstrap.Pack().CopyTo(target);

    public ChainReport Report(int number) => new(number, Gradients: state.Density.Gradients, Mode: mode);

    private void CentreOnMode(ModeFinder finder, WarmupStage stage)
    {
        ModeSearch found = finder.Find(Tolerance);
        ModeStatus earlier = mode?.Status ?? ModeStatus.Converged;

        // Once draws are kept, one failed search marks the chain.
        ModeStatus status = stage.IsWarmup || earlier == ModeStatus.Converged ? found.Status : earlier;
        mode = new ModeSearch(found.LogDensity, found.Evaluations + (mode?.Evaluations ?? 0), status);
        Parameters.CopyTo(parametersAtMode);

        // The logits are about to be drawn anew, so their room is free.
        Matrix expectedCounts = state.Logits;
        state.Density.ExpectedCounts(finder.Logits.Flat, expectedCounts);
        DirichletBootstrap.Shapes(problem, expectedCounts, settings.PseudoCount, shapes);
    }

    private bool ModeIsStale()
    {
        bool stale = mode is null;
        foreach (int i in problem.Space.Parameters.Learned)
        {
            // An initial scale ranges widely, and barely moves the mode unless it is the spread between series.
            if (problem.Space.Parameters.IsInitialScale(i) && !problem.Space.Model.SharesStates)
            {
                continue;
            }

            Prior prior = problem.Space.Parameters.Priors[i];
            stale |= Math.Abs(prior.ToUnbounded(Parameters[i]) - prior.ToUnbounded(parametersAtMode[i])) > Staleness;
        }

        return stale;
    }
}
