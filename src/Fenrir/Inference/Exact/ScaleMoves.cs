namespace Fenrir;

/// <summary>
/// Metropolis moves across the funnel that forms where Σ is small beside the counts' own noise. There a trajectory
/// cannot change the spread of η by much, because all samples would have to agree to. A move stretches one axis of Σ,
/// but only at the times and frequencies that the counts leave free: x ← M₊⁻¹ M₋ x about the mean, where M₋ and M₊ are
/// the smoother metrics of a smaller and a larger variance. The last move trades the samples' own noise against the
/// state variances. Each map is fixed between windows and is taken forwards or backwards by a coin, so its Jacobian is
/// all the correction.
/// </summary>
internal sealed class ScaleMoves(CollapsedDensity density, Matrix logits) : IMove
{
    /// <summary>With more axes than this, the parameters rest on so many that no one funnel holds them back.</summary>
    public const int MostAxes = 40;

    private const int MostMoves = 6;

    private readonly Problem problem = density.Problem;
    private readonly SmootherMetric[] metrics =
    [
        .. Enumerable.Range(0, 4).Select(_ => new SmootherMetric(density.Problem)),
    ];
    private readonly Matrix axes = new(density.Problem.Ratios, density.Problem.Categories);
    private readonly Matrix duals = new(density.Problem.Ratios, density.Problem.Categories);
    private readonly Matrix centre = density.Problem.Striped.NewLogits();
    private readonly Matrix proposal = density.Problem.Striped.NewLogits();
    private readonly Matrix unused = density.Problem.Striped.NewLogits();
    private readonly Matrix rows = new(3, density.Problem.Striped.Slots);
    private readonly double[] current = new double[density.Problem.Space.Parameters.Count];
    private readonly double[] proposed = new double[density.Problem.Space.Parameters.Count];
    private int free;
    private int next;
    private double noiseStep;

    public void Rebuild(WarmupWindow window, Matrix scatterRoot)
    {
        FindAxes(window.Curvature, scatterRoot);
        window.Logits.Flat.CopyTo(centre.Flat);
        Matrix curvature = problem.Striped.NewLogits();
        double[] steps = new double[problem.Categories];
        double noiseInformation = 2;
        free = 0;
        for (int j = 0; j < problem.Ratios; j++)
        {
            // The counts' information on a log variance is half the sum of their squared shares of the precision. The
            // plain shares are added for the step, since the map is only approximate wherever the counts have a say.
            double misfit = 0;
            double information = 0;
            foreach ((int t, int slot) in problem.Striped.SlotOf.Index())
            {
                double mean = 0;
                double square = 0;
                for (int d = 0; d < problem.Categories; d++)
                {
                    mean = mean + (window.Curvature[d, slot] * axes[j, d]);
                    square = square + (window.Curvature[d, slot] * axes[j, d] * axes[j, d]);
                }

                double h = curvature[j, slot] = Math.Max(0, square - (mean * mean / problem.Observed[t].Total));
                double share = h / (h + (1 / problem.Schedule.Gammas[t]));
                misfit = misfit + (0.5 * share);
                information = information + (0.5 * share * share);
            }

            free += information < 0.2 * problem.Samples ? 1 : 0;
            steps[j] = 1.2 / Math.Sqrt(4 + information + misfit);
            noiseInformation = noiseInformation + information;
        }

        noiseStep = problem.Space.Parameters.Learned.Length > 0 ? 1 / Math.Sqrt(noiseInformation) : 0;
        for (int side = 0; side < 2 && free > 0; side++)
        {
            // The map scales free directions by the ratio of two precisions, and an sd needs half the step of a
            // variance.
            double quarter = side == 0 ? -0.25 : 0.25;
            metrics[side]
                .Rebuild(window.Parameters, curvature, Array.ConvertAll(steps, step => Math.Exp(-quarter * step)));
            Shift(window.Parameters, quarter * noiseStep, proposed);
            metrics[2 + side]
                .Rebuild(proposed, curvature, Array.ConvertAll(steps, _ => Math.Exp(-quarter * noiseStep)));
        }
    }

    /// <summary>Tries a few of the moves. It leaves the parameters set in the density.</summary>
    public void Apply(ref RandomSource random)
    {
        if (free == 0)
        {
            return;
        }

        density.Parameters.CopyTo(current);
        double value = density.Value(logits.Flat, unused.Flat);
        for (int move = 0; move < Math.Min(free, MostMoves); move++)
        {
            next = (next + 1) % free;
            value = Try(ref random, value, next, 1, 0, 0);
        }

        if (noiseStep > 0)
        {
            Try(ref random, value, 0, problem.Ratios, 2, noiseStep);
        }

        density.SetParameters(current);
    }

    [MethodImpl(Jit.Hot)]
    private double Try(ref RandomSource random, double value, int firstAxis, int count, int pair, double step)
    {
        int side = random.NextUniform() < 0.5 ? 0 : 1;
        SmootherMetric from = metrics[pair + side];
        SmootherMetric to = metrics[pair + 1 - side];
        double logRatio = Shift(current, side == 0 ? step : -step, proposed);
        logits.Flat.CopyTo(proposal.Flat);
        for (int j = firstAxis; j < firstAxis + count; j++)
        {
            Span<double> x = rows.Row(0);
            Span<double> pushed = rows.Row(1);
            Span<double> change = rows.Row(2);
            Dense.Multiply(duals.Span.Block(j, 0, 1, duals.Columns), logits.Span, rows.Span.Block(0, 0, 1, x.Length));
            Dense.Multiply(
                duals.Span.Block(j, 0, 1, duals.Columns),
                centre.Span,
                rows.Span.Block(0, 0, 1, x.Length),
                -1,
                add: true
            );
            from.Times(j, x, pushed);
            Elementwise.Scale(-1, x, change);
            to.AddInverseTimes(j, pushed, 1, change);
            logRatio += from.LogDeterminant(j) - to.LogDeterminant(j);
            for (int d = 0; d < problem.Ratios; d++)
            {
                Elementwise.AddScaled(proposal.Row(d), axes[j, d], change);
            }
        }

        density.SetParameters(proposed);
        double reached = density.Value(proposal.Flat, unused.Flat);
        if (!(Math.Log(random.NextUniform()) < reached - value + logRatio))
        {
            return value;
        }

        proposal.Flat.CopyTo(logits.Flat);
        proposed.CopyTo(current, 0);
        return reached;
    }

    /// <summary>
    /// Raises the scale of Ξ and lowers the state variances alike, where they are learned, and returns the change in
    /// their log prior.
    /// </summary>
    private double Shift(ReadOnlySpan<double> values, double step, Span<double> target)
    {
        values.CopyTo(target);
        double change = 0;
        foreach (int i in step == 0 ? [] : problem.Space.Parameters.Learned)
        {
            Prior prior = problem.Space.Parameters.Priors[i];
            target[i] *= Math.Exp(
                i == problem.Space.Parameters.ScaleIndex ? step
                : problem.Space.Parameters.IsStateVariance(i) ? -step
                : 0
            );
            change += prior.LogDensity(prior.ToUnbounded(target[i])) - prior.LogDensity(prior.ToUnbounded(values[i]));
        }

        return change;
    }

    /// <summary>
    /// Axes of unit variance under Σ along which the counts' mean information is uncorrelated, least informed first.
    /// </summary>
    private void FindAxes(Matrix expected, Matrix scatterRoot)
    {
        int ratios = problem.Ratios;
        Matrix information = new(ratios, ratios);
        Matrix half = new(ratios, ratios);
        Matrix transposed = new(ratios, ratios);
        for (int i = 0; i < ratios; i++)
        {
            for (int j = 0; j < ratios; j++)
            {
                information[i, j] = problem.Striped.SlotOf.Sum(slot =>
                    expected[i, slot] * ((i == j ? 1 : 0) - (expected[j, slot] / problem.Striped.Totals[0, slot]))
                );
            }
        }

        Matrix.Transpose(scatterRoot.Span, transposed.Span);
        Dense.Multiply(scatterRoot.Span, information.Span, half.Span);
        Dense.Multiply(half.Span, transposed.Span, information.Span);
        Matrix rotation = Spectrum.Of(information).Vectors;
        double sd = 1 / Math.Sqrt(problem.PosteriorDegreesOfFreedom);
        Dense.Multiply(rotation.Span, scatterRoot.Span, axes.Span.Block(0, 0, ratios, ratios), sd);
        Matrix.Transpose(rotation.Span, transposed.Span);
        Dense.SolveUpper(scatterRoot.Span, transposed.Span);
        Matrix.Transpose(transposed.Span, duals.Span);
        for (int j = 0; j < ratios; j++)
        {
            Elementwise.Scale(1 / sd, duals.Row(j), duals.Row(j));
            duals[j, ratios] = -Elementwise.Sum(duals.Row(j)[..ratios]);
        }
    }
}
