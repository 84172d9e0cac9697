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
    private Workspace? idle;

    internal JointDensity(Problem problem)
    {
        problem.Space.Parameters.RequireFixed("The density");
        this.problem = problem;
        parameters = problem.Space.Parameters.Central();
        timeline = new Timeline(problem, Timeline.SampleTimes(problem.Counts));
        idle = new Workspace(problem, parameters);
    }

    /// <summary>N: the rows of η.</summary>
    public int Rows => problem.Samples;

    /// <summary>P: the columns of η.</summary>
    public int Columns => problem.Ratios;

    /// <summary>ln p(η), with Θ and Σ integrated out.</summary>
    public double LogPrior(double[,] logRatios) => Evaluate(Checked(logRatios), default, out _, priorOnly: true);

    /// <summary>ln p(Y | η), without the multinomial coefficients.</summary>
    public double LogLikelihood(double[,] logRatios)
    {
        Evaluate(Checked(logRatios), default, out double likelihood, priorOnly: false);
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
    /// Returns ln p(Y, η) and writes its gradient, both row by row. It allocates nothing unless another thread is in
    /// it.
    /// </summary>
    public double Evaluate(ReadOnlySpan<double> logRatios, Span<double> gradient) =>
        logRatios.Length == Rows * Columns && gradient.Length == logRatios.Length
            ? Evaluate(logRatios, gradient, out _, priorOnly: false)
            : throw new InputException(
                $"η has {logRatios.Length} numbers and the gradient {gradient.Length}. "
                    + $"Both must have {Rows} × {Columns}."
            );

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

    private double Evaluate(
        ReadOnlySpan<double> logRatios,
        Span<double> gradient,
        out double likelihood,
        bool priorOnly
    )
    {
        Workspace own = Interlocked.Exchange(ref idle, null) ?? new Workspace(problem, parameters);
        problem.Striped.ToLogits(logRatios, Columns, own.Logits.Flat);
        double value = priorOnly
            ? own.Density.LogPrior(own.Logits.Flat)
            : own.Density.Evaluate(own.Logits.Flat, own.Gradient.Flat);
        likelihood = own.Density.LogLikelihood;
        if (!gradient.IsEmpty)
        {
            problem.Striped.ToRows(own.Gradient.Flat, new MatrixSpan(gradient, Rows, Columns), asRatios: false);
        }

        Volatile.Write(ref idle, own);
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
