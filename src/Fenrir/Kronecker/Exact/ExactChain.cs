namespace Fenrir;

/// <summary>
/// One chain of the exact sampler. An iteration moves η, and then the parameters.
/// Every move keeps the posterior, so all that can be wrong with <see cref="ExactAdaptation"/> is slowness.
/// </summary>
internal sealed class ExactChain : IChain
{
    /// <summary>
    /// On a wide table the zeros sink slowly and together, so chains that all began above their place could agree on
    /// the way down. Each begins with its zeros up to this far below ln ½.
    /// </summary>
    private const double DeepestStart = 3;

    private readonly ChainState state;
    private readonly ExactAdaptation adaptation;
    private RandomSource random;
    private int iterations;
    private long trajectories;
    private int divergences;
    private double acceptanceSum;

    public ExactChain(Problem problem, RandomSource source, ExactSettings settings)
    {
        random = source;
        double depth = problem.HasManyCategories ? DeepestStart * random.NextUniform() : 0;
        state = new ChainState(problem, ScatteredLogits(problem.Striped, ref random, depth));
        adaptation = new ExactAdaptation(state, settings, ref random);
    }

    public ReadOnlySpan<double> Parameters => state.Density.Parameters;

    private TrajectoryMove[] Trajectories => adaptation.Logits.Trajectories;

    public void Resume(WarmStart start, int draw)
    {
        EarlierLogits.Write(start, draw, state);
        double[] parameters = [.. state.Density.Parameters];
        foreach ((int place, double value) in start.ParametersOf(draw))
        {
            parameters[place] = state.Problem.Space.Parameters.Priors[place].FromUnbounded(value);
        }

        state.Density.SetParameters(parameters);
    }

    public void Advance(WarmupStage stage)
    {
        if (stage.EndsWarmup)
        {
            ForgetCounts();
        }

        adaptation.Prepare(stage);
        foreach (IMove move in adaptation.Logits.Moves)
        {
            move.Apply(ref random);
        }

        adaptation.Parameters.Apply(ref random);
        state.Recentre();
        adaptation.Observe(stage);
        if (!stage.IsWarmup)
        {
            iterations++;
            acceptanceSum += Trajectories[0].Last.Acceptance;
            foreach (TrajectoryMove move in Trajectories)
            {
                trajectories++;
                divergences += move.Last.Diverged ? 1 : 0;
            }
        }
    }

    public void Pack(Span<float> target) => state.Problem.Striped.Pack(state.Logits.Flat, target);

    public ChainReport Report(int number) =>
        new(
            number,
            divergences,
            Trajectories[0].StepSize,
            Trajectories[0].MeanLength,
            acceptanceSum / iterations,
            state.Density.Gradients
        )
        {
            Trajectories = trajectories,
        };

    /// <summary>Cuts the step of each trajectory, and forgets how the earlier ones went.</summary>
    public void TakeSmallerSteps()
    {
        foreach (TrajectoryMove move in Trajectories)
        {
            move.StepSize /= 2;
        }

        ForgetCounts();
    }

    private void ForgetCounts()
    {
        iterations = 0;
        trajectories = 0;
        divergences = 0;
        acceptanceSum = 0;
    }

    /// <summary>
    /// ln(Y + ½) with about the counts' own noise, which sets the chains apart and keeps identical categories from
    /// starting on a singular Σ.
    /// </summary>
    internal static Matrix ScatteredLogits(StripedData data, ref RandomSource random, double depth = 0)
    {
        Matrix sd = data.NewLogits();
        Elementwise.Shift(2, data.Counts.Flat, sd.Flat);
        Elementwise.InverseRoot(sd.Flat, sd.Flat);
        Matrix noise = data.NewLogits();
        Variates.Normal(ref random, noise.Flat);
        Matrix logits = data.StartingLogits(depth);
        Elementwise.AddProduct(logits.Flat, 1, sd.Flat, noise.Flat);

        // Unused slots stay at exactly 0 from here on, or their rounding would look like a slow coordinate.
        data.ClearUnusedSlots(logits);
        return logits;
    }
}
