namespace Fenrir;

/// <summary>
/// For a precision M − Z'Z, Woodbury gives the inverse M⁻¹ + Σ v v' with v = M⁻¹Z'q / √(1 − γ), over the eigenpairs (γ,
/// q) of Z M⁻¹ Z'.
/// </summary>
internal static class WoodburyDirections
{
    /// <summary>A direction is kept if it is at least 4 times as wide in variance as the metric says.</summary>
    private const double LeastShare = 0.75;

    /// <summary>It is widened at most 500 times, since the estimate of a share near 1 is noisy.</summary>
    private const double MostShare = 0.998;

    /// <summary>The rows q / √(1 − γ) that widen the metric enough to matter, or null if none does.</summary>
    /// <param name="overlap">The upper triangle of Z M⁻¹ Z'.</param>
    public static Matrix? Mixtures(Matrix overlap)
    {
        // No eigenvalue exceeds the trace.
        if (overlap.Trace() <= LeastShare)
        {
            return null;
        }

        Spectrum spectrum = Spectrum.Of(overlap);
        double[] shares = Array.FindAll(spectrum.Values, share => share > LeastShare);
        var mixtures = new Matrix(shares.Length, overlap.Rows);
        MatrixSpan vectors = spectrum.Top(shares.Length);
        for (int i = 0; i < shares.Length; i++)
        {
            Elementwise.Scale(1 / Math.Sqrt(1 - Math.Min(MostShare, shares[i])), vectors.Row(i), mixtures.Row(i));
        }

        return shares.Length > 0 ? mixtures : null;
    }
}
