namespace Fenrir;

/// <summary>
/// A sample with few counts may move along any strong factor of Σ. Its prior precision is Σ⁻¹ / γ, of which the metric
/// has only the diagonal.
/// </summary>
internal static class ShallowSampleDirections
{
    // These keep the directions' cost below the gradient's.
    private const int MostCandidates = 32;
    private const int MostSamples = 32;

    /// <summary>With fewer, no factor is strong enough to matter.</summary>
    private const int FewestCategories = 16;

    public static IEnumerable<SoftBlock> Find(Problem problem, WarmupWindow window, Matrix scatterRoot)
    {
        int categories = problem.Categories;
        int[] shallow = ShallowestSamples(problem, window);
        if (shallow.Length == 0 || categories < FewestCategories)
        {
            yield break;
        }

        Spectrum factors = Spectrum.Of(ScaledLogitPrecision(scatterRoot));
        var candidates = new Matrix(Math.Min(MostCandidates, problem.Ratios), categories);
        var solved = new Matrix(candidates.Rows, categories);
        foreach (int sample in shallow)
        {
            int slot = problem.Striped.SlotOf[sample];
            for (int i = 0; i < candidates.Rows; i++)
            {
                // The first eigenvector is the shift that changes nothing.
                int factor = i + 1;
                double overstated = Math.Max(0, 1 - factors.Values[factor]);
                for (int d = 0; d < categories; d++)
                {
                    double prior = window.Precisions[d] / problem.Schedule.Gammas[sample];
                    candidates[i, d] = factors.Vectors[factor, d] * Math.Sqrt(prior * overstated);
                    solved[i, d] = candidates[i, d] / (prior + window.Curvature[d, slot]);
                }
            }

            if (SoftBlock.Widening(slot, window.Curvature.Stride, candidates, solved) is { } block)
            {
                yield return block;
            }
        }
    }

    private static int[] ShallowestSamples(Problem problem, WarmupWindow window)
    {
        int Unseen(int sample) =>
            Enumerable.Range(0, problem.Categories).Count(d => window.IsUnseen(d, problem.Striped.SlotOf[sample]));

        IEnumerable<int> shallow = Enumerable
            .Range(0, problem.Samples)
            .Where(sample => Unseen(sample) > 0.5 * problem.Categories);
        return [.. shallow.OrderByDescending(Unseen).Take(MostSamples)];
    }

    /// <summary>The upper triangle of the D × D precision of the logits, scaled to a unit diagonal.</summary>
    private static Matrix ScaledLogitPrecision(Matrix scatterRoot)
    {
        int reference = scatterRoot.Rows;
        var ofRatios = new Matrix(reference, reference);
        ofRatios.SetInverse(scatterRoot.Span);
        var precision = new Matrix(reference + 1, reference + 1);
        Matrix.Copy(ofRatios.Span, precision.Span);
        for (int d = 0; d < reference; d++)
        {
            double rowSum = Elementwise.Sum(ofRatios.Row(d));
            precision[d, reference] = -rowSum;
            precision[reference, reference] += rowSum;
        }

        double[] scales = [.. Enumerable.Range(0, precision.Rows).Select(d => 1 / Math.Sqrt(precision[d, d]))];
        for (int d = 0; d < precision.Rows; d++)
        {
            Elementwise.Multiply(scales[d], scales, precision.Row(d), precision.Row(d));
        }

        return precision;
    }
}
