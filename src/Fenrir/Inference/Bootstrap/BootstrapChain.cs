namespace Fenrir;

/// <summary>The bootstrap with learned parameters: the mode for the parameters, η about the mode, the parameters given η.</summary>
internal sealed class BootstrapChain : IChain
{
    /// <summary>The mode is found again once a parameter has moved this far, on its unbounded scale, from where it was last found.</summary>
    private const double Staleness = 0.05;

    /// <summary>A hundredth of a nat over the whole table leaves each cell far inside the bootstrap's own spread.</summary>
    private const double Tolerance = 0.01;

    private readonly Problem problem;
    private readonly BootstrapOptions options;
    private readonly CancellationToken cancellation;
    private readonly CollapsedDensity density;
    private readonly ModeFinder? finder;
    private readonly DirichletBootstrap bootstrap;
    private readonly ParameterSampler collapsedStep;
    private readonly GibbsStep? gibbsStep;
    private readonly Matrix logits;
    private readonly double[] shapes;
    private readonly double[] parametersAtMode;
    private RandomSource random;
    private ModeSearch? mode;

    public BootstrapChain(
        Problem problem,
        RandomSource source,
        BootstrapOptions options,
        CancellationToken cancellation
    )
    {
        this.problem = problem;
        this.options = options;
        this.cancellation = cancellation;
        random = source;
        density = new CollapsedDensity(problem, problem.Space.Parameters.Central());
        finder = options.Plain ? null : new ModeFinder(density);
        bootstrap = new DirichletBootstrap(problem);
        logits = problem.Striped.NewLogits();
        shapes = new double[problem.Samples * problem.Categories];
        parametersAtMode = new double[problem.Space.Parameters.Count];
        collapsedStep = new ParameterSampler(density, logits, ref random);
        gibbsStep = options.Gibbs ? new GibbsStep(problem) : null;
        DirichletBootstrap.Shapes(problem, problem.Striped.Counts, options.PseudoCount, shapes);
    }

    public ReadOnlySpan<double> Parameters => density.Parameters;

    public void Advance(WarmupStage stage)
    {
        // The first iterations bring the parameters near the data on the plain bootstrap, before any mode is paid for.
        bool early = stage.Iteration < Math.Min(10, stage.Warmup / 3);
        if (finder is not null && !early && ModeIsStale())
        {
            ModeSearch found = finder.Find(Tolerance, options.MaxEvaluations, cancellation);
            ModeStatus status =
                stage.IsWarmup || mode?.Status is null or ModeStatus.Converged ? found.Status : mode.Value.Status;
            mode = new ModeSearch(found.LogDensity, found.Evaluations + (mode?.Evaluations ?? 0), status);
            density.Parameters.CopyTo(parametersAtMode);
            density.ExpectedCounts(finder.Logits.Flat, logits);
            DirichletBootstrap.Shapes(problem, logits, options.PseudoCount, shapes);
        }

        bootstrap.Draw(ref random, shapes);
        if (gibbsStep is null || early)
        {
            problem.Striped.ToLogits(bootstrap.Logits, problem.Categories, logits.Flat);
            collapsedStep.Update(ref random, stage);
        }
        else
        {
            density.SetParameters(gibbsStep.Draw(ref random, bootstrap.Logits, density.Parameters));
        }
    }

    public void Pack(Span<float> target) => bootstrap.Pack().CopyTo(target);

    public ChainReport Report(int number) => new(number, Gradients: density.Gradients, Mode: mode);

    private bool ModeIsStale()
    {
        bool stale = mode is null;
        foreach (int i in problem.Space.Parameters.Learned)
        {
            Prior prior = problem.Space.Parameters.Priors[i];
            stale |=
                Math.Abs(prior.ToUnbounded(density.Parameters[i]) - prior.ToUnbounded(parametersAtMode[i])) > Staleness;
        }

        return stale;
    }
}
