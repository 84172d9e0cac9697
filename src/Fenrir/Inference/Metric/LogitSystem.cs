namespace Fenrir;

/// <summary>The collapsed density as a Hamiltonian system, under the smoother metric and its soft directions.</summary>
internal sealed class LogitSystem(CollapsedDensity density) : IHamiltonianSystem
{
    private readonly SmootherMetric metric = new(density.Problem);

    public SoftDirections Soft { get; } = new(density.Problem.Categories);

    /// <summary>
    /// Builds the metric from a window, and the soft directions too if there is a root of the mean Ξ_N.
    /// </summary>
    public void Rebuild(WarmupWindow window, Matrix? scatterRoot)
    {
        metric.Rebuild(window.Parameters, window.Curvature, window.Precisions);
        if (scatterRoot is not null)
        {
            Soft.Blocks =
            [
                .. RareCategoryDirections.Find(density.Problem, metric, window, scatterRoot),
                .. ShallowSampleDirections.Find(density.Problem, window, scatterRoot),
            ];
        }
    }

    public double Evaluate(Span<double> position, Span<double> gradient) => density.Evaluate(position, gradient);

    public void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        metric.Draw(ref random, momentum);
        Soft.Draw(ref random, momentum);
    }

    public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position)
    {
        metric.AddInverseTimes(momentum, time, position);
        Soft.Drift(momentum, time, position);
    }

    public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch)
    {
        scratch.Clear();
        metric.AddInverseTimes(momentum, 1, scratch);
        return (0.5 * Elementwise.Dot(momentum, scratch)) + Soft.Kinetic(momentum);
    }
}
