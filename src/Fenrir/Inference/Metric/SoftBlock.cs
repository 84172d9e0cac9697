namespace Fenrir;

/// <summary>The soft directions within one category's row, or one sample's column, of the logits.</summary>
/// <param name="Start">Where its first logit lies.</param>
/// <param name="Stride">The distance between its logits.</param>
/// <param name="Directions">A row for each direction v.</param>
internal sealed record SoftBlock(int Start, int Stride, Matrix Directions)
{
    /// <summary>A direction is kept if it is at least 4 times as wide in variance as the metric says.</summary>
    private const double LeastShare = 0.75;

    /// <summary>It is widened at most 500 times, since the estimate of a share near 1 is noisy.</summary>
    private const double MostShare = 0.998;

    /// <summary>Each direction's momentum less v'p, which kicks leave as it is.</summary>
    public double[] Offsets { get; } = new double[Directions.Rows];

    public bool IsOfCategory => Stride == 1;

    /// <summary>
    /// For a precision M − Z'Z, Woodbury gives the inverse M⁻¹ + Σ v v' with v = M⁻¹Z'q / √(1 − γ), over the eigenpairs
    /// (γ, q) of Z M⁻¹ Z'. This keeps those that widen the metric enough to matter, and is null if none does.
    /// </summary>
    /// <param name="start">Where the block's first logit lies.</param>
    /// <param name="stride">The distance between its logits.</param>
    /// <param name="candidates">Z.</param>
    /// <param name="solved">Z M⁻¹.</param>
    public static SoftBlock? Widening(int start, int stride, Matrix candidates, Matrix solved)
    {
        var overlap = new Matrix(candidates.Rows, candidates.Rows);
        for (int i = 0; i < overlap.Rows; i++)
        {
            for (int j = i; j < overlap.Rows; j++)
            {
                overlap[i, j] = Elementwise.Dot(candidates.Row(i), solved.Row(j));
            }
        }

        Spectrum spectrum = Spectrum.Of(overlap);
        double[] shares = Array.FindAll(spectrum.Values, share => share > LeastShare);
        if (shares.Length == 0)
        {
            return null;
        }

        var directions = new Matrix(shares.Length, solved.Columns);
        Dense.Multiply(spectrum.Top(shares.Length), solved.Span, directions.Span);
        for (int i = 0; i < shares.Length; i++)
        {
            double widening = 1 / Math.Sqrt(1 - Math.Min(MostShare, shares[i]));
            Elementwise.Scale(widening, directions.Row(i), directions.Row(i));
        }

        return new SoftBlock(start, stride, directions);
    }
}
