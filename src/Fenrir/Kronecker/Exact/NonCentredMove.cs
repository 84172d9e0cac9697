namespace Fenrir;

/// <summary>
/// Metropolis moves of the parameters and of the variances of Σ's axes, each together with the part of η that the
/// counts leave free: docs/mathematics.md, "The non-centred move". It is exact for any sites and any step. It must be
/// the last move given one Σ, since it leaves the axes' variances changed, and the metric built for its last proposal.
/// </summary>
internal class NonCentredMove(AxisState state, NonCentredPath paths) : IMove
{
    private readonly Problem problem = state.Problem;
    private readonly Matrix shape = new(state.Problem.Ratios, state.Problem.Ratios);
    private readonly Matrix shapeScratch = new(state.Problem.Ratios, state.Problem.Ratios);
    private readonly Matrix unusedGradient = state.Problem.Striped.NewLogits();
    private Position current = new(state);
    private Position proposed = new(state);

    public NonCentredDirection[] Directions { get; set; } = [];

    public void Apply(ref RandomSource random)
    {
        Begin(ref random);
        foreach (NonCentredDirection direction in Directions)
        {
            double step = direction.Propose(
                ref random,
                problem.Space.Parameters,
                current.Parameters,
                proposed.Parameters
            );
            Follow(direction, step);
            if (direction.Accepts(ref random, proposed.LogTarget - current.LogTarget))
            {
                (current, proposed) = (proposed, current);
                CopyPaths(direction, current.Paths, state.Paths);
            }
        }

        state.Chain.Density.SetParameters(current.Parameters);
    }

    /// <summary>
    /// The Jacobian of Σ in the logs of the variances σ: ln J = Σ ln σ_j + Σ ln |σ_i μ_i − σ_j μ_j|. An axis is known
    /// by its rank, so a change of order is NaN. Virtual so that tests can plant a fault.
    /// </summary>
    protected virtual double LogJacobian(ReadOnlySpan<double> variances)
    {
        double[] information = state.Axes.Information;
        double sum = 0;
        for (int j = 0; j < variances.Length; j++)
        {
            sum += Math.Log(variances[j]);
            for (int i = 0; i < j; i++)
            {
                sum += Math.Log((information[j] * variances[j]) - (information[i] * variances[i]));
            }
        }

        return sum;
    }

    private void Begin(ref RandomSource random)
    {
        state.Axes.WriteShape(problem.Space.Model.Covariance, shape, shapeScratch);
        state.Chain.Density.Parameters.CopyTo(current.Parameters);
        Array.Fill(current.Variances, 1);
        for (int j = 0; j < problem.Ratios; j++)
        {
            paths.DrawNoise(j, ref random);
            current.PathTerms[j] = paths.Follow(j, 1, current.Paths.Row(j));
        }

        state.Axes.Expand(state.Paths.Span, state.PriorMean, current.Logits);
        current.LogTarget = LogTarget(current, LogPrior(current));
    }

    [MethodImpl(Jit.Hot)]
    private void Follow(NonCentredDirection direction, double step)
    {
        current.Variances.CopyTo(proposed.Variances, 0);
        Span<double> scaled = proposed.Variances.AsSpan(direction.Axes);
        Elementwise.Scale(Math.Exp(step), scaled, scaled);
        double logPrior = LogPrior(proposed);
        if (double.IsFinite(logPrior))
        {
            CarryPaths(direction);
            proposed.LogTarget = LogTarget(proposed, logPrior);
        }
        else
        {
            proposed.LogTarget = double.NaN;
        }
    }

    private void CarryPaths(NonCentredDirection direction)
    {
        state.Metric.Whitener.SetParameters(proposed.Parameters);
        current.PathTerms.CopyTo(proposed.PathTerms, 0);
        (int first, int count) = CarriedAxes(direction);
        for (int j = first; j < first + count; j++)
        {
            state.Metric.Rebuild(j, state.Curvatures.Row(j), 1 / proposed.Variances[j]);
            proposed.PathTerms[j] = paths.Follow(j, proposed.Variances[j], proposed.Paths.Row(j));
        }

        if (count == problem.Ratios)
        {
            state.Axes.Expand(proposed.Paths.Span, state.PriorMean, proposed.Logits);
            return;
        }

        // Only the state holds every accepted path, so the old ones are taken from there.
        current.Logits.Flat.CopyTo(proposed.Logits.Flat);
        state.Axes.Add(proposed.Paths.RowRange(first, count), first, 1, proposed.Logits);
        state.Axes.Add(state.Paths.RowRange(first, count), first, -1, proposed.Logits);
    }

    /// <summary>Every path follows a change in A; otherwise only those whose variance changes.</summary>
    private (int First, int Count) CarriedAxes(NonCentredDirection direction)
    {
        bool sameFilter = problem.Space.Parameters.GiveSameFilter(current.Parameters, proposed.Parameters);
        return (sameFilter ? direction.Axes : Range.All).GetOffsetAndLength(problem.Ratios);
    }

    private void CopyPaths(NonCentredDirection direction, Matrix source, Matrix target)
    {
        (int first, int count) = CarriedAxes(direction);
        Matrix.Copy(source.RowRange(first, count), target.RowRange(first, count));
    }

    /// <summary>ln p(parameters, Σ) up to a constant, in the coordinates that are moved.</summary>
    private double LogPrior(Position at)
    {
        ParameterLayout layout = problem.Space.Parameters;
        double sum = LogJacobian(at.Variances) + layout.LogPrior(at.Parameters);

        // The inverse Wishart, axis by axis.
        double scale = layout.ScaleIn(at.Parameters);
        double nu = problem.Space.DegreesOfFreedom;
        for (int j = 0; j < problem.Ratios; j++)
        {
            double variance = at.Variances[j];
            double normaliser = nu * Math.Log(scale);
            double volume = (nu + problem.Ratios + 1) * Math.Log(variance);
            double trace = scale * shape[j, j] / variance;
            sum += 0.5 * (normaliser - volume - trace);
        }

        return sum;
    }

    private double LogTarget(Position at, double logPrior) =>
        logPrior + Elementwise.Sum(at.PathTerms) + state.Chain.Density.Likelihood(at.Logits.Flat, unusedGradient.Flat);

    private sealed class Position(AxisState state)
    {
        public double[] Parameters { get; } = new double[state.Problem.Space.Parameters.Count];

        /// <summary>Each axis' variance, which is 1 when the move begins.</summary>
        public double[] Variances { get; } = new double[state.Problem.Ratios];

        /// <summary>What <see cref="NonCentredPath.Follow"/> returned for each axis.</summary>
        public double[] PathTerms { get; } = new double[state.Problem.Ratios];

        /// <summary>Only the rows that its proposal carried are valid.</summary>
        public Matrix Paths { get; } = state.Paths.Copy();

        public Matrix Logits { get; } = state.Problem.Striped.NewLogits();

        public double LogTarget { get; set; }
    }
}
