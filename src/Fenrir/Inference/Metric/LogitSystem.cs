namespace Fenrir;

/// <summary>The collapsed density as a Hamiltonian system, under the smoother metric and its soft directions.</summary>
internal sealed class LogitSystem(CollapsedDensity density)
    : SmoothedSystem(new SmootherMetric(density.Problem, density.Problem.Categories))
{
    public SoftDirections Soft { get; } = new(density.Problem.Categories);

    /// <summary>
    /// Builds the metric from a window, and the soft directions too if there is a root of the mean Ξ_N.
    /// </summary>
    public void Rebuild(WarmupWindow window, Matrix? scatterRoot)
    {
        Metric.Rebuild(window.Parameters, window.Curvature, window.Precisions);
        if (scatterRoot is not null)
        {
            Soft.Blocks =
            [
                .. RareCategoryDirections.Find(density.Problem, Metric, window, scatterRoot),
                .. ShallowSampleDirections.Find(density.Problem, window, scatterRoot),
            ];
        }
    }

    public override double Evaluate(Span<double> position, Span<double> gradient) =>
        density.Evaluate(position, gradient);

    public override void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        base.DrawMomentum(ref random, momentum);
        Soft.Draw(ref random, momentum);
    }

    public override void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position)
    {
        base.Drift(momentum, time, position);
        Soft.Drift(momentum, time, position);
    }

    public override double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) =>
        base.Kinetic(momentum, scratch) + Soft.Kinetic(momentum);
}
