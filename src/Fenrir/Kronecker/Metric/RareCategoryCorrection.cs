namespace Fenrir;

/// <summary>
/// A category that is nearly always zero may follow any mixture of the others' errors. Its prior precision is c L'(I −
/// E'Ξ_N⁻¹E) L, of which the metric has only the first term.
/// </summary>
internal static class RareCategoryCorrection
{
    /// <summary>Keeps the directions' cost below the gradient's.</summary>
    private const int MostCandidates = 64;

    public static IEnumerable<CategoryCorrection> Find(
        Problem problem,
        SmootherMetric metric,
        WarmupWindow window,
        Matrix scatterRoot
    )
    {
        int[] rare = [.. Enumerable.Range(0, problem.Categories).Where(d => IsMostlyUnseen(problem, window, d))];
        if (rare.Length == 0)
        {
            yield break;
        }

        Matrix paths = StrongestPaths(metric, window.Errors, scatterRoot);
        var candidates = new Matrix(paths.Rows, paths.Columns);
        var solved = new Matrix(paths.Rows, paths.Columns);
        var solvedColumns = new Matrix(paths.Columns, paths.Rows);
        var overlap = new Matrix(paths.Rows, paths.Rows);
        foreach (int d in rare)
        {
            Elementwise.Scale(Math.Sqrt(window.Precisions[d]), paths.Flat, candidates.Flat);
            solved.Flat.Clear();
            for (int i = 0; i < paths.Rows; i++)
            {
                metric.AddInverseTimes(d, candidates.Row(i), 1, solved.Row(i));
            }

            Matrix.Transpose(solved.Span, solvedColumns.Span);
            Dense.Multiply(candidates.Span, solvedColumns.Span, overlap.Span);
            if (WoodburyDirections.Mixtures(overlap) is { } mixtures)
            {
                var directions = new Matrix(mixtures.Rows, paths.Columns);
                Dense.Multiply(mixtures.Span, solved.Span, directions.Span);
                yield return new CategoryCorrection(d, directions);
            }
        }
    }

    private static bool IsMostlyUnseen(Problem problem, WarmupWindow window, int category) =>
        problem.Striped.SlotOf.Count(slot => window.IsUnseen(category, slot)) > 0.5 * problem.Samples;

    /// <summary>Rows Z with Z'Z the strongest part of L'E'Ξ_N⁻¹E L.</summary>
    private static Matrix StrongestPaths(SmootherMetric metric, Matrix meanErrors, Matrix scatterRoot)
    {
        Matrix whitened = meanErrors.Copy();
        Dense.SolveUpperTransposed(scatterRoot.Span, whitened.Span);
        var overlap = new Matrix(whitened.Rows, whitened.Rows);
        Dense.AddRowGram(whitened.Span, overlap.Span);

        var paths = new Matrix(Math.Min(MostCandidates, whitened.Rows), whitened.Columns);
        Dense.Multiply(Spectrum.Of(overlap).Top(paths.Rows), whitened.Span, paths.Span);
        for (int i = 0; i < paths.Rows; i++)
        {
            metric.Whitener.Map.Backward(paths.Row(i));
        }

        return paths;
    }
}
