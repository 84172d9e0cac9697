namespace Fenrir;

/// <summary>
/// A model and a table as functions of η, which has a row for each sample with counts and P columns of log-ratios
/// against the last category. Immutable, and safe to share between threads.
/// </summary>
public sealed class JointDensity
{
    private readonly Problem problem;
    private readonly double[] parameters;
    private readonly Timeline timeline;

    private readonly WorkspacePool<Workspace> workspaces;

    internal JointDensity(Problem problem)
    {
        problem.Space.Parameters.RequireFixed("The density");
        this.problem = problem;
        parameters = problem.Space.Parameters.Central();
        timeline = new Timeline(problem, Timeline.SampleTimes(problem.Counts));
        workspaces = new(() => new Workspace(problem, parameters));
        workspaces.GiveBack(workspaces.Borrow());
        ParameterNames = [.. problem.Space.Parameters.Names];
        Parameters = [.. parameters];
    }

    /// <summary>N: the rows of η.</summary>
    public int Rows => problem.Samples;

    /// <summary>P: the columns of η.</summary>
    public int Columns => problem.Ratios;

    /// <summary>The variances, dampings and scales, in the order that <see cref="EvaluateAt"/> takes them.</summary>
    public ImmutableArray<string> ParameterNames { get; }

    /// <summary>The model's own values of them.</summary>
    public ImmutableArray<double> Parameters { get; }

    /// <summary>ln p(η), with Θ and Σ integrated out.</summary>
    public double LogPrior(double[,] logRatios) =>
        Evaluate(parameters, Checked(logRatios), default, out _, priorOnly: true);

    /// <summary>ln p(Y | η), without the multinomial coefficients.</summary>
    public double LogLikelihood(double[,] logRatios)
    {
        Evaluate(parameters, Checked(logRatios), default, out double likelihood, priorOnly: false);
        return likelihood;
    }

    /// <summary>The gradient of ln p(Y, η).</summary>
    public double[,] Gradient(double[,] logRatios)
    {
        double[,] gradient = new double[Rows, Columns];
        Evaluate(Checked(logRatios), Matrix.Flatten(gradient));
        return gradient;
    }

    /// <summary>
    /// Returns ln p(Y, η) and writes its gradient, both row by row. It allocates nothing, but for one workspace the
    /// first time that one more thread is in it at once.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> logRatios, Span<double> gradient) =>
        EvaluateAt(parameters, logRatios, gradient);

    /// <summary>
    /// As <see cref="Evaluate(ReadOnlySpan{double}, Span{double})"/>, for other values of the parameters. Their priors
    /// are not part of the result. A change costs a pass of the filter, and no allocation.
    /// </summary>
    public double EvaluateAt(ReadOnlySpan<double> parameters, ReadOnlySpan<double> logRatios, Span<double> gradient)
    {
        problem.Space.Parameters.Check(parameters);
        return logRatios.Length == Rows * Columns && gradient.Length == logRatios.Length
            ? Evaluate(parameters, logRatios, gradient, out _, priorOnly: false)
            : throw new InputException(
                $"η has {logRatios.Length} numbers and the gradient {gradient.Length}. "
                    + $"Both must have {Rows} × {Columns}."
            );
    }

    /// <summary>The states given η up to each time.</summary>
    public StateMoments Filter(double[,] logRatios) => new(problem, timeline, Checked(logRatios), smooth: false);

    /// <summary>The states given all of η.</summary>
    public StateMoments Smooth(double[,] logRatios) => new(problem, timeline, Checked(logRatios), smooth: true);

    /// <summary>Climbs from alr(Y + ½) to a mode. The density is not concave, so it may not be the only one.</summary>
    /// <param name="tolerance">The gain in nats, still predicted, at which to stop.</param>
    /// <param name="maxEvaluations">The most gradients to take.</param>
    /// <param name="cancellation">Stops the work.</param>
    public PosteriorMode FindMode(
        double tolerance = 1e-5,
        int maxEvaluations = 5000,
        CancellationToken cancellation = default
    )
    {
        var limits = new ModeLimits(
            Require.InRange(maxEvaluations, 1, int.MaxValue, nameof(maxEvaluations)),
            cancellation
        );
        var finder = new ModeFinder(new CollapsedDensity(problem, parameters), limits);
        ModeSearch search = finder.Find(Require.Positive(tolerance, nameof(tolerance)));
        var ratios = new Matrix(Rows, Columns);
        problem.Striped.ToRows(finder.Logits.Flat, ratios.Span, asRatios: true);
        return new PosteriorMode(search, ratios);
    }

    private double[] Checked(double[,] logRatios) => Require.Matrix(logRatios, Rows, Columns, "η");

    [MethodImpl(Jit.Hot)]
    private double Evaluate(
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> logRatios,
        Span<double> gradient,
        out double likelihood,
        bool priorOnly
    )
    {
        Workspace own = workspaces.Borrow();
        own.Density.SetParameters(values);
        problem.Striped.ToLogits(logRatios, Columns, own.Logits.Flat);
        double value = priorOnly
            ? own.Density.LogPrior(own.Logits.Flat)
            : own.Density.Evaluate(own.Logits.Flat, own.Gradient.Flat);
        likelihood = own.Density.LogLikelihood;
        if (!gradient.IsEmpty)
        {
            problem.Striped.ToRows(own.Gradient.Flat, new MatrixSpan(gradient, Rows, Columns), asRatios: false);
        }

        workspaces.GiveBack(own);
        return double.IsFinite(value)
            ? value
            : throw new InputException(
                "The density is not finite at this η. Check it for NaN and for values beyond 1e100."
            );
    }

    private sealed class Workspace(Problem problem, double[] parameters)
    {
        public CollapsedDensity Density { get; } = new(problem, parameters);

        public Matrix Logits { get; } = problem.Striped.NewLogits();

        public Matrix Gradient { get; } = problem.Striped.NewLogits();
    }
}
