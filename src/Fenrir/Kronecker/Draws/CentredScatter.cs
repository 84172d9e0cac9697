namespace Fenrir;

/// <summary>Ξ_N's diagonal in centred log-ratios, which is each category's variance times about ν_N − P.</summary>
internal static class CentredScatter
{
    /// <summary>It varies little between draws.</summary>
    private const int Draws = 8;

    /// <summary>Its mean over some draws.</summary>
    public static double[] Diagonal(FitRecord fit, DrawReplay replay, CancellationToken cancellation)
    {
        Problem problem = fit.Problem;
        double[] shape = problem.Space.Model.Covariance.CentredDiagonal(problem.Categories);
        double[] diagonal = new double[problem.Categories];
        double[] centred = new double[problem.Categories];
        for (int i = 0; i < Draws; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int draw = fit.SpreadDraw(i, Draws);
            replay.Filter(draw);
            Elementwise.AddScaled(diagonal, problem.Space.Parameters.ScaleIn(fit.ParametersOf(draw)) / Draws, shape);
            for (int t = 0; t < problem.Samples; t++)
            {
                Centre(replay.Uncollapser.Values.Row(t), centred);
                Elementwise.AddProduct(diagonal, 1.0 / Draws, centred, centred);
            }
        }

        return diagonal;
    }

    /// <summary>Takes P log-ratios against the last category to D against the mean of all.</summary>
    public static void Centre(ReadOnlySpan<double> ratios, Span<double> centred)
    {
        ratios.CopyTo(centred);
        centred[^1] = 0;
        Elementwise.Shift(-Elementwise.Sum(centred) / centred.Length, centred, centred);
    }
}
