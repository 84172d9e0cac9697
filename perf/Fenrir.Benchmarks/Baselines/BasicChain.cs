namespace Fenrir.Benchmarks;

/// <summary>
/// The sampler with only the smoother metric: leapfrog, and trajectories of length 1.5 to 4.5. Each addition of the
/// real one can be switched on, to see what it gains.
/// </summary>
internal sealed class BasicChain : IChain
{
    private readonly CollapsedDensity density;
    private readonly LogitSystem system;
    private readonly bool softDirections;
    private readonly LengthTuner? lengths;
    private readonly Hamiltonian? threeStage;
    private readonly WarmupWindow window;
    private readonly ParameterSampler parameters;
    private readonly Matrix logits;
    private readonly Matrix work;
    private RandomSource random;
    private StepSizeTuner stepSizes = new(0.02, 0.75);

    public BasicChain(Problem problem, RandomSource source, bool integrator, bool softDirections, bool tunedLength)
    {
        random = source;
        logits = problem.Striped.StartingLogits();
        density = new(problem, problem.Space.Parameters.Central());
        window = new(problem);
        work = new(3, logits.Flat.Length);
        system = new(density);
        this.softDirections = softDirections;
        threeStage = integrator ? new(work.Columns) : null;
        lengths = tunedLength ? new(work.Columns) : null;
        parameters = new ParameterSampler(density, logits, ref random);
    }

    public ReadOnlySpan<double> Parameters => density.Parameters;

    public void Advance(WarmupStage stage)
    {
        parameters.Update(ref random, stage);
        if (stage.FeedsAWindow)
        {
            window.Observe(density, logits);
        }

        if (stage.Retunes)
        {
            lengths?.Retune();
        }

        if (stage.StartsWindow)
        {
            system.Rebuild(window, softDirections ? window.ScatterRoot() : null);
            stepSizes.Restart();
            window.Restart();
        }

        double size = stage.IsWarmup ? stepSizes.Current : stepSizes.Settled;
        int steps = (int)
            Math.Min(
                Math.Ceiling((lengths?.Length ?? 3) * (0.5 + random.NextUniform()) / size),
                stage.Iteration < 25 ? 30 : 170
            );
        double acceptance = threeStage?.Move(system, ref random, logits.Flat, size, steps).Acceptance
            ?? Leapfrog(size, steps);
        system.Recentre(logits);
        if (stage.IsWarmup)
        {
            stepSizes.Update(acceptance);
            lengths?.Observe(logits.Flat);
        }
    }

    public void Pack(Span<float> target) => density.Problem.Striped.Pack(logits.Flat, target);

    public ChainReport Report(int number) => new(number, Gradients: density.Gradients);

    private double Leapfrog(double size, int steps)
    {
        Span<double> proposal = work.Row(0);
        Span<double> momentum = work.Row(1);
        Span<double> gradient = work.Row(2);
        logits.Flat.CopyTo(proposal);
        system.DrawMomentum(ref random, momentum);
        double before = system.Kinetic(momentum, gradient) - system.Evaluate(proposal, gradient);
        double value = 0;
        for (int step = 0; step < steps && double.IsFinite(value); step++)
        {
            Elementwise.AddScaled(momentum, step == 0 ? size / 2 : size, gradient);
            system.Drift(momentum, size, proposal);
            value = system.Evaluate(proposal, gradient);
        }

        Elementwise.AddScaled(momentum, size / 2, gradient);
        double acceptance = Math.Exp(before + value - system.Kinetic(momentum, gradient)) is >= 0 and var ratio
            ? Math.Min(1, ratio)
            : 0;
        if (random.NextUniform() < acceptance)
        {
            proposal.CopyTo(logits.Flat);
        }

        return acceptance;
    }
}
