namespace Fenrir;

/// <summary>
/// A sample with few counts may move along any strong factor of Σ. Its prior precision is Σ⁻¹ / γ, of which the metric
/// has only the diagonal.
/// </summary>
internal static class SmallSampleCorrection
{
    public static SampleCorrection? Find(Problem problem, WarmupWindow window, Matrix factors)
    {
        Matrix scales = problem.Striped.NewLogits();
        var mixtures = new Matrix?[scales.Columns];
        double[] priorShareRoots = new double[problem.Categories];
        var weighted = new Matrix(factors.Rows, factors.Columns);
        var overlap = new Matrix(factors.Rows, factors.Rows);
        foreach ((int sample, int slot) in problem.Striped.SlotOf.Index())
        {
            // The sample's metric is diag(prior + h), and Z = B √prior is what that overstates.
            for (int d = 0; d < problem.Categories; d++)
            {
                double prior = window.Precisions[d] / problem.Schedule.Gammas[sample];
                double metric = prior + window.Curvature[d, slot];
                scales[d, slot] = Math.Sqrt(prior) / metric;
                priorShareRoots[d] = Math.Sqrt(prior / metric);
            }

            for (int i = 0; i < factors.Rows; i++)
            {
                Elementwise.Multiply(1, factors.Row(i), priorShareRoots, weighted.Row(i));
            }

            overlap.Flat.Clear();
            Dense.AddRowGram(weighted.Span, overlap.Span);
            mixtures[slot] = WoodburyDirections.Mixtures(overlap);
        }

        return mixtures.Any(own => own is not null) ? new SampleCorrection(factors, scales, mixtures) : null;
    }
}
