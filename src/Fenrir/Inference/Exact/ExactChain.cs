namespace Fenrir;

/// <summary>One chain of the exact sampler: the collapsed step for the parameters, the scale moves, and a Hamiltonian trajectory for η.</summary>
internal sealed class ExactChain : IChain
{
    /// <summary>The most steps of the integrator in a trajectory, and in one of the first few, whose step size is not yet tuned.</summary>
    private const int MostSteps = 170;
    private const int MostEarlySteps = 20;

    /// <summary>In cells times gradients: a few milliseconds. It is counted, not timed, so that a seed always gives the same draws.</summary>
    private const double WorkForEachDraw = 2e6;

    private const double LongestBesideScaleMoves = 4.5;

    private readonly CollapsedDensity density;
    private readonly LogitSystem system;
    private readonly ScaleMoves? scaleMoves;
    private readonly WarmupWindow window;
    private readonly LengthTuner lengths;
    private readonly Hamiltonian hamiltonian;
    private readonly ParameterSampler parameters;
    private readonly Matrix logits;
    private RandomSource random;
    private StepSizeTuner stepSizes;
    private int divergences;
    private int kept;
    private int thinning = 1;
    private double length;
    private double acceptanceSum;

    public ExactChain(Problem problem, RandomSource source, double targetAcceptance)
    {
        random = source;
        stepSizes = new StepSizeTuner(0.2, targetAcceptance);
        logits = Start(problem.Striped, ref random);
        density = new CollapsedDensity(problem, problem.Space.Parameters.Central());
        window = new WarmupWindow(problem);
        system = new LogitSystem(density);
        scaleMoves = problem.Ratios <= ScaleMoves.MostAxes ? new ScaleMoves(density) : null;
        hamiltonian = new Hamiltonian(logits.Flat.Length);
        lengths = new LengthTuner(logits.Flat.Length);
        parameters = new ParameterSampler(density, logits, ref random);
    }

    public ReadOnlySpan<double> Parameters => density.Parameters;

    public void Advance(WarmupStage stage)
    {
        parameters.Update(ref random, stage);
        Adapt(stage);

        // Where a funnel is what slows the chain, several short iterations gain more than one long trajectory.
        length = scaleMoves is null ? lengths.Length : Math.Min(lengths.Length, LongestBesideScaleMoves);
        int rounds = (int)Math.Min(Math.Round(lengths.Length / length), Math.Max(2, AffordableRounds()));
        if (stage.Iteration == stage.Warmup)
        {
            thinning = Math.Max(rounds, (int)Math.Min(rounds * parameters.CorrelationTime / 2.5, AffordableRounds()));
        }

        bool moved = Move(stage);
        for (int round = 1; round < (stage.IsWarmup ? rounds : thinning); round++)
        {
            parameters.Update(ref random);
            moved |= Move(stage);
        }

        // A run of rejections would make every coordinate look slow.
        if (stage.IsWarmup && moved)
        {
            lengths.Observe(logits.Flat);
        }
    }

    public void Pack(Span<float> target) => density.Problem.Striped.Pack(logits.Flat, target);

    public ChainReport Report(int number) =>
        new(number, divergences, stepSizes.Settled, length, acceptanceSum / kept, density.Gradients, thinning);

    /// <summary>ln(Y + ½) with about the counts' own noise, which sets the chains apart and keeps identical categories from starting on a singular Σ.</summary>
    private static Matrix Start(StripedData data, ref RandomSource random)
    {
        Matrix start = data.StartingLogits();
        Matrix sd = data.NewLogits();
        Matrix noise = data.NewLogits();
        Elementwise.Shift(2, data.Counts.Flat, sd.Flat);
        Elementwise.InverseRoot(sd.Flat, sd.Flat);
        Variates.Normal(ref random, noise.Flat);
        Elementwise.AddProduct(start.Flat, 1, sd.Flat, noise.Flat);

        // Unused slots stay at exactly 0 from here on, or their rounding would look like a slow coordinate.
        Elementwise.AtMost(0, data.Totals.Flat, sd.Row(0));
        for (int d = 0; d < start.Rows; d++)
        {
            Elementwise.AddProduct(start.Row(d), -1, start.Row(d), sd.Row(0));
        }

        return start;
    }

    /// <summary>Slow mixing in a small problem is cheap to mend with several iterations for each draw.</summary>
    private double AffordableRounds()
    {
        Problem problem = density.Problem;
        return Math.Min(
            10,
            WorkForEachDraw
                / (
                    logits.Flat.Length
                    * (3 * length / stepSizes.Settled)
                    * (problem.Space.States + (problem.Ratios / 30.0))
                )
        );
    }

    private bool Move(WarmupStage stage)
    {
        scaleMoves?.Update(ref random, logits);

        // The step shrinks to fit the length, since whole multiples of one step would resonate with some coordinates.
        double stepSize = stage.IsWarmup ? stepSizes.Current : stepSizes.Settled;
        double time = length * (0.7 + (0.6 * random.NextUniform()));
        int steps = (int)
            Math.Min(
                Math.Ceiling(time / stepSize),
                stage.Iteration < Math.Min(25, stage.Warmup) ? MostEarlySteps : MostSteps
            );
        Trajectory trajectory = hamiltonian.Move(
            system,
            ref random,
            logits.Flat,
            Math.Min(stepSize, time / steps),
            steps
        );
        system.Recentre(logits);
        if (stage.IsWarmup)
        {
            stepSizes.Update(trajectory.Acceptance);
        }
        else
        {
            kept = kept + 1;
            acceptanceSum = acceptanceSum + trajectory.Acceptance;
            divergences = divergences + (trajectory.Diverged ? 1 : 0);
        }

        return trajectory.Moved;
    }

    private void Adapt(WarmupStage stage)
    {
        if (stage.Retunes)
        {
            lengths.Retune();
        }

        if (stage.FeedsAWindow)
        {
            window.Observe(density, logits);
        }

        if (stage.StartsWindow)
        {
            Matrix? root = window.ScatterRoot();
            system.Rebuild(window, root);
            if (root is not null)
            {
                scaleMoves?.Rebuild(window, root);
            }

            stepSizes.Restart();
            window.Restart();
        }
    }
}
