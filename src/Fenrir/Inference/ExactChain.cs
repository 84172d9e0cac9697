namespace Fenrir;

/// <summary>One chain of the exact sampler: a Hamiltonian trajectory for η, then the collapsed step for the parameters.</summary>
internal sealed class ExactChain : IChain, IHamiltonianSystem
{
    private const int MostSteps = 500;

    private readonly CollapsedDensity density;
    private readonly SmootherMetric metric;
    private readonly Hamiltonian hamiltonian;
    private readonly ParameterSampler parameters;
    private readonly Matrix logits, scratch, meanCurvature;
    private readonly double[] precisions, meanPrecisions, meanParameters;
    private RandomSource random;
    private StepSizeTuner tuner;
    private int windowLength, divergences, kept;
    private double acceptanceSum;

    public ExactChain(Problem problem, RandomSource source, double targetAcceptance)
    {
        StripedData data = problem.Striped;
        (random, tuner) = (source, new StepSizeTuner(0.05, targetAcceptance));
        (logits, scratch, meanCurvature) = (data.StartingLogits(), data.NewLogits(), data.NewLogits());
        (density, metric) = (new CollapsedDensity(problem, problem.Space.CentralParameters()), new SmootherMetric(problem));
        hamiltonian = new Hamiltonian(logits.Flat.Length);
        (precisions, meanPrecisions, meanParameters) = (new double[problem.Categories], new double[problem.Categories], new double[problem.Space.Priors.Length]);

        // Noise of about the counts' own sets the chains apart, and keeps identical categories from starting on a singular Σ.
        Elementwise.Shift(2, data.Counts.Flat, scratch.Flat);
        Elementwise.InverseRoot(scratch.Flat, scratch.Flat);
        Variates.Normal(ref random, meanCurvature.Flat);
        Elementwise.AddProduct(logits.Flat, 1, scratch.Flat, meanCurvature.Flat);
        meanCurvature.Flat.Clear();
        parameters = new ParameterSampler(density, logits, ref random);
    }

    public ReadOnlySpan<double> Parameters => density.Parameters;

    public void Advance(WarmupStage stage)
    {
        parameters.Update(ref random, stage);
        if (stage.IsWarmup || stage.Iteration == 0)
        {
            Adapt(stage);
        }

        double stepSize = stage.IsWarmup ? tuner.Current : tuner.Settled, length = Exp.Num("LO", 1.5) + ((Exp.Num("HI", 4.5) - Exp.Num("LO", 1.5)) * random.NextUniform());
        int stages = Exp.Int("STAGES", 1);
        int steps = Math.Clamp((int)((length / stepSize / stages) + random.NextUniform()), 1, (stage.IsWarmup && !stage.IsSettling ? 60 : MostSteps) / stages);
        Trajectory trajectory = hamiltonian.Move(this, ref random, logits.Flat, stepSize, steps);
        Recentre();
        if (stage.IsWarmup)
        {
            tuner.Update(trajectory.Acceptance);
        }
        else
        {
            (kept, acceptanceSum, divergences) = (kept + 1, acceptanceSum + trajectory.Acceptance, divergences + (trajectory.Diverged ? 1 : 0));
        }
    }

    public void Pack(Span<float> target) => density.Problem.Striped.Pack(logits.Flat, target);

    public ChainReport Report(int number) => new(number, divergences, tuner.Settled, acceptanceSum / kept, density.Gradients);

    double IHamiltonianSystem.Evaluate(Span<double> position, Span<double> gradient) => density.Evaluate(position, gradient);

    void IHamiltonianSystem.DrawMomentum(ref RandomSource random, Span<double> momentum) => metric.Draw(ref random, momentum);

    void IHamiltonianSystem.Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) => metric.AddInverseTimes(momentum, time, position);

    /// <summary>Averages the curvature over a window of warm-up, and builds the next window's metric from it.</summary>
    private void Adapt(WarmupStage stage)
    {
        if (stage.Iteration >= 2L * stage.Warmup / 3 && !stage.StartsWindow)
        {
            return;
        }

        if (!double.IsFinite(density.Evaluate(logits.Flat, scratch.Flat)))
        {
            throw Breakdown.At($"iteration {stage.Iteration} of warm-up");
        }

        density.PriorPrecisions(precisions);
        density.ExpectedCounts(logits.Flat, scratch);
        double weight = 1.0 / ++windowLength;
        Average(meanCurvature.Flat, scratch.Flat, weight);
        Average(meanPrecisions, precisions, weight);
        Average(meanParameters, density.Parameters, weight);
        if (stage.StartsWindow)
        {
            metric.Rebuild(meanParameters, meanCurvature, meanPrecisions);
            tuner.Restart();
            windowLength = 0;
        }

        static void Average(Span<double> mean, ReadOnlySpan<double> value, double weight)
        {
            Elementwise.Scale(1 - weight, mean, mean);
            Elementwise.AddScaled(mean, weight, value);
        }
    }

    /// <summary>Shifting a sample's logits changes nothing, so they would wander off and lose digits.</summary>
    private void Recentre()
    {
        Span<double> reference = logits.Row(logits.Rows - 1);
        for (int d = 0; d < logits.Rows; d++)
        {
            Elementwise.AddScaled(logits.Row(d), -1, reference);
        }
    }
}
