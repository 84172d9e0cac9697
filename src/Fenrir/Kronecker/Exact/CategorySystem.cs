namespace Fenrir;

/// <summary>
/// The logits given Σ as a Hamiltonian system, with a block of the metric for each category. The likelihood is nearly
/// diagonal there, so this moves a category that is absent beside others that are counted well, which the axes cannot.
/// </summary>
internal sealed class CategorySystem(AxisState state, GaussianApproximation sites)
    : SmoothedSystem(new SmootherMetric(state.Problem, state.Problem.Categories))
{
    private readonly Matrix pulls = state.Paths.Copy();
    private readonly Matrix dualColumns = new(state.Problem.Categories, state.Problem.Ratios);

    /// <summary>
    /// Builds the metric for the current Σ and parameters, where c_d is the d-th diagonal entry of Σ⁻¹.
    /// </summary>
    public void Rebuild()
    {
        Matrix.Transpose(state.Axes.DualsOfLogits, dualColumns.Span);
        Metric.Whitener.SetParameters(state.Chain.Density.Parameters);
        for (int d = 0; d < dualColumns.Rows; d++)
        {
            Metric.Rebuild(d, sites.ExpectedCounts.Row(d), Elementwise.Dot(dualColumns.Row(d), dualColumns.Row(d)));
        }
    }

    [MethodImpl(Jit.Hot)]
    public override double Evaluate(Span<double> position, Span<double> gradient)
    {
        int categories = dualColumns.Rows;
        state.Chain.Density.CountGradient();
        double value = state.Chain.Density.Likelihood(position, gradient);
        state.Axes.Project(new MatrixSpan(position, categories, pulls.Columns), state.PriorMean, pulls);
        for (int j = 0; j < pulls.Rows; j++)
        {
            value += Metric.Whitener.Pull(pulls.Row(j), pulls.Row(j));
        }

        Dense.Multiply(
            dualColumns.Span,
            pulls.Span,
            new MatrixSpan(gradient, categories, pulls.Columns),
            -1,
            add: true
        );
        return value;
    }
}
