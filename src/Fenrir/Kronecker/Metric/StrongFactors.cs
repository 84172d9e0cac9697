namespace Fenrir;

/// <summary>
/// The directions among the categories in which Σ is far wider than its conditional variances: rows B, with I − B'B
/// the precision of the logits scaled to a unit diagonal.
/// </summary>
internal static class StrongFactors
{
    /// <summary>Keeps the directions' cost well below the gradient's.</summary>
    private const int MostFactors = 32;

    /// <summary>With fewer, no factor is strong enough to matter.</summary>
    private const int FewestCategories = 16;

    /// <summary>Null if the window cannot show them.</summary>
    public static Matrix? Of(Problem problem, WarmupWindow window, Matrix? scatterRoot)
    {
        if (problem.Categories < FewestCategories)
        {
            return null;
        }

        if (scatterRoot is not null)
        {
            return OfTall(scatterRoot);
        }

        return window.SampleScatterRoot() is { } root ? OfWide(window.Errors, root) : null;
    }

    /// <summary>
    /// By Woodbury B'B = E (s I + E'E)⁻¹E'. Taking the means of both parts keeps what all draws share.
    /// </summary>
    private static Matrix OfWide(Matrix meanErrors, Matrix sampleScatterRoot)
    {
        var whitened = new Matrix(meanErrors.Columns, meanErrors.Rows);
        Matrix.Transpose(meanErrors.Span, whitened.Span);
        Dense.SolveUpperTransposed(sampleScatterRoot.Span, whitened.Span);
        var overlap = new Matrix(whitened.Rows, whitened.Rows);
        Dense.AddRowGram(whitened.Span, overlap.Span);
        var factors = new Matrix(Math.Min(MostFactors, whitened.Rows), whitened.Columns);
        Dense.Multiply(Spectrum.Of(overlap).Top(factors.Rows), whitened.Span, factors.Span);
        return factors;
    }

    /// <summary>Rows B with I − B'B the scaled precision, as far as its weakest directions go.</summary>
    private static Matrix OfTall(Matrix scatterRoot)
    {
        Spectrum spectrum = Spectrum.Of(ScaledLogitPrecision(scatterRoot));
        var factors = new Matrix(Math.Min(MostFactors, scatterRoot.Rows), scatterRoot.Rows + 1);
        for (int i = 0; i < factors.Rows; i++)
        {
            // The first eigenvector is the shift that changes nothing.
            double overstated = Math.Max(0, 1 - spectrum.Values[i + 1]);
            Elementwise.Scale(Math.Sqrt(overstated), spectrum.Vectors.Row(i + 1), factors.Row(i));
        }

        return factors;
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
