namespace Fenrir;

/// <summary>
/// The paths given Σ as a Hamiltonian system. In the axes of Σ the smoother metric is exact for the prior, which is
/// what matters where the counts are few.
/// </summary>
internal sealed class AxisSystem(AxisState state) : SmoothedSystem(state.Metric)
{
    private readonly Matrix logits = state.Problem.Striped.NewLogits();
    private readonly Matrix logitGradient = state.Problem.Striped.NewLogits();
    private readonly AlignedBuffer pull = new(state.Paths.Columns);

    [MethodImpl(Jit.Hot)]
    public override double Evaluate(Span<double> position, Span<double> gradient)
    {
        int ratios = state.Paths.Rows;
        var paths = new MatrixSpan(position, ratios, state.Paths.Columns);
        var pathGradient = new MatrixSpan(gradient, ratios, state.Paths.Columns);
        state.Axes.Expand(paths, state.PriorMean, logits);
        state.Chain.Density.CountGradient();
        double value = state.Chain.Density.Likelihood(logits.Flat, logitGradient.Flat);
        Dense.Multiply(state.Axes.Directions, logitGradient.RowRange(0, ratios), pathGradient);
        for (int j = 0; j < ratios; j++)
        {
            value += Metric.Whitener.Pull(paths.Row(j), pull.Span);
            Elementwise.AddScaled(pathGradient.Row(j), -1, pull.Span);
        }

        return value;
    }
}
