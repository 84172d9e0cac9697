namespace Fenrir;

/// <summary>
/// Carries one axis' path along with a change of its prior. Under the sites the path would be N(m, M⁻¹) with m = M⁻¹b,
/// so it is written x = M⁻¹(b + K ε) with K K' = M, and ε is held while M changes. The part that the counts pin then
/// stays, and the free part follows the prior.
/// </summary>
internal class NonCentredPath(AxisState state)
{
    private readonly Matrix likelihoodNoise = state.Paths.Copy();
    private readonly Matrix priorNoise = state.Paths.Copy();
    private readonly AlignedBuffer push = new(state.Paths.Columns);
    private readonly AlignedBuffer work = new(state.Paths.Columns);

    private SmootherMetric Metric => state.Metric;

    /// <summary>Draws ε given the path, as ε* + K'(x − M⁻¹(b + K ε*)) for a standard normal ε*.</summary>
    [MethodImpl(Jit.Hot)]
    public void DrawNoise(int axis, ref RandomSource random)
    {
        Variates.Normal(ref random, likelihoodNoise.Row(axis));
        Variates.Normal(ref random, priorNoise.Row(axis));
        Metric.RootTimes(axis, likelihoodNoise.Row(axis), priorNoise.Row(axis), push.Span);
        Elementwise.AddScaled(push.Span, 1, state.Potentials.Row(axis));
        Span<double> misfit = work.Span;
        state.Paths.Row(axis).CopyTo(misfit);
        Metric.AddInverseTimes(axis, push.Span, -1, misfit);
        Metric.AddRootTransposeTimes(axis, misfit, likelihoodNoise.Row(axis), priorNoise.Row(axis));
    }

    /// <summary>
    /// Writes the path that the held ε gives under the metric's block, which must have been built for this variance.
    /// Returns ln N(x; 0, variance × A) − ln N(x; m, M⁻¹).
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Follow(int axis, double variance, Span<double> path)
    {
        Metric.RootTimes(axis, likelihoodNoise.Row(axis), priorNoise.Row(axis), push.Span);
        path.Clear();
        Metric.AddInverseTimes(axis, push.Span, 1, path);

        // So far the path is x − m, and M (x − m) = K ε.
        double logApproximation = 0.5 * (LogDeterminant(axis) - Elementwise.Dot(path, push.Span));
        Metric.AddInverseTimes(axis, state.Potentials.Row(axis), 1, path);

        Span<double> errors = work.Span;
        Metric.Whitener.Map.Forward(path, default, errors);
        double priorLogDeterminant = (state.Problem.Samples * Math.Log(variance)) + Metric.Whitener.LogDeterminant;
        double logPrior = -0.5 * (priorLogDeterminant + (Elementwise.Dot(errors, errors) / variance));
        return logPrior - logApproximation;
    }

    /// <summary>ln |M|, from which the Jacobian of the map comes. Virtual so that tests can plant a fault.</summary>
    protected virtual double LogDeterminant(int axis) => Metric.LogDeterminant(axis);
}
