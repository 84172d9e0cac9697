namespace Fenrir;

/// <summary>Climbs the collapsed density, with the smoother metric as the preconditioner. One thread's workspace.</summary>
internal sealed class ModeFinder(CollapsedDensity density) : IObjective
{
    /// <summary>In nats.</summary>
    public const double DefaultTolerance = 1e-5;

    /// <summary>A rebuild costs a few gradients, and doing it at every step saves fewer than that.</summary>
    private const int RebuildEvery = 5;

    private readonly Lbfgs search = new(density.Problem.Categories * density.Problem.Striped.Slots);
    private readonly SmootherMetric metric = new(density.Problem);
    private readonly Matrix curvature = density.Problem.Striped.NewLogits();
    private readonly double[] precisions = new double[density.Problem.Categories];

    /// <summary>Where the last search ended, and the next begins.</summary>
    public Matrix Logits { get; } = density.Problem.Striped.StartingLogits();

    public ModeSearch Find(double tolerance, int mostEvaluations, CancellationToken cancellation)
    {
        (double value, int evaluations, ModeStatus status) = search.Maximise(
            this,
            Logits.Flat,
            tolerance,
            mostEvaluations,
            cancellation
        );
        return double.IsFinite(value)
            ? new ModeSearch(value, evaluations, status)
            : throw Breakdown.At("the start of the search for the mode");
    }

    public double Evaluate(Span<double> position, Span<double> gradient) => density.Evaluate(position, gradient);

    public void Accept(ReadOnlySpan<double> position, int iteration)
    {
        if (iteration % RebuildEvery == 0)
        {
            density.ExpectedCounts(position, curvature);
            density.PriorPrecisions(precisions);
            metric.Rebuild(density.Parameters, curvature, precisions);
        }
    }

    public void Precondition(ReadOnlySpan<double> vector, Span<double> result)
    {
        result.Clear();
        metric.AddInverseTimes(vector, 1, result);
    }
}
