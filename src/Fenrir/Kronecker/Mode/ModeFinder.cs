namespace Fenrir;

/// <summary>What may end a search for the mode early.</summary>
internal readonly record struct ModeLimits(int MostEvaluations, CancellationToken Cancellation);

/// <summary>
/// Climbs the collapsed density, with the smoother metric as the preconditioner. One thread's workspace.
/// </summary>
internal sealed class ModeFinder : IObjective
{
    /// <summary>In nats.</summary>
    public const double DefaultTolerance = 1e-5;

    /// <summary>A rebuild costs a few gradients, and doing it at every step saves fewer than that.</summary>
    private const int RebuildEvery = 5;

    private readonly CollapsedDensity density;
    private readonly ModeLimits limits;
    private readonly Lbfgs search;
    private readonly SmootherMetric metric;
    private readonly Matrix curvature;
    private readonly double[] precisions;

    public ModeFinder(CollapsedDensity density, ModeLimits limits)
    {
        this.density = density;
        this.limits = limits;
        Logits = density.Problem.Striped.StartingLogits();
        search = new Lbfgs(this, Logits.Flat.Length);
        metric = new SmootherMetric(density.Problem, density.Problem.Categories);
        curvature = density.Problem.Striped.NewLogits();
        precisions = new double[density.Problem.Categories];
    }

    /// <summary>Where the last search ended, and the next begins.</summary>
    public Matrix Logits { get; }

    public ModeSearch Find(double tolerance)
    {
        ModeSearch found = search.Maximise(Logits.Flat, tolerance, limits.MostEvaluations, limits.Cancellation);
        return double.IsFinite(found.LogDensity) ? found : throw Breakdown.At("the start of the search for the mode");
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
