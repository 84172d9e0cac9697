namespace Fenrir;

/// <summary>A Hamiltonian system whose momentum is that of a <see cref="SmootherMetric"/>.</summary>
internal abstract class SmoothedSystem(SmootherMetric metric) : IHamiltonianSystem
{
    protected SmootherMetric Metric => metric;

    public abstract double Evaluate(Span<double> position, Span<double> gradient);

    public virtual void DrawMomentum(ref RandomSource random, Span<double> momentum) =>
        metric.Draw(ref random, momentum);

    public virtual void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position) =>
        metric.AddInverseTimes(momentum, time, position);

    public virtual double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch)
    {
        scratch.Clear();
        metric.AddInverseTimes(momentum, 1, scratch);
        return 0.5 * Elementwise.Dot(momentum, scratch);
    }
}
