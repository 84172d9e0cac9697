namespace Fenrir;

/// <summary>The collapsed density as a Hamiltonian system, under the smoother metric and its soft directions.</summary>
internal sealed class LogitSystem : IHamiltonianSystem
{
    private readonly CollapsedDensity density;
    private readonly SmootherMetric metric;
    private readonly SoftDirections soft;
    private readonly Matrix rowSum;

    public LogitSystem(CollapsedDensity density)
    {
        this.density = density;
        metric = new SmootherMetric(density.Problem);
        rowSum = new Matrix(1, density.Problem.Striped.Slots);
        soft = new SoftDirections(density.Problem, metric);
    }

    /// <summary>Builds the metric from a window, and the soft directions too if there is a root of the mean Ξ_N.</summary>
    public void Rebuild(WarmupWindow window, Matrix? scatterRoot)
    {
        metric.Rebuild(window.Parameters, window.Curvature, window.Precisions);
        if (scatterRoot is not null)
        {
            soft.Rebuild(window, scatterRoot);
        }
    }

    public double Evaluate(Span<double> position, Span<double> gradient) => density.Evaluate(position, gradient);

    public void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        metric.Draw(ref random, momentum);
        soft.Draw(ref random, momentum);
    }

    public void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position)
    {
        metric.AddInverseTimes(momentum, time, position);
        soft.Drift(momentum, time, position);
    }

    public double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch)
    {
        scratch.Clear();
        metric.AddInverseTimes(momentum, 1, scratch);
        return (0.5 * Elementwise.Dot(momentum, scratch)) + soft.Drift(momentum, 0, scratch);
    }

    /// <summary>Shifting a sample's logits changes nothing, so they would wander off and lose digits.</summary>
    [MethodImpl(Jit.Hot)]
    public void Recentre(Matrix logits)
    {
        Span<double> sum = rowSum.Row(0);
        sum.Clear();
        for (int d = 0; d < logits.Rows; d++)
        {
            Elementwise.AddScaled(sum, 1, logits.Row(d));
        }

        for (int d = 0; d < logits.Rows; d++)
        {
            Elementwise.AddScaled(logits.Row(d), -1.0 / logits.Rows, sum);
        }
    }
}
