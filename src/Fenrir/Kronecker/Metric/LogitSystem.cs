namespace Fenrir;

/// <summary>The collapsed density as a Hamiltonian system, under the smoother metric and its soft directions.</summary>
internal sealed class LogitSystem(CollapsedDensity density)
    : SmoothedSystem(new SmootherMetric(density.Problem, density.Problem.Categories)),
        IPersistentSystem
{
    public LowRankCorrection Soft { get; } = new();

    /// <summary>Builds the metric and its soft directions from a window.</summary>
    /// <param name="window">The window.</param>
    /// <param name="scatterRoot">A root of its mean Ξ_N, if it has one.</param>
    public void Rebuild(WarmupWindow window, Matrix? scatterRoot)
    {
        Problem problem = density.Problem;
        Metric.Rebuild(window.Parameters, window.Curvature, window.Precisions);

        // A wide problem's c already allows for what a category can follow.
        bool widensCategories = !problem.IsWide(problem.Striped.Slots);
        Soft.OfCategories =
            widensCategories && scatterRoot is not null
                ? [.. RareCategoryCorrection.Find(problem, Metric, window, scatterRoot)]
                : [];
        Matrix? factors = StrongFactors.Of(problem, window, scatterRoot);
        Soft.OfSamples = factors is null ? null : SmallSampleCorrection.Find(problem, window, factors);
    }

    public override double Evaluate(Span<double> position, Span<double> gradient) =>
        density.Evaluate(position, gradient);

    public override void DrawMomentum(ref RandomSource random, Span<double> momentum)
    {
        base.DrawMomentum(ref random, momentum);
        Soft.Draw(ref random, momentum);
    }

    public void RefreshMomentum(ref RandomSource random, Span<double> momentum, double keep, Span<double> scratch)
    {
        Metric.Draw(ref random, scratch);
        Soft.Draw(ref random, scratch, keep);
        Elementwise.Scale(keep, momentum, momentum);
        Elementwise.AddScaled(momentum, Math.Sqrt(1 - (keep * keep)), scratch);
    }

    public override void Drift(ReadOnlySpan<double> momentum, double time, Span<double> position)
    {
        base.Drift(momentum, time, position);
        Soft.Drift(momentum, time, position);
    }

    public override double Kinetic(ReadOnlySpan<double> momentum, Span<double> scratch) =>
        base.Kinetic(momentum, scratch) + Soft.Kinetic(momentum);
}
