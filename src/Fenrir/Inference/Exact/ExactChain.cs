namespace Fenrir;

/// <summary>
/// One chain of the exact sampler. A round applies each of its moves in turn, and an iteration is one round or several.
/// Every move keeps the posterior, so all that can be wrong with <see cref="ExactAdaptation"/> is slowness.
/// </summary>
internal sealed class ExactChain : IChain
{
    private readonly ChainState state;
    private readonly ParameterMove parameters;
    private readonly TrajectoryMove trajectory;
    private readonly IMove[] movesOfLogits;
    private readonly ParameterAdaptation parameterAdaptation;
    private readonly ExactAdaptation adaptation;
    private RandomSource random;
    private int trajectories;
    private int divergences;
    private double acceptanceSum;

    public ExactChain(Problem problem, RandomSource source, ExactSettings settings)
    {
        random = source;
        state = new ChainState(problem, ScatteredLogits(problem.Striped, ref random));
        parameters = new ParameterMove(new ParameterPosterior(state, problem.Space.Parameters.Learned), ref random);
        var system = new LogitSystem(state.Density);
        ScaleMoves? scaleMoves =
            problem.Ratios <= ScaleMoves.MostAxes ? new ScaleMoves(state.Density, state.Logits) : null;
        trajectory = new TrajectoryMove(state, system);
        movesOfLogits = scaleMoves is null ? [trajectory] : [scaleMoves, trajectory];
        parameterAdaptation = new ParameterAdaptation(parameters);
        adaptation = new ExactAdaptation(state, system, trajectory, scaleMoves, settings);
    }

    public ReadOnlySpan<double> Parameters => state.Density.Parameters;

    public void Advance(WarmupStage stage)
    {
        parameterAdaptation.Prepare(stage);
        parameters.Apply(ref random);
        parameterAdaptation.Observe(stage);
        adaptation.BeginIteration(stage, parameterAdaptation.CorrelationTime);
        for (int round = 0; round < adaptation.Rounds; round++)
        {
            if (round > 0)
            {
                parameters.Apply(ref random);
            }

            foreach (IMove move in movesOfLogits)
            {
                move.Apply(ref random);
            }

            adaptation.EndRound(stage);
            if (!stage.IsWarmup)
            {
                Count(trajectory.Last);
            }
        }

        adaptation.EndIteration(stage);
    }

    public void Pack(Span<float> target) => state.Problem.Striped.Pack(state.Logits.Flat, target);

    public ChainReport Report(int number) =>
        new(
            number,
            divergences,
            trajectory.StepSize,
            trajectory.MeanLength,
            acceptanceSum / trajectories,
            state.Density.Gradients,
            adaptation.Rounds
        );

    /// <summary>
    /// ln(Y + ½) with about the counts' own noise, which sets the chains apart and keeps identical categories from
    /// starting on a singular Σ.
    /// </summary>
    private static Matrix ScatteredLogits(StripedData data, ref RandomSource random)
    {
        Matrix sd = data.NewLogits();
        Elementwise.Shift(2, data.Counts.Flat, sd.Flat);
        Elementwise.InverseRoot(sd.Flat, sd.Flat);
        Matrix noise = data.NewLogits();
        Variates.Normal(ref random, noise.Flat);
        Matrix logits = data.StartingLogits();
        Elementwise.AddProduct(logits.Flat, 1, sd.Flat, noise.Flat);

        // Unused slots stay at exactly 0 from here on, or their rounding would look like a slow coordinate.
        data.ClearUnusedSlots(logits);
        return logits;
    }

    private void Count(Trajectory outcome)
    {
        trajectories++;
        acceptanceSum += outcome.Acceptance;
        divergences += outcome.Diverged ? 1 : 0;
    }
}
